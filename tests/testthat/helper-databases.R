# SQLite always runs. The servers are there under tools/with-databases.

source(system.file("bench", "databases.R", package = "correspond"), local = TRUE)

database_engines <- c("SQLite", "PostgreSQL", "ClickHouse")

local_engine <- function(engine, env = parent.frame()) {
  drivers <- list(
    SQLite = "RSQLite", PostgreSQL = "RPostgreSQL", ClickHouse = c("curl", "jsonlite")
  )
  for (package in c("DBI", "dplyr", "dbplyr", drivers[[engine]])) skip_if_not_installed(package)
  if (engine != "SQLite") {
    skip_if(Sys.getenv("CORRESPOND_DB_PASSWORD") == "", "The servers need tools/with-databases")
  }
  con <- connect_engine(engine)
  withr::defer(suppressWarnings(try(DBI::dbDisconnect(con), silent = TRUE)), env)
  con
}

# One test per engine, in which `con` is the connection and `engine` its name.
test_engines <- function(what, code, engines = database_engines) {
  code <- substitute(code)
  for (engine in engines) {
    test <- bquote(test_that(.(paste0(engine, ": ", what)), {
      engine <- .(engine)
      con <- local_engine(engine)
      .(code)
    }))
    eval(test, parent.frame())
  }
}

# dbplyr warns that RPostgreSQL uses its first interface.
lazy_table <- function(con, data, name = "answers") {
  withr::local_options(rlib_warning_verbosity = "quiet")
  store_table(con, name, data)
  dplyr::tbl(con, name)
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
