# Another sample would have other axes, and a weak axis can turn a long way. So a resample finds its
# own axes among the fit's and those that come next, which are held in reserve.

reserve_axes <- 25

# Beyond this many operations, the axes are kept as they are.
most_reserve_work <- 1e9

# The coordinates of a cluster_sample() of the fit's own rows on its principal axes, the reserve
# included. NULL if the fit's axes are not of that kind, or if it has kept them all.
reserve_coordinates <- function(fit, sample) {
  columns <- if (has_principal_rows(fit, nrow(sample$coord))) scaled_rows(fit, sample$rows)
  kept <- ncol(sample$coord)
  if (NCOL(columns) <= kept) {
    return(NULL)
  }
  count <- min(kept + reserve_axes, dim(columns))
  if (count > kept) principal_coordinates(columns, sample$weights, count)
}

has_principal_rows <- function(fit, size) {
  if (!is_axes(fit) || is.null(fit_data(fit)) || !is.null(fit$model[["fuzzy"]])) {
    return(FALSE)
  }
  method <- fit_method(fit)
  width <- length(fit$model$centre)
  method$projector %in% c("columns", "profile") && is.null(method$refit$refusal) &&
    method$refit$solver %in% c("principal", "grouped") &&
    as.double(size) * width * min(size, width) <= most_reserve_work
}

# These active `rows` in the full space of the analysis, whose distances its axes sum up.
scaled_rows <- function(fit, rows) {
  model <- fit$model
  if (has_counts(fit)) {
    table <- fit_table(fit)
    counts <- as.matrix(table$counts[rows, , drop = FALSE])
    counts <- counts[, table$col > 0, drop = FALSE]
    return(scale_columns(divide(counts, rowSums(counts)), 1 / sqrt(table$col[table$col > 0])))
  }
  given <- fit$call$X
  rows <- without(seq_len(nrow(given)), supplementary_rows(fit))[rows]
  factors <- take_rows(unclass(given)[names(model$blueprint$levels)], rows)
  numbers <- take_rows(unclass(given)[model$blueprint$numbers], rows)
  columns <- cbind(
    if (length(factors) > 0) core_indicators(new_rows(length(rows), factors), runtime()),
    matrix(as.double(flatten(numbers)), length(rows))
  )
  if (ncol(columns) == length(model$scale) && !anyNA(columns)) scale_columns(columns, model$scale)
}

# The rows of `x` on its first `count` principal axes.
principal_coordinates <- function(x, weights, count) {
  x <- x - rep(colSums(x * weights) / sum(weights), each = nrow(x))
  weighted <- x * sqrt(weights / sum(weights))
  x %*% svd(if (nrow(x) >= ncol(x)) crossprod(weighted) else weighted, nu = 0, nv = count)$v
}
