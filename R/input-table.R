# A two-way table of counts, dense or sparse, from whatever holds it.

# A double matrix or a dgCMatrix with usable names, from a matrix or a table.
as_count_matrix <- function(x, arg = "X", log = NULL) {
  if (inherits(x, "ftable") || inherits(x, "denseMatrix")) x <- as.matrix(x)
  if (length(dim(x)) != 2 || !(is_sparse(x) || is.numeric(x) || is.logical(x))) {
    fail("input_type", c(
      "{.arg {arg}} must be a two-way table, a matrix or a data frame of counts.",
      i = if (length(dim(x)) > 2) "Flatten it with {.fn ftable}, or analyse it with {.fn MCA}."
    ))
  }
  if (any(dim(x) == 0)) fail("no_data", "{.arg {arg}} has no rows or no columns.")
  names <- list(
    usable_names(rownames(x), nrow(x), "", log), usable_names(colnames(x), ncol(x), "V", log)
  )
  if (is_sparse(x)) {
    loadNamespace("Matrix")
    x <- Reduce(methods::as, c("CsparseMatrix", "generalMatrix", "dMatrix"), x)
    dimnames(x) <- names
    return(x)
  }
  wanted <- list(dim = dim(x), dimnames = names)
  if (!is.double(x)) x <- core_numbers(list(x), FALSE, runtime())$numbers[[1]]
  if (identical(attributes(x), wanted)) x else `attributes<-`(x, wanted)
}

# The columns of counts as one matrix, with their `position` among all the input's `names`; the
# columns in `quanti.sup` and `quali.sup` as `variables`; and `row.w`, which may name a column.
# Those in `col.sup` are counts, whatever they look like.
split_table <- function(X, as.is, quanti.sup = NULL, quali.sup = NULL, col.sup = NULL, row.w = NULL,
                        arg = "X") {
  framed <- is.data.frame(X) || (is.matrix(X) && (is.character(X) || has_doubtful_column(X)))
  if (framed) {
    source <- read_frame(X, as.is, row.w, arg, cases = FALSE)
  } else {
    log <- new_log(as.is)
    margins <- if (inherits(X, "ftable") && !log$as.is) flat_margins(X)
    named_rows <- !is.null(rownames(X))
    X <- as_count_matrix(X, arg, log)
    log$size <- nrow(X)
    source <- list(
      names = colnames(X), log = name_columns(log, colnames(X)),
      weight_column = if (is_name(row.w)) check_selection(row.w, colnames(X))
    )
  }
  names <- source$log$columns
  roles <- list(
    col.sup = check_selection(col.sup, names), quanti.sup = check_selection(quanti.sup, names),
    quali.sup = check_selection(quali.sup, names)
  )
  check_one_role(roles, names)
  apart <- which(seq_along(names) %in% c(roles$quanti.sup, roles$quali.sup))
  plan <- new_plan(
    source, "counts", NULL, roles$quanti.sup, roles$quali.sup,
    keep = roles$col.sup, arg = arg
  )
  if (framed) plan <- decide_and_note(profile_frame(source), plan, source$log, counts_guesses)
  position <- which(plan$role == "active")
  table <- c(roles, list(
    names = names, apart = apart, log = source$log, plan = plan, position = position,
    given = without(seq_along(names), c(apart, source$weight_column, roles$col.sup))
  ))
  if (!framed) {
    column <- function(j) unname(X[, j])
    return(c(table, list(
      counts = sub_table(X, columns = position), margins = margins,
      variables = lapply(stats::setNames(apart, names[apart]), column),
      row.w = if (is_name(row.w)) column(source$weight_column) else row.w,
      row_names = if (named_rows) rownames(X)
    )))
  }
  source$row_names <- plan$row_names %||% source$row_names
  c(table, list(
    counts = frame_counts(source, position, arg), variables = source$columns[apart],
    row.w = source$row.w, label_column = names[plan$role == "labels"], row_names = source$row_names
  ))
}

