skip_on_cran()

withr::local_options(rlib_warning_verbosity = "quiet")

test_engines("the counts are those made in memory", {
  data <- gappy_answers()
  data[c(5, 200), 1:5] <- NA
  data$q1[5] <- " "
  lazy <- lazy_table(con, data)
  expect_message(
    expect_message(table <- burt(lazy, columns = 1:5), class = "correspond_message_codes"),
    "2 empty rows"
  )
  expect_identical(table, quiet_burt(data[1:5]))
  expect_equal(quiet_burt(con, "answers", row.w = "w"), quiet_burt(data, "w"), tolerance = 1e-13)
  expect_identical(quiet_burt(con, "answers", columns = "q2"), quiet_burt(data["q2"]))
  expect_identical(table + quiet_burt(data[1:5]), quiet_burt(rbind(data, data)[1:5]))
})

test_engines("MCA() of a lazy table is MCA() of its rows", engines = quick_engines, {
  data <- gappy_answers()[c(6, 1:5)]
  lazy <- lazy_table(con, data)
  for (method in c("Indicator", "Burt")) {
    suppressMessages({
      fit <- MCA(lazy, row.w = "w", quali.sup = 3, method = method, graph = FALSE)
      rows <- MCA(data[-1], row.w = data$w, quali.sup = 2, method = method, graph = FALSE)
    })
    expect_same_fields(fit, rows, c("eig", "var", "quali.sup"), 1e-10)
    expect_equal(predict(fit, data[data$w > 0, ])$coord, rows$ind$coord, tolerance = 1e-10)
  }
  expect_fails(MCA(lazy, ind.sup = 1), "no_rows")
})

test_engines("queries and their filters are counted as they stand", engines = quick_engines, {
  data <- gappy_answers()
  lazy <- lazy_table(con, data)
  expected <- burt(data[data$w > 0.2 & !is.na(data$q1), 1:3])
  filtered <- dplyr::select(dplyr::filter(lazy, w > 0.2, !is.na(q1)), q1, q2, q3)
  expect_identical(burt(dplyr::group_by(filtered, q1)), expected)
  query <- DBI::SQL("SELECT q1, q2, q3 FROM answers WHERE w > 0.2 AND q1 IS NOT NULL;")
  expect_identical(burt(con, query), expected)
  expect_identical(burt(con, dbplyr::sql(query)), expected)
  remarked <- DBI::SQL(paste("-- Who answered?\n/* all; */", query, "-- that's all"))
  expect_identical(burt(con, remarked), expected)
  expect_match(lazy_table_sql(lazy), "^.?answers.?$")
  none <- suppressWarnings(burt(dplyr::filter(filtered, q1 == "none")), "correspond_warning")
  expect_identical(none + expected, expected)
  expect_fails(MCA(none), "no_data")
})

test_engines("names and labels stay text", {
  labels <- c(
    "it's", "a\"b", "back\\slash", "'); DROP TABLE answers; --", "{x}", "caf\u00e9", "NULL", "%s"
  )
  data <- data.frame(
    rep(labels, 6), rep(c("x", " x", "x\u00a0", "", "X", NA), each = 8),
    rep(c("i1", "t", NA), 16), rep(c("\t", "0", "00", "1.0"), 12), 1:48 / 4
  )
  data[2, 1:4] <- c("", " ", NA, "  ")
  names(data) <- c("a \"b\" 'c'", "select", "c_in1", "d\\e`f; --", "c_out1 %s")
  store_table(con, "answers", data)
  expect_equal(quiet_burt(con, "answers", names(data)[5]), quiet_burt(data, names(data)[5]))
})

test_engines("the text NA is an answer", engines = quick_engines, {
  data <- data.frame(country = c("NA", "NA", "1", NA), reply = c("x", "z", "x", "x"))
  expect_identical(quiet_burt(lazy_table(con, data)), quiet_burt(data))
})

test_engines("many columns take two scans, which return only counts", engines = pushing_engines, {
  data <- as_text(simulate_answers(12000, 12, 3))
  store_table(con, "answers", data)
  log <- watch_queries(table <- burt(con, "answers"))
  expect_identical(table, burt(data))
  expect_identical(sum(grepl("GROUP BY", log$statement)), 2L)
  expect_lte(sum(log$rows), profiled_rows + 1 + 2 * choose(12, 2) * 9)
  expect_match(log$statement, "^(WITH .*)?SELECT ")
})

