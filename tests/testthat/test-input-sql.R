# One table of awkward types and labels, on every engine, against its rows in memory.

awkward_rows <- function(n = 330) {
  withr::local_seed(1)
  pick <- function(...) sample(c(...), n, TRUE)
  data.frame(
    line = seq_len(n), target = pick("good", "bad"),
    cased = pick("Yes", "yes", "YES ", "cote", "c\u00f4t\u00e9", "co\u0302te\u0301", "", NA),
    marks = pick("it's", "back\\slash", "${spark.master}", "why?", "\"; -- %s", "\U1F600", "NULL"),
    money = pick(1, 2, 10, 100, NA), owned = pick(1, 2, 30), big = pick(1e6, 2e6, 3, 1.5e7),
    single = pick(0.1, 0.3, 0.7, 1.1, 2.3, NA), written = pick(2, 9, 10, 25, 100, 1000),
    undefined = pick(stats::rnorm(20), NaN, NA), flag = pick(TRUE, FALSE, NA)
  )
}

# The types that have gone wrong, as each engine names them.
awkward_types <- function(con, engine) {
  if (engine %in% postgres_engines) {
    DBI::dbExecute(con, "SET client_min_messages = error")
    DBI::dbExecute(con, "CREATE EXTENSION IF NOT EXISTS citext")
    DBI::dbExecute(con, "CREATE DOMAIN pg_temp.amount AS numeric(9, 2)")
    DBI::dbExecute(con, "CREATE COLLATION IF NOT EXISTS blind
      (provider = icu, locale = 'und-u-ks-level1', deterministic = false)")
  }
  single <- function(type) c(big = type, single = type)
  decimal <- c(money = "DECIMAL(9, 2)")
  switch(sub(" .*", "", engine),
    SQLite = c(cased = "TEXT COLLATE NOCASE", written = "TEXT", decimal),
    PostgreSQL = c(
      cased = "citext", target = "text COLLATE blind", owned = "pg_temp.amount", decimal,
      single("real")
    ),
    MariaDB = c(decimal, single("FLOAT")),
    DuckDB = c(
      cased = "VARCHAR COLLATE NOCASE", target = "ENUM('bad', 'good')", decimal, single("FLOAT")
    ),
    Spark = c(decimal, single("FLOAT")),
    ClickHouse = single("Float32")
  )
}

# RPostgreSQL warns whenever it fetches a column of this type.
without_citext_warning <- function(code) {
  withCallingHandlers(code, warning = function(warning) {
    if (grepl("field type citext", conditionMessage(warning))) invokeRestart("muffleWarning")
  })
}

store_awkward <- function(con, engine, env = parent.frame()) {
  data <- awkward_rows()
  lazy <- without_citext_warning(lazy_table(con, data, "awkward", awkward_types(con, engine)))
  if (engine %in% c("DuckDB", postgres_engines)) {
    DBI::dbExecute(
      con, "UPDATE awkward SET undefined = 'NaN' WHERE undefined IS NULL AND line % 2 = 0"
    )
  }
  lazy
}

# The routes by which an engine can be counted.
routes_of <- function(engine) {
  if (engine %in% c("DuckDB", "PostgreSQL", "ClickHouse")) c("push", "stream") else "auto"
}

awkward_categories <- c("target", "cased", "marks", "money", "owned", "big", "flag")

test_engines("awkward columns are counted as in memory", {
  lazy <- store_awkward(con, engine)
  data <- awkward_rows()
  # These drivers give a flag back as 0 and 1.
  if (engine %in% c("SQLite", "MariaDB", "ClickHouse")) data$flag <- as.integer(data$flag)
  expected <- quiet_burt(data, columns = awkward_categories)
  for (route in routes_of(engine)) {
    table <- without_citext_warning(quiet_burt(lazy, columns = awkward_categories, route = route))
    expect_identical(as.matrix(table), as.matrix(expected))
    numbers <- dplyr::select(lazy, money, owned, single, big, undefined)
    expect_same_fields(
      unwarned(PCA(numbers, graph = FALSE, route = route)),
      unwarned(PCA(data[colnames(numbers)], graph = FALSE)), c("eig", "var"), 1e-6
    )
  }
})

test_engines("awkward columns are scored as predict() scores the collected rows", {
  lazy <- store_awkward(con, engine)
  data <- awkward_rows()
  breaks <- list(single = c(0, 0.1, 0.3, 0.7, 1.1, 3), written = c(0, 9, 25, 1000), undefined = 3)
  rule <- unwarned(DISQUAL(target ~ . - line, data, ncp = Inf, breaks = breaks, special = FALSE))
  axes <- unwarned(FAMD(data[c("cased", "marks", "single", "written", "undefined")], graph = FALSE))
  codes <- unwarned(MCA(data[awkward_categories], graph = FALSE))
  scored <- dplyr::mutate(
    lazy,
    score = dbplyr::sql(!!score_sql(rule, con)),
    axis = dbplyr::sql(!!score_sql(axes, con, axes = 1)),
    code = dbplyr::sql(!!score_sql(codes, con, axes = 1))
  )
  rows <- as.data.frame(suppressWarnings(dplyr::collect(scored)))
  rows$written <- as.numeric(rows$written)
  if (is.numeric(rows$flag)) rows$flag <- as.logical(rows$flag)
  expect_near(rows$score, unwarned(predict(rule, rows, "score")), 1e-9)
  expect_near(rows$axis, unwarned(predict(axes, rows))$coord[, 1], 1e-9)
  expect_near(rows$code, unwarned(predict(codes, rows))$coord[, 1], 1e-9)
})

test_that("Parquet: awkward columns are counted as in memory", {
  skip_without_arrow()
  data <- awkward_rows()
  table <- arrow::arrow_table(data)
  table$money <- table$money$cast(arrow::decimal128(9, 2))
  table$big <- table$big$cast(arrow::float32())
  table$owned <- table$owned$cast(arrow::int64())
  expect_identical(
    quiet_burt(local_parquet(list(table)), columns = awkward_categories),
    quiet_burt(data, columns = awkward_categories)
  )
})

test_engines("no result is of a type that a driver may read as logical", engines = "ClickHouse", {
  store_table(con, "answers", tiny)
  nearest <- score_sql(HCPC(MCA(tiny, graph = FALSE), 3, graph = FALSE), con)
  type <- DBI::dbGetQuery(con, paste0("SELECT toTypeName(", nearest, ") AS type FROM answers"))$type
  expect_match(type, "Int32")
  for (statement in watch_queries(burt(con, "answers"))$statement[-1]) {
    types <- DBI::dbGetQuery(con, paste0("DESCRIBE TABLE (", statement, ")"))$type
    expect_false(any(grepl("UInt8", types)))
  }
})

test_engines("dates, times, durations and flags are the numbers that they are in memory", {
  data <- timed_rows(engine)
  lazy <- dplyr::select(lazy_table(con, data, "timed"), -line)
  expected <- unwarned(PCA(data[-1], graph = FALSE))
  for (route in routes_of(engine)) {
    fit <- unwarned(PCA(lazy, graph = FALSE, route = route))
    expect_same_fields(fit, expected, c("eig", "var"))
    expect_equal(fit$call$centre, expected$call$centre, tolerance = 1e-12)
  }
})

test_engines("floats, times and long codes are the categories that their driver gives", {
  data <- timed_rows(engine)[rep(1:4, 3), ]
  data <- transform(data, line = NULL, x = NULL, dose = c(0.1, 0.2, 1 / 3), code = 1:3)
  single <- switch(sub(" .*", "", engine), PostgreSQL = "real", ClickHouse = "Float32", "FLOAT")
  interval <- if (engine == "DuckDB") c(wait = "INTERVAL")
  lazy <- lazy_table(con, data, "timed", c(dose = single, interval))
  long <- switch(engine, ClickHouse = "toInt64(code)", "code")
  lazy <- dplyr::mutate(lazy, code = dbplyr::sql(!!paste("9007199254740991 +", long)))
  rows <- as.data.frame(dplyr::collect(dplyr::select(lazy, -code)))
  # Some drivers round these.
  rows$code <- paste0("900719925474099", 2:4)[data$code]
  for (route in routes_of(engine)) {
    counts <- diag(as.matrix(quiet_burt(lazy, as.is = TRUE, route = route)))
    expected <- diag(as.matrix(quiet_burt(rows[colnames(lazy)], as.is = TRUE)))
    expect_identical(counts, expected)
  }
})

test_engines("the first rows keep the text of a column of numbers", engines = "SQLite", {
  query <- "(SELECT 1.5 AS x UNION ALL SELECT 'refused' UNION ALL SELECT NULL)"
  rows <- first_rows(database_source(con, query, "auto"), "x")
  expect_identical(rows$x, c("1.5", "refused", NA))
})
