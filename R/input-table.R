# A two-way table of counts, dense or sparse, from whatever holds it.

is_sparse <- function(x) inherits(x, "sparseMatrix")

row_sums <- function(x) unname(if (is_sparse(x)) Matrix::rowSums(x) else rowSums(x))

column_sums <- function(x, weights = NULL) {
  if (!is.null(weights)) {
    return(as.vector(weights %*% x))
  }
  unname(if (is_sparse(x)) Matrix::colSums(x) else colSums(x))
}

sub_table <- function(x, rows = seq_len(nrow(x)), columns = seq_len(ncol(x))) {
  whole <- identical(rows, seq_len(nrow(x))) && identical(columns, seq_len(ncol(x)))
  if (whole) x else x[rows, columns, drop = FALSE]
}

# A double matrix or a dgCMatrix with usable names, from a matrix or a table.
as_count_matrix <- function(x, arg = "X") {
  if (inherits(x, "ftable") || inherits(x, "denseMatrix")) x <- as.matrix(x)
  if (length(dim(x)) != 2 || !(is_sparse(x) || is.numeric(x) || is.logical(x))) {
    fail("input_type", c(
      "{.arg {arg}} must be a two-way table, a matrix or a data frame of counts.",
      i = if (length(dim(x)) > 2) "Flatten it with {.fn ftable}, or analyse it with {.fn MCA}."
    ))
  }
  if (any(dim(x) == 0)) fail("no_data", "{.arg {arg}} has no rows or no columns.")
  names <- list(usable_names(rownames(x), nrow(x)), usable_names(colnames(x), ncol(x), "V"))
  if (is_sparse(x)) {
    loadNamespace("Matrix")
    x <- Reduce(methods::as, c("CsparseMatrix", "generalMatrix", "dMatrix"), x)
    dimnames(x) <- names
    return(x)
  }
  attributes(x) <- list(dim = dim(x), dimnames = names)
  storage.mode(x) <- "double"
  x
}

# The columns of counts as one matrix, with their `position` among all the input's `names`, and
# the columns in `quanti.sup` and `quali.sup` as `variables`.
split_table <- function(X, quanti.sup = NULL, quali.sup = NULL) {
  framed <- is.data.frame(X) || (is.matrix(X) && is.character(X))
  if (framed) {
    frame <- as_frame(X)
    check_reading(frame)
  } else {
    X <- as_count_matrix(X)
  }
  names <- if (framed) names(frame$columns) else colnames(X)
  numbers <- check_selection(quanti.sup, names)
  categories <- check_selection(quali.sup, names)
  apart <- sort(union(numbers, categories))
  position <- setdiff(seq_along(names), apart)
  if (framed) {
    frame <- find_row_labels(frame, apart, fewest = 2)
    position <- setdiff(position, c(frame$label_column, serial_column(frame, position)))
    stray <- position[vapply(frame$columns[position], is_stray_label, NA)]
    report_identifiers(names[stray], TRUE, FALSE)
    position <- setdiff(position, stray)
    counts <- frame_counts(frame, position)
    variables <- frame$columns[apart]
  } else {
    counts <- sub_table(X, columns = position)
    variables <- lapply(stats::setNames(apart, names[apart]), function(j) unname(X[, j]))
  }
  list(
    counts = counts, position = position, names = names, variables = variables, apart = apart,
    quanti.sup = numbers, quali.sup = categories,
    label_column = if (framed) names[frame$label_column]
  )
}

frame_counts <- function(frame, position) {
  advice <- c(
    i = "List it in {.arg quali.sup}. For raw answers, use {.fn table} first or {.fn MCA}."
  )
  columns <- lapply(position, function(j) {
    as_numbers(frame$columns[[j]], names(frame$columns)[j], row_labels(frame), advice)
  })
  counts <- as.double(flatten(columns))
  dim(counts) <- c(frame$size, length(position))
  dimnames(counts) <- list(row_labels(frame), names(frame$columns)[position])
  counts
}

# A first column that numbers the rows is left out if its name says so too.
serial_column <- function(frame, position) {
  x <- frame$columns[[1]]
  name <- names(frame$columns)[1]
  if (!1 %in% position || !is_serial_number(x, name, first = TRUE)) {
    return(NULL)
  }
  named <- is_identifier_name(name) && (name != "X" || isTRUE(all(diff(x) > 0)))
  if (named || (length(x) > 7 && isTRUE(all(diff(x) == 1)))) report_identifiers(name, named, FALSE)
  if (named) 1L
}

check_counts <- function(x) {
  cells <- if (is_sparse(x)) x@x else x
  if (length(cells) == 0 || (is.finite(sum(cells)) && min(cells) >= 0)) {
    return(x)
  }
  invalid <- which(!is.finite(cells) | cells < 0)
  if (length(invalid) == 0) fail("invalid_count", "The counts are too large to add up.")
  first <- invalid[1]
  at <- arrayInd(first, dim(x))
  if (is_sparse(x)) at <- c(x@i[first] + 1, findInterval(first - 1, x@p))
  fail("invalid_count", c(
    "The count in row {.val {rownames(x)[at[1]]}}, column {.val {colnames(x)[at[2]]}} is
     {cells[first]}.",
    i = "Counts must be finite and not negative; {length(invalid)} cell{?s} {?is/are} not.",
    i = if (is.na(cells[first])) "If an empty cell means none, replace NA with 0."
  ))
}