test_engines("columns with many levels share a scan", engines = pushing_engines, {
  withr::local_seed(1)
  data <- as.data.frame(replicate(3, paste0("v", sample(60, 30000, TRUE))))
  data$w <- stats::runif(30000)
  store_table(con, "answers", data)
  log <- watch_queries(table <- burt(con, "answers", "w"))
  expect_equal(table, burt(data, "w"), tolerance = 1e-13)
  expect_identical(sum(log$rows > 1000 & grepl("GROUP BY", log$statement)), 1L)
})

test_engines("counts pass 2^31", {
  data <- data.frame(as_text(tiny), w = .Machine$integer.max - 0:7)
  table <- burt(lazy_table(con, data), row.w = "w")
  expect_identical(table, burt(data, "w"))
  expect_identical(table["p", "p"], 4 * (2^31 - 1) - 11)
})

test_engines("an identifier is left out, and never counted", engines = pushing_engines, {
  data <- data.frame(as_text(simulate_answers(50, 2)), person = paste0("p", 1:50), serial = 1:50)
  lazy <- lazy_table(con, data)
  log <- watch_queries(table <- quiet_burt(lazy))
  expect_identical(table, quiet_burt(data))
  expect_named(attr(table, "variables"), c("q1", "q2"))
  expect_false(any(grepl("person|serial", grep("GROUP BY", log$statement, value = TRUE))))
  expect_fails(burt(lazy, columns = c(1, 4)), "not_categorical", "serial")
})

test_engines("an identifier that the first rows hide is refused", engines = quick_engines, {
  data <- data.frame(
    a = c("x", "y"), late = c(rep("none", 22000), paste0("p", 1:11000), rep("none", 33000))
  )
  store_table(con, "answers", data)
  log <- watch_queries(expect_fails(burt(con, "answers"), "too_large", "late"))
  expect_lte(sum(log$rows), profiled_rows + 10005)
})

test_engines("measurements, bad weights and bad arguments are refused", engines = quick_engines, {
  data <- data.frame(
    as_text(tiny), x = 1:8 / 3, gap = c(NA, 1:7), negative = c(-1, -2, 1:6), infinite = c(Inf, 1:7)
  )
  if (engine %in% c(postgres_engines, "MariaDB")) data$infinite[1] <- 1e300
  lazy <- lazy_table(con, data)
  expect_fails(burt(lazy), "not_categorical", "\"x\"")
  expect_fails(burt(lazy, "gap", 1:3), "weights", "NA in row")
  expect_fails(burt(lazy, "negative", 1:3), "weights", "-[12] in row")
  expect_fails(burt(lazy, "infinite", 1:3), "weights")
  expect_fails(burt(lazy, "A", 2:3), "argument", "numeric weights")
  expect_fails(burt(lazy, 1:8), "argument")
  expect_fails(burt(lazy, "absent"), "selection")
  expect_fails(burt(lazy, weights = "x"), "argument", "weights")
  expect_fails(burt(con), "argument")
  expect_fails(burt(con, 3), "argument")
  expect_fails(burt(con, "absent"), "database", "absent")
})

