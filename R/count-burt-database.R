# Counting in a database: a look at the first rows, then the margins, then the cross-tables. Each
# step bounds what the next may fetch, and the margins are the check on everything after them.

#' @rdname burt
#' @export
burt.tbl_sql <- function(X, row.w = NULL, columns = NULL, ...,
                         as.is = getOption("correspond.as.is", FALSE),
                         weight.type = c("auto", "frequency", "sampling")) {
  check_no_dots(...)
  from <- guard_database(lazy_table_sql(X))
  count_in_database(
    database_source(dbplyr::remote_con(X), from), row.w, columns, as.is, weight.type
  )
}

#' @rdname burt
#' @param table A string or a [DBI::Id()]: the table or view to count. A `SELECT` statement wrapped
#'   in [DBI::SQL()] is counted as it stands.
#' @export
burt.DBIConnection <- function(X, table, row.w = NULL, columns = NULL, ...,
                               as.is = getOption("correspond.as.is", FALSE),
                               weight.type = c("auto", "frequency", "sampling")) {
  check_no_dots(...)
  if (missing(table)) {
    fail("argument", "{.arg table} is needed: the table of the database to count.")
  }
  from <- named_table_sql(X, table)
  count_in_database(database_source(X, from), row.w, columns, as.is, weight.type)
}

count_in_database <- function(source, row.w, columns, as.is, weight.type) {
  if (!is.null(row.w) && !is.character(row.w)) {
    fail_argument("row.w", "the name of a column, for a table in a database", row.w)
  }
  chosen <- choose_columns(names(source$columns), row.w, columns)
  source$log <- new_log(as.is, names(source$columns))
  source$log$weight.type <- check_choice(weight.type, weight_types)
  source <- require_all_shards(source)
  if (length(chosen$weight) > 0) source <- weigh_source(source, chosen$weight)
  source$columns <- source$columns[chosen$counted]
  names <- names(source$columns)

  # With this many rows, whatever looks like an identifier has too many levels in any case.
  first <- check_distinct_values(source, 2 * most_table_columns)
  if (first$rows == 0) {
    return(empty_burt(names))
  }
  scans <- plan_margins(first$widths, if (first$rows < 2 * most_table_columns) first$rows else 1e6)
  margins <- fetch_margins(source, scans)
  blank <- empty_rows(source, margins)
  if (!is.null(blank)) {
    source$filters <- c(source$filters, blank$filter)
    margins <- fetch_margins(source, scans)
  }
  read_margins(margins, source$log)
  finish_burt(cross_in_database(source, margins), list(blank = blank$tally), source$log)
}

# Puts the distinct values through the encoder, for its refusals and its notes.
read_margins <- function(margins, log) {
  for (name in names(margins)) {
    values <- margins[[name]]$values
    if (!is_coded(values, log$as.is)) fail_uncountable(values, name)
    column <- stats::setNames(list(if (is.character(values)) unique(values) else values), name)
    frame <- list(columns = column, size = sum(margins[[name]]$sums[, 1]), log = log)
    if (frame$size > 0) read_columns(frame, 1, "categories", spared = 1, tallied = FALSE)
  }
}

weigh_source <- function(source, column) {
  name <- names(source$columns)[column]
  # SQLite knows no type for a computed column, and its driver then says logical.
  if (!is.numeric(source$prototype[[column]]) && !is.logical(source$prototype[[column]])) {
    fail("weights", "The weights in column {.val {name}} must be numbers.")
  }
  weight <- double_sql(source, source$columns[[column]])
  count_where <- function(...) paste0("COUNT(CASE WHEN ", ..., " THEN 1 ELSE NULL END)")
  counts <- fetch_numbers(source, c(
    "COUNT(*)", count_where(weight, " >= 0 AND ", weight, " <= 1e100"),
    count_where(weight, " <> ROUND(", weight, ")"), count_where(weight, " > 0"),
    paste0("MIN(CASE WHEN ", weight, " > 0 THEN ", weight, " ELSE NULL END)")
  ))
  if (counts[2] < counts[1]) {
    fail("weights", c(
      "Column {.val {name}} has no usable weight in {counted(counts[1] - counts[2], 'row')}.",
      i = "Weights must be present, finite and not negative."
    ))
  }
  squared <- needs_squares(source$log, counts[3] == 0, counts[5], counts[4])
  c(source, list(weight = weight, squared = squared, filters = paste(weight, "> 0")))
}

