# Splines in a basis whose every column rises from 0 to 1, so that weights that are not negative
# give a monotone function (Ramsay, 1988). `knots` include the two ends.

# `spline` holds the variable's `name`, and its `knots` as a count or, inside I(), as positions.
place_knots <- function(spline, x, weights) {
  ends <- range(x, na.rm = TRUE)
  inner <- unclass(spline$knots)
  if (!inherits(spline$knots, "AsIs")) {
    inner <- repeated_quantiles(x, weights, seq_len(inner) / (inner + 1))
  } else if (any(inner <= ends[1] | inner >= ends[2])) {
    fail(
      "argument",
      "The {.arg knots} of {.val {spline$name}} must lie between {ends[1]} and {ends[2]}."
    )
  }
  sort(unique(c(ends, inner)))
}

# What quantile() gives once each value is repeated by its weight.
repeated_quantiles <- function(x, weights, probabilities) {
  if (is.null(weights)) {
    return(stats::quantile(x, probabilities, na.rm = TRUE, names = FALSE))
  }
  sorting <- order(x, na.last = NA)
  reached <- cumsum(weights[sorting])
  place <- max(0, reached[length(reached)] - 1) * probabilities
  value <- function(place) x[sorting[pmin(findInterval(place, reached) + 1, length(sorting))]]
  below <- value(floor(place))
  below + (place - floor(place)) * (value(floor(place) + 1) - below)
}

padded_knots <- function(knots, degree) {
  c(rep(0, degree), (knots - knots[1]) / diff(range(knots)), rep(1, degree))
}

# Constant beyond the ends, and missing where `x` is.
spline_basis <- function(x, knots, degree) {
  unit <- pmin(1, pmax(0, (x - knots[1]) / diff(range(knots))))
  absent <- is.na(unit)
  basis <- splines::splineDesign(padded_knots(knots, degree), replace(unit, absent, 0), degree + 1)
  basis <- basis %*% lower.tri(diag(ncol(basis)), diag = TRUE)[, -1, drop = FALSE]
  basis[absent, ] <- NA
  basis
}

# The weights that give a straight line from 0 to 1.
linear_spline <- function(knots, degree) {
  spans <- diff(padded_knots(knots, degree), lag = degree)
  spans[-c(1, length(spans))] / degree
}

# The basis as columns, and one more to mark missing values if they have a score of their own.
spline_columns <- function(rule, x) {
  basis <- spline_basis(x, rule$knots, rule$degree)
  if (rule$has_missing) basis <- cbind(replace(basis, is.na(basis), 0), is.na(x))
  matrix_columns(basis)
}
