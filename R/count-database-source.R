# A table in a database, and the only place where statements are sent to one.
#
# As a lazy source it also has the connection `con` and its `engine`; the SQL to put after FROM;
# `prototype`, the table without rows; the quoted `columns`, under their clean names; and a `prefix`
# for aliases.

database_source <- function(con, from, route) {
  source <- list(con = con, engine = sql_engine(con), from = from)
  source$route <- choose_route(source, route)
  # Drivers warn of types that they do not know, even in columns that will not be counted.
  # RPostgreSQL knows a date only by its values, and sparklyr a time.
  by_values <- inherits(con, "PostgreSQLConnection") || source$engine == "spark"
  few <- if (by_values) "LIMIT 1" else "WHERE 0 = 1"
  prototype <- suppressWarnings(fetch_query(source, paste("SELECT * FROM", from, few)))
  prototype <- prototype[0, , drop = FALSE]
  columns <- sql_name(con, names(prototype))
  names <- usable_names(names(prototype), length(prototype), "V")
  # In ClickHouse an alias hides any column of the same name.
  prefix <- "c_"
  while (any(startsWith(ascii_lower(names), prefix))) prefix <- paste0("c", prefix)
  require_all_shards(new_lazy("database", c(source, list(
    names = names, prototype = stats::setNames(as.list(prototype), names),
    columns = stats::setNames(columns, names), prefix = prefix
  ))))
}

# The SQL of the columns with these clean `names`, by their types: as numbers, as the text that
# typed_values() reads, and as the test for a missing number.
column_values <- function(source, names) each_column(source, names, sql_value)

column_texts <- function(source, names) each_column(source, names, sql_exact_text)

column_missing <- function(source, names) each_column(source, names, sql_is_missing)

each_column <- function(source, names, sql) {
  vapply(names, USE.NAMES = FALSE, FUN.VALUE = "", function(name) {
    sql(source$con, source$columns[[name]], type = source$prototype[[name]])
  })
}

# DuckDB and PostgreSQL hand their rows over faster than they can cross them, but of PostgreSQL's
# drivers only RPostgres fetches a result in parts.
choose_route <- function(source, route) {
  engine <- source$engine
  streams <- switch(engine,
    spark = FALSE,
    duckdb = rlang::is_installed(c("arrow", "nanoarrow")),
    TRUE
  )
  pushes <- engine %in% names(push_dialects)
  if (route == "auto") {
    quick <- engine == "duckdb" || "PqConnection" %in% connection_classes(source$con)
    route <- if (pushes && !(quick && streams)) "push" else "stream"
  }
  if (route == "push" && !pushes) {
    fail("route", "Only PostgreSQL, ClickHouse, Spark and DuckDB can do the counting themselves.")
  }
  if (route == "stream" && !streams) {
    fail(
      "route", "Spark cannot be streamed, and DuckDB only with {.pkg arrow} and {.pkg nanoarrow}."
    )
  }
  route
}

# ClickHouse counts on its shards only if the table is named directly, not through a subquery.
lazy_table_sql <- function(table) {
  query <- as.character(dbplyr::sql_render(table))
  quoted <- "(`[^`]*`|\"[^\"]*\"|\\w+)"
  whole <- paste0("^SELECT (", quoted, "\\.)?\\*\\s+FROM (", quoted, "(\\.", quoted, ")*)$")
  if (grepl(whole, query)) sub(whole, "\\3", query) else subquery_sql(query)
}

named_table_sql <- function(con, table) {
  if (inherits(table, c("SQL", "sql")) && length(table) == 1) {
    remarks <- "(\\s|--[^\n]*+|/\\*(?s:.*?)\\*/)*+"
    query <- sub(paste0(";", remarks, "$"), "", as.character(table), perl = TRUE)
    is_query <- grepl(paste0("^", remarks, "(select|with)\\b"), ascii_lower(query), perl = TRUE)
    return(if (is_query) subquery_sql(query) else query)
  }
  if (!inherits(table, "Id")) check_string(table)
  guard_database(as.character(DBI::dbQuoteIdentifier(con, table)))
}

subquery_sql <- function(query, alias = "rows") paste0("(", query, "\n) AS correspond_", alias)

fetch_query <- function(source, query) {
  query <- paste(c(query, source$settings), collapse = " ")
  guard_database(as.data.frame(driver_query(source$con, query)))
}

# RPostgreSQL's dbGetQuery() turns an error into a warning.
driver_query <- function(con, query) {
  if (inherits(con, "spark_shell_connection")) {
    return(spark_query(con, query))
  }
  if (!inherits(con, "PostgreSQLConnection")) {
    return(DBI::dbGetQuery(con, query))
  }
  result <- DBI::dbSendQuery(con, query)
  on.exit(try(DBI::dbClearResult(result), silent = TRUE))
  DBI::dbFetch(result, -1)
}

