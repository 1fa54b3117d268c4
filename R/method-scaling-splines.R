# Splines in a basis whose every column rises from 0 to 1, so that weights that are not negative
# give a monotone function (Ramsay, 1988). `knots` include the two ends.

# `spline` holds the variable's `name`, and its `knots` as a count or, inside I(), as positions.
place_knots <- function(spline, x, weights) {
  ends <- range(x, na.rm = TRUE)
  inner <- unclass(spline$knots)
  if (!inherits(spline$knots, "AsIs")) {
    inner <- repeated_quantiles(x, weights, inner + 1)
  } else if (any(inner <= ends[1] | inner >= ends[2])) {
    fail(
      "argument",
      "The {.arg knots} of {.val {spline$name}} must lie between {ends[1]} and {ends[2]}."
    )
  }
  sort(unique(c(ends, inner)))
}

# What quantile() gives for equal `parts` once each value is repeated by its weight.
repeated_quantiles <- function(x, weights, parts) {
  if (is.null(weights)) {
    return(stats::quantile(x, seq_len(parts - 1) / parts, na.rm = TRUE, names = FALSE))
  }
  core_repeated_quantiles(value_distribution(x, weights), parts)
}

# Constant beyond the ends. With `has_missing`, one more column marks the missing values.
spline_basis <- function(x, knots, degree, has_missing = FALSE) {
  spline <- list(knots = knots, degree = degree, has_missing = has_missing)
  core_rising_splines(spline, as.double(x), runtime())
}

# The weights that give a straight line from 0 to 1.
linear_spline <- function(knots, degree) {
  padded <- c(rep(0, degree - 1), (knots - knots[1]) / diff(range(knots)), rep(1, degree - 1))
  diff(padded, lag = degree) / degree
}