# One row of aggregates.
fetch_numbers <- function(source, aggregates, from = c(source$from, where_sql(source))) {
  aliases <- paste0(source$prefix, "out", seq_along(aggregates))
  result <- fetch_query(source, select_sql(double_sql(source, aggregates), aliases, from))
  numbers <- vapply(result, function(x) plain_numbers(x)[1], 0, USE.NAMES = FALSE)
  # ClickHouse gives NULL, or no row, for an aggregate of nothing.
  replace(numbers, is.na(numbers), 0)[seq_along(aggregates)]
}

# Refuses identifiers and oversized tables without fetching a value. Gives the number of `rows`
# looked at, and the `widths` of the columns there.
check_distinct_values <- function(source, most_rows = NULL) {
  aliases <- paste0(source$prefix, "in", seq_along(source$columns))
  limit <- if (!is.null(most_rows)) paste("LIMIT", whole_sql(most_rows))
  rows <- select_sql(source$columns, aliases, source$from, where_sql(source), limit)
  aggregates <- c("COUNT(*)", paste0("COUNT(DISTINCT ", aliases, ")"))
  counts <- fetch_numbers(source, aggregates, paste0("(", rows, ") AS correspond_first"))
  widths <- stats::setNames(counts[-1], names(source$columns))
  is_identifier <- counts[1] >= 10 & widths >= 0.95 * counts[1] & length(widths) > 1
  for (name in names(widths)[(widths > most_codes | is_identifier) & !source$log$as.is]) {
    type <- source$prototype[[name]]
    discrete <- is_text(type) || inherits(type, c("integer", "integer64"))
    if (is_identifier[[name]] && (discrete || is_identifier_name(name))) {
      fail("identifier", c(
        "Column {.val {name}} looks like an identifier: nearly every row has its own value.",
        i = "Leave it out with {.fn dplyr::select}, or with the {.arg columns} of {.fn burt}."
      ))
    }
    if (!is_text(type) && !is.logical(type)) fail_uncountable(type, name)
  }
  check_table_size(widths)
  list(rows = counts[1], widths = pmax(widths, 1))
}

# Per column: its distinct `values`, also as `fetched` and as a `factor`; its `levels`; and their
# `sums` of rows, of weights and of squared weights.
fetch_margins <- function(source, scans) {
  margins <- vector("list", length(source$columns))
  for (scan in scans) {
    sets <- run_scan(source, scan, 2 * most_table_columns)
    if (is.null(sets)) {
      check_distinct_values(source)
      fail_changed("The number of levels")
    }
    margins[scan$sets] <- lapply(sets, function(set) {
      values <- read_values(source, set$values[[1]])
      factor <- as_categories(values, source$log$as.is)
      levels <- levels_in_use(factor, c(tabulate(factor, nlevels(factor)) > 0, anyNA(factor)))
      sums <- rowsum(cbind(set$rows, set$weight, set$squares), match(as.character(factor), levels))
      list(
        fetched = set$values[[1]], values = values, factor = factor, levels = levels, sums = sums
      )
    })
  }
  names(margins) <- names(source$columns)
  rows <- vapply(margins, function(margin) sum(margin$sums[, 1]), 0)
  if (any(rows != rows[1])) fail_changed("The number of rows")
  margins
}

