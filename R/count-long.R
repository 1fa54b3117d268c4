# A two-way table from a long one, whose columns are the row, the column and perhaps a count.

# A table that was made from the input: its `counts`, the `kind` of note and the `reading` that say
# how, and for ticks a function that gives the design `effect` of some of its columns. `log` is that
# of the reading so far.
new_crossing <- function(counts, kind, reading, log, effect = NULL) {
  note(log, kind, reading, NA)
  list(counts = counts, notes = log$notes, effect = effect)
}

# A column as the rows or columns of a table, the missing ones last.
crossed_side <- function(x) {
  labels <- c(levels(x), if (anyNA(x)) "NA")
  new_factor(replace(as.integer(x), is.na(x), length(labels)), unique_labels(labels))
}

# A new_crossing(), or NULL if `X` is not a long table.
long_counts <- function(X, as.is, route) {
  if (!is_lazy(X) && !looks_long(X)) {
    return(NULL)
  }
  source <- open_lazy(X, route)
  if (!length(source$names) %in% 2:3) {
    fail_not_long("This one has {counted(length(source$names), 'column')}.")
  }
  cells <- if (source$route == "push") {
    pushed_cells(source)
  } else if (is_lazy(X) || nrow(X) > 0) {
    streamed_cells(source)
  }
  if (NROW(cells) == 0) fail("no_data", "{.arg X} has no rows.")
  log <- name_columns(new_log(as.is), source$names)
  sides <- stats::setNames(unclass(cells)[1:2], source$names[1:2])
  sides <- lapply(read_categories(sides, log, weights = as.double(cells[[3]])), crossed_side)
  if (length(source$names) == 3 && !is_text(cells[[2]])) check_long_numbers(cells, sides, source)
  counts <- Matrix::sparseMatrix(
    as.integer(sides[[1]]), as.integer(sides[[2]]),
    x = cells[[3]], dims = vapply(sides, nlevels, 0L, USE.NAMES = FALSE),
    dimnames = lapply(unname(sides), levels)
  )
  names <- vapply(source$names, some, "")
  new_crossing(
    if (prod(dim(counts)) <= 1e6) as.matrix(counts) else counts, "long_table",
    paste0(names[1], " by ", names[2], if (length(names) == 3) paste(", adding up", names[3])), log
  )
}

# No wide table has categories in its first two columns and at most one more.
looks_long <- function(X) {
  is_side <- function(x) is_text(x) || (is_labelled(x) && is_categorical(x))
  is.data.frame(X) && length(X) %in% 2:3 && all(by_type(X, is.atomic)) && is_side(X[[1]]) &&
    (is_side(X[[2]]) || (is.logical(X[[2]]) && (length(X) == 2 || !is_tick_column(X[[3]]))))
}

# A lazy table may name its columns by codes. But the same three columns can be labels with two
# counts, or groups with two tick boxes, as they would be in memory.
check_long_numbers <- function(cells, sides, source) {
  if (!anyDuplicated(sides[[1]])) {
    fail_not_long("Column {.val {source$names[1]}} has another value in every row.")
  }
  if (is_tick_column(cells[[2]]) && sum(cells$above_one) == 0) {
    fail_not_long("Columns {some(source$names[2:3])} may be tick boxes.")
  }
}

fail_not_long <- function(reason, .envir = parent.frame()) {
  fail("input_type", c(
    "{.fn CA} reads a lazy table as a long one: row, column and, optionally, count.",
    x = reason,
    i = "Choose these with {.fn dplyr::select}. Read a wide table, or groups beside their ticks,
         with {.fn dplyr::collect}."
  ), .envir = .envir)
}

# The two `sides` of each cell, and its `sums`: its count, and how many of its lines are above 1.
new_cells <- function(sides, sums) {
  cells <- stats::setNames(c(sides, sums), c("row", "column", "count", "above_one"))
  new_data_frame(cells, length(sums[[1]]))
}

streamed_cells <- function(source) {
  parts <- fold_batches(source, source$names, function(parts, batch) {
    counts <- rep(1, nrow(batch))
    if (length(batch) == 3) counts <- plain_numbers(check_long_counts(batch[[3]], source))
    if (!isTRUE(all(counts >= 0 & counts <= 1e300))) fail_long_counts(source)
    # The levels of plain Arrow strings have no order of their own.
    sides <- lapply(batch[1:2], function(x) if (is_plain_text(x)) as.character(x) else x)
    parts <- c(parts, list(summed_cells(list(c(unname(sides), list(counts, +(counts > 1)))))))
    sizes <- vapply(parts, nrow, 0L)
    if (sum(sizes) > 2 * sizes[1]) list(summed_cells(parts)) else parts
  })
  if (length(parts) > 0) summed_cells(parts)
}

# One line for each pair of row and column that these `parts` have.
summed_cells <- function(parts) {
  column <- function(j) {
    values <- lapply(parts, `[[`, j)
    if (length(values) == 1) values[[1]] else do.call(c, values)
  }
  sides <- lapply(1:2, column)
  codes <- vapply(sides, function(x) as.double(as_categories(x, TRUE)), numeric(length(sides[[1]])))
  codes <- matrix(replace(codes, is.na(codes), 0), ncol = 2)
  pair <- core_distinct_points(codes, NULL, runtime())$group
  first <- match(seq_len(max(pair)), pair)
  sums <- lapply(3:4, function(j) c(rowsum(as.double(column(j)), pair)))
  new_cells(take_rows(sides, first), sums)
}

pushed_cells <- function(source) {
  if (length(source$names) == 3) check_long_counts(source$prototype[[3]], source)
  texts <- column_texts(source, source$names[1:2])
  count <- if (length(source$names) == 3) column_values(source, source$names[3]) else "1"
  sums <- sql_double(source$con, c(
    paste0("SUM(", count, ")"), paste(
      "COUNT(*) -", count_where(paste(count, ">= 0 AND", count, "<= 1e300"))
    ), count_where(paste(count, "> 1"))
  ))
  found <- fetch_query(source, select_sql(
    c(texts, sums), alias_names(source, "out", 1:5), source$from, "GROUP BY", toString(texts)
  ))
  if (any(found[[4]] > 0)) fail_long_counts(source)
  sides <- Map(
    typed_values, lapply(found[1:2], function(x) as_utf8(as.character(x))), source$prototype[1:2]
  )
  new_cells(sides, lapply(found[c(3, 5)], plain_numbers))
}

check_long_counts <- function(x, source) {
  if (is_text(x) || is_time(x)) {
    fail("not_numeric", c(
      "Column {.val {source$names[3]}} must hold the counts of a long table, but is not numeric.",
      i = "Convert it to numbers. To analyse three questions together, use {.fn MCA}."
    ))
  }
  x
}

fail_long_counts <- function(source) {
  fail("invalid_count", c(
    "Column {.val {source$names[3]}} has a count that is missing, negative or infinite.",
    i = "If an empty cell means none, replace NA with 0."
  ))
}