# The rows and columns that hold counts, among those given, and what was `left_out`.
occupied_lines <- function(counts, rows, columns) {
  left_out <- list()
  leave <- function(reason, out_rows, out_columns) {
    left_out[[paste(reason, "row")]] <<- c(left_out[[paste(reason, "row")]], rownames(x)[out_rows])
    left_out[[paste(reason, "column")]] <<-
      c(left_out[[paste(reason, "column")]], colnames(x)[out_columns])
    if (length(out_rows) > 0) rows <<- rows[-out_rows]
    if (length(out_columns) > 0) columns <<- columns[-out_columns]
    if (length(c(out_rows, out_columns)) > 0) x <<- sub_table(counts, rows, columns)
    length(c(out_rows, out_columns)) > 0
  }
  x <- sub_table(counts, rows, columns)
  if (!is_sparse(x) && anyNA(x)) {
    leave("empty", which(rowSums(!is.na(x)) == 0), which(colSums(!is.na(x)) == 0))
  }
  check_counts(x)
  across <- row_sums(x)
  down <- column_sums(x)
  totals <- list(total_line(x, TRUE, across, down), total_line(x, FALSE, down, across))
  changed <- leave("total", totals[[1]], totals[[2]])
  if (changed) {
    across <- row_sums(x)
    down <- column_sums(x)
  }
  leave("empty", which(across == 0), which(down == 0))
  list(
    counts = x, rows = rows, columns = columns, left_out = left_out,
    row_totals = across[across > 0], column_totals = down[down > 0]
  )
}

# Everything CA() needs: the active `counts` with their `row_totals`, weighted `column_totals` and
# `weights`; `extra_rows` and `extra_columns`; and where these lie in the input.
encode_table <- function(X, row.sup = NULL, col.sup = NULL, quanti.sup = NULL, quali.sup = NULL,
                         row.w = NULL) {
  input <- split_table(X, quanti.sup, quali.sup)
  all <- input$counts
  col.sup <- check_selection(col.sup, input$names)
  check_one_role(c(list(col.sup = col.sup), input[c("quanti.sup", "quali.sup")]), input$names)
  extra_columns <- which(input$position %in% col.sup)
  extra_rows <- check_selection(row.sup, rownames(all), "row")
  weights <- check_weights(row.w, nrow(all), extra_rows, rownames(all))
  if (!is.null(weights)) extra_rows <- which(weights == 0)

  table <- occupied_lines(
    all, setdiff(seq_len(nrow(all)), extra_rows), setdiff(seq_len(ncol(all)), extra_columns)
  )
  if (min(dim(table$counts)) < 2) {
    fail("no_data", "A table needs two active rows and two active columns that are not empty.")
  }
  table$weights <- weights[table$rows]
  if (!is.null(weights)) table$column_totals <- column_sums(table$counts, table$weights)
  check_weight_range(table$row_totals * (table$weights %||% 1), sum(table$column_totals), "X")
  check_weight_range(table$column_totals, sum(table$column_totals), "X")
  rows <- extra_lines(all, extra_rows, table$columns, by_row = TRUE)
  columns <- extra_lines(all, extra_columns, table$rows, by_row = FALSE)
  inform_left_out(c(table$left_out, list(
    `empty supplementary row` = rows$empty, `empty supplementary column` = columns$empty
  )))
  c(table, list(input = input, extra_rows = rows, extra_columns = columns))
}

extra_lines <- function(all, lines, active, by_row) {
  if (length(lines) == 0) {
    return(NULL)
  }
  take <- function(lines) {
    if (by_row) sub_table(all, lines, active) else sub_table(all, active, lines)
  }
  sums <- if (by_row) row_sums else column_sums
  counts <- take(lines)
  empty <- if (is_sparse(counts)) logical(length(lines)) else sums(!is.na(counts)) == 0
  empty[!empty] <- sums(check_counts(take(lines[!empty]))) == 0
  list(
    counts = take(lines[!empty]), lines = lines[!empty],
    empty = dimnames(counts)[[2 - by_row]][empty]
  )
}

# New rows on the `columns` of a fit, matched by name.
encode_new_table <- function(newdata, columns, label_column = NULL) {
  if (is.data.frame(newdata)) {
    frame <- new_frame(newdata, columns, label_column)
    return(check_counts(frame_counts(frame, match(columns, names(frame$columns)))))
  }
  if (is.atomic(newdata) && length(newdata) > 0 && length(dim(newdata)) < 2) {
    newdata <- matrix(as.vector(newdata), 1, dimnames = list(NULL, names(newdata)))
  }
  unnamed <- is.null(colnames(newdata))
  counts <- as_count_matrix(newdata, "newdata")
  if (unnamed && ncol(counts) == length(columns)) colnames(counts) <- columns
  check_has_columns(colnames(counts), columns)
  check_counts(sub_table(counts, columns = match(columns, colnames(counts))))
}
