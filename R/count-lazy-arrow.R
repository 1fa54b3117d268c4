# Arrow datasets, tables, queries and readers, through the C stream interface.

arrow_source <- function(X) {
  rlang::check_installed("nanoarrow", "to read Arrow data.")
  given <- if (inherits(X, "nanoarrow_array_stream")) {
    guard_arrow(names(X$get_schema()$children))
  } else {
    names(X)
  }
  # Parquet files say how many rows they have; other formats would have to be read.
  sized <- inherits(X, "ArrowTabular") || is_parquet(X)
  new_lazy("arrow", list(
    X = X, given = given, names = usable_names(given, length(given), "V"), route = "stream",
    size = if (sized) as.double(guard_arrow(X$num_rows)),
    once = inherits(X, c("RecordBatchReader", "nanoarrow_array_stream"))
  ))
}

guard_arrow <- function(code) {
  guard_reading(code, "read", "The Arrow data could not be read, so there is no result.")
}

#' @export
read_batches.arrow_source <- function(source, columns, size, visit) {
  X <- source$X
  at <- stats::setNames(match(columns, source$names), columns)
  if (!inherits(X, c("Dataset", "arrow_dplyr_query"))) {
    return(read_arrow_stream(X, at, size, visit))
  }
  children <- replace(at, TRUE, seq_along(at))
  types <- NULL
  for (open in guard_arrow(dataset_readers(X, source$given[at], size))) {
    types <- read_arrow_stream(guard_arrow(open()), children, size, visit, types)
  }
}

# `children` are the positions of the wanted columns in the batches of `X`, under their names.
# Gives the columns' `types`, which are slow to read, for the next stream of the same dataset.
read_arrow_stream <- function(X, children, size, visit, types = NULL) {
  stream <- guard_arrow(nanoarrow::as_nanoarrow_array_stream(X))
  # R does not see Arrow's memory, so its collector would not free it in time.
  release <- function(pointers) lapply(pointers, nanoarrow::nanoarrow_pointer_release)
  held <- list()
  on.exit(release(c(held, stream)))
  types <- types %||% guard_arrow(arrow_types(stream$get_schema(), children))
  repeat {
    rows <- 0
    while (rows < size) {
      batch <- guard_arrow(stream$get_next(types$schema, validate = FALSE))
      if (is.null(batch)) break
      held <- c(held, batch)
      rows <- rows + batch$length
    }
    if (rows > 0) {
      frame <- guard_arrow(arrow_columns(held, children, types$fields, types$layout))
      frame <- new_data_frame(Map(restore_attributes, frame, types$saved), rows)
      release(held)
      held <- list()
      visit(frame)
      # A batch that is freed young is cheap to collect. Left to R, each would cost a full sweep.
      frame <- NULL
      if (rows * length(children) > 1e6) gc(full = FALSE)
    }
    if (is.null(batch)) break
  }
  invisible(types)
}

# A reader of the rows of `X`, with the columns that `more(rows)` gives. The rows wait in a
# temporary file: a reader that called R could not be read by another engine, and would strip the
# class from an error.
map_arrow <- function(X, more) {
  rlang::check_installed("arrow", "to predict from Arrow data.")
  reader <- guard_arrow(arrow::as_record_batch_reader(X))
  path <- tempfile("predictions")
  # An open file outlives its name, except on Windows, where it goes with the session.
  on.exit(unlink(path))
  codec <- if (arrow::codec_is_available("zstd")) "zstd"
  write_mapped(reader, more, path, codec)
  file <- arrow::ReadableFile$create(path)
  if (!is.null(codec)) file <- arrow::CompressedInputStream$create(file, codec)
  arrow::RecordBatchStreamReader$create(file)
}

write_mapped <- function(reader, more, path, codec) {
  guard <- function(code) {
    guard_reading(code, "write", "The predictions could not be kept in R's temporary folder.")
  }
  file <- guard(arrow::FileOutputStream$create(path))
  if (!is.null(codec)) file <- arrow::CompressedOutputStream$create(file, codec)
  on.exit(try(file$close(), silent = TRUE))
  writer <- NULL
  done <- 0
  while (!is.null(batch <- guard_arrow(reader$read_next_batch()))) {
    if (nrow(batch) == 0) next
    rows <- as.data.frame(batch)
    # An error should name a row by its place in the whole table.
    if (done > 0 && done + nrow(rows) <= .Machine$integer.max) {
      row.names(rows) <- as.integer(done) + seq_len(nrow(rows))
    }
    added <- more(rows)
    for (name in names(added)) batch[[name]] <- unname(added[[name]])
    writer <- writer %||% guard(arrow::RecordBatchStreamWriter$create(file, batch$schema))
    guard(writer$write_batch(batch))
    done <- done + nrow(batch)
    # R does not see Arrow's memory, so its collector would not free it in time.
    if (prod(dim(batch)) > 1e6) gc(full = FALSE)
  }
  if (is.null(writer)) fail("no_data", "{.arg newdata} has no rows.")
  guard(writer$close())
  guard(file$close())
}
