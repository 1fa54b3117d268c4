# Real faults, set off just before a chosen statement.

withr::local_options(rlib_warning_verbosity = "quiet")

# Two scans of margins or more, and several of pairs.
fault_data <- as_text(simulate_answers(11000, 10, 4))

# Counts table "answers", and runs `fault` before statement number `at`, counted from the last.
burt_with_fault <- function(con, at, fault, ...) {
  left <- nrow(watch_queries(burt(con, "answers", ...))) - at + 1
  watch_queries(table <- burt(con, "answers", ...), function(statement) {
    left <<- left - 1
    if (left == 0) fault()
  })
  table
}

insert_answers <- function(con, engine, label = NULL) {
  table <- if (engine == "ClickHouse") "answers_part" else "answers"
  values <- "*"
  if (!is.null(label)) values <- toString(paste0("'", label, "' AS new", seq_along(fault_data)))
  DBI::dbExecute(con, paste("INSERT INTO", table, "SELECT", values, "FROM", table, "LIMIT 1"))
}

test_engines("rows added between any two scans are an error", {
  store_table(con, "answers", fault_data)
  scans <- sum(grepl("GROUP BY", watch_queries(burt(con, "answers"))$statement))
  for (at in c(1, scans - 2, scans - 1)) {
    expect_fails(burt_with_fault(con, at, function() insert_answers(con, engine)), "changed")
  }
  expect_fails(burt_with_fault(con, 1, function() insert_answers(con, engine, "new")), "changed")
})

test_engines("an update in place is an error", engines = database_engines[1:2], {
  store_table(con, "answers", data.frame(tiny, w = tiny_weights))
  update <- function(change) function() DBI::dbExecute(con, paste("UPDATE answers SET", change))
  expect_fails(burt_with_fault(con, 1, update("w = w * 1.000001 WHERE w = 3"), "w"), "changed")
  expect_fails(burt_with_fault(con, 1, update("\"B\" = 'u' WHERE w = 2"), "w"), "changed", "\"B\"")
  expect_fails(burt_with_fault(con, 1, update("w = 0"), "w"), "changed")
})

test_engines("a snapshot is counted while another session writes", engines = "PostgreSQL", {
  store_table(con, "answers", fault_data)
  other <- local_engine(engine)
  DBI::dbExecute(con, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
  expect_identical(
    burt_with_fault(con, 2, function() insert_answers(other, engine)), burt(fault_data)
  )
})

test_engines("a closed connection is an error", engines = "SQLite", {
  store_table(con, "answers", tiny)
  expect_fails(burt_with_fault(con, 1, function() DBI::dbDisconnect(con)), "database")
  expect_fails(burt(con, "answers"), "database")
})

test_engines("a connection lost between or within statements is an error", engines = "PostgreSQL", {
  store_table(con, "answers", fault_data)
  other <- local_engine(engine)
  backend <- DBI::dbGetQuery(con, "SELECT pg_backend_pid()")[[1]]
  end <- function() {
    DBI::dbGetQuery(other, paste0("SELECT pg_terminate_backend(", backend, ", 5000)"))
  }
  expect_fails(burt_with_fault(con, 2, end), "database", "no result")

  # The look at the first rows passes, and the backend ends itself at the last row of a full scan.
  dying <- DBI::SQL("SELECT i % 2 = 0 AS a,
    CASE WHEN i < 20000 THEN i % 3 = 0 ELSE pg_terminate_backend(pg_backend_pid()) END AS b
    FROM generate_series(1, 20000) AS i")
  log <- watch_queries(expect_fails(burt(other, dying), "database"))
  expect_match(log$statement[nrow(log)], "GROUP BY")
})

test_engines("a lost shard is an error, whatever the profile says", engines = "ClickHouse", {
  store_table(con, "answers", fault_data)
  shard <- Sys.getenv("CORRESPOND_SHARD_DIR")
  await <- function(up) {
    for (attempt in 1:600) {
      ping <- try(DBI::dbGetQuery(connect_clickhouse(2), "SELECT 1"), silent = TRUE)
      if (is.data.frame(ping) == up) break
      Sys.sleep(0.05)
    }
  }
  kill <- function() {
    file.create(file.path(shard, "hold"))
    tools::pskill(as.integer(readLines(file.path(shard, "pid"))), tools::SIGKILL)
    await(up = FALSE)
  }
  revive <- function() {
    unlink(file.path(shard, "hold"))
    await(up = TRUE)
  }
  withr::defer(revive())
  expect_fails(burt_with_fault(con, 2, kill), "database", "no result")

  lenient <- connect_clickhouse(1, "skip_unavailable_shards=1")
  expect_equal(DBI::dbGetQuery(lenient, "SELECT COUNT(*) FROM answers")[[1]], nrow(fault_data) / 2)
  expect_fails(burt(lenient, "answers"), "database")
  revive()
  expect_identical(burt(lenient, "answers"), burt(fault_data))
})
