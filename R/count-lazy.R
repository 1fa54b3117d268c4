# Rows that lie outside R, and are read in batches or counted by their engine.
#
# A lazy source has the clean `names` of its columns and its `route`, "stream" or "push". It may
# have `required` columns, without any of which a row does not count, and a function that will
# `derive` further columns from the `inputs` in each batch.

arrow_classes <- c(
  "Dataset", "ArrowTabular", "RecordBatchReader", "arrow_dplyr_query", "nanoarrow_array_stream"
)

is_lazy <- function(x) !missing(x) && inherits(x, c("tbl_sql", arrow_classes, "lazy_source"))

routes <- c("auto", "stream", "push")

open_lazy <- function(X, route = getOption("correspond.route", "auto")) {
  route <- check_choice(route, routes)
  if (inherits(X, "lazy_source")) {
    return(X)
  }
  if (inherits(X, "tbl_sql")) {
    return(database_source(dbplyr::remote_con(X), guard_database(lazy_table_sql(X)), route))
  }
  if (is.data.frame(X)) {
    names(X) <- usable_names(names(X), length(X), "V")
    return(new_lazy("frame", list(X = X, names = names(X), route = "stream")))
  }
  if (!is_lazy(X)) fail_argument("data", "a data frame, a lazy table or Arrow data", X)
  if (route == "push") fail("route", "Arrow data can only be streamed: they have no engine.")
  arrow_source(X)
}

new_lazy <- function(kind, fields) {
  structure(fields, class = c(paste0(kind, "_source"), "lazy_source"))
}

# Enough rows to make R's share of the work small, and few enough to take little memory. Arrow's
# text arrives as codes, which take half the room of a driver's strings.
batch_rows <- function(source, columns) {
  cells <- if (inherits(source, "arrow_source")) 1e7 else 5e6
  getOption("correspond.batch") %||% max(2000, cells %/% columns)
}

# Reduces the `columns` of a source, batch by batch, with `add(total, batch)`, starting from NULL.
fold_batches <- function(source, columns, add) {
  bar <- cli::cli_progress_bar(
    "Reading", total = source[["size"]] %||% NA, current = FALSE,
    format = if (is.null(source[["size"]])) "{cli::pb_spin} Read {big_number(cli::pb_current)} rows"
  )
  size <- check_count(batch_rows(source, length(columns)), arg = "options(correspond.batch)")
  read <- function(source) {
    total <- NULL
    rows <- 0
    read_batches(source, source[["inputs"]] %||% columns, size, function(batch) {
      rows <<- rows + nrow(batch)
      if (!is.null(source[["derive"]])) batch <- source$derive(batch)
      if (nrow(batch) > 0) total <<- add(total, batch)
      cli::cli_progress_update(set = min(rows, source[["size"]] - 1), id = bar)
      allow_interrupt()
    })
    if (rows != (source[["size"]] %||% rows)) fail_changed("The number of rows")
    total
  }
  tryCatch(read(source), mixed_types = function(condition) read(`$<-`(source, "tagged", TRUE)))
}

# Calls `visit` on data frames of about `size` rows.
read_batches <- function(source, columns, size, visit) UseMethod("read_batches")

#' @export
read_batches.frame_source <- function(source, columns, size, visit) {
  for (rows in batches(nrow(source$X), size)) {
    visit(new_data_frame(take_rows(unclass(source$X)[columns], rows), length(rows)))
  }
}

without_rows <- function(batch, rows) {
  as_data_frame(drop_rows(list(columns = as.list(batch), size = nrow(batch)), rows))
}

fail_changed <- function(what) {
  fail("changed", c(
    "The table changed while it was being counted, so there is no result.",
    x = "{what} differs between two looks at it.",
    i = "Count inside a transaction that sees one snapshot, or filter on rows that no longer change.
         A query that samples rows, a shard that comes and goes, or a reader that can be read only
         once, has the same effect."
  ))
}

# The weights of a lazy source are in one of its columns.
check_weight_column <- function(row.w, arg = "row.w") {
  if (!is.null(row.w) && !is.character(row.w)) {
    fail_argument(arg, "the name of a column, for rows that are not in memory", row.w)
  }
  row.w
}

fail_lazy_weights <- function(column, rows = "some rows") {
  fail("weights", c(
    "Column {.val {column}} has no usable weight in {rows}.",
    i = "Weights must be present, finite and not negative."
  ))
}

# The weights in a `column` of a batch. Its `blank` rows may lack one.
batch_weights <- function(batch, column, blank = NULL) {
  if (length(column) == 0) {
    return(NULL)
  }
  weights <- batch[[column]]
  if (!is.numeric(weights) && !all(is.na(weights))) fail_weights_not_numbers(column)
  weights <- plain_numbers(weights)
  if (anyNA(weights)) weights[blank[is.na(weights[blank])]] <- 0
  if (anyNA(weights) || min(weights, 0) < 0 || max(weights, 0) > 1e100) fail_lazy_weights(column)
  weights
}

fail_weights_not_numbers <- function(column) {
  fail("weights", "The weights in column {.val {column}} must be numbers.")
}

# What a method opens in place of a frame, for a Burt table or a lazy source `X`. Users' numbers
# count through its `names`.
new_count_source <- function(X, names, as.is, row.w, weight.type, weight_arg = "row.w") {
  log <- name_columns(new_log(as.is), names)
  weight <- if (!is.null(check_weight_column(row.w, weight_arg))) {
    check_selection(check_string(row.w, weight_arg), names, arg = weight_arg)
  }
  log$weight.type <- weight.type
  log$weight_arg <- weight_arg
  if (!is.null(weight)) log$weight_column <- names[weight]
  list(X = X, names = names, weight_column = weight, log = log)
}
