# Extracted from test-count-lazy-arrow.R:30

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "correspond", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
skip_without_arrow()
skip_if_not_installed("dplyr")
withr::local_options(correspond.batch = 70)

# test -------------------------------------------------------------------------
part <- function(x, y, levels) data.frame(x = factor(x, levels, ordered = TRUE), y = factor(y))
parts <- list(
    part(c("low", "high", NA), c("b", "c", "c"), c("low", "high")),
    part(c("mid", "high", "low"), c("a", "c", "a"), c("low", "mid", "high", "never"))
  )
whole <- part(
  c("low", "high", NA, "mid", "high", "low"), c("b", "c", "c", "a", "c", "a"),
  c("low", "mid", "high")
)
for (batch in c(2, 100)) {
    withr::local_options(correspond.batch = batch)
    table <- quiet_burt(local_parquet(parts))
    expect_identical(attr(table, "variables")$x, c("low", "mid", "high", NA))
    expect_identical(attr(table, "ordered"), c(TRUE, FALSE))
    expect_identical(table[rownames(burt(whole)), rownames(burt(whole))], as.matrix(burt(whole)))
  }
