# One fit. A method codes its data, weighs the columns of its column_space(), has fit_columns() find
# the axes and place the rows, and hands its own result fields to complete_fit(). Columns are always
# in the core's order: every category, then every number.

# The active columns' `mean` and `variance`; the positions of the `categories` and of the `numbers`;
# the factors' `levels`; and per category, the share of rows that `answered` its question.
column_space <- function(data) {
  levels <- data$levels[data$active[data$is_factor]]
  counts <- as.double(category_counts(data, data$active))
  answered <- rep(unname(vapply(data$counts[names(levels)], sum, 0)), lengths(levels))
  share <- counts / pmax(answered, .Machine$double.xmin)
  numbers <- data$active & !data$is_factor
  space <- list(
    mean = unname(c(share, data$moments$mean[numbers[!data$is_factor]])),
    variance = unname(c(counts / data$total * (1 - share), number_spreads(data, numbers)^2)),
    categories = seq_along(counts), numbers = length(counts) + seq_len(sum(numbers)),
    levels = levels, answered = answered / data$total
  )
  if (is.null(data$fuzzy)) {
    return(space)
  }
  moments <- core_moments(analysed_rows(data), runtime())
  utils::modifyList(space, list(mean = moments$mean, variance = moments$variance, answered = NA))
}

# A missing value counts as its variable's mean.
number_spreads <- function(data, chosen) {
  moments <- lapply(data$moments, `[`, chosen[!data$is_factor])
  sqrt(moments$variance * moments$weight / data$total)
}

# How FactoMineR lays out the results of each family of methods.
conventions <- list(
  categories = list(separator = " ", prefix = "dim", fields = c("coord", "contrib", "cos2")),
  numbers = list(separator = ".", prefix = "comp", fields = c("coord", "cos2", "contrib", "dist"))
)

# The axes of the centred columns times `scale`, with the rows on them. Gives the `model` that
# project() needs, the names of the `axes`, and the columns' `variance`. It adds their `covariance`
# if that was `tabled` or worth counting, and `ind`, `ind.sup` and the `standard` coordinates if
# there are `rows`.
# `solver` may replace principal_axes(). A covariance that is already counted comes in `data`.
fit_columns <- function(data, space, scale, ncp, convention = conventions$numbers, tabled = FALSE,
                        solver = principal_axes) {
  size <- data$size - length(data$extra)
  rows <- if (has_rows(data)) analysed_rows(data)
  covariance <- data[["covariance"]] %||% if (is.null(rows)) {
    column_covariance(data)
  } else if (tabled || fits_in_table(rows)) {
    row_covariance(rows, data$total, utils::tail(space$mean, length(rows$numbers)))
  }
  model <- list(
    centre = space$mean, scale = scale, inertia = sum(scale^2 * space$variance), rows = size,
    rank = space$rank %||% min(size - 1, length(scale) - length(space$levels))
  )
  if (model$rank < 1) fail("no_data", "The active variables do not vary.")
  model <- c(model, solver(model, ncp, covariance, rows))
  model$blueprint <- data$blueprint %||% new_blueprint(data, data$ventilated)
  model$fuzzy <- data$fuzzy
  axes <- axis_names(length(model$values), convention$separator)
  solved <- list(
    model = model, axes = axes, covariance = covariance, rows = rows, total = data$total,
    variance = space$variance, eig = eigenvalue_table(
      utils::head(model$spectrum, model$rank), model$inertia, convention$prefix
    )
  )
  if (is.null(rows)) {
    return(solved)
  }
  distance <- "dist" %in% convention$fields
  ind <- project(rows, model, row_labels(data, active_rows(data)), axes, data$total, distance)
  extra <- if (length(data$extra) > 0) {
    project(analysed_rows(data, TRUE), model, row_labels(data, data$extra), axes, 0, distance)
  }
  c(solved, list(ind = ind[convention$fields], ind.sup = extra, standard = ind$standard))
}

