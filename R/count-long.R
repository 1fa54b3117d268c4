# A two-way table from a long one, whose columns are the row, the column and perhaps a count.

# Gives the `counts` and a description of their `reading`, or NULL if `X` is not a long table.
long_counts <- function(X, as.is, route) {
  if (!is_lazy(X) && !looks_long(X)) {
    return(NULL)
  }
  source <- open_lazy(X, route)
  if (!length(source$names) %in% 2:3) {
    fail("input_type", c(
      "{.fn CA} reads a lazy table as a long one: row, column and, optionally, count.",
      x = "This one has {counted(length(source$names), 'column')}.",
      i = "Choose them with {.fn dplyr::select}, or read a wide table with {.fn dplyr::collect}."
    ))
  }
  cells <- if (source$route == "push") pushed_cells(source) else streamed_cells(source)
  if (NROW(cells) == 0) fail("no_data", "{.arg X} has no rows.")
  sides <- lapply(cells[1:2], function(x) addNA(as_categories(x, as.is), ifany = TRUE))
  counts <- Matrix::sparseMatrix(
    as.integer(sides[[1]]), as.integer(sides[[2]]),
    x = cells[[3]], dims = vapply(sides, nlevels, 0L, USE.NAMES = FALSE),
    dimnames = lapply(unname(sides), function(x) replace(levels(x), is.na(levels(x)), "NA"))
  )
  names <- vapply(source$names, some, "")
  list(
    counts = if (prod(dim(counts)) <= 1e6) as.matrix(counts) else counts,
    reading = paste0(
      names[1], " by ", names[2], if (length(names) == 3) paste(", adding up", names[3])
    )
  )
}

# No wide table has text in its first two columns and at most one more.
looks_long <- function(X) {
  is.data.frame(X) && length(X) %in% 2:3 && is_text(X[[1]]) && is_text(X[[2]]) &&
    (length(X) == 2 || is.numeric(X[[3]]))
}

streamed_cells <- function(source) {
  parts <- fold_batches(source, source$names, function(parts, batch) {
    counts <- rep(1, nrow(batch))
    if (length(batch) == 3) counts <- as_numbers(batch[[3]], source$names[3])
    if (!isTRUE(all(counts >= 0))) fail_long_counts(source)
    # The levels of plain Arrow strings have no order of their own.
    sides <- lapply(batch[1:2], function(x) if (is_plain_text(x)) as.character(x) else x)
    parts <- c(parts, list(summed_cells(list(c(unname(sides), list(counts))))))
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
  cells <- c(take_rows(sides, first), list(c(rowsum(column(3), pair))))
  new_data_frame(stats::setNames(cells, c("row", "column", "count")), length(first))
}

pushed_cells <- function(source) {
  texts <- sql_text(source$con, source$columns[1:2])
  count <- if (length(source$names) == 3) sql_value(source$con, source$columns[[3]]) else "1"
  sums <- sql_double(source$con, c(
    paste0("SUM(", count, ")"), paste(
      "COUNT(*) -", count_where(paste(count, ">= 0 AND", count, "<= 1e300"))
    )
  ))
  found <- fetch_query(source, select_sql(
    c(texts, sums), alias_names(source, "out", 1:4), source$from, "GROUP BY", toString(texts)
  ))
  if (any(found[[4]] > 0)) fail_long_counts(source)
  sides <- Map(
    typed_values, lapply(found[1:2], function(x) as_utf8(as.character(x))), source$prototype[1:2]
  )
  new_data_frame(c(sides, list(count = plain_numbers(found[[3]]))), nrow(found))
}

fail_long_counts <- function(source) {
  fail("invalid_count", c(
    "Column {.val {source$names[3]}} has a count that is missing, negative or infinite.",
    i = "If an empty cell means none, replace NA with 0."
  ))
}
