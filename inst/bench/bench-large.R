# Data beyond memory. PostgreSQL and ClickHouse need tools/with-databases, and the drivers and Spark
# tools/test-current. An optional argument is a pattern of the parts to run.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))
source(file.path(bench_dir, "databases.R"))

wanted <- function(part, obstacle = NULL) {
  if (!is.null(obstacle)) message(part, " is skipped: ", obstacle)
  is.null(obstacle) && grepl(c(commandArgs(TRUE), "")[1], part)
}
once <- function(code) system.time(code)[["elapsed"]]
fit <- function(X, ...) MCA(X, graph = FALSE, ...)

answers <- survey(1e6)
expected <- fit(answers)$eig[1:5, 1]
checked <- function(result) stopifnot(max(abs(result$eig[1:5, 1] - expected)) < 1e-10)
as_text <- list2DF(lapply(answers, as.character))

# A dataset in which one file of a million rows is repeated.
parquet_files <- function(data, rows) {
  folder <- tempfile()
  dir.create(folder)
  files <- file.path(folder, paste0(seq_len(rows / nrow(data)), ".parquet"))
  arrow::write_parquet(data, files[1], chunk_size = 2^17)
  if (length(files) > 1) file.link(files[1], files[-1])
  folder
}

drain <- function(reader) {
  stream <- nanoarrow::as_nanoarrow_array_stream(reader)
  while (!is.null(batch <- stream$get_next(validate = FALSE))) {
    nanoarrow::nanoarrow_pointer_release(batch)
  }
}

if (wanted("Parquet", engine_obstacle("DuckDB"))) {
  for (kind in c("text", "dictionaries")) {
    data <- if (kind == "text") as_text else answers
    dataset <- arrow::open_dataset(parquet_files(data, 1e7))
    short <- seconds(checked(fit(dataset)))
    decoding <- seconds(drain(arrow::Scanner$create(dataset)$ToRecordBatchReader()))
    compare(paste("Parquet, 1e7 rows of", kind), short, "Arrow decoding", decoding, within = 2)
  }
  # In a process of its own, whose whole memory is counted.
  for (rows in c(1e8, 1e9)) {
    run <- callr::r(args = list(parquet_files(answers, rows)), function(folder) {
      time <- system.time(fit <- correspond::MCA(arrow::open_dataset(folder), graph = FALSE))
      peak <- grep("VmHWM", readLines("/proc/self/status"), value = TRUE)
      list(eig = fit$eig, time = time[["elapsed"]], peak = as.numeric(gsub("\\D", "", peak)) / 1024)
    })
    checked(run)
    work <- paste0("Parquet, 1e", log10(rows), " rows")
    compare(work, run$time, "1e7 rows", short, within = 1.2 * rows / 1e7)
    compare("its whole process", run$peak, "cap", 1000, within = 1, unit = "MB")
  }
}

if (wanted("DuckDB", engine_obstacle("DuckDB"))) {
  con <- connect_engine("DuckDB")
  files <- file.path(parquet_files(as_text, 1e7), "*")
  DBI::dbExecute(con, sprintf("CREATE TABLE survey AS FROM read_parquet('%s')", files))
  delivering <- seconds({
    result <- DBI::dbSendQuery(con, "SELECT * FROM survey", arrow = TRUE)
    drain(duckdb::duckdb_fetch_record_batch(result, 250000))
    DBI::dbClearResult(result)
  })
  ours <- seconds(checked(fit(dplyr::tbl(con, "survey"))))
  compare("DuckDB, 1e7 rows", ours, "delivering the batches", delivering, within = 2)
  DBI::dbDisconnect(con)
}

for (engine in c("SQLite", "PostgreSQL", "MariaDB", "ClickHouse")) {
  if (!wanted(engine, engine_obstacle(engine))) next
  con <- connect_engine(engine, tempfile())
  store_table(con, "survey", as_text)
  if (engine == "PostgreSQL") DBI::dbExecute(con, "VACUUM ANALYZE survey")
  collecting <- function() checked(fit(DBI::dbGetQuery(con, "SELECT * FROM survey")))
  theirs <- seconds(collecting())
  for (route in c("auto", if (engine == "PostgreSQL") "push")) {
    compare(
      paste0(engine, ", 1e6 rows", if (route == "push") ", pushed"),
      seconds(checked(fit(burt(con, "survey", route = route)))), "collect, then `MCA()`", theirs,
      within = if (engine %in% c("SQLite", "PostgreSQL") && route == "auto") 1.2 else Inf
    )
  }
  DBI::dbDisconnect(con)
}

if (wanted("Spark", engine_obstacle("Spark"))) {
  con <- connect_spark("10g")
  table <- sparklyr::spark_read_parquet(con, "survey", parquet_files(as_text, 1e7), memory = FALSE)
  # Collecting them all would take many minutes, so a tenth is collected.
  tenth <- sparklyr::spark_read_parquet(con, "tenth", parquet_files(as_text, 1e6), memory = FALSE)
  log <- watch_queries(ours <- once(checked(fit(table))))
  collecting <- 10 * once(checked(fit(dplyr::collect(tenth))))
  compare("Spark, 1e7 rows", ours, "ten times collecting 1e6 rows", collecting, faster = 2)
  compare("its scans", sum(grepl("GROUP BY", log$statement)), "limit", 3, within = 1, unit = "")
  sparklyr::spark_disconnect(con)
}

if (wanted("Clusters", engine_obstacle("DuckDB"))) {
  axes <- fit(answers)
  dataset <- arrow::open_dataset(parquet_files(answers, 1e6))
  within <- function(count, ...) sum(HCPC(axes, count, graph = FALSE, ...)$clusters$within)
  for (count in c(3, 6, 12)) {
    compare(
      paste("Inertia within", count, "clusters of 1e6 rows in Parquet"),
      within(count, data = dataset), "in memory", within(count), within = 1.02, unit = ""
    )
  }
}
