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

lazy_burt <- function(source, row.w, columns, as.is, weight.type) {
  chosen <- choose_columns(source$names, check_weight_column(row.w), columns)
  plan <- list(categories = source$names[chosen$counted], weight = source$names[chosen$weight])
  log <- new_log(as.is, source$names)
  log$weight.type <- check_choice(weight.type, weight_types)
  table <- if (source$route == "push") {
    counted <- count_in_database(source, plan, log)
    finish_burt(counted$table, list(blank = counted$blank), log)
  } else {
    streamed_burt(source, plan, log, guess = is.null(columns))
  }
  may_be_spent <- isTRUE(source[["once"]]) || identical(source$engine, "duckdb")
  if (attr(table, "rows") == 0 && may_be_spent) {
    warn("no_data", c(
      "No row was counted.", i = "An Arrow reader can be read only once, also through DuckDB."
    ))
  }
  table
}

# Each batch is a chunk like any other. Unless it is to `guess`, no column is taken for labels.
streamed_burt <- function(source, plan, log, guess) {
  read <- intersect(source$names, c(plan$categories, plan$weight))
  unanswered <- 0
  table <- fold_batches(source, read, function(total, batch) {
    lacking <- blank_rows(batch[source[["required"]]])
    unanswered <<- unanswered + length(lacking)
    batch <- without_rows(batch, lacking)
    batch_weights(batch, plan$weight)
    total + count_chunk(
      batch, if (length(plan$weight) > 0) plan$weight,
      if (!guess) plan$categories, log$as.is, log$weight.type, among = source$names
    )
  }) %||% empty_burt(plan$categories)
  # Sorted measurements may pass for codes in every batch.
  sorting <- stats::setNames(attr(table, "sorting"), counted_names(table))
  for (name in intersect(noted(attr(table, "input"), "codes"), names(sorting))) {
    if (length(sorting[[name]]) > most_codes) fail_uncountable(0, name)
  }
  log$notes <- burt_notes(table)
  note_unanswered(log, unanswered)
  announce(log)
  table
}

note_unanswered <- function(log, rows) {
  if (rows > 0) note(log, "rows_of_no_response", counted(rows, "row"), NA)
}