test_engines("a column may mix types, and collations do not merge labels", engines = "SQLite", {
  DBI::dbExecute(con, "CREATE TABLE t (code INTEGER, mixed, word TEXT COLLATE NOCASE)")
  DBI::dbExecute(con, "INSERT INTO t VALUES
    (2, 1, 'a'), ('', 1.0, 'A'), (10, 'x', 'a'), (2, 'x', 'b'), (10, 1.0, 'A')")
  data <- data.frame(
    code = c(2, NA, 10, 2, 10), mixed = c("1", "1", "x", "x", "1"),
    word = c("a", "A", "a", "b", "A")
  )
  DBI::dbExecute(con, "PRAGMA query_only = ON")
  expect_identical(quiet_burt(con, "t"), quiet_burt(data))
})

test_engines("its own types are read, in a read-only transaction", engines = postgres_engines, {
  DBI::dbExecute(con, "CREATE TEMPORARY TABLE typed AS SELECT * FROM (VALUES
    (true, 'a'::char(3), 1::bigint, 2::float8, current_date), (false, 'b', 5000000000, 'NaN', NULL),
    (true, 'b', 1, 3, NULL), (NULL, '', NULL, 'NaN', NULL)) AS v(flag, padded, big, code, day)")
  data <- data.frame(
    flag = c(TRUE, FALSE, TRUE), padded = c("a", "b", "b"), big = c(1, 5e9, 1), code = c(2, NA, 3)
  )
  DBI::dbExecute(con, "BEGIN READ ONLY")
  table <- quiet_burt(con, DBI::Id(schema = "pg_temp", table = "typed"), columns = 1:4)
  expect_identical(table, quiet_burt(rbind(data, NA), columns = 1:4))
  expect_fails(burt(con, "typed"), "not_categorical", "dates")
})

test_engines("a column that is not counted may have any type", engines = postgres_engines, {
  query <- DBI::SQL("SELECT i % 2 = 0 AS even, '{}'::json AS notes FROM generate_series(1, 5) AS i")
  expect_no_warning(table <- burt(con, query, columns = "even"))
  expect_identical(table, burt(data.frame(even = 1:5 %% 2 == 0)))
})

test_engines("a read-only user can count", engines = "ClickHouse", {
  store_table(con, "answers", tiny)
  expect_identical(
    burt(local_engine(engine, shard = 2, user = "reader"), "answers"), burt(as_text(tiny))
  )
})

test_that("a plan has every pair in some block, and few blocks", {
  withr::local_seed(1)
  for (widths in list(2, c(2, 3), rep(2, 70), rep(100, 45), sample(c(2:9, 300), 40, TRUE))) {
    met <- diag(length(widths))
    for (scan in plan_scans(plan_blocks(widths), widths)) {
      for (k in seq_len(nrow(scan))) met[scan[k, ], scan[k, ]] <- 1
    }
    expect_true(all(met == 1))
  }
  expect_lte(nrow(plan_blocks(rep(5, 20))), choose(20, 2) / 6)
})

test_engines("both routes agree", engines = c(postgres_engines, "DuckDB", "ClickHouse"), {
  withr::local_options(correspond.batch = 70)
  data <- gappy_answers()
  store_table(con, "answers", data)
  for (route in c("stream", "push")) {
    log <- watch_queries(table <- quiet_burt(con, "answers", "w", route = route))
    expect_equal(table, quiet_burt(data, "w"), tolerance = 1e-13)
    expect_identical(any(grepl("GROUP BY", log$statement)), route == "push")
  }
})

test_engines("the driver alone chooses the route", engines = postgres_engines, {
  route <- open_lazy(lazy_table(con, tiny), "auto")$route
  expect_identical(route, if (engine == "PostgreSQL") "stream" else "push")
  if (engine == "PostgreSQL") {
    skip_if_not_installed("pool")
    pool <- connect_engine(engine, connect = pool::dbPool)
    withr::defer(pool::poolClose(pool))
    expect_identical(database_source(pool, "answers", "auto")$route, "stream")
  }
})

test_engines("a route that an engine lacks is refused", engines = c("SQLite", "Spark"), {
  lazy <- lazy_table(con, tiny)
  expect_fails(MCA(lazy, route = if (engine == "Spark") "stream" else "push"), "route")
  expect_fails(MCA(lazy, route = "teleport"), "argument")
})

test_engines("a pool serves as a connection", engines = c("SQLite", "PostgreSQL", "DuckDB"), {
  skip_if_not_installed("pool")
  pool <- connect_engine(engine, withr::local_tempfile(), pool::dbPool)
  withr::defer(pool::poolClose(pool))
  DBI::dbWriteTable(pool, "pooled", as_text(tiny), overwrite = TRUE)
  expect_identical(burt(pool, "pooled"), burt(as_text(tiny)))
  lazy <- dplyr::tbl(pool, "pooled")
  fit <- MCA(lazy, 2, graph = FALSE)
  expect_near(as.matrix(dplyr::collect(predict(fit, lazy))[4:5]), predict(fit, tiny)$coord, 1e-10)
  expect_identical(pool$counters$taken, 0)
})

test_engines("catdes(), DISQUAL() and PRINCALS() take a lazy table", engines = quick_engines, {
  data <- gappy_answers()[c(6, 1:4)]
  data <- data[data$w > 0 & !is.na(data$q2), ]
  lazy <- lazy_table(con, data)
  expect_same_fields(
    catdes(lazy, 3, row.w = "w"), catdes(data[-1], 2, row.w = data$w), c("test.chi2", "category"),
    1e-10
  )
  expect_same_fields(
    quietly(PRINCALS(lazy, row.w = "w", sup.var = 3, graph = FALSE)),
    quietly(PRINCALS(data[-1], row.w = data$w, sup.var = 2, graph = FALSE)), "eig", 1e-10
  )
  data$person <- paste0("p", seq_len(nrow(data)))
  fit <- DISQUAL(q2 ~ q1 + q3 + q4, lazy_table(con, data), ncp = 4, row.w = "w")
  rows <- DISQUAL(q2 ~ q1 + q3 + q4, data, ncp = 4, row.w = data$w)
  expect_equal(predict(fit, data, "score"), predict(rows, data, "score"), tolerance = 1e-10)
})
