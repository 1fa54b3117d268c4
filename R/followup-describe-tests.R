# The significance tests behind the descriptions. All work in logs, so that rows keep their order
# and a finite test value where a p-value underflows.

# Above this variance the exact hypergeometric tail takes long to sum, and the likelihood ratio
# gives the same test value to about 1e-4.
most_exact_variance <- 1e8

most_tests <- 2.5e7

check_test_count <- function(groups, features, advice) {
  if (as.double(groups) * features > most_tests) {
    fail("too_large", c(
      "Describing {big_number(groups)} groups by {big_number(features)} features would take more
       than {big_number(most_tests)} tests.",
      i = advice
    ))
  }
}

# Two-sided tests of cells of two-by-two tables: a count, its two margins and the total.
cell_tests <- function(count, margin, other_margin, total, method,
                       over = is_over_represented(count, margin, other_margin, total)) {
  total <- rep_len(total, length(count))
  table <- smallest_corner(rounded(count), rounded(margin), rounded(other_margin), rounded(total))
  share <- divide(table$marked, table$total)
  large <- table$drawn * share * (1 - share) > most_exact_variance
  log_p <- numeric(length(count))
  upper <- xor(over, table$flipped)
  log_p[!large] <- exact_log_p(lapply(table, `[`, !large), upper[!large], method)
  log_p[large] <- likelihood_log_p(lapply(table, `[`, large))
  log_p <- pmin(log_p, 0)
  deviate <- stats::qnorm(log_p - log(2), lower.tail = FALSE, log.p = TRUE)
  list(log_p = log_p, v.test = (2 * over - 1) * deviate + 0)
}

# A sum of weights that should end in .5 must round the same way in whatever order it was added.
rounded <- function(x) round(round(x * 2^24) / 2^24)

is_over_represented <- function(count, margin, other_margin, total) {
  count * total * (1 - 1e-14) > margin * other_margin
}

# The same table seen from the cell between its smaller margins, where phyper() is quick. Rounding
# can leave a count outside what its margins allow.
smallest_corner <- function(count, first, second, total) {
  count <- pmin(pmax(count, first + second - total), first, second)
  flip_first <- 2 * first > total
  count[flip_first] <- (second - count)[flip_first]
  first <- pmax(pmin(first, total - first), 0)
  flip_second <- 2 * second > total
  count[flip_second] <- (first - count)[flip_second]
  second <- pmax(pmin(second, total - second), 0)
  drawn <- pmin(first, second)
  list(
    count = pmax(pmin(count, drawn), 0), drawn = drawn, marked = pmax(first, second), total = total,
    flipped = xor(flip_first, flip_second)
  )
}

exact_log_p <- function(table, upper, method) {
  unmarked <- table$total - table$marked
  tail <- function(lower, at = seq_along(upper)) {
    stats::phyper(
      table$count[at] - lower, table$marked[at], unmarked[at], table$drawn[at], lower, TRUE
    )
  }
  log_point <- stats::dhyper(table$count, table$marked, unmarked, table$drawn, log = TRUE)
  if (method == "mid") {
    return(log_sum(log(2) + pmin(tail(TRUE), tail(FALSE)), log_point))
  }
  beyond <- numeric(length(upper))
  beyond[upper] <- tail(FALSE, upper)
  beyond[!upper] <- tail(TRUE, !upper)
  log(2) + log_sum(beyond, log_point)
}

log_sum <- function(a, b) pmax(a, b) + log1p(exp(-abs(a - b)))

likelihood_log_p <- function(table) {
  rows <- cbind(table$drawn, table$total - table$drawn)
  share <- table$marked / table$total
  expected <- cbind(rows * share, rows * (1 - share))
  gap <- outer(table$count - expected[, 1], c(1, -1, -1, 1))
  terms <- ifelse(expected + gap > 0, (expected + gap) * log1p(pmax(gap / expected, -1)), 0) - gap
  stats::pchisq(2 * rowSums(terms), 1, lower.tail = FALSE, log.p = TRUE)
}

# The F test of a share of variance `explained` with `df1` degrees of freedom. For one degree it is
# also the two-sided t test of a correlation.
explained_log_p <- function(explained, df1, df2) {
  df1 <- rep_len(df1, length(explained))
  df2 <- rep_len(df2, length(explained))
  log_p <- numeric(length(explained))
  tested <- which(df1 > 0 & df2 > 0 & explained > 0)
  ratio <- explained * df2 / (df1 * pmax(1 - explained, .Machine$double.eps))
  # pf() warns, or loses its digits, in far tails with a huge df2, where F is chi-square.
  huge <- tested[df2[tested] > 1e12]
  tested <- setdiff(tested, huge)
  log_p[huge] <- stats::pchisq(ratio[huge] * df1[huge], df1[huge], lower.tail = FALSE, log.p = TRUE)
  log_p[tested] <- suppressWarnings(
    stats::pf(ratio[tested], df1[tested], df2[tested], lower.tail = FALSE, log.p = TRUE)
  )
  log_p
}

# The rows of `table` that pass, sorted by `key`, or NULL if none does. `rule` holds the threshold
# `proba` and the method of `p.adjust`. Rows that are not `tested` belong to no family of tests.
significant_rows <- function(table, key, rule, decreasing = FALSE, tested = TRUE,
                             p_column = "p.value") {
  rows <- which(rep_len(tested, nrow(table)))
  if (rule$p.adjust != "none") {
    table[rows, p_column] <- stats::p.adjust(table[rows, p_column], rule$p.adjust)
  }
  rows <- rows[table[rows, p_column] <= rule$proba]
  if (length(rows) > 0) {
    rows <- rows[order(key[rows])]
    table[if (decreasing) rev(rows) else rows, , drop = FALSE]
  }
}

reporting_rule <- function(proba, p.adjust = "none", p.method = "mid") {
  list(
    proba = check_number(proba, 0, 1), p.adjust = check_choice(p.adjust, stats::p.adjust.methods),
    p.method = check_choice(p.method, c("mid", "doubled"))
  )
}
