# The Burt table of a lazy source.

#' @rdname burt
#' @param route A string. `"stream"` reads the rows in batches, and `"push"` has the engine count
#'   them; `"auto"` chooses by the kind of source. See [correspond-lazy].
#' @export
burt.tbl_sql <- function(X, row.w = NULL, columns = NULL, ...,
                         as.is = getOption("correspond.as.is", FALSE),
                         weight.type = c("auto", "frequency", "sampling"),
                         route = getOption("correspond.route", "auto")) {
  check_no_dots(...)
  lazy_burt(open_lazy(X, route), row.w, columns, as.is, weight.type)
}

#' @rdname burt
#' @export
burt.ArrowObject <- burt.tbl_sql

#' @export
burt.arrow_dplyr_query <- burt.tbl_sql

#' @export
burt.nanoarrow_array_stream <- burt.tbl_sql

#' @rdname burt
#' @param table A string or a [DBI::Id()]: the table or view to count. A query wrapped in
#'   [DBI::SQL()] or [dbplyr::sql()] is counted as it stands.
#' @export
burt.DBIConnection <- function(X, table, row.w = NULL, columns = NULL, ...,
                               as.is = getOption("correspond.as.is", FALSE),
                               weight.type = c("auto", "frequency", "sampling"),
                               route = getOption("correspond.route", "auto")) {
  check_no_dots(...)
  if (missing(table)) {
    fail("argument", "{.arg table} is needed: the table of the database to count.")
  }
  source <- database_source(X, named_table_sql(X, table), check_choice(route, routes))
  lazy_burt(source, row.w, columns, as.is, weight.type)
}

#' @export
burt.Pool <- burt.DBIConnection

lazy_burt <- function(X, row.w, columns, as.is, weight.type) {
  source <- new_count_source(X, X$names, as.is, row.w, check_choice(weight.type, weight_types))
  request <- chunk_request(source, row.w, columns)
  read <- count_lazy(X, request, source$log)
  if (!is.null(read$profile)) {
    return(finish_burt(read$counts, read$profile, read$plan, source$log))
  }
  if (isTRUE(X[["once"]]) || identical(X$engine, "duckdb")) {
    inform("no_data", c(
      "No row was counted.", i = "An Arrow reader can be read only once, also through DuckDB."
    ))
  }
  empty_burt(request$names[planned_columns(request)])
}
