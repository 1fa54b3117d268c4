# Tests of association, corrected by an effect of count-effects.R. They work in logs, so that
# features keep their order and a finite test value where a p-value underflows.

# The test values of groups that have a `share` of the `total` weight, from their standardised
# means.
test_values <- function(standard, share, total, effect) {
  size <- pmax(total * effect$rate - 1, 0)
  design_deviates(standard * sqrt(divide(share * size, 1 - share)), effect)
}

# A design's variances have few degrees of freedom, which makes these Student's rather than normal.
design_deviates <- function(z, effect) {
  if (is.infinite(effect$df)) {
    return(z)
  }
  -sign(z) * stats::qnorm(stats::pt(-abs(z), effect$df, log.p = TRUE), log.p = TRUE) + 0
}

# The same for the `chosen` categories on the axes. The other arguments are as for category_means().
category_test_values <- function(standard, data, chosen, scores, loadings,
                                 share = category_counts(data, chosen) / data$total) {
  values <- test_values(standard, share, data$total, axis_effect(data, chosen, scores, loadings))
  shuffled <- shuffled_test_values(data, chosen, scores)
  replace(values, which(!is.na(shuffled)), shuffled[!is.na(shuffled)])
}

# The mid-p of each `statistic`: the share of the `drawn` ones above it, with ties counting half.
exceeding_share <- function(statistic, drawn) {
  drawn <- sort(drawn)
  below <- findInterval(statistic * (1 - 1e-9), drawn, left.open = TRUE) +
    findInterval(statistic * (1 + 1e-9), drawn)
  1 - below / (2 * length(drawn))
}

# The F test of a share of variance `explained` with `df` degrees of freedom, among rows of this
# `total` weight. For one degree it is also the two-sided t test of a correlation.
explained_test <- function(explained, df, total, effect) {
  residual <- pmax(total * effect$base - df - 1, 0)
  ratio <- divide(explained * residual, df * pmax(1 - explained, .Machine$double.eps))
  f_test(ratio * effect$rate / effect$base, df, pmin(residual, df * effect$df), effect$spread)
}

# Satterthwaite's `spread` shrinks both degrees of freedom.
f_test <- function(statistic, df1, df2, spread = 1) {
  df1 <- rep_len(df1 * spread, length(statistic))
  df2 <- rep_len(df2 * spread, length(statistic))
  log_p <- numeric(length(statistic))
  tested <- which(df1 > 0 & df2 > 0 & statistic > 0)
  # pf() warns, or loses its digits, in far tails with a huge df2, where F is chi-square.
  huge <- tested[df2[tested] > 1e12]
  tested <- without(tested, huge)
  log_p[huge] <- stats::pchisq(
    statistic[huge] * df1[huge], df1[huge], lower.tail = FALSE, log.p = TRUE
  )
  log_p[tested] <- suppressWarnings(
    stats::pf(statistic[tested], df1[tested], df2[tested], lower.tail = FALSE, log.p = TRUE)
  )
  list(statistic = c(statistic), df1 = df1, df2 = df2, log_p = log_p)
}

# Rao and Scott's second-order correction of a chi-square `statistic` that took weights for counts.
chi_square_test <- function(statistic, df, effect) {
  f_test(divide(statistic * effect$rate, df), df, ifelse(df > 0, df * effect$df, 0), effect$spread)
}
