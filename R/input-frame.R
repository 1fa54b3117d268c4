# Any rectangular container to a plain list of columns.

# Gives `columns`, `size`, `row_names` (NULL when automatic) and a `log`. With `cases`, a table of
# counts becomes one row per occupied cell, and its counts become `weights`. If the caller names the
# columns it will `read`, any other may be a list or a matrix, and is given as missing values.
as_frame <- function(x, arg = "X", cases = FALSE, read = NULL, as.is = TRUE) {
  if (inherits(x, c("table", "ftable")) && (cases || length(dim(x)) > 2)) {
    return(table_cases(as.table(x), arg, as.is))
  }
  if (inherits(x, "ftable") || inherits(x, "denseMatrix")) x <- as.matrix(x)
  log <- new_log(as.is)
  if (is.data.frame(x)) {
    size <- .row_names_info(x, 2L)
    row_names <- if (.row_names_info(x) > 0) core_own(attr(x, "row.names"))
    if (is.character(row_names)) row_names <- as_utf8_where_needed(row_names)
    columns <- as.list(unclass(x))
  } else if (is.matrix(x) && is.atomic(x)) {
    size <- nrow(x)
    row_names <- if (!is.null(rownames(x))) usable_names(rownames(x), size, log = log)
    columns <- matrix_columns(x, viewed = length(x) >= fewest_viewed_cells)
  } else {
    fail("input_type", c(
      "{.arg {arg}} must be a data frame or a matrix, not a {.cls {class(x)[1]}}.",
      i = if (is_design(x)) "See {.code ?`correspond-weights`} for what takes a survey design.",
      i = if (is_sparse(x)) "Only {.fn CA} takes a sparse matrix.",
      i = if (inherits(x, c("tbl_sql", "ArrowObject", "arrow_dplyr_query"))) {
        "This needs the rows in memory: read them with {.fn dplyr::collect}."
      }
    ))
  }
  if (size == 0 || length(columns) == 0) fail("no_data", "{.arg {arg}} has no rows or no columns.")
  log$size <- size
  name_columns(log, core_own(usable_names(names(columns), length(columns), "V", log)))
  attributes(columns) <- list(names = log$columns)
  if (is.data.frame(x)) log$labels <- variable_labels(columns)
  if (inherits(x, "sf")) columns <- without_shapes(columns, size, log)
  list(
    columns = check_columns(columns, size, read), size = size, row_names = row_names, log = log,
    owned = !is.data.frame(x)
  )
}

as_utf8_where_needed <- function(x) {
  unusual <- core_untidy_labels(x)
  if (length(unusual) > 0) x[unusual] <- as_utf8(x[unusual])
  x
}

# The shapes of an sf table stick to any selection of its columns. Blanked, they keep their place.
without_shapes <- function(columns, size, log) {
  shapes <- vapply(columns, inherits, NA, "sfc")
  note(log, "shapes", names(columns)[shapes])
  replace(columns, shapes, list(rep(NA, size)))
}

shape_columns <- function(frame) which(names(frame$columns) %in% noted(frame$log, "shapes"))

variable_labels <- function(columns) {
  labels <- lapply(columns, attr, "label", exact = TRUE)
  labels <- Filter(is.character, labels[lengths(labels) == 1])
  if (length(labels) > 0) {
    labels <- stats::setNames(clean_labels(flatten(labels)), names(labels))
    labels[!is.na(labels)]
  }
}

# Below this size a copy costs next to nothing.
fewest_viewed_cells <- 1e6

# Columns of doubles that are `viewed` share the matrix's memory.
matrix_columns <- function(x, viewed = FALSE) {
  column <- function(j) .subset(x, (j - 1) * nrow(x) + seq_len(nrow(x)))
  columns <- if (is.double(x)) {
    if (viewed) core_column_views(x) else core_matrix_columns(x, runtime())
  } else {
    lapply(seq_len(ncol(x)), column)
  }
  stats::setNames(columns, colnames(x))
}

