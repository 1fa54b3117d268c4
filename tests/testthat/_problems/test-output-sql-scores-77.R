# Extracted from test-output-sql-scores.R:77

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
skip_if_not_installed("haven")
plain <- transform(simulate_groups()[1:2], q1 = as.double(q1), x = c(1:390 / 7, rep(999, 10)))
data <- plain
data$q1 <- haven::labelled_spss(plain$q1, c(no = 1, yes = 2, `1` = 3), na_values = 4)
data$x <- haven::labelled_spss(plain$x, c(refused = 999), na_range = c(900, Inf))
expect_same_in_sql(DISQUAL(y ~ ., data), data, plain)
