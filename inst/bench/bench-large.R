# Data beyond memory. Under tools/with-databases it times PostgreSQL and ClickHouse beside SQLite.
# An optional argument sets the number of rows in the databases.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))
source(file.path(bench_dir, "databases.R"))

# Simulating 1e8 rows would take minutes, so each chunk is a fresh copy of part of a pool. Gives
# the seconds spent counting, adding and solving.
stream <- function(pool, rows, size = 1e5) {
  total <- NULL
  spent <- 0
  timed <- function(code) spent <<- spent + system.time(code, gcFirst = FALSE)[["elapsed"]]
  for (start in sample.int(nrow(pool) - size, rows / size, replace = TRUE)) {
    chunk <- list2DF(lapply(pool, `[`, start + seq_len(size)))
    timed(total <- total + burt(chunk))
  }
  timed(MCA(total, graph = FALSE))
  stopifnot(attr(total, "rows") == rows)
  spent
}

process_megabytes <- function() {
  as.numeric(gsub("\\D", "", grep("VmHWM", readLines("/proc/self/status"), value = TRUE))) / 1024
}

pool <- survey(3e5)
short <- stream(pool, 1e7)
long <- stream(pool, 1e8)
compare("MCA of 1e8 x 20 in chunks", long, "1e7 rows", short, within = 12)
compare(
  "The same, peak of the whole process", process_megabytes(), "cap", 500, within = 1, unit = "MB"
)

# The test adapter's JSON would flatter us, so ClickHouse's rows are collected as CSV.
collect <- function(con, engine) {
  if (engine != "ClickHouse") {
    return(DBI::dbGetQuery(con, "SELECT * FROM survey"))
  }
  data.table::fread(text = clickhouse_post(con, "SELECT * FROM survey FORMAT CSVWithNames"))
}

rows <- as.numeric(c(commandArgs(TRUE), 1e6)[1])
data <- survey(rows)
servers <- if (nzchar(Sys.getenv("CORRESPOND_DB_PASSWORD"))) c("PostgreSQL", "ClickHouse")
if (is.null(servers)) message("PostgreSQL and ClickHouse are skipped: use tools/with-databases.")
for (engine in c("SQLite", servers)) {
  con <- connect_engine(engine, tempfile())
  store_table(con, "survey", data)
  if (engine == "PostgreSQL") DBI::dbExecute(con, "VACUUM ANALYZE survey")
  log <- watch_queries(ours <- system.time(fit <- MCA(burt(con, "survey"), graph = FALSE)))
  theirs <- system.time(peer <- MCA(collected <- collect(con, engine), graph = FALSE))
  stopifnot(max(abs(fit$var$coord - peer$var$coord)) < 1e-10)
  work <- paste0("MCA of ", format(rows, big.mark = ",", scientific = FALSE), " x 20 in ", engine)
  compare(
    paste0(work, ", ", nrow(log), " queries"), ours[["elapsed"]], "collect, then MCA()",
    theirs[["elapsed"]]
  )
  fetched <- as.numeric(utils::object.size(collected))
  compare(
    "The same, data fetched into R", sum(log$bytes) / 2^20, "collect", fetched / 2^20, within = 1,
    unit = "MB"
  )
  DBI::dbDisconnect(con)
  rm(collected, peer)
}
