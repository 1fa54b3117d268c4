# The solve and project stages for rows of factors and numbers. Columns are always in the core's
# order: every category, then every number.

# The whole spectrum is computed up to this size of the smaller side, as in src/core/axes/solve.h.
whole_spectrum_size <- 1000

solver_request <- function(count) as.integer(c(count, max_restarts()))

max_restarts <- function() 1000

check_converged <- function(axes) {
  if (!axes$converged) {
    fail("not_converged", c(
      "The eigenvalue solver did not converge, so there is no result.",
      i = "Try another {.arg ncp}: the axes around the last one asked for may be nearly tied."
    ))
  }
  axes
}

level_counts <- function(rows) lengths(lapply(rows$factors, attr, "levels"))

column_widths <- function(rows) c(level_counts(rows), vapply(rows$numbers, function(x) 1L, 1L))

# The covariance matrix of the indicators and numbers. `means` are those of the numbers.
row_covariance <- function(rows, total, means = numeric()) {
  products <- core_cross_products(rows, as.double(means), runtime("Counting"))
  core_covariance(products, level_counts(rows), total)
}

# A table pays while it is small, or small beside the rows.
fits_in_table <- function(rows) {
  columns <- sum(column_widths(rows))
  columns <= 200 || (columns <= whole_spectrum_size && columns <= rows$size) ||
    (columns <= most_table_columns && length(rows$numbers) <= whole_spectrum_size &&
      columns^2 <= rows$size * length(rows$factors))
}

# The principal axes of (X - centre) diag(scale), whose `inertia` lies in at most `rank` dimensions.
# They come from `covariance` if there is one. Gives the model that project() needs, with the
# `spectrum` as far as it was computed.
principal_model <- function(rows, centre, scale, inertia, rank, ncp, covariance = NULL,
                            projected = TRUE) {
  ncp <- min(ncp, rank)
  check_axis_count(ncp, if (projected) rows$size else length(centre), length(centre))
  request <- solver_request(ncp)
  axes <- check_converged(if (is.null(covariance)) {
    core_row_axes(rows, centre, scale, inertia, request, runtime("Finding the axes"))
  } else {
    core_covariance_axes(covariance, scale, request, runtime("Finding the axes"))
  })
  list(
    centre = centre, scale = scale, vectors = axes$vectors, values = axes$values[seq_len(ncp)],
    spectrum = utils::head(axes$values, min(rows$size - 1, length(centre)))
  )
}

# `coord` and `cos2`, with `dist` on request. Active rows, for which the `total` weight is given,
# also get `contrib` and `standard` coordinates.
project <- function(rows, model, labels, axes, total = 0, distance = FALSE) {
  result <- core_project_rows(
    rows, model, TRUE, distance, total, list(labels, axes), runtime("Projecting")
  )
  if (distance) names(result$dist) <- labels
  result
}

project_extra <- function(data, model, axes, distance = FALSE) {
  if (length(data$extra) > 0) {
    rows <- model_rows(data, model, extra = TRUE)
    project(rows, model, row_labels(data, data$extra), axes, distance = distance)
  }
}

# The active columns, or the fuzzy table that stands in for them.
model_rows <- function(data, model, extra = FALSE) {
  if (!is.null(model$fuzzy)) {
    data$columns <- model$fuzzy
    data$is_factor <- logical(length(model$fuzzy))
    data$active <- !data$is_factor
  }
  data_rows(data, extra = extra)
}

project_new <- function(fit, newdata, unseen, as.is, axes = axis_names(fit$call$ncp),
                        distance = FALSE) {
  if (missing(newdata)) fail("argument", "{.arg newdata} is needed: the rows to place.")
  rows <- encode_new(fit$model$blueprint, newdata, unseen, as.is)
  check_cells(rows$size, length(axes), "The coordinates")
  project(rows, fit$model, rows$labels, axes, distance = distance)
}

# The squared distance from the centre of each category's mean point, in the full space of a model.
# `groups` and `rows` hold the same individuals.
barycentre_distances <- function(groups, counts, rows, model, total) {
  categories <- seq_len(sum(level_counts(rows)))
  numbers <- length(categories) + seq_along(rows$numbers)
  squares <- function(sums, columns) rowSums(scale_columns(sums, model$scale[columns])^2)
  check_cells(length(counts), length(numbers), "The table of category means")
  both <- new_rows(rows$size, groups$factors, rows$numbers, rows$weights)
  result <- squares(core_category_sums(both, model$centre[numbers], runtime()), numbers)
  if (length(categories) > 0) {
    same <- identical(groups$factors, rows$factors)
    both <- new_rows(rows$size, c(rows$factors, if (!same) groups$factors), weights = rows$weights)
    check_table_size(level_counts(both))
    placed <- if (same) categories else -categories
    covariance <- row_covariance(both, total)[placed, categories, drop = FALSE]
    result <- result + squares(covariance * total, categories)
  }
  result / counts^2
}

# A user's fuzzy indicator table as a list of columns in the core's order. It has one column per
# level or number, of the active variables or of them all, in data order.
fuzzy_columns <- function(tab.disj, data) {
  frame <- as_frame(tab.disj, "tab.disj")
  widths <- rep(1, length(data$columns))
  widths[data$is_factor] <- vapply(data$levels, function(x) sum(!is.na(x)), 0)
  if (length(frame$columns) == sum(widths[data$active])) widths[!data$active] <- 0
  if (length(frame$columns) > sum(widths)) frame$columns <- without_constants(frame$columns, data)
  if (length(frame$columns) != sum(widths) || !frame$size %in% c(data$size, data$log$size)) {
    fail("tab_disj", c(
      "{.arg tab.disj} is {frame$size} by {length(frame$columns)}, not {data$size} by
       {sum(widths)}.",
      i = "It needs every row, and one column per level in use and per numeric variable."
    ))
  }
  owner <- rep(seq_along(widths), widths)
  chosen <- which(data$active[owner])
  columns <- frame$columns[chosen[order(!data$is_factor[owner[chosen]])]]
  columns <- read_numbers(columns, own = !frame$owned)
  if (anyNA(columns, recursive = TRUE)) fail("tab_disj", "{.arg tab.disj} has missing values.")
  if (frame$size > data$size) take_rows(columns, data$input_rows) else columns
}

# Another package's table has a column for each constant variable, which we have left out.
without_constants <- function(columns, data) {
  constant <- vapply(columns, function(x) is.numeric(x) && isTRUE(diff(range(x)) < 1e-9), NA)
  if (sum(constant) == length(noted(data$log, "constant"))) columns[!constant] else columns
}

fuzzy_moments <- function(rows, categories) {
  moments <- core_moments(rows, runtime())
  empty <- which(moments$mean[seq_len(categories)] <= 0)
  if (length(empty) > 0) {
    fail("tab_disj", "Column {some(names(rows$numbers)[empty])} of {.arg tab.disj} has no weight.")
  }
  moments
}
