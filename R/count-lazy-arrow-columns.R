# The columns of Arrow's batches, as R vectors.

# What arrow_columns() and restore_attributes() need to know about the `children` of a batch.
arrow_types <- function(schema, children) {
  fields <- lapply(children, function(j) schema$children[[j]])
  list(
    schema = schema, fields = fields, layout = text_layout(fields, children),
    saved = saved_attributes(schema, children)
  )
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
  for (name in setdiff(names(children), layout$name)) {
    columns[[name]] <- arrow_values(batches, children[[name]], fields[[name]])
  }
  columns
}

# One `child` of the batches that does not hold text. nanoarrow misreads a slice of 64-bit integers,
# and does not read intervals.
arrow_values <- function(batches, child, field) {
  if (field$format == "tin") {
    return(.difftime(core_arrow_numbers(batches, child, TRUE), "secs"))
  }
  is_long <- field$format %in% c("l", "L") && is.null(field$dictionary)
  if (is_long && requireNamespace("bit64", quietly = TRUE)) {
    values <- structure(core_arrow_numbers(batches, child, FALSE), class = "integer64")
    wrapped <- field$format == "L" && any(values < 0, na.rm = TRUE)
    return(if (wrapped) unsigned_text(values) else values)
  }
  # An extension's attributes come later, for all types alike.
  field <- nanoarrow::nanoarrow_schema_modify(field, list(metadata = NULL))
  read <- function(to) {
    do.call(c, lapply(batches, function(batch) {
      nanoarrow::convert_array(batch_child(batch, child, field), to)
    }))
  }
  type <- nanoarrow::infer_nanoarrow_ptype(field)
  values <- read(if (inherits(type, "vctrs_unspecified")) logical() else type)
  whole_decimal <- grepl("^d:[0-9]+,0(,|$)", field$format)
  if (whole_decimal && any(abs(values) >= 2^53, na.rm = TRUE)) {
    values <- long_codes(read(character()))
  }
  values
}

# A batch may be a slice of its children.
batch_child <- function(batch, child, field) {
  array <- batch$children[[child]]
  if (batch$offset > 0 || batch$length < array$length) {
    slice <- list(offset = array$offset + batch$offset, length = batch$length, null_count = -1)
    array <- nanoarrow::nanoarrow_array_modify(array, slice, validate = FALSE)
  }
  nanoarrow::nanoarrow_array_set_schema(array, field, validate = FALSE)
}

# The digits of unsigned integers, of which those from 2^63 on read as negative `values`. 2^64 is
# 1844674407370955161 tens and 6.
unsigned_text <- function(values) {
  text <- as.character(values)
  at <- which(values < 0)
  lacking <- -values[at]
  units <- 6L - as.integer(lacking %% 10L)
  tens <- bit64::as.integer64("1844674407370955161") - lacking %/% 10L - as.integer(units < 0)
  replace(text, at, paste0(as.character(tens), units %% 10L))
}

# Per column, the attributes that the arrow package saved with it, and that collect() restores.
saved_attributes <- function(schema, children) {
  is_typed <- vapply(schema$children[children], function(field) {
    identical(field$metadata[["ARROW:extension:name"]], "arrow.r.vctrs")
  }, NA)
  if (!any(is_typed) && is.null(schema$metadata[["r"]])) {
    return(vector("list", length(children)))
  }
  rlang::check_installed("arrow", "to read the labels that are saved with Arrow data.")
  schema <- arrow::as_schema(schema)
  columns <- schema$metadata[["r"]][["columns"]]
  Map(function(field, is_typed) {
    saved <- c(if (is_typed) attributes(field$type$ptype()), columns[[field$name]][["attributes"]])
    # These belong to all the rows, not to a batch.
    saved[setdiff(names(saved), c("names", "dim", "dimnames", "tsp", "row.names"))]
  }, schema$fields[children], is_typed)
}

# A saved class, such as that of labelled codes, belongs on the bare values.
restore_attributes <- function(x, saved) {
  if (length(saved) == 0 || is.list(x)) {
    return(x)
  }
  if (is.null(saved[["class"]]) || any(c("factor", "integer64") %in% saved[["class"]])) {
    if (is.factor(x)) saved[c("class", "levels")] <- NULL
  } else if (is.factor(x)) {
    x <- as.character(x)
  } else if (inherits(x, "integer64")) {
    x <- plain_numbers(x)
  }
  attributes(x)[names(saved)] <- saved
  x
}

# A dictionary keeps its order. Plain strings are sorted, as factor() would, and get a class that
# says so.
arrow_factors <- function(batches, layout) {
  factors <- core_arrow_factors(batches, layout, runtime())
  plain <- layout$index_bytes == 0
  unsorted <- plain | vapply(factors, function(x) !is.null(attr(x, "dictionaries")), NA)
  sorted <- Map(function(x, ordered, name) {
    if (is.null(attr(x, "dictionaries"))) {
      return(levels(x)[order(clean_labels(levels(x)))])
    }
    sequences <- lapply(
      attr(x, "dictionaries"), function(at) list(levels(x)[unique(at[!is.na(at)])])
    )
    merge_levels(levels(x), NULL, Reduce(merge_sorting, sequences), ordered, name)
  }, factors[unsorted], layout$ordered[unsorted], layout$name[unsorted])
  factors[unsorted] <- recode_factors(factors[unsorted], sorted, fresh = TRUE)
  for (j in which(plain)) class(factors[[j]]) <- c("coded_text", "factor")
  for (j in which(layout$ordered)) class(factors[[j]]) <- factor_class(TRUE)
  factors
}
