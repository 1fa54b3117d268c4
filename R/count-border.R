# The border of a Burt table: what it takes to analyse numbers without their rows.
#
# Each number has the terms `m` (1 where it is present), `d` (its deviation from a centre, 0 where
# it is missing) and, for descriptions, `d2` (the square of that). A border has the numbers'
# `names`, `centre`, `low`, `high` and unweighted `plain_sum`. Its `sums` are for the `weights`,
# and as needed for their `squares` and for the plain `rows`. Each has the `sides` (categories by
# terms) and the `corner` (terms by terms).

border_terms <- c("m", "d", "d2")

# The positions of a `term` of these numbers.
term_columns <- function(border, term, names = border$names) {
  (match(term, border_terms) - 1) * length(border$names) + match(names, border$names)
}

# Which powers of the weights a plan needs.
weight_powers <- function(plan) {
  weighted <- length(plan$weight) > 0
  c(weights = 1, if (weighted) c(squares = 2), if (weighted && plan$describing) c(rows = 0))
}

# Only `incomplete` numbers have an `m` to compute, which comes after their other terms. That of the
# rest is 1, whose products are the categories' `counts`. The first variable has `width` categories.
full_sums <- function(sides, corner, counts, width, incomplete) {
  sides <- cbind(counts, sides, deparse.level = 0)
  totals <- colSums(sides[seq_len(width), , drop = FALSE])
  corner <- rbind(totals, cbind(totals[-1], corner), deparse.level = 0)
  others <- 1 + seq_len(ncol(corner) - 1 - sum(incomplete))
  at <- c(ifelse(incomplete, max(others) + cumsum(incomplete), 1), others)
  list(sides = unname(sides[, at, drop = FALSE]), corner = unname(corner[at, at, drop = FALSE]))
}

# The weight, and the weighted sum of `d`, of each number.
border_totals <- function(border) {
  corner <- border$sums$weights$corner
  m <- term_columns(border, "m")
  list(weight = corner[cbind(m, m)], sum = corner[cbind(m, term_columns(border, "d"))])
}

with_centre <- function(border, centre) {
  step <- border$centre - centre
  at <- lapply(stats::setNames(nm = border_terms), term_columns, border = border)
  shift <- function(x) {
    m <- x[, at$m, drop = FALSE]
    d <- x[, at$d, drop = FALSE]
    x[, at$d] <- d + scale_columns(m, step)
    if (ncol(x) >= max(at$d2)) x[, at$d2] <- x[, at$d2] + scale_columns(d + x[, at$d], step)
    x
  }
  border$sums <- lapply(border$sums, function(sums) {
    list(sides = shift(sums$sides), corner = shift(t(shift(sums$corner))))
  })
  border$centre <- centre
  border
}

# The border of a table with these `levels`, on the categories of a table with more `variables`.
spread_border <- function(border, levels, variables) {
  at <- burt_positions(levels, variables)
  border$sums <- lapply(border$sums, function(sums) {
    sides <- matrix(0, sum(lengths(variables)), ncol(sums$sides))
    sides[at, ] <- sums$sides
    list(sides = sides, corner = sums$corner)
  })
  border
}

# Both move to their common mean first, which keeps the sums accurate far from zero.
add_borders <- function(a, b) {
  weights <- lapply(list(a, b), function(border) border_totals(border)$weight)
  share <- divide(weights[[2]], weights[[1]] + weights[[2]])
  centre <- ifelse(share == 1, b$centre, a$centre + share * (b$centre - a$centre))
  sum <- with_centre(a, centre)
  sum$sums <- Map(function(a, b) Map(`+`, a, b), sum$sums, with_centre(b, centre)$sums)
  sum[c("low", "high")] <- list(pmin(a$low, b$low), pmax(a$high, b$high))
  sum$plain_sum <- a$plain_sum + b$plain_sum
  sum$incomplete <- a$incomplete | b$incomplete
  sum
}

# Centred on the means. The deviations of a constant are exactly 0.
centred_border <- function(border) {
  totals <- border_totals(border)
  constant <- border$low == border$high
  means <- ifelse(constant, border$low, border$centre + divide(totals$sum, totals$weight))
  # Far from zero a mean is rounded, so the sums move by their own mean rather than to that centre.
  border$centre[] <- 0
  border <- with_centre(border, divide(totals$sum, totals$weight))
  border$centre <- means
  varying <- c(rep(TRUE, length(means)), !constant, !constant)
  border$sums <- lapply(border$sums, function(sums) {
    kept <- as.double(varying[seq_len(ncol(sums$corner))])
    list(sides = scale_columns(sums$sides, kept), corner = scale_columns(sums$corner * kept, kept))
  })
  squares <- diag(border$sums$weights$corner)
  names(squares) <- rep_len(border$names, length(squares))
  check_variances(squares, seq_along(squares) %in% term_columns(border, "d")[!constant])
  border
}

# A centred border, as if each missing value were its number's mean. One number must be `complete`.
with_gaps_filled <- function(border, complete) {
  at <- seq_len(ncol(border$sums$weights$corner))
  at[term_columns(border, "m")] <- term_columns(border, "m", complete)
  border$sums <- lapply(border$sums, function(sums) {
    list(sides = sums$sides[, at, drop = FALSE], corner = sums$corner[at, at, drop = FALSE])
  })
  border$incomplete[] <- FALSE
  border
}

# As measure_columns() gives them, with each number's `low` and `high`.
border_moments <- function(border, total) {
  weight <- border_totals(border)$weight
  d <- term_columns(border, "d")
  moments <- list(
    weight = ifelse(border$incomplete, pmin(weight, total * (1 - 2^-52)), total),
    mean = border$centre, low = border$low, high = border$high,
    variance = pmax(divide(border$sums$weights$corner[cbind(d, d)], weight), 0)
  )
  lapply(moments, stats::setNames, border$names)
}

# As if each weight were `scale` times as great.
scaled_border <- function(border, scale) {
  factors <- scale^c(weights = 1, squares = 2, rows = 0)[names(border$sums)]
  border$sums <- Map(function(sums, factor) lapply(sums, `*`, factor), border$sums, factors)
  border
}
