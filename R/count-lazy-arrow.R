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
  for (open in guard_arrow(dataset_readers(X, source$given[at], size))) {
    read_arrow_stream(guard_arrow(open()), replace(at, TRUE, seq_along(at)), size, visit)
  }
}

# `children` are the positions of the wanted columns in the batches of `X`, under their names.
read_arrow_stream <- function(X, children, size, visit) {
  stream <- guard_arrow(nanoarrow::as_nanoarrow_array_stream(X))
  # R does not see Arrow's memory, so its collector would not free it in time.
  release <- function(pointers) lapply(pointers, nanoarrow::nanoarrow_pointer_release)
  held <- list()
  on.exit(release(c(held, stream)))
  schema <- guard_arrow(stream$get_schema())
  fields <- lapply(children, function(j) schema$children[[j]])
  layout <- text_layout(fields, children)
  repeat {
    rows <- 0
    while (rows < size) {
      batch <- guard_arrow(stream$get_next(schema, validate = FALSE))
      if (is.null(batch)) break
      held <- c(held, batch)
      rows <- rows + batch$length
    }
    if (rows > 0) {
      frame <- new_data_frame(guard_arrow(arrow_columns(held, children, fields, layout)), rows)
      release(held)
      held <- list()
      visit(frame)
      # A batch that is freed young is cheap to collect. Left to R, each would cost a full sweep.
      frame <- NULL
      if (rows * length(children) > 1e6) gc(full = FALSE)
    }
    if (is.null(batch)) break
  }
}

# The columns that hold strings, or indices into a dictionary of strings.
text_layout <- function(fields, children) {
  bytes <- c(c = 1L, C = 1L, s = 2L, S = 2L, i = 4L, I = 4L, l = 8L, L = 8L)
  indexed <- !vapply(fields, function(field) is.null(field$dictionary), NA)
  strings <- vapply(fields, function(field) (field$dictionary %||% field)$format, "")
  layout <- data.frame(
    name = names(fields), child = children, offset_bytes = c(u = 4L, U = 8L)[strings],
    index_bytes = ifelse(indexed, bytes[vapply(fields, `[[`, "", "format")], 0L),
    ordered = indexed & vapply(fields, function(field) field$flags %% 2 == 1, NA), row.names = NULL
  )
  layout[!is.na(layout$offset_bytes), ]
}

arrow_columns <- function(batches, children, fields, layout) {
  columns <- stats::setNames(vector("list", length(children)), names(children))
  columns[layout$name] <- arrow_factors(batches, layout)
  others <- setdiff(names(children), layout$name)
  parts <- if (length(others) > 0) lapply(batches, function(batch) batch$children)
  for (name in others) {
    # Doubles would merge long codes.
    long <- fields[[name]]$format == "l" && requireNamespace("bit64", quietly = TRUE)
    to <- if (long) bit64::integer64() else nanoarrow::infer_nanoarrow_ptype(fields[[name]])
    if (inherits(to, "vctrs_unspecified")) to <- logical()
    convert <- function(part) nanoarrow::convert_array(part[[children[[name]]]], to)
    columns[[name]] <- do.call(c, lapply(parts, convert))
  }
  columns
}

# A dictionary keeps its order. Plain strings are sorted, as factor() would, and get a class that
# says so.
arrow_factors <- function(batches, layout) {
  factors <- core_arrow_factors(batches, layout, runtime())
  plain <- layout$index_bytes == 0
  unsettled <- plain | by_type(factors, function(x) !is.null(attr(x, "dictionaries")))
  sorted <- Map(function(x, ordered, name) {
    if (is.null(attr(x, "dictionaries"))) {
      return(levels(x)[order(clean_labels(levels(x)))])
    }
    sequences <- lapply(
      attr(x, "dictionaries"), function(at) list(levels(x)[unique(at[!is.na(at)])])
    )
    merge_levels(levels(x), NULL, Reduce(merge_sorting, sequences), ordered, name)
  }, factors[unsettled], layout$ordered[unsettled], layout$name[unsettled])
  factors[unsettled] <- recode_factors(factors[unsettled], sorted, fresh = TRUE)
  for (j in which(plain)) class(factors[[j]]) <- c("coded_text", "factor")
  for (j in which(layout$ordered)) class(factors[[j]]) <- factor_class(TRUE)
  factors
}

# A reader of the rows of `X`, with the columns that `more(rows)` gives as they are read.
map_arrow <- function(X, more) {
  rlang::check_installed("arrow", "to predict from Arrow data.")
  with_more <- function(batch) {
    added <- more(as.data.frame(batch))
    kept <- batch[setdiff(names(batch), names(added))]
    do.call(arrow::record_batch, c(stats::setNames(kept$columns, names(kept)), added))
  }
  reader <- guard_arrow(arrow::as_record_batch_reader(X))
  # The first batch is done at once, which gives the result's types and shows most errors early.
  next_batch <- function() {
    repeat {
      batch <- guard_arrow(reader$read_next_batch())
      if (is.null(batch) || nrow(batch) > 0) break
    }
    if (!is.null(batch)) with_more(batch)
  }
  first <- next_batch() %||% fail("no_data", "{.arg newdata} has no rows.")
  arrow::as_record_batch_reader(schema = first$schema, function() {
    on.exit(first <<- NULL)
    first %||% next_batch()
  })
}
