# What the clustering code works on: `coord`, `weights` (NULL if equal) and `labels`.

cluster_points <- function(x, weights, as.is) {
  points <- if (is_clusterable_fit(x)) {
    weigh_points(c(fit_points(x), given_lines(x), list(input = fit_input(x))), weights, x)
  } else if (is.matrix(x) && is.numeric(x) && ncol(x) > 0 && !is_name(weights)) {
    if (!is.double(x)) storage.mode(x) <- "double"
    weigh_points(list(coord = check_coordinates(unclass(x)), labels = rownames(x)), weights)
  } else {
    frame_points(x, weights, as.is)
  }
  size <- nrow(points$coord)
  if (size < 2) fail("too_few_rows", "A tree needs at least two rows, and {.arg x} has {size}.")
  points
}

weigh_points <- function(points, weights, fit = NULL) {
  if (!is.null(weights)) {
    size <- nrow(points$coord)
    if (is_fit(fit) && is.numeric(weights)) weights <- on_active_rows(weights, fit)
    labels <- points$labels %||% seq_len(size)
    points$weights <- check_weights(weights, size, labels = labels, arg = "weights")
  }
  points
}

# FactoMineR's own results have the same layout as ours.
is_clusterable_fit <- function(x) {
  is_fit(x) || inherits(x, c("CA", "MCA", "PCA", "FAMD", "MFA"))
}

fit_points <- function(fit, side = "rows") {
  fit <- upgrade(fit)
  if (is.null(fit[["eig"]]) && is.null(fit[["ind"]])) {
    fail("input_type", "A {.cls {class(fit)[1]}} has no axes on which to cluster rows.")
  }
  by_column <- inherits(fit, "CA") && identical(side, "columns")
  coord <- as.matrix(if (by_column) fit$col$coord else fit_rows(fit)$coord)
  weights <- if (by_column) as_frequencies(fit$call$marge.col * fit$call$N) else fit_weights(fit)
  weights <- check_weights(unname(weights), nrow(coord))
  list(
    coord = check_coordinates(coord), weights = weights, labels = rownames(coord),
    weighting = if (by_column) new_weighting("masses", weights) else fit_weighting(fit)
  )
}

# A vector is used as it is.
frame_points <- function(x, weights, as.is) {
  check_not_distances(x, "x")
  if (is_plain_vector(x)) {
    if (is.double(x) && !is.object(x)) check_coordinates(x[is.finite(x)])
    x <- vector_frame(x, unique_names = FALSE)
    as.is <- TRUE
  }
  frame <- read_frame(x, as.is, weights, "x", cases = FALSE, weight_arg = "weights")
  data <- inspect_data(
    frame, "numbers",
    keep_constant = TRUE, need_active = FALSE, own = FALSE, arg = "x"
  )
  coord <- matrix(as.double(flatten(data$columns)), data$size)
  rownames(coord) <- data$row_names
  list(
    coord = check_coordinates(coord), labels = rownames(coord),
    weights = all_weights(data, data$given_weights),
    places = if (!is.null(data$input_rows)) match(seq_len(data$log$size), data$input_rows, 0L),
    input = input_record(data)
  )
}

is_plain_vector <- function(x) is.atomic(x) && length(x) > 0 && length(dim(x)) < 2

vector_frame <- function(x, unique_names = TRUE) {
  labels <- names(x)
  if (unique_names && !is.null(labels)) labels <- usable_names(labels, length(x))
  new_data_frame(take_rows(list(x = x), seq_along(x)), length(x), labels)
}

check_not_distances <- function(x, arg) {
  if (inherits(x, "dist")) {
    fail("input_type", c(
      "{.arg {arg}} must hold coordinates, not distances.",
      i = "Give the table that {.fn dist} was given, or place the points with {.fn cmdscale}."
    ))
  }
}

# Squared distances must neither overflow nor vanish.
check_coordinates <- function(coord) {
  extent <- max(-min(coord, 0), coord)
  if (!is.finite(extent)) {
    rows <- which(rowSums(!is.finite(coord)) > 0)
    rows <- names(rows) %||% rows
    fail("not_finite", c(
      "Row {some(rows)} has a missing or infinite coordinate.",
      i = "Leave such rows out, or fill them in first."
    ))
  }
  if (extent > 1e100 || (extent > 0 && extent < 1e-100)) {
    fail("extreme", "The greatest coordinate is {format(extent)}, too extreme to square: rescale.")
  }
  coord
}

# One point for each set of identical rows, with their total weight, and the `group` of each row.
distinct_points <- function(points) core_distinct_points(points$coord, points$weights, runtime())

# The groups' centres as points, with the inertia `within` each and `between` them.
group_spread <- function(points, group, count = max(group)) {
  core_group_spread(points$coord, points$weights, group, count, runtime())
}

# From each row of `coord` to the centre of its `group`, or to the nearest `other` centre.
centre_distances <- function(coord, centres, group, metric = "euclidean", other = FALSE) {
  core_centre_distances(coord, centres, group, metric, other, runtime())
}
