# The calls to the core that find axes and place rows on them.

# The whole spectrum is computed up to this size of the smaller side, as in src/core/axes/solve.h.
whole_spectrum_size <- 1000

solver_request <- function(count) as.integer(c(count, max_restarts()))

max_restarts <- function() 1000

check_converged <- function(axes) {
  if (!axes$converged) {
    fail("not_converged", c(
      "The eigenvalue solver did not converge, so there is no result.",
      i = "The axes around the last one asked for are nearly tied: try a much larger {.arg ncp}."
    ))
  }
  axes
}

# Whether to count the table of the columns. For many numbers alone the core weighs the costs
# itself.
fits_in_table <- function(rows) {
  columns <- sum(level_counts(rows)) + length(rows$numbers)
  factors <- length(rows$factors)
  if (columns <= whole_spectrum_size) {
    return(columns <= max(rows$size, if (factors > 0) 200, 50) && (factors > 0 || columns <= 300))
  }
  factors > 0 && columns <= min(most_table_columns, rows$size) &&
    length(rows$numbers) <= whole_spectrum_size && columns^2 <= rows$size * factors
}

# The principal axes of the `model`'s scaled columns, from their `covariance` if there is one and
# else from the `rows`: their `vectors` and `values`, and the `spectrum` as far as it was computed.
principal_axes <- function(model, ncp, covariance, rows = NULL) {
  ncp <- min(ncp, model$rank)
  columns <- length(model$scale)
  check_axis_count(ncp, rows$size %||% columns, columns)
  request <- solver_request(ncp)
  settings <- solver_runtime()
  axes <- if (!is.null(covariance)) core_covariance_axes(covariance, model$scale, request, settings)
  # Rows of numbers still hold the small axes that rounding has blurred in their table.
  only_numbers <- length(rows$numbers) == columns
  if (is.null(axes) || (only_numbers && !axes$precise)) {
    axes <- core_row_axes(rows, model$centre, model$scale, model$inertia, request, settings)
  }
  check_converged(axes)
  list(
    vectors = axes$vectors, values = axes$values[seq_len(ncp)],
    spectrum = utils::head(axes$values, min(model$rows - 1, columns))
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

warn_unsettled <- function(result, what) {
  if (!result$converged) {
    warn("not_converged", c(
      "{what} has not settled after {counted(result$iterations, 'iteration')}.",
      i = "Lower {.arg ncp}, as the data may not determine so many axes, or raise {.arg maxiter}."
    ))
  }
}
