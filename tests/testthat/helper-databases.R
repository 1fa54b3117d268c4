# SQLite always runs. The servers are there under tools/with-databases, and the other drivers and
# Spark under tools/test-current. CORRESPOND_ENGINES is a pattern that chooses among them.

source(system.file("bench", "databases.R", package = "correspond"), local = TRUE)

database_engines <- names(engine_drivers)
postgres_engines <- grep("^PostgreSQL", database_engines, value = TRUE)
pushing_engines <- c(postgres_engines, "Spark", "ClickHouse")
# Spark takes seconds for a query. Tests that add little about its SQL leave it out, unless
# CORRESPOND_ENGINES names it.
quick_engines <- database_engines[
  database_engines != "Spark" | grepl("Spark", Sys.getenv("CORRESPOND_ENGINES"))
]

# Spark is slow to start, so all tests share it.
shared_spark <- local({
  con <- NULL
  function() {
    if (is.null(con)) {
      # The tests' queries are too small to repay Java's optimising compiler.
      java <- "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
      withr::local_envvar(SPARK_SUBMIT_OPTS = java)
      # sparklyr warns that the web interface is off.
      con <<- suppressWarnings(connect_spark(spark.executor.extraJavaOptions = java))
      withr::defer(sparklyr::spark_disconnect(con), teardown_env())
    }
    con
  }
})

local_engine <- function(engine, ..., env = parent.frame()) {
  skip_if_not(grepl(Sys.getenv("CORRESPOND_ENGINES"), engine), "Another engine was chosen")
  obstacle <- engine_obstacle(engine)
  skip_if(!is.null(obstacle), obstacle)
  if (engine == "Spark") {
    return(shared_spark())
  }
  # Its streams have tests of their own.
  if (engine == "PostgreSQL") withr::local_options(correspond.route = "push", .local_envir = env)
  con <- connect_engine(engine, ...)
  withr::defer(suppressWarnings(try(DBI::dbDisconnect(con), silent = TRUE)), env)
  con
}

# One test per engine, in which `con` is the connection and `engine` its name.
test_engines <- function(what, code, engines = database_engines) {
  code <- substitute(code)
  for (engine in engines) {
    test <- bquote(test_that(.(paste0(engine, ": ", what)), {
      engine <- .(engine)
      # dbplyr warns that RPostgreSQL uses its first interface.
      withr::local_options(rlib_warning_verbosity = "quiet")
      con <- local_engine(engine)
      .(code)
    }))
    eval(test, parent.frame())
  }
}

# dbplyr warns that RPostgreSQL uses its first interface.
lazy_table <- function(con, data, name = "answers", ...) {
  withr::local_options(rlib_warning_verbosity = "quiet")
  store_table(con, name, data, ...)
  dplyr::tbl(con, name)
}

skip_without_arrow <- function() {
  for (package in c("arrow", "nanoarrow")) skip_if_not_installed(package)
}

# A dataset with one file for each of `parts`.
local_parquet <- function(parts, ..., env = parent.frame()) {
  skip_without_arrow()
  folder <- withr::local_tempdir(.local_envir = env)
  for (k in seq_along(parts)) {
    arrow::write_parquet(parts[[k]], file.path(folder, sprintf("%02d.parquet", k)), ...)
  }
  arrow::open_dataset(folder)
}

in_parts <- function(data, count = 3) split(data, ceiling(seq_len(nrow(data)) * count / nrow(data)))

# One test per engine, one for each other route and one for Parquet. In each, `lazily(data)`
# puts rows there, and they are read in several batches.
test_sources <- function(what, code, engines = database_engines) {
  code <- substitute(code)
  for (source in c(engines, "DuckDB, pushed", "PostgreSQL, streamed", "Parquet")) {
    eval(envir = parent.frame(), bquote(test_that(.(paste0(source, ": ", what)), {
      source <- .(source)
      lazily <- local_source(source)
      .(code)
    })))
  }
}

local_source <- function(source, env = parent.frame()) {
  withr::local_options(correspond.batch = 110, .local_envir = env)
  if (source == "Parquet") {
    return(function(data) local_parquet(in_parts(as_text(data)), env = env))
  }
  con <- local_engine(sub(",.*", "", source), env = env)
  if (grepl(",", source)) {
    withr::local_options(correspond.route = gsub(".*, |ed$", "", source), .local_envir = env)
  }
  function(data) lazy_table(con, data)
}

as_text <- function(data) {
  data[] <- lapply(data, function(x) if (is.factor(x)) as.character(x) else x)
  data
}

quiet_burt <- function(...) suppressMessages(burt(...))

# Related answers with gaps, codes, and a column `w` of weights that includes zeros.
gappy_answers <- function(n = 300, seed = 1) {
  data <- as_text(simulate_answers(n, 5, 4, seed))
  withr::local_seed(seed)
  data$q5 <- c(2L, 10L, 7L, 100000L)[factor(data$q5)]
  for (j in 1:5) data[[j]][sample(n, n / 15)] <- NA
  data$w <- round(stats::rexp(n), 1) / 3
  data
}

# The same with related numbers: `x` is far from zero, and `y` has gaps.
mixed_answers <- function(n = 300, seed = 1) {
  data <- gappy_answers(n, seed)[c(1:3, 6)]
  withr::local_seed(seed + 1)
  trait <- as.integer(addNA(factor(data$q1))) + stats::rnorm(n)
  data$x <- 1e9 + trait
  data$y <- replace(trait + stats::rnorm(n), sample(n, n / 10), NA)
  data$z <- stats::rexp(n) - trait / 3
  data$w <- data$w + 0.1
  data
}

# Related numbers, dates, times, durations and flags.
timed_rows <- function(engine, n = 40) {
  withr::local_seed(2)
  step <- sample(n)
  data <- data.frame(
    line = seq_len(n), x = step + stats::rnorm(n, sd = 5), day = as.Date("2020-01-01") + 3 * step,
    moment = as.POSIXct("2021-03-27", tz = "UTC") + 7200 * sample(n),
    wait = as.difftime(60 * sample(n), units = "secs"), flag = step > sample(n)
  )
  data$day[3] <- NA
  # These have no durations that their drivers read.
  if (engine %in% c("Spark", "ClickHouse", "PostgreSQL by RPostgreSQL")) data$wait <- NULL
  data
}

# Without the warnings that these tables are made to set off.
unwarned <- function(code) {
  suppressWarnings(quietly(code), paste0("correspond_warning_", c("imputed", "letter_case")))
}
