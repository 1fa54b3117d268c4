# Axes that are only a curve of an earlier one, as a single strong gradient makes them.

# For each of the first `count` axes, the earlier axis of which it is a horseshoe, or NA.
horseshoe_parents <- function(fit, count) {
  parents <- rep(NA_integer_, count)
  clouds <- if (count > 1) horseshoe_clouds(fit)
  for (axis in seq_len(count)[-1]) {
    earlier <- seq_len(axis - 1)
    for (parent in earlier[is.na(parents[earlier])]) {
      degree <- min(4, 2 + sum(parents %in% parent))
      if (is_curve_of(clouds, axis, parent, degree)) {
        parents[axis] <- parent
        break
      }
    }
  }
  parents
}

# The points that must lie on the curve, each set with its `coord` and `mass`: the `categories`, or
# the columns of a table, and at most 5,000 of the `rows`.
horseshoe_clouds <- function(fit) {
  rows <- fit[["ind"]] %||% fit[["row"]]
  at <- if (!is.null(rows)) unique(round(seq(1, nrow(rows$coord), length.out = 5000)))
  points <- fit[[c(point_sets(fit, c("column", "category"), "active"), "none")[1]]]
  is_mixed <- length(point_sets(fit, "number", "active")) > 0
  without_empty(list(
    rows = if (!is.null(rows)) {
      weights <- row_weights(fit) %||% rep(1, nrow(rows$coord))
      list(coord = rows$coord[at, , drop = FALSE], mass = unname(weights[at]))
    },
    # A contribution is a mass times a squared coordinate.
    categories = if (!is.null(points$contrib) && !is_mixed) {
      squares <- scale_columns(points$coord^2, 1 / axis_variances(fit))
      list(coord = points$coord, mass = divide(rowSums(points$contrib), rowSums(squares)))
    }
  ))
}

# Categories are means and lie close to the curve, while rows scatter round it. Three clusters lie
# on a parabola too, but steps then fit their rows at least as well.
is_curve_of <- function(clouds, axis, parent, degree) {
  if (length(clouds) == 0) {
    return(FALSE)
  }
  all(vapply(names(clouds), function(name) {
    cloud <- clouds[[name]]
    x <- cloud$coord[, parent]
    y <- cloud$coord[, axis]
    curve <- curve_share(x, y, cloud$mass, degree)
    least <- if (name == "rows" && length(clouds) == 2) 0.2 else 0.75
    curve >= least && (name != "rows" || curve > step_share(x, y, cloud$mass))
  }, NA))
}

# The share of the variance of `y` that a polynomial in `x` explains, less what its terms would
# explain of so few points anyway.
curve_share <- function(x, y, mass, degree) {
  points <- length(unique(signif(x[mass > 0], 8)))
  if (points < degree + 3) {
    return(0)
  }
  powers <- outer(x / max(abs(x)), 0:degree, `^`)
  left <- sum(mass * stats::lm.wfit(powers, y, mass)$residuals^2)
  whole <- sum(mass * (y - stats::weighted.mean(y, mass))^2)
  1 - divide(left, whole) * (points - 1) / (points - 1 - degree)
}

# The same for the best three steps, which are sought among 50 equal stretches of `x`.
step_share <- function(x, y, mass) {
  y <- y - stats::weighted.mean(y, mass)
  stretch <- findInterval(x, seq(min(x), max(x), length.out = 51), all.inside = TRUE)
  sums <- rbind(0, apply(rbind(rowsum(cbind(mass, mass * y), stretch), 0), 2, cumsum))
  ends <- seq_len(nrow(sums))
  step <- function(from, to) divide((sums[to, 2] - sums[from, 2])^2, sums[to, 1] - sums[from, 1])
  three_steps <- function(a, b) (a <= b) * (step(1, a) + step(a, b) + step(b, nrow(sums)))
  divide(max(outer(ends, ends, three_steps)), sum(mass * y^2))
}
