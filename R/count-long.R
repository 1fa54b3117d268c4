# A two-way table from a long one, whose columns are the row, the column and perhaps a count or a
# weight.

# A new_crossing() of weighted_rows(), or NULL if they are not a long table. `weighs_lines` in it
# says whether their weights were those of the lines, rather than of the table's rows.
long_counts <- function(rows, route) {
  source <- long_source(rows, route)
  if (is.null(source)) {
    return(NULL)
  }
  log <- rows$log
  if (is.null(log$columns)) name_columns(log, source$names)
  cells <- if (!is.null(rows$places)) {
    new_cells(as.list(rows$x), line_sums(rows$weights))
  } else if (source$route == "push") {
    pushed_cells(source)
  } else if (!identical(nrow(rows$x), 0L)) {
    streamed_cells(source)
  }
  if (NROW(cells) == 0) fail("no_data", "{.arg X} has no rows.")
  sides <- stats::setNames(unclass(cells)[1:2], source$names[1:2])
  sides <- lapply(read_categories(sides, log, weights = as.double(cells$count)), crossed_side)
  has_third <- length(source$names) == 3
  if (has_third && !source$weighted && !is_text(cells[[2]])) {
    check_long_numbers(cells, sides, source)
  }
  names <- vapply(source$names, some, "")
  adding <- if (has_third && (!source$weighted || !is.null(log$weight_column))) names[3]
  people <- if (has_third) long_people(cells, sides, rows, source)
  c(new_crossing(
    crossed_sums(sides, cells$count), "long_table",
    paste0(names[1], " by ", names[2], if (!is.null(adding)) paste(", adding up", adding)), log,
    people
  ), list(weighs_lines = source$weighted))
}

# The lazy source of a long table, with any weights of its lines as the third column. It says
# whether it is `weighted` in that way.
long_source <- function(rows, route) {
  X <- rows$x
  column <- rows$log$weight_column
  if (is_lazy(X)) {
    source <- open_lazy(X, route)
    weight <- source$names[check_selection(column, source$names, arg = "row.w")]
    source$names <- c(setdiff(source$names, weight), weight)
    if (!length(source$names) %in% c(if (is.null(column)) 2, 3)) {
      fail_not_long("This one has {counted(length(source$names), 'column')}.")
    }
    return(`$<-`(source, "weighted", !is.null(column)))
  }
  weighted <- length(X) == 2 && !is.null(rows$weights) && NROW(rows$weights) == NROW(X)
  if (!looks_long(X) || (!weighted && length(c(column, rows$places)) > 0)) {
    return(NULL)
  }
  # A misread file looks long too, and is refused as what it is.
  if (nrow(X) > 0) read_frame(X, rows$log$as.is, cases = FALSE)
  if (weighted) {
    weights <- stats::setNames(list(people_weights(rows)), column %||% "row.w")
    X <- new_data_frame(c(as.list(X), weights), nrow(X))
  }
  `$<-`(open_lazy(X, route), "weighted", weighted)
}

# The table of the sums of `x`, sparse if it is large.
crossed_sums <- function(sides, x) {
  sums <- Matrix::sparseMatrix(
    as.integer(sides[[1]]), as.integer(sides[[2]]),
    x = x, dims = vapply(sides, nlevels, 0L, USE.NAMES = FALSE),
    dimnames = lapply(unname(sides), levels)
  )
  if (prod(dim(sums)) <= 1e6) as.matrix(sums) else sums
}

# A new_people() if the third column holds sampling weights. With one line for each cell it holds
# the table itself, whatever its numbers are.
long_people <- function(cells, sides, rows, source) {
  log <- rows$log
  if (log$weight.type == "auto" && max(cells$lines) <= 1) {
    return(NULL)
  }
  if (!source$weighted) {
    log$weight_column <- source$names[3]
    log$weight_arg <- column_code("X", source$names[3])
  }
  total <- sum(cells$count)
  type <- read_weight_type(log, sum(cells$fractions) == 0, total / sum(cells$lines))
  if (type == "frequency") {
    return(NULL)
  }
  weighting <- new_weighting(type, total, sum(cells$lines))
  sums <- lapply(cells[c("lines", "squares")], crossed_sums, sides = sides)
  if (is.null(rows$places)) {
    return(new_people(weighting, sums$lines, sums$squares))
  }
  weighting$design <- kept_design(log$design, rows$places)
  new_people(weighting, sums$lines, sums$squares, sides, rows$weights)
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

# The two `sides` of each cell, and its `sums`; see line_sums().
new_cells <- function(sides, sums) {
  new_data_frame(c(stats::setNames(sides, c("row", "column")), sums), length(sums[[1]]))
}

# What lines with these `counts` add to their cell: the counts and their squares, and the number of
# lines that are above 0, above 1, and not whole.
line_sums <- function(counts) {
  list(
    count = counts, squares = pmin(counts, 1e100)^2, lines = +(counts > 0),
    above_one = +(counts > 1), fractions = +(counts != floor(counts))
  )
}

streamed_cells <- function(source) {
  parts <- fold_batches(source, source$names, function(parts, batch) {
    batch <- batch[source$names]
    counts <- rep(1, nrow(batch))
    if (length(batch) == 3) counts <- plain_numbers(check_long_counts(batch[[3]], source))
    if (!isTRUE(all(counts >= 0 & counts <= 1e300))) fail_long_counts(source)
    # The levels of plain Arrow strings have no order of their own.
    sides <- lapply(batch[1:2], function(x) if (is_plain_text(x)) as.character(x) else x)
    sums <- if (length(batch) == 3) line_sums(counts) else list(count = counts)
    parts <- c(parts, list(summed_cells(list(new_cells(sides, sums)))))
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
  names <- names(parts[[1]])[-(1:2)]
  sums <- rowsum(do.call(cbind, lapply(names, function(name) as.double(column(name)))), pair)
  new_cells(take_rows(sides, first), matrix_columns(with_names(sums, NULL, names)))
}

pushed_cells <- function(source) {
  types <- source$prototype[source$names]
  if (length(source$names) == 3) check_long_counts(types[[3]], source)
  texts <- column_texts(source, source$names[1:2])
  count <- if (length(source$names) == 3) column_values(source, source$names[3]) else "1"
  # An engine may stop at a square that is too large or too small for a double.
  square <- sql_when(paste(count, "BETWEEN 1e-100 AND 1e100"), paste(count, "*", count), "0")
  sums <- c(
    invalid = paste("COUNT(*) -", count_where(paste(count, ">= 0 AND", count, "<= 1e300"))),
    count = paste0("SUM(", count, ")"), squares = paste0("SUM(", square, ")"),
    lines = count_where(paste(count, "> 0")), above_one = count_where(paste(count, "> 1")),
    fractions = count_where(paste0(count, " <> FLOOR(", count, ")"))
  )
  if (length(source$names) == 2) sums <- sums[1:2]
  found <- fetch_query(source, select_sql(
    c(texts, sql_double(source$con, unname(sums))),
    alias_names(source, "out", seq_len(2 + length(sums))), source$from, "GROUP BY", toString(texts)
  ))
  sums <- stats::setNames(lapply(found[-(1:2)], plain_numbers), names(sums))
  if (any(sums$invalid > 0)) fail_long_counts(source)
  sides <- Map(typed_values, lapply(found[1:2], function(x) as_utf8(as.character(x))), types[1:2])
  new_cells(sides, sums[-1])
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
