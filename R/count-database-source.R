# A table in a database, and the only place where statements are sent to one.
#
# A `source` has the connection `con` and its `engine`; the SQL to put after FROM; `prototype`, the
# table without rows; the quoted `columns`, under their clean names; and a `prefix` for aliases.

database_source <- function(con, from) {
  source <- list(con = con, engine = sql_engine(con), from = from)
  # Drivers warn of types that they do not know, even in columns that will not be counted.
  prototype <- suppressWarnings(fetch_query(source, paste("SELECT * FROM", from, "WHERE 0 = 1")))
  columns <- sql_name(con, names(prototype))
  names <- usable_names(names(prototype), length(prototype), "V")
  # In ClickHouse an alias hides any column of the same name.
  prefix <- "c_"
  while (any(startsWith(ascii_lower(names), prefix))) prefix <- paste0("c", prefix)
  c(source, list(
    prototype = stats::setNames(as.list(prototype), names),
    columns = stats::setNames(columns, names), prefix = prefix
  ))
}

# ClickHouse counts on its shards only if the table is named directly, not through a subquery.
lazy_table_sql <- function(table) {
  query <- as.character(dbplyr::sql_render(table))
  quoted <- "(`[^`]*`|\"[^\"]*\"|\\w+)"
  whole <- paste0("^SELECT (", quoted, "\\.)?\\*\\s+FROM (", quoted, "(\\.", quoted, ")*)$")
  if (grepl(whole, query)) sub(whole, "\\3", query) else subquery_sql(query)
}

named_table_sql <- function(con, table) {
  if (inherits(table, "SQL") && length(table) == 1) {
    query <- sub(";\\s*$", "", as.character(table))
    is_query <- grepl("^\\s*(select|with)\\b", ascii_lower(query))
    return(if (is_query) subquery_sql(query) else query)
  }
  if (!inherits(table, "Id")) check_string(table)
  guard_database(as.character(DBI::dbQuoteIdentifier(con, table)))
}

subquery_sql <- function(query) paste0("(", query, "\n) AS correspond_rows")

fetch_query <- function(source, query) {
  query <- paste(c(query, source$settings), collapse = " ")
  guard_database(as.data.frame(driver_query(source$con, query)))
}

# RPostgreSQL's dbGetQuery() turns an error into a warning.
driver_query <- function(con, query) {
  if (!inherits(con, "PostgreSQLConnection")) {
    return(DBI::dbGetQuery(con, query))
  }
  result <- DBI::dbSendQuery(con, query)
  on.exit(try(DBI::dbClearResult(result), silent = TRUE))
  DBI::dbFetch(result, -1)
}

guard_database <- function(code) {
  tryCatch(code, error = function(error) {
    fail("database", c(
      "A database query failed, so there is no result.",
      x = "{trimws(conditionMessage(error))}"
    ), cause = error)
  })
}

# A ClickHouse profile may tell the cluster to answer without the shards that are down.
require_all_shards <- function(source) {
  if (source$engine == "clickhouse") {
    query <- "SELECT value FROM system.settings WHERE name = 'skip_unavailable_shards'"
    if (!identical(as.character(fetch_query(source, query)[[1]]), "0")) {
      source$settings <- "SETTINGS skip_unavailable_shards = 0"
    }
  }
  source
}

# NULL for SQLite's text, which it would otherwise read as 0.
double_sql <- function(source, x) {
  if (source$engine != "sqlite") {
    return(sql_double(source$con, x))
  }
  sprintf("CASE WHEN typeof(%1$s) IN ('integer', 'real') THEN %1$s * 1.0 END", x)
}

# One SQLite column can mix text and numbers, which its driver would coerce to the first type it
# meets. So values travel as text, behind the initial of their type.
value_sql <- function(source, x) {
  if (source$engine == "sqlite") sprintf("substr(typeof(%1$s), 1, 1) || %1$s", x) else x
}

read_values <- function(source, x) {
  if (source$engine != "sqlite") {
    return(x)
  }
  x <- as_utf8(as.character(x))
  text <- substring(x, 2)
  # Doubles would round longer integers.
  is_number <- substr(x, 1, 1) == "r" | (substr(x, 1, 1) == "i" & nchar(text) <= 15)
  is_number <- is_number %in% TRUE
  numbers <- as.numeric(replace(text, !is_number, NA))
  if (any(is_number) && all(is_number | is.na(read_labels(text, source$log$as.is)))) {
    return(numbers)
  }
  replace(text, is_number, number_labels(numbers[is_number]))
}

# True where column `x` holds none of the values, fetched earlier, that mean no answer.
answered_sql <- function(source, x, missing) {
  tests <- paste(x, "IS NOT NULL")
  if (is.double(missing) && any(is.nan(missing))) {
    tests <- c(tests, if (source$engine == "clickhouse") paste(x, "=", x) else paste(x, "<> 'NaN'"))
  }
  blanks <- as.character(missing[!is.na(missing)])
  if (length(blanks) > 0) {
    tests <- c(tests, paste(value_sql(source, x), "<>", sql_string(source$con, blanks)))
  }
  paste(tests, collapse = " AND ")
}

# The rows of a lazy table whose `column` is neither NULL nor blank.
answered_rows <- function(table, column) {
  con <- dbplyr::remote_con(table)
  label <- sql_label(con, sql_name(con, colnames(table)[column]))
  dplyr::filter(table, !!dbplyr::sql(paste(label, "<> ''")))
}
