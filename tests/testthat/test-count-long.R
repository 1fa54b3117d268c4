long_sales <- data.frame(
  region = rep(rownames(sales), 3), way = rep(names(sales), each = 4), n = unlist(sales)
)

expect_long_tables_agree <- function(con, routes) {
  lazily <- function(X) {
    DBI::dbWriteTable(con, "cells", X, overwrite = TRUE)
    dplyr::tbl(con, "cells")
  }
  outcome <- function(X, route = "auto") {
    tryCatch(
      hushed(CA(X, route = route, graph = FALSE))[c("eig", "row", "col")],
      correspond_error = function(error) c(class(error)[1], conditionMessage(error))
    )
  }
  with_count <- function(value) transform(long_sales, n = replace(long_sales$n, 5, value))
  valid <- list(
    long_sales, long_sales[c(1:12, 2, 7), 1:2],
    transform(long_sales, way = replace(long_sales$way, 1:3, c(NA, " web", "")))
  )
  invalid <- list(
    long_sales[0, ], with_count(NA), with_count(-1), with_count(Inf), with_count("many"),
    transform(long_sales, n = 0), long_sales[1:4, ]
  )
  for (X in c(valid, invalid)) {
    for (route in routes) expect_equal(outcome(lazily(X), route), outcome(X))
  }
  expect_true(all(vapply(lapply(valid, outcome), is.list, NA)))
  expect_true(all(vapply(lapply(invalid, outcome), is.character, NA)))

  wide <- data.frame(region = rownames(sales), sales[1:2])
  ticks <- data.frame(dozen["A"], bus = c(1, 0, 1), car = c(1, 1, 0, 0))
  for (route in routes) {
    expect_fails(CA(lazily(wide), route = route), "input_type", "every row")
    expect_fails(CA(lazily(ticks), route = route), "input_type", "tick boxes")
  }
}

test_that("a long table gives the same fit and errors from memory and streamed", {
  skip_if_not_installed("RSQLite")
  skip_if_not_installed("dbplyr")
  expect_long_tables_agree(withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite())), "stream")
})

test_that("a long table gives the same fit and errors when its engine counts", {
  skip_if_not_installed("duckdb")
  skip_if_not_installed("dbplyr")
  expect_long_tables_agree(withr::local_db_connection(DBI::dbConnect(duckdb::duckdb())), "push")
})

test_that("labelled codes and flags are the sides of a long table", {
  skip_if_not_installed("haven")
  coded <- lapply(dozen[1:2], function(x) {
    haven::labelled(as.integer(factor(x)), stats::setNames(1:3, sort(unique(x))))
  })
  expect_first_axis(CA(data.frame(coded), graph = FALSE), ca_by_definition(table(dozen[1:2])))
  flags <- data.frame(dozen["A"], flag = dozen$C == "u")
  expect_first_axis(CA(flags, graph = FALSE), ca_by_definition(table(flags)))
})
