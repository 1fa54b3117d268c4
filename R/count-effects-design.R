# The effects of count-effects.R under a survey design, from the rows' own values of u.

most_design_cells <- 2e7

# A factor's indicators, or a number, centred and scaled so that a variable's u^2 add up to its
# usual statistic. Missing values are at the centre.
centred_columns <- function(x, weights) {
  x <- if (is.factor(x)) core_indicators(new_rows(length(x), list(x)), runtime()) else cbind(x)
  weights <- weights * !is.na(x[, 1])
  x[is.na(x)] <- 0
  means <- colSums(x * weights) / sum(weights)
  scale <- if (ncol(x) > 1) reciprocal(sqrt(means)) else 1
  (weights > 0) * scale_columns(x - rep(means, each = nrow(x)), scale)
}

# For the columns of `u`: their `covariance` under the design, and the `variance` of one row.
design_spread <- function(data, u) {
  shares <- data$weights / data$total
  u <- u - rep(colSums(u * shares), each = nrow(u))
  list(covariance = design_covariance(data$weighting$design, u), variance = colSums(u^2 * shares))
}

# The `rate` and `spread` of the joint test of the columns `at` of a design_spread().
joint_effect <- function(data, spread, at, df) {
  covariance <- spread$covariance[at, at, drop = FALSE]
  trace <- sum(diag(covariance))
  c(
    rate = sum(spread$variance[at]) / (trace * data$total),
    spread = trace^2 / sum(covariance^2) / df
  )
}

design_effects <- function(data, rows, targets) {
  targets <- lapply(unname(targets), function(x) c(centred_columns(x, data$weights)))
  by_variable <- lapply(unname(c(rows$factors, rows$numbers)), function(x) {
    check_cells(rows$size, max(1, nlevels(x)), "The design's variances", "Group rare levels.")
    columns <- centred_columns(x, data$weights)
    width <- ncol(columns)
    # The survey package gives all the covariances of the columns that it is handed.
    together <- max(1, min(100, most_design_cells %/% rows$size) %/% width)
    effects <- lapply(batches(length(targets), together), function(batch) {
      allow_interrupt()
      spread <- design_spread(data, do.call(cbind, lapply(targets[batch], `*`, columns)))
      places <- matrix(seq_along(spread$variance), width)
      df <- max(1, sum(colSums(columns != 0) > 0) - 1)
      rbind(
        apply(places, 2, function(at) joint_effect(data, spread, at, df)),
        matrix(spread$variance / (diag(spread$covariance) * data$total), width)
      )
    })
    unname(do.call(cbind, effects))
  })
  stacked <- function(variables, lines) {
    parts <- lapply(by_variable[variables], function(x) x[lines, , drop = FALSE])
    do.call(rbind, c(list(matrix(0, 0, length(targets))), parts))
  }
  factors <- seq_along(rows$factors)
  list(
    each = new_effect(data, stacked(factors, -(1:2))),
    whole = new_effect(data, stacked(factors, 1), stacked(factors, 2)),
    numbers = new_effect(data, stacked(length(factors) + seq_along(rows$numbers), 1))
  )
}

# The effect of a test that `factors` have no interaction of the highest order.
design_interaction <- function(data, factors) {
  check_cells(length(factors[[1]]), prod(vapply(factors, nlevels, 0)), "The design's variances")
  parts <- lapply(factors, centred_columns, data$weights)
  u <- Reduce(function(a, b) do.call(cbind, lapply(matrix_columns(b), `*`, a)), parts)
  df <- prod(vapply(factors, nlevels, 0) - 1)
  joint_effect(data, design_spread(data, u), seq_len(ncol(u)), df)
}
