# Any rectangular container to a plain list of columns, and the checks that need no roles.

# Gives `columns`, `size` and `row_names` (NULL when automatic). With `cases`, a table of counts
# becomes one row per occupied cell, and its counts become `weights`. If the caller names the
# columns it will `read`, any other may be a list or a matrix, and is given as missing values.
as_frame <- function(x, arg = "X", cases = FALSE, read = NULL) {
  if (inherits(x, c("table", "ftable")) && (cases || length(dim(x)) > 2)) {
    return(table_cases(as.table(x), arg))
  }
  if (inherits(x, "ftable") || inherits(x, "denseMatrix")) x <- as.matrix(x)
  if (is.data.frame(x)) {
    size <- .row_names_info(x, 2L)
    row_names <- if (.row_names_info(x) > 0) attr(x, "row.names")
    columns <- as.list(unclass(x))
  } else if (is.matrix(x) && is.atomic(x)) {
    size <- nrow(x)
    row_names <- if (!is.null(rownames(x))) usable_names(rownames(x), size)
    columns <- matrix_columns(x)
  } else {
    fail("input_type", c(
      "{.arg {arg}} must be a data frame or a matrix, not a {.cls {class(x)[1]}}.",
      i = if (is_sparse(x)) "Only {.fn CA} takes a sparse matrix.",
      i = if (inherits(x, "tbl_sql")) "Collect it first, or place its rows with {.fn score_sql}."
    ))
  }
  if (size == 0 || length(columns) == 0) fail("no_data", "{.arg {arg}} has no rows or no columns.")
  attributes(columns) <- list(names = usable_names(names(columns), length(columns), "V"))
  list(columns = check_columns(columns, size, read), size = size, row_names = row_names)
}

matrix_columns <- function(x) {
  column <- function(j) .subset(x, (j - 1) * nrow(x) + seq_len(nrow(x)))
  columns <- if (is.double(x)) core_matrix_columns(x) else lapply(seq_len(ncol(x)), column)
  stats::setNames(columns, colnames(x))
}

