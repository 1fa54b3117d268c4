# Tests of independence in a two-way table, under weights, designs and rare answers.

occupied_cells <- function(x, cells = x) x[rowSums(cells) > 0, colSums(cells) > 0, drop = FALSE]

mean_square_contingency <- function(cells) {
  expected <- outer(rowSums(cells), colSums(cells)) / sum(cells)
  sum((cells - expected)^2 / expected) / sum(cells)
}

# The f_test() that survey::svychisq() gives for `size` independent rows, from the table of their
# weights and that of their `squares`. Its matrix of design effects is, on the cells with weight,
# A = (I - bb') diag(d) (I - bb') off the span of the margins.
rao_scott <- function(cells, squares, size) {
  squares <- occupied_cells(squares, cells)
  cells <- occupied_cells(cells)
  filled <- cells > 0
  shares <- cells[filled] / sum(cells)
  d <- squares[filled] / (cells[filled] * sum(cells)) * size / (size - 1)
  b <- sqrt(shares)
  df <- prod(dim(cells) - 1)
  margins <- margin_basis(filled, b, df)
  centre <- function(x) x - b %*% crossprod(b, x)
  image <- centre(d * centre(margins))
  inner <- crossprod(margins, image)
  mean <- sum(d * shares)
  trace <- sum(d) - mean - sum(diag(inner))
  squared_trace <- sum(d^2 * (1 - 2 * shares)) + mean^2 - 2 * sum(image^2) + sum(inner^2)
  rank <- length(d) - ncol(margins)
  statistic <- mean_square_contingency(cells) / df * rank / trace
  f_test(statistic, df, df * (size - 1), trace^2 / (rank * squared_trace))
}

# An orthonormal basis of the row and column effects that vanish on the empty cells, times `b`. For
# a table that is too large, or too sparse to have `df` contrasts left, it is `b` alone.
margin_basis <- function(filled, b, df) {
  if (length(filled) * sum(dim(filled))^2 > 2e9) {
    return(cbind(b))
  }
  effects <- cbind(diag(nrow(filled))[c(row(filled)), ], diag(ncol(filled))[c(col(filled)), ])
  if (!all(filled)) {
    empty <- qr(t(effects[!filled, , drop = FALSE]))
    effects <- effects %*% qr.Q(empty, complete = TRUE)[, -seq_len(empty$rank), drop = FALSE]
  }
  parts <- svd(effects[filled, , drop = FALSE], nv = 0)
  span <- parts$u[, parts$d > 1e-8, drop = FALSE]
  if (length(b) - ncol(span) != df) cbind(b) else qr.Q(qr(b * span))
}

# The f_test() of survey::svychisq(). That refuses sparse tables and crawls on large ones, which
# get the same correction from the contrasts' own variances.
design_chi_square <- function(data, answer, group, cells) {
  design <- data$weighting$design
  spread <- function(x) {
    codes <- replace(as.integer(x), is.na(answer) | is.na(group), NA)
    factor(replace(rep(NA, nrow(design$survey$variables)), design$places, codes))
  }
  survey <- design$survey
  survey$variables <- data.frame(a = spread(answer), b = spread(group))
  test <- if (length(cells) <= 1000) {
    tryCatch(suppressWarnings(survey::svychisq(~ a + b, survey)), error = function(error) NULL)
  }
  if (isTRUE(is.finite(test$p.value))) {
    return(f_test(unname(test$statistic), test$parameter[[1]], test$parameter[[2]]))
  }
  cells <- occupied_cells(cells)
  effect <- design_interaction(data, lapply(list(answer, group), droplevels))
  df <- prod(dim(cells) - 1)
  statistic <- sum(cells) * mean_square_contingency(cells)
  chi_square_test(statistic, df, new_effect(data, effect[1], effect[2]))
}

# The chi-square statistic on `df` degrees of freedom that has this `log_p`.
equivalent_statistic <- function(log_p, df) {
  stats::qchisq(log_p, df, lower.tail = FALSE, log.p = TRUE)
}

# Pearson's `log_p`, unless rare answers keep the statistic from its chi-square law. It is then held
# against tables drawn with the same `margins`, which are the numbers of observations in the rows
# and in the columns. Where those are only effective numbers, there is no exact `statistic`.
with_rare_answers <- function(log_p, margins, statistic = NULL) {
  is_exact <- !is.null(statistic)
  # No law makes such a p-value small. Effective margins are rough, and are used less.
  if (log_p > log(if (is_exact) 0.2 else 0.1)) {
    return(log_p)
  }
  margins <- whole_margins(margins)
  df <- prod(lengths(margins) - 1)
  law <- pearson_moments(margins)
  if (min(flatten(margins)) >= 5 && abs(law$variance / (2 * df) - 1) < 0.25) {
    return(log_p)
  }
  statistic <- statistic %||% equivalent_statistic(log_p, df)
  if (law$variance < 1e-9 * df) {
    return(0)
  }
  scale <- law$variance / law$mean
  smooth <- stats::pgamma(statistic / scale, law$mean / scale, lower.tail = FALSE, log.p = TRUE)
  if (smooth < log(1e-6)) {
    return(log_p)
  }
  if (prod(lengths(margins)) > 400 || sum(margins[[1]]) > 1e6) {
    return(smooth)
  }
  drawn <- with_private_seed(drawn_statistics(margins, 2000))
  beyond <- exceeding_share(statistic, drawn)
  if (!is_exact) {
    return(max(log(beyond), smooth))
  }
  if (beyond > 0) log(beyond) else min(log_p, -log(2 * length(drawn)))
}

# Whole numbers with the same total, in an order that does not depend on the table's layout.
whole_margins <- function(margins) {
  margins <- lapply(margins, function(x) sort(pmax(round(unname(x[x > 0])), 1)))
  totals <- vapply(margins, sum, 0)
  fill <- function(x, gap) replace(x, length(x), max(x) + gap)
  margins <- Map(fill, margins, max(totals) - totals)
  margins[order(lengths(margins), vapply(margins, function(x) sum(x^2), 0))]
}

# The exact mean and variance of Pearson's statistic, given the `margins` (Haldane; Dawson).
pearson_moments <- function(margins) {
  total <- sum(margins[[1]])
  sizes <- lengths(margins)
  even <- (sizes - 1) * (total - sizes) / (total - 1)
  uneven <- (total * vapply(margins, function(x) sum(1 / x), 0) - sizes^2) / max(total - 2, 1)
  list(
    mean = prod(sizes - 1) * total / (total - 1),
    variance = 2 * total / max(total - 3, 1) * prod(even - uneven) +
      total^2 / (total - 1) * prod(uneven)
  )
}

drawn_statistics <- function(margins, count) {
  expected <- c(outer(margins[[1]], margins[[2]])) / sum(margins[[1]])
  cells <- matrix(flatten(stats::r2dtable(count, margins[[1]], margins[[2]])), ncol = count)
  colSums((cells - expected)^2 / expected)
}

# How many observations the rows and the columns of a table of weights are worth, given the table of
# their `squares`.
effective_margins <- function(cells, squares) {
  list(divide(rowSums(cells)^2, rowSums(squares)), divide(colSums(cells)^2, colSums(squares)))
}