# The `tally` of the wholly empty rows and the `filter` that leaves them out, or NULL if there are
# none.
empty_rows <- function(source, margins) {
  if (source$log$as.is || !all(vapply(margins, function(margin) anyNA(margin$levels), NA))) {
    return(NULL)
  }
  tests <- unlist(Map(function(column, margin) {
    answered_sql(source, column, margin$fetched[is.na(margin$factor)])
  }, source$columns, margins))
  answered <- paste("CASE", paste("WHEN", tests, "THEN 1", collapse = " "), "ELSE 0 END")
  unanswered <- source
  unanswered$filters <- c(source$filters, paste(answered, "= 0"))
  tally <- rep_len(fetch_numbers(unanswered, tally_sql(source, squared = TRUE)), 3)
  if (tally[1] > 0) list(tally = tally, filter = paste(answered, "= 1"))
}

cross_in_database <- function(source, margins) {
  variables <- lapply(margins, `[[`, "levels")
  rows <- sum(margins[[1]]$sums[, 1])
  if (rows == 0) {
    return(empty_burt(names(variables)))
  }
  check_table_size(lengths(variables))
  weights <- flatten(lapply(margins, function(margin) margin$sums[, 2]))
  check_weight_range(weights, sum(margins[[1]]$sums[, 2]), "row.w")
  squares <- flatten(lapply(margins, function(margin) margin$sums[, 3]))
  tables <- lapply(list(weights, squares)[c(TRUE, isTRUE(source$squared))], diag, length(weights))
  at <- relist_like(seq_along(weights), variables)
  widths <- lengths(lapply(margins, `[[`, "values"))
  scans <- plan_pairs(widths, rows)
  for (k in cli::cli_progress_along(scans, "Counting")) {
    pairs <- scans[[k]]$sets
    sets <- run_scan(source, scans[[k]], sum(set_cells(pairs, widths)))
    if (is.null(sets)) fail_changed("The number of levels")
    for (p in seq_along(sets)) {
      crossed <- checked_cross_table(source, sets[[p]], margins[pairs[p, ]])
      for (power in seq_along(tables)) {
        tables[[power]][at[[pairs[p, 1]]], at[[pairs[p, 2]]]] <- crossed[[power]]
        tables[[power]][at[[pairs[p, 2]]], at[[pairs[p, 1]]]] <- t(crossed[[power]])
      }
    }
  }
  sorting <- lapply(margins, function(margin) {
    level_sorting(margin$values, margin$factor, source$log$as.is)
  })
  new_burt(tables[[1]], variables, logical(length(variables)), rows, sorting, flatten(tables[-1]))
}

# The cross-tables of the weights and of their squares.
checked_cross_table <- function(source, set, margins) {
  codes <- Map(function(fetched, margin, name) {
    known <- match(fetched, margin$fetched)
    labels <- as.character(margin$factor)[known]
    # An engine may spell one value in two ways, such as 1 and 1.0.
    if (anyNA(known)) {
      labels <- as.character(as_categories(read_values(source, fetched), source$log$as.is))
    }
    code <- match(labels, margin$levels)
    sums <- if (!anyNA(code)) rowsum(cbind(set$rows, set$weight, set$squares), code)
    same <- identical(dim(sums), dim(margin$sums)) && all(sums[, 1] == margin$sums[, 1]) &&
      all(abs(sums[, 2] - margin$sums[, 2]) <= weight_tolerance(sums[, 1]) * margin$sums[, 2])
    if (!isTRUE(same)) fail_changed(paste("The margin of", some(name)))
    code
  }, set$values, margins, names(margins))
  crossed <- matrix(0, length(margins[[1]]$levels), length(margins[[2]]$levels))
  cell <- codes[[1]] + nrow(crossed) * (codes[[2]] - 1L)
  lapply(set[c("weight", "squares")], function(sums) {
    replace(crossed, unique(cell), rowsum(sums, cell, reorder = FALSE))
  })
}

# Sums of doubles depend on their order, and some drivers pass on only 15 digits.
weight_tolerance <- function(rows) 1e-13 + rows * .Machine$double.eps

fail_changed <- function(what) {
  fail("changed", c(
    "The table changed while it was being counted, so there is no result.",
    x = "{what} differs between two queries.",
    i = "Count inside a transaction that sees one snapshot, or filter on rows that no longer change.
         A query that samples rows, or a shard that comes and goes, has the same effect."
  ))
}
