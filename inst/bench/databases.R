# Connections through public drivers, for the tests and benchmarks. The servers are those of
# tools/with-databases, and Spark is the one in SPARK_HOME.

# Each engine is named with the packages of its driver.
engine_drivers <- list(
  SQLite = "RSQLite", PostgreSQL = "RPostgres", `PostgreSQL by RPostgreSQL` = "RPostgreSQL",
  MariaDB = "RMariaDB", DuckDB = c("duckdb", "arrow", "nanoarrow"), Spark = "sparklyr",
  ClickHouse = "RClickhouse"
)

# Why an engine cannot be used here, or NULL.
engine_obstacle <- function(engine) {
  needed <- c("DBI", "dplyr", "dbplyr", engine_drivers[[engine]])
  absent <- Filter(function(package) system.file(package = package) == "", needed)
  if (length(absent) > 0) {
    paste(absent[1], "is not installed")
  } else if (engine == "Spark") {
    if (Sys.getenv("SPARK_HOME") == "") "Spark needs SPARK_HOME"
  } else if (!engine %in% c("SQLite", "DuckDB") && Sys.getenv("CORRESPOND_DB_PASSWORD") == "") {
    "The servers need tools/with-databases"
  }
}

connect_engine <- function(engine, file = "", connect = DBI::dbConnect, shard = 1,
                           user = "default") {
  server <- function(driver, variable, user, ...) {
    port <- as.integer(strsplit(Sys.getenv(paste0("CORRESPOND_", variable)), " ")[[1]])[shard]
    password <- Sys.getenv("CORRESPOND_DB_PASSWORD")
    connect(driver, host = "127.0.0.1", port = port, user = user, password = password, ...)
  }
  postgres <- function(driver) server(driver, "POSTGRES_PORT", "correspond", dbname = "postgres")
  switch(engine,
    SQLite = connect(RSQLite::SQLite(), dbname = file),
    PostgreSQL = postgres(RPostgres::Postgres()),
    `PostgreSQL by RPostgreSQL` = postgres(RPostgreSQL::PostgreSQL()),
    MariaDB = server(RMariaDB::MariaDB(), "MARIADB_PORT", "correspond", dbname = "correspond"),
    DuckDB = connect(duckdb::duckdb(), dbdir = if (file == "") ":memory:" else file),
    Spark = connect_spark(),
    ClickHouse = server(RClickhouse::clickhouse(), "CLICKHOUSE_TCP", user)
  )
}

# A driver and two executors, each a process of its own. ANSI mode, in which a bad cast is an error,
# is the default from Spark 4 on. `...` are more settings.
connect_spark <- function(driver_memory = "2g", ...) {
  scratch <- tempfile("spark")
  dir.create(scratch)
  withr::local_dir(scratch)
  scala <- list.files(file.path(Sys.getenv("SPARK_HOME"), "jars"), "^scala-library-")
  withr::local_envvar(
    SPARK_LOCAL_IP = "127.0.0.1", SPARK_WORKER_DIR = scratch,
    SPARK_SCALA_VERSION = sub("^scala-library-([0-9]+[.][0-9]+).*", "\\1", scala)
  )
  sparklyr::spark_connect("local-cluster[2, 1, 2048]", config = list(
    spark.ui.enabled = "false", spark.sql.shuffle.partitions = 2L, spark.executor.memory = "2g",
    spark.sql.catalogImplementation = "in-memory", sparklyr.connect.enablehivesupport = FALSE,
    spark.driver.maxResultSize = "0", `sparklyr.shell.driver-memory` = driver_memory,
    sparklyr.gateway.address = "127.0.0.1", sparklyr.gateway.remote = FALSE,
    spark.sql.ansi.enabled = "true", ...
  ))
}

