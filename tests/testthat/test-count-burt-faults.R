# Real faults, set off just before a chosen statement.

withr::local_options(rlib_warning_verbosity = "quiet")

# More rows than the first look takes in.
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

test_engines("rows added between two scans are an error", engines = pushing_engines[-3], {
  store_table(con, "answers", fault_data)
  expect_fails(burt_with_fault(con, 1, function() insert_answers(con, engine)), "changed")
  expect_fails(burt_with_fault(con, 1, function() insert_answers(con, engine, "new")), "changed")
})

test_engines("an update in place is an error", engines = postgres_engines, {
  store_table(con, "answers", data.frame(tiny, w = tiny_weights))
  update <- function(change) function() DBI::dbExecute(con, paste("UPDATE answers SET", change))
  expect_fails(burt_with_fault(con, 1, update("w = w * 1.000001 WHERE w = 3"), "w"), "changed")
  expect_fails(burt_with_fault(con, 1, update("\"B\" = 'u' WHERE w = 2"), "w"), "changed", "\"B\"")
  expect_fails(burt_with_fault(con, 1, update("w = 0"), "w"), "changed")
})

test_engines("a snapshot is counted while another session writes", engines = postgres_engines, {
  store_table(con, "answers", fault_data)
  other <- local_engine(engine)
  DBI::dbExecute(con, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
  expect_identical(
    burt_with_fault(con, 1, function() insert_answers(other, engine)), burt(fault_data)
  )
})

test_engines("a closed connection is an error", engines = "SQLite", {
  store_table(con, "answers", tiny)
  expect_fails(burt_with_fault(con, 1, function() DBI::dbDisconnect(con)), "database")
  expect_fails(burt(con, "answers"), "database")
})

test_engines("a connection lost in or between statements is an error", engines = postgres_engines, {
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
  expect_fails(burt(local_engine(engine), dying, route = "stream"), "database")
})

test_engines("a lost shard is an error, whatever the profile says", engines = "ClickHouse", {
  store_table(con, "answers", fault_data)
  shard <- Sys.getenv("CORRESPOND_SHARD_DIR")
  await <- function(up) {
    for (attempt in 1:600) {
      ping <- try(DBI::dbDisconnect(connect_engine(engine, shard = 2)), silent = TRUE)
      if (inherits(ping, "try-error") != up) break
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

  lenient <- local_engine(engine, user = "lenient")
  seen <- DBI::dbGetQuery(lenient, "SELECT toInt32(COUNT(*)) FROM answers")[[1]]
  expect_equal(seen, nrow(fault_data) / 2)
  expect_fails(burt(lenient, "answers"), "database")
  revive()
  expect_identical(burt(lenient, "answers"), burt(fault_data))
})

test_engines("a stream that breaks off is an error", engines = c("SQLite", "MariaDB", "DuckDB"), {
  withr::local_options(correspond.batch = 2000)
  store_table(con, "answers", data.frame(fault_data[1:2], line = seq_len(nrow(fault_data))))
  failure <- switch(engine,
    SQLite = "abs(line - line - 9223372036854775807 - 1)",
    MariaDB = "(SELECT 1 UNION SELECT 2)",
    DuckDB = "error('lost')"
  )
  query <- paste(
    "SELECT q1, CASE WHEN line < 10000 THEN q2 ELSE", failure, "END AS q2 FROM answers"
  )
  expect_error(burt(con, DBI::SQL(query)), "no result", class = "correspond_error")
})

test_engines("a reader behind DuckDB is counted once, and not as empty", engines = "DuckDB", {
  withr::local_options(rlib_message_verbosity = "default")
  duckdb::duckdb_register_arrow(con, "once", arrow::as_record_batch_reader(fault_data))
  expect_identical(burt(con, "once"), burt(fault_data))
  expect_message(burt(con, "once"), "only once", class = "correspond_message_no_data")
  duckdb::duckdb_register_arrow(con, "again", arrow::as_record_batch_reader(fault_data))
  expect_fails(burt(con, "again", route = "push"), "changed")
})

test_engines("an executor killed in mid-count changes nothing", engines = "Spark", {
  store_table(con, "answers", fault_data)
  # Each of two tasks sleeps at one row, which leaves time to kill the executor of either.
  slow <- DBI::SQL("SELECT CAST(id % 3 AS STRING) AS a, CONCAT('b', id % 4,
    CASE WHEN id % 50000 = 49000 THEN LEFT(reflect('java.lang.Thread', 'sleep', 2000L), 0)
    ELSE '' END) AS b FROM range(0, 100000, 1, 2)")
  executors <- function() {
    process <- "reflect('org.apache.spark.util.Utils', 'getProcessName')"
    pids <- paste0("SELECT DISTINCT split(", process, ", '@')[0]")
    as.integer(DBI::dbGetQuery(con, paste(pids, "FROM range(0, 40, 1, 40)"))[[1]])
  }
  victim <- executors()[1]
  pairs <- function(statement) {
    if (grepl("blocks", statement)) system(paste("(sleep 1; kill -9", victim, ")"), wait = FALSE)
  }
  watch_queries(table <- quiet_burt(con, slow), pairs)
  id <- 0:99999
  expect_identical(
    table, quiet_burt(data.frame(a = as.character(id %% 3), b = paste0("b", id %% 4)))
  )
  expect_false(victim %in% executors())
})

test_engines("a file that vanishes under Spark is an error", engines = "Spark", {
  folder <- store_table(con, "answers", fault_data)
  remove <- function() unlink(file.path(folder, "2"))
  expect_error(burt_with_fault(con, 1, remove), "no result", class = "correspond_error")
})