# sparklyr's own dbGetQuery() stumbles over names that hold a quote or a question mark.
spark_query <- function(con, query) {
  result <- sparklyr::invoke(sparklyr::spark_session(con), "sql", query)
  names <- flatten(sparklyr::invoke(result, "columns"))
  plain <- sparklyr::invoke(result, "toDF", as.list(paste0("c", seq_along(names))))
  stats::setNames(as.data.frame(sparklyr::sdf_collect(plain)), names)
}

guard_database <- function(code) {
  guard_reading(code, "database", "A database query failed, so there is no result.")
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

#' @export
read_batches.database_source <- function(source, columns, size, visit) {
  con <- if (inherits(source$con, "Pool")) pool::localCheckout(source$con) else source$con
  query <- rows_sql(source, columns, source$settings)
  if (source$engine == "duckdb") {
    return(read_duckdb(con, query, stats::setNames(seq_along(columns), columns), size, visit))
  }
  result <- guard_database(DBI::dbSendQuery(con, query))
  on.exit(try(DBI::dbClearResult(result), silent = TRUE), add = TRUE, after = FALSE)
  repeat {
    batch <- as_batch(guard_database(DBI::dbFetch(result, size)), source, columns)
    if (nrow(batch) > 0) visit(batch)
    if (nrow(batch) == 0 || guard_database(DBI::dbHasCompleted(result))) break
  }
}

rows_sql <- function(source, columns, ...) {
  selected <- source$columns[columns]
  if (isTRUE(source[["tagged"]])) {
    selected <- sprintf("substr(typeof(%1$s), 1, 1) || %1$s", selected)
  }
  select_sql(selected, alias_names(source, "in", selected), source$from, ...)
}

# Only a driver with an Arrow result of its own streams. Older ones hold the whole result first.
read_duckdb <- function(con, query, children, size, visit) {
  streams <- !is.null(methods::getClassDef("duckdb_result_arrow", asNamespace("duckdb")))
  # These two are newer than some installations of DBI.
  arrow_api <- function(name) getExportedValue("DBI", name)
  send <- if (streams) arrow_api("dbSendQueryArrow") else DBI::dbSendQuery
  fetch <- if (streams) arrow_api("dbFetchArrow") else duckdb::duckdb_fetch_record_batch
  result <- guard_database(if (streams) send(con, query) else send(con, query, arrow = TRUE))
  on.exit(try(DBI::dbClearResult(result), silent = TRUE))
  reader <- guard_database(fetch(result, chunk_size = size))
  read_arrow_stream(reader, children, size, visit)
}

# One SQLite column can mix text and numbers, which its driver would coerce to the first type it
# meets. Then the reading starts again, with values `tagged` by the initial of their type.
as_batch <- function(fetch, source, columns) {
  mixed <- FALSE
  batch <- withCallingHandlers(fetch, warning = function(w) {
    if (source$engine == "sqlite" && grepl("mixed type", conditionMessage(w), fixed = TRUE)) {
      mixed <<- TRUE
      invokeRestart("muffleWarning")
    }
  })
  if (mixed) rlang::abort("A column mixes types.", "mixed_types")
  if (isTRUE(source[["tagged"]])) batch[] <- lapply(batch, untagged_values)
  stats::setNames(as.data.frame(batch), columns)
}

untagged_values <- function(x) {
  x <- as_utf8(as.character(x))
  text <- substring(x, 2)
  # Doubles would round longer integers.
  is_number <- substr(x, 1, 1) == "r" | (substr(x, 1, 1) == "i" & nchar(text) <= 15)
  is_number <- is_number %in% TRUE
  numbers <- as.numeric(replace(text, !is_number, NA))
  if (any(is_number) && all(is_number | is.na(clean_labels(text)))) {
    return(numbers)
  }
  replace(text, is_number, number_labels(numbers[is_number]))
}

# Enough rows to tell what each column holds.
first_rows <- function(source, columns, size = sampled_rows) {
  read <- function(source) {
    query <- rows_sql(source, columns, where_sql(source), "LIMIT", whole_sql(size))
    as_batch(fetch_query(source, query), source, columns)
  }
  tryCatch(read(source), mixed_types = function(condition) read(`$<-`(source, "tagged", TRUE)))
}

alias_names <- function(source, stem, along) {
  paste0(source$prefix, stem, seq_along(along), recycle0 = TRUE)
}

select_sql <- function(expressions, aliases, from, ...) {
  paste(c("SELECT", toString(paste(expressions, "AS", aliases)), "FROM", from, ...), collapse = " ")
}

where_sql <- function(source) {
  if (length(source$filters) > 0) paste("WHERE", paste(source$filters, collapse = " AND "))
}

whole_sql <- function(x) sprintf("%.0f", x)