# Stores a data frame as table `name`. Some columns may be given SQL `types`, by name.
store_table <- function(con, name, data, types = character()) {
  data[] <- lapply(data, function(x) if (is.factor(x)) as.character(x) else x)
  if (inherits(con, "spark_connection")) {
    return(store_in_spark(con, name, data, types))
  }
  if (inherits(con, "ClickhouseConnection")) {
    return(store_in_shards(name, data, types))
  }
  if (length(types) > 0) {
    types <- replace(vapply(data, function(x) DBI::dbDataType(con, x), ""), names(types), types)
  }
  DBI::dbWriteTable(
    con, name, data,
    overwrite = TRUE, row.names = FALSE, field.types = if (length(types) > 0) types
  )
}

store_in_spark <- function(con, name, data, types) {
  folder <- tempfile()
  dir.create(folder)
  halves <- split(data, seq_len(nrow(data)) > nrow(data) / 2)
  for (k in seq_along(halves)) arrow::write_parquet(halves[[k]], file.path(folder, k))
  columns <- paste0("`", gsub("`", "``", names(data)), "`")
  at <- match(names(types), names(data))
  columns[at] <- sprintf("CAST(%1$s AS %2$s) AS %1$s", columns[at], types)
  # sparklyr's dbExecute() stumbles over names that hold a quote.
  sparklyr::invoke(sparklyr::spark_session(con), "sql", sprintf(
    "CREATE OR REPLACE TEMPORARY VIEW %s AS SELECT %s FROM parquet.`%s`", name,
    paste(columns, collapse = ", "), folder
  ))
  invisible(folder)
}

# Each shard gets half of the rows, in table `name_part`; `name` is the Distributed table over them.
store_in_shards <- function(name, data, types) {
  usual <- c(
    character = "String", integer = "Int32", numeric = "Float64", logical = "UInt8", Date = "Date",
    POSIXct = "DateTime"
  )
  usual <- stats::setNames(usual[vapply(data, function(x) class(x)[1], "")], names(data))
  nullable <- function(x) ifelse(vapply(data, anyNA, NA), paste0("Nullable(", x, ")"), x)
  plain <- paste0("c", seq_along(data))
  names <- paste0("`", gsub("([\\\\`])", "\\\\\\1", names(data)), "`")
  types <- nullable(replace(usual, names(types), types))
  part <- paste0(name, "_part")
  for (shard in 1:2) {
    con <- connect_engine("ClickHouse", shard = shard)
    run <- function(...) DBI::dbExecute(con, paste(...))
    for (table in c(name, part, "loaded")) run("DROP TABLE IF EXISTS", table)
    run("CREATE TABLE loaded (", toString(paste(plain, nullable(usual))), ") ENGINE = Memory")
    run(
      "CREATE TABLE", part, "(", toString(paste(names, types)),
      ") ENGINE = MergeTree ORDER BY tuple()"
    )
    run("CREATE TABLE", name, "AS", part, "ENGINE = Distributed(shards, default,", part, ")")
    half <- data[(seq_len(nrow(data)) > nrow(data) / 2) == (shard == 2), , drop = FALSE]
    DBI::dbWriteTable(con, "loaded", stats::setNames(half, plain), append = TRUE, row.names = FALSE)
    run(
      "INSERT INTO", part, "SELECT", toString(sprintf("CAST(%s AS %s)", plain, types)),
      "FROM loaded"
    )
    run("DROP TABLE loaded")
    DBI::dbDisconnect(con)
  }
}

# Runs `code`, and gives the `statement`, `rows` and `bytes` of each result that the package
# fetched. `before(statement)` is called ahead of each.
watch_queries <- function(code, before = identity) {
  log <- list()
  record <- function(statement, result) {
    log[[length(log) + 1]] <<- data.frame(
      statement = paste(statement, collapse = " "), rows = NROW(result),
      bytes = as.numeric(utils::object.size(result))
    )
  }
  package <- asNamespace("correspond")
  suppressMessages(trace(
    "fetch_query", bquote(.(before)(query)), bquote(.(record)(query, returnValue())),
    print = FALSE, where = package
  ))
  on.exit(suppressMessages(untrace("fetch_query", where = package)))
  force(code)
  do.call(rbind, log)
}
