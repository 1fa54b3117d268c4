# The significance tests behind the descriptions. All work in logs, so that rows keep their order
# and a finite test value where a p-value underflows.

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

# Two-sided tests of cells of two-by-two tables: a count, its two margins and the total. An `effect`
# first scales each table to its effective size.
cell_tests <- function(count, margin, other_margin, total, method,
                       effect = list(rate = 1, df = Inf),
                       over = is_over_represented(count, margin, other_margin, total)) {
  tables <- cbind(count, margin, other_margin, total) * effect$rate
  if (isTRUE(effect$sampled)) {
    # Rounding the four cells, not the margins, treats both levels of a yes or no alike.
    cells <- round(tables %*% rbind(c(1, -1, -1, 1), c(0, 1, 0, -1), c(0, 0, 1, -1), c(0, 0, 0, 1)))
    tables <- cbind(cells[, 1], cells[, 1] + cells[, 2], cells[, 1] + cells[, 3], rowSums(cells))
  }
  tests <- core_cell_tests(as.double(tables), over, method == "mid", runtime("Testing"))
  if (is.infinite(effect$df)) {
    return(tests)
  }
  v.test <- design_deviates(tests$v.test, effect)
  list(log_p = log(2) + stats::pnorm(-abs(v.test), log.p = TRUE), v.test = v.test)
}

is_over_represented <- function(count, margin, other_margin, total) {
  count * total * (1 - 1e-14) > margin * other_margin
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