check_columns <- function(columns, size, read = NULL) {
  for (j in which(!by_type(columns, is.atomic))) {
    if (inherits(columns[[j]], "POSIXlt")) columns[[j]] <- as.POSIXct(columns[[j]])
  }
  usable <- by_type(columns, typeof, "") %in% c("integer", "double", "character", "logical") &
    core_stored_lengths(columns) == size
  faulty <- !usable & (is.null(read) | names(columns) %in% read)
  if (any(faulty)) {
    fail("column_type", c(
      "Column {some(names(columns)[faulty])} must hold one category or number per row.",
      i = "Unpack list and matrix columns first."
    ))
  }
  if (!all(usable)) columns[!usable] <- list(rep(NA, size))
  columns
}

# Rows are named by their cell's number, as in as.data.frame(x).
table_cases <- function(x, arg, as.is) {
  if (length(x) == 0) fail("no_data", "{.arg {arg}} has no cells.")
  levels <- dimnames(provideDimnames(x))
  cells <- function(at) {
    places <- arrayInd(at, dim(x))
    lapply(seq_along(levels), function(j) factor(levels[[j]], unique(levels[[j]]))[places[, j]])
  }
  invalid <- if (!is.finite(sum(x, 0)) || min(x) < 0) which(!is.finite(x) | x < 0)[1]
  if (length(invalid) > 0 && !is.na(invalid)) {
    cell <- vapply(cells(invalid), as.character, "")
    fail("invalid_count", "The count of cell {some(cell, Inf)} is {x[invalid]}.")
  }
  occupied <- which(x > 0)
  check_cells(length(occupied), length(levels), "The list of occupied cells")
  names <- names(levels) %||% character(length(levels))
  names[!nzchar(names)] <- paste0("Var", which(!nzchar(names)))
  rows <- new_data_frame(stats::setNames(cells(occupied), make.names(names)), 0, unname(occupied))
  c(as_frame(rows, arg, as.is = as.is), list(weights = as.double(x[occupied])))
}

as_data_frame <- function(frame) new_data_frame(frame$columns, frame$size, frame$row_names)

new_data_frame <- function(columns, size, row_names = NULL) {
  attributes(columns) <- list(
    names = names(columns) %||% character(), class = "data.frame",
    row.names = row_names %||% .set_row_names(size)
  )
  columns
}

# R converts these numbers to text only when one is looked at.
row_labels <- function(frame, rows = NULL) {
  names <- frame$row_names %||% seq_len(frame$size)
  as.character(if (is.null(rows)) names else names[rows])
}

note_rows <- function(frame, kind, rows) {
  if (length(rows) > 0) {
    note(frame$log, kind, row_labels(frame, rows), frame$input_rows[rows] %||% rows)
  }
}

drop_rows <- function(frame, rows) {
  if (length(rows) == 0) {
    return(frame)
  }
  kept <- seq_len(frame$size)[-rows]
  frame$columns <- take_rows(frame$columns, kept)
  frame$row_names <- (frame$row_names %||% seq_len(frame$size))[kept]
  frame$input_rows <- (frame$input_rows %||% seq_len(frame$size))[kept]
  frame$size <- length(kept)
  frame$owned <- TRUE
  frame
}

# A complete table of numbers, as it is given. A vector is one column.
number_matrix <- function(x, arg) {
  if (is.numeric(x) && is.null(dim(x))) x <- matrix(x)
  frame <- as_frame(x, arg)
  variables <- without(seq_along(frame$columns), shape_columns(frame))
  columns <- read_numbers(frame$columns[variables], row_labels(frame))
  incomplete <- vapply(columns, anyNA, NA)
  if (any(incomplete)) {
    fail(
      "missing_value", "Column {some(names(which(incomplete)))} of {.arg {arg}} has missing values."
    )
  }
  matrix(flatten(columns), frame$size)
}