check_columns <- function(columns, size, read = NULL) {
  for (j in which(!vapply(columns, is.atomic, NA))) {
    if (inherits(columns[[j]], "POSIXlt")) columns[[j]] <- as.POSIXct(columns[[j]])
  }
  # lengths() would look for a method of each column's class.
  usable <- vapply(columns, typeof, "") %in% c("integer", "double", "character", "logical") &
    vapply(columns, length, 0) == size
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

table_cases <- function(x, arg) {
  if (length(x) == 0) fail("no_data", "{.arg {arg}} has no cells.")
  counts <- as.vector(x)
  cells <- as.data.frame(provideDimnames(x))[seq_along(dim(x))]
  invalid <- which(!is.finite(counts) | counts < 0)[1]
  if (!is.na(invalid)) {
    cell <- vapply(cells[invalid, , drop = FALSE], as.character, "")
    fail("invalid_count", "The count of cell {some(cell, Inf)} is {counts[invalid]}.")
  }
  frame <- as_frame(cells[counts > 0, , drop = FALSE], arg)
  frame$weights <- as.double(counts[counts > 0])
  frame
}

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

take_rows <- function(columns, rows) {
  lapply(columns, function(x) {
    kept <- attributes(x)
    kept[c("names", "dim", "dimnames", "tsp")] <- NULL
    `attributes<-`(.subset(x, rows), kept)
  })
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
  frame
}

blank_rows <- function(columns) {
  if (length(columns) == 0) {
    return(integer())
  }
  rows <- which(is_blank(columns[[which.min(vapply(columns, is.character, NA))]]))
  for (x in columns) {
    if (length(rows) == 0) break
    rows <- rows[is_blank(x[rows])]
  }
  unname(rows)
}

# Finds the `empty_rows`, and turns a first column with one text per row into row names; its number
# is then `label_column`. Columns listed in `claimed` have a role already.
find_row_labels <- function(frame, claimed = integer(), fewest = 3) {
  columns <- frame$columns
  first <- Position(function(x) !is.logical(x) || !all(is.na(x)), columns, nomatch = 1L)
  x <- columns[[first]]
  if (length(columns) == first || first %in% claimed || !is_text(x) || !is.null(frame$weights)) {
    frame$empty_rows <- blank_rows(columns)
    return(frame)
  }
  unanswered <- blank_rows(columns[-first])
  frame$empty_rows <- unanswered[is_blank(x[unanswered])]
  filled <- if (length(frame$empty_rows) > 0) x[-frame$empty_rows] else x
  if (!is_label_text(filled, fewest)) {
    return(frame)
  }
  inform("row_labels", "Column {.val {names(columns)[first]}} gives the row labels.")
  frame$row_names <- usable_names(x, frame$size)
  frame$label_column <- first
  frame$empty_rows <- unanswered
  frame
}

# Text that differs in every row and is no measurement. Among labels, plain digits are codes.
is_label_text <- function(x, fewest = 3, measurement = "[^0-9]") {
  few_levels <- is.factor(x) && nlevels(x) < length(x) - 1
  if (!is_text(x) || length(x) < fewest || few_levels || has_repeats(x)) {
    return(FALSE)
  }
  first <- clean_labels(utils::head(x, 200))
  mean(looks_like_number(first) & grepl(measurement, first)) < 0.5
}

# Names among columns that must be numeric.
is_stray_label <- function(x) is_label_text(x, measurement = "")

# Stops for the two ways of misreading a file that still give a data frame.
check_reading <- function(frame) {
  columns <- frame$columns
  names <- names(columns)
  unnamed <- grepl("^(X(\\.[0-9]+)?|\\.\\.\\.[0-9]+)$", names[-1])
  if (length(names) > 1 && all(unnamed)) {
    below <- vapply(columns[-1], function(x) is_text(x) && !all(is_blank(utils::head(x, 5))), NA)
    if (mean(below) > 0.5) fail_title_row(names[1])
  }
  if (length(names) > 1 || !is_text(columns[[1]]) || frame$size < 2) {
    return(invisible())
  }
  lines <- clean_labels(utils::head(columns[[1]], 50))
  lines <- lines[!is.na(lines)]
  for (separator in c(";", "\t", "|", ",")) {
    fields <- lengths(strsplit(lines, separator, fixed = TRUE))
    if (length(fields) > 0 && stats::median(fields) > 2) {
      fail("separator", c(
        "The data have one column, whose values hold several fields: {some(lines, 1)}.",
        i = "Read the file with {.code sep = {deparse(separator)}}, skipping any title row."
      ))
    }
  }
}

# A row of units, or a header's second line, has an answer of its own in every column.
warn_about_second_header <- function(data) {
  if (length(data$columns) < 3 || !all(data$is_factor) || data$size < 8) {
    return(invisible())
  }
  for (j in seq_along(data$columns)) {
    first <- levels(data$columns[[j]])[.subset(data$columns[[j]], 1)]
    count <- data$counts[[j]][match(first, data$levels[[j]])]
    if (!isTRUE(count == (data$weights[1] %||% 1)) || length(data$levels[[j]]) > data$size / 2) {
      return(invisible())
    }
  }
  warn("second_header", c(
    "The first row shares no answer with any other row.",
    i = "If it holds units or a second line of the header, remove it."
  ))
}

fail_title_row <- function(title) {
  fail("title_row", c(
    "A title row, {.val {title}}, seems to have been read as the header.",
    i = "Read the file again with {.code skip = 1}, or as many lines as stand above the header."
  ))
}

# One message for all that was left out. `reasons` is a named list of labels.
inform_left_out <- function(reasons) {
  reasons <- reasons[lengths(reasons) > 0]
  if (length(reasons) > 0) {
    parts <- paste0(names(reasons), " ", vapply(reasons, some, ""), collapse = "; ")
    inform("left_out", "Left out: {parts}.")
  }
}