# Makes the fit from what fit_columns() `solved` and from the method's own `fields`, then adds the
# supplementary variables. `method` is made by new_method(), or is just a name. A field that the
# method gives replaces the usual one, and so do the parts of its `svd`.
complete_fit <- function(method, fields, solved, data, record = input_record(data)) {
  if (is.character(method)) method <- new_method(method)
  model <- solved$model
  svd <- list(
    vs = sqrt(model$spectrum), U = solved$standard, V = model$vectors, sumvp = model$inertia
  )
  svd[names(fields$svd)] <- fields$svd
  fields$svd <- Filter(length, svd)
  usual <- list(eig = solved$eig, ind = solved[["ind"]], ind.sup = solved[["ind.sup"]])
  if (!any(c("var", "quali.var", "quanti.var") %in% names(fields))) {
    model$categories <- active_category_index(data)
    usual <- c(usual, column_points(data, solved, model$categories$name))
  }
  usual$call <- fields[["call"]] %||% rows_call(data, length(solved$axes))
  usual$model <- model
  usual[names(fields)] <- fields
  with_input(add_supplementary(new_axes(usual, method), data), record)
}

# The index of the active categories, under names that neither repeat nor are those of numbers.
active_category_index <- function(data) {
  active <- data$active[data$is_factor]
  labels <- (data$labels %||% stored_labels(data$levels))[active]
  numbers <- data$names[data$active & !data$is_factor]
  new_category_index(data, active, distinct_names(labels, numbers), "active")
}

# The active columns as points. A category, named by `names`, lies at the mean point of its rows,
# and a number at its correlations with the axes.
column_points <- function(data, solved, names) {
  model <- solved$model
  names <- c(names, model$blueprint$numbers)
  is_category <- seq_along(names) <= length(names) - length(model$blueprint$numbers)
  covariances <- with_names(axis_covariances(solved), names, solved$axes)
  covariances <- scale_columns(covariances, reciprocal(sqrt(model$values)))
  contrib <- column_contributions(solved, names)
  categories <- if (any(is_category)) {
    share <- model$centre[is_category]
    standard <- covariances[is_category, , drop = FALSE] / share
    means <- scale_columns(standard, sqrt(model$values))
    list(
      coord = means, cos2 = divide(means^2, active_distances(data, solved, share)),
      contrib = contrib[is_category, , drop = FALSE],
      v.test = active_test_values(standard, data, solved, share),
      eta2 = sum_by_variable(share * standard^2, owners(model$blueprint$levels))
    )
  }
  numbers <- if (!all(is_category)) {
    spreads <- sqrt(solved$variance[!is_category])
    correlations <- divide(covariances[!is_category, , drop = FALSE], spreads)
    list(
      coord = correlations, cos2 = correlations^2, contrib = contrib[!is_category, , drop = FALSE]
    )
  }
  list(quali.var = categories, quanti.var = numbers)
}

# The squared distances of the active categories' mean points from the centre.
active_distances <- function(data, solved, share) {
  if (is.null(solved$covariance)) {
    return(category_distances(data, data$active & data$is_factor, solved$model, solved$rows))
  }
  gaps <- solved$covariance[seq_along(share), , drop = FALSE] / share
  rowSums(scale_columns(gaps, solved$model$scale)^2)
}

# The test values of the active categories, from their `standard` means on the axes.
active_test_values <- function(standard, data, solved, share) {
  loadings <- solved$model$vectors * solved$model$scale
  category_test_values(standard, data, data$active, solved$ind$coord, loadings, share)
}

# The columns' coordinates, which are their covariances with the standardised axes once scaled.
column_coordinates <- function(solved, names, V = solved$model$vectors) {
  with_names(scale_columns(V, sqrt(solved$model$values)), names, solved$axes)
}

column_contributions <- function(solved, names) {
  with_names(100 * solved$model$vectors^2, names, solved$axes)
}

# The covariances of the unscaled columns with the rows' coordinates.
axis_covariances <- function(solved) {
  model <- solved$model
  if (!is.null(solved$covariance)) {
    return(solved$covariance %*% (model$vectors * model$scale))
  }
  core_centred_sums(solved$rows, model$centre, solved$ind$coord, runtime()) / solved$total
}

# The mean points of categories, from their `covariance` with the active ones.
mean_points <- function(covariance, share, model) {
  divide(covariance %*% (model$vectors * model$scale), share)
}