# The guesses that pick the columns of counts out of a frame. Those about the table come after.
counts_guesses <- c(
  "row_labels", "constant_text", "text_identifiers", "years", "serial_numbers", "coded_answers"
)

# Whether a numeric matrix has a column that would be questioned in a data frame.
has_doubtful_column <- function(x) {
  names <- colnames(x)
  if (is.null(names) || !is.numeric(x) || inherits(x, c("table", "ftable")) || nrow(x) < 2) {
    return(FALSE)
  }
  first <- x[, 1]
  steps <- diff(first[!is.na(first)])
  any(is_serial_name(names) | is_year_name(names)) || all(steps > 0) || all(steps < 0)
}

# The `rows` and `columns` of a flat table that belong to margins of the many-way one.
flat_margins <- function(x) {
  cases <- table_cases(as.table(x), "X", FALSE)
  totals <- total_levels(cases$columns, cases$weights)
  lapply(attributes(x)[c("row.vars", "col.vars")], function(levels) {
    lines <- expand.grid(rev(levels), stringsAsFactors = FALSE)
    which(Reduce(`|`, Map(`%in%`, lines, totals[make.names(names(lines))]), FALSE))
  })
}

frame_counts <- function(frame, position, arg) {
  columns <- read_numbers(
    frame$columns[position], row_labels(frame), number_advice("counts"), arg = arg
  )
  counts <- as.double(flatten(columns))
  dim(counts) <- c(frame$size, length(position))
  dimnames(counts) <- list(row_labels(frame), names(frame$columns)[position])
  counts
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

# The active `counts` of a split_table() `input`, without its empty and total lines: the `rows` and
# `columns` that they take, and their totals.
occupied_lines <- function(input, extra_rows = integer(), extra_columns = integer()) {
  all <- input$counts
  log <- input$log
  rows <- without(seq_len(nrow(all)), extra_rows)
  columns <- without(seq_len(ncol(all)), extra_columns)
  x <- sub_table(all, rows, columns)
  leave <- function(out_rows, out_columns, reason = NULL) {
    if (length(c(out_rows, out_columns)) == 0) {
      return(FALSE)
    }
    if (!is.null(reason)) {
      note(log, paste0(reason, "_row"), rownames(all)[out_rows], out_rows)
      note(log, paste0(reason, "_column"), colnames(all)[out_columns])
    }
    rows <<- without(rows, out_rows)
    columns <<- without(columns, out_columns)
    x <<- sub_table(all, rows, columns)
    TRUE
  }
  margins <- input$margins
  leave(rows[rows %in% margins[[1]]], columns[input$position[columns] %in% margins[[2]]], "total")
  sums <- core_margins(x, runtime())
  if (!sums$valid || !is.finite(sum(sums$rows))) {
    if (!log$as.is && !is_sparse(x)) {
      leave(rows[rowSums(!is.na(x)) == 0], columns[colSums(!is.na(x)) == 0], "empty")
    }
    sums <- core_margins(check_counts(x), runtime())
  }
  profile <- profile_table(
    all, input$position, list(active = rows, extra = extra_rows, sums = sums$rows),
    list(active = columns, extra = extra_columns, sums = sums$columns)
  )
  plan <- decide_and_note(profile, input$plan, log)
  total_columns <- which(plan$role[input$position] == "total")
  if (leave(plan$rows, total_columns)) sums <- core_margins(x, runtime())
  across <- sums$rows
  down <- sums$columns
  leave(rows[across == 0], columns[down == 0], "empty")
  list(
    counts = x, rows = rows, columns = columns, row_totals = across[across > 0],
    column_totals = down[down > 0]
  )
}

# The counts of a table that has no other roles, with their `log`; see occupied_lines().
count_table <- function(x, as.is, arg) {
  input <- split_table(x, as.is, arg = arg)
  table <- occupied_lines(input)
  announce(input$log)
  if (any(dim(table$counts) == 0)) fail("no_data", "{.arg {arg}} has no counts.")
  c(table, list(log = input$log))
}

# Everything CA() needs: the active `counts` with their `row_totals`, weighted `column_totals` and
# `weights`; `extra_rows` and `extra_columns`; and where these lie in the input.
encode_table <- function(X, row.sup = NULL, col.sup = NULL, quanti.sup = NULL, quali.sup = NULL,
                         row.w = NULL, as.is = FALSE) {
  input <- split_table(X, as.is, quanti.sup, quali.sup, col.sup, row.w)
  all <- input$counts
  extra_columns <- which(input$position %in% input$col.sup)
  extra_rows <- check_selection(row.sup, rownames(all), "row")
  input$row.w <- by_row_name(input$row.w, input$row_names, extra_rows)
  # A row that will be left out needs no weight.
  check <- function(unused) {
    check_weights(input$row.w, nrow(all), extra_rows, rownames(all), unused = unused)
  }
  lacking <- if (length(input$row.w) == nrow(all)) which(is.na(input$row.w))
  weights <- check(lacking)
  weightless <- without(which(weights == 0), lacking)

  if (length(weightless) > 0) extra_rows <- sort(union(extra_rows, weightless))
  table <- occupied_lines(input, extra_rows, extra_columns)
  if (any(lacking %in% table$rows)) check(setdiff(lacking, table$rows))
  if (min(dim(table$counts)) < 2) {
    fail("no_data", "A table needs two active rows and two active columns that are not empty.")
  }
  table$weights <- weights[table$rows]
  if (!is.null(weights)) table$column_totals <- column_sums(table$counts, table$weights)
  check_weight_range(table$row_totals * (table$weights %||% 1), sum(table$column_totals), "X")
  check_weight_range(table$column_totals, sum(table$column_totals), "X")
  rows <- extra_lines(all, extra_rows, table$columns, by_row = TRUE)
  columns <- extra_lines(all, extra_columns, table$rows, by_row = FALSE)
  note(input$log, "empty_row", rownames(all)[rows$empty], rows$empty)
  note(input$log, "empty_column", colnames(all)[columns$empty])
  announce(input$log)
  kept <- in_order(table$rows, rows$lines)
  c(table, list(
    input = input, extra_rows = rows, extra_columns = columns, log = input$log,
    input_rows = if (length(kept) < nrow(all)) kept, given_categories = given_counts(input, table)
  ))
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
  list(counts = take(lines[!empty]), lines = lines[!empty], empty = lines[empty])
}

# New rows on the `columns` of a fit, matched by name.
encode_new_table <- function(newdata, columns, label_column = NULL) {
  if (is.data.frame(newdata)) {
    frame <- new_frame(newdata, columns, label_column)
    return(check_counts(frame_counts(frame, match(columns, names(frame$columns)), "newdata")))
  }
  lists_occurring <- is_sparse(newdata) || is.table(newdata)
  if (is.atomic(newdata) && length(newdata) > 0 && length(dim(newdata)) < 2) {
    newdata <- matrix(as.vector(newdata), 1, dimnames = list(NULL, names(newdata)))
  }
  unnamed <- is.null(colnames(newdata))
  counts <- as_count_matrix(newdata, "newdata")
  if (unnamed && ncol(counts) == length(columns)) colnames(counts) <- columns
  absent <- setdiff(columns, colnames(counts))
  # A sparse matrix and a table list only what occurs, such as the words of a new text.
  if (lists_occurring && length(absent) > 0 && length(absent) < length(columns)) {
    zeros <- if (is_sparse(counts)) Matrix::Matrix else matrix
    counts <- cbind(counts, zeros(0, nrow(counts), length(absent), dimnames = list(NULL, absent)))
  }
  check_has_columns(colnames(counts), columns)
  check_counts(sub_table(counts, columns = match(columns, colnames(counts))))
}
