# Extracted from test-output-sql-scores.R:28

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "correspond", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
skip_if_not_installed("RSQLite")
con <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
in_database <- function(fit, data, ...) {
  DBI::dbWriteTable(con, "rows", data, overwrite = TRUE)
  sql <- score_sql(fit, con, ...)
  unname(as.matrix(DBI::dbGetQuery(con, paste("SELECT", toString(sql), "FROM rows"))))
}
expect_same_in_sql <- function(fit, data, stored = data, unseen = "error", ...) {
  rule <- if (unseen == "error") "null" else unseen
  expect_near(
    in_database(fit, stored, unseen = rule, ...), predict(fit, data, "score", unseen), 1e-9
  )
  expect_identical(
    in_database(fit, stored, "class", rule, ...)[, 1],
    as.character(predict(fit, data, "class", unseen))
  )
}

# test -------------------------------------------------------------------------
for (groups in 2:3) {
    data <- awkward_groups(groups)
    fit <- quietly(DISQUAL(y ~ . + flag:x + select:code, data, ncp = Inf, cost = seq_len(groups)))
    expect_true(any(data$x %in% fit$breaks$x))
    stored <- data
    stored[[6]] <- as.integer(stored[[6]])
    expect_same_in_sql(fit, data, stored)
    expect_same_in_sql(scorecard(fit), data)
  }
