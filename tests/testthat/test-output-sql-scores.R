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

test_that("SQL scores and classes are those of predict()", {
  for (groups in 2:3) {
    data <- awkward_groups(groups)
    fit <- quietly(DISQUAL(y ~ . + flag:x + select:code, data, ncp = Inf, cost = seq_len(groups)))
    expect_true(any(data$x %in% fit$breaks$x))
    stored <- data
    stored[[6]] <- as.integer(stored[[6]])
    expect_same_in_sql(fit, data, stored)
    expect_same_in_sql(scorecard(fit), data)
  }
  expect_named(score_sql(fit, con), c("LD1", "LD2"))
})

test_that("unseen categories give NULL, or the average", {
  for (groups in 2:3) {
    data <- awkward_groups(groups)
    fit <- quietly(DISQUAL(y ~ ., data[!is.na(data$x), ]))
    new <- data[c(1, 11:14), ]
    new$select[2] <- "A"
    new$code[3] <- 7
    new[[6]][4] <- NA
    for (rule in list(fit, scorecard(fit))) {
      expect_same_in_sql(rule, new, unseen = "missing")
      for (type in c("score", "class")) {
        expect_identical(is.na(in_database(rule, new, type)[, 1]), c(TRUE, TRUE, TRUE, TRUE, FALSE))
      }
    }
  }
})

test_that("breaks hold to the last digit, and given limits are kept", {
  data <- awkward_groups()[c("y", "x")]
  fit <- DISQUAL(y ~ x, data, breaks = list(x = c(0, 0.3, 0.1 + 0.2, 4 / 3, 3)))
  new <- data.frame(x = c(-1, 0, 0.3, 0.1 + 0.2, 4 / 3, 4 / 3 + 2e-16, 3, 3.1, Inf, NaN))
  suppressWarnings(expect_same_in_sql(fit, new, unseen = "missing"))
})

test_that("expressions are followed where that is safe, and asked for elsewhere", {
  data <- transform(awkward_groups()[c("y", "code", "x")], day = as.Date("2020-01-01") + 1:300)
  expect_same_in_sql(DISQUAL(y ~ factor(code) + discretize(x, 3, "variance"), data), data)
  fit <- DISQUAL(y ~ abs(x - 2) + day, data)
  expect_fails(score_sql(fit, con), "no_sql", "abs\\(x - 2\\)")
  expect_fails(score_sql(DISQUAL(y ~ day, data)), "no_sql", "dates")
  columns <- list("abs(x - 2)" = DBI::SQL("ABS(x - 2)"), day = "the day")
  stored <- stats::setNames(data, c("y", "code", "x", "the day"))
  expect_same_in_sql(fit, data, stored, columns = columns)
  expect_fails(score_sql(fit, con, columns = c(columns, z = "x")), "selection")
  expect_fails(score_sql(fit, "sqlite"), "argument")
  expect_fails(score_sql(data, con), "argument")
})

test_that("labelled columns are read by their codes", {
  skip_if_not_installed("haven")
  plain <- transform(simulate_groups()[1:2], q1 = as.double(q1), x = c(1:390 / 7, rep(999, 10)))
  data <- plain
  data$q1 <- haven::labelled_spss(plain$q1, c(no = 1, yes = 2, `1` = 3), na_values = 4)
  data$x <- haven::labelled_spss(plain$x, c(refused = 999), na_range = c(900, Inf))
  expect_same_in_sql(DISQUAL(y ~ ., data), data, plain)
})

test_that("a fit from counts scores codes and logical columns", {
  data <- awkward_groups()[1:6]
  expect_same_in_sql(DISQUAL(y ~ ., quietly(burt(data))), data)
})
