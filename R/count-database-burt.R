# Counting by an engine: a look at the first rows, a scan for each column's values, and a scan for
# all the cross-tables. Each step bounds what the next may fetch, and the margins are the check on
# everything after them.

# Gives the Burt `table` of a plan (see R/count-lazy-mixed.R) without its `blank` rows, their tally,
# and the `border`.
count_in_database <- function(source, plan, log) {
  source <- screen_rows(source, plan$weight, log)
  if (length(plan$categories) == 0) {
    source$columns[[every_row]] <- "'all'"
    source$prototype[[every_row]] <- character()
    plan$categories <- every_row
  }
  powers <- c(rows = 0, if (!is.null(source[["weight"]])) c(weights = 1, squares = 2))
  margins <- fetch_margins(source, plan, powers, log)
  if (is.null(margins)) {
    return(list(table = empty_burt(plan$categories)))
  }
  crossed <- cross_in_database(source, plan, margins, powers, log)
  rows <- sum(margins[[1]]$sums[, 1]) - sum(crossed$blank[1])
  if (rows == 0) {
    return(list(table = empty_burt(plan$categories), blank = crossed$blank))
  }
  used <- relist_like(diag(crossed$cells$rows) > 0, lapply(margins, `[[`, "fetched"))
  read <- Map(read_margin, margins, used, names(margins), list(plan$declared), rows, list(log))
  variables <- lapply(read, `[[`, "levels")
  check_table_size(lengths(variables))
  category <- flatten(
    Map(`+`, lapply(read, `[[`, "code"), cumsum(lengths(variables)) - lengths(variables))
  )
  merged <- function(x) {
    unname(rowsum(x[!is.na(category), , drop = FALSE], category[!is.na(category)]))
  }
  cells <- lapply(crossed$cells, function(x) merged(t(merged(x))))
  cells$weights <- cells[["weights"]] %||% cells$rows
  first <- seq_along(variables[[1]])
  check_weight_range(diag(cells$weights), sum(diag(cells$weights)[first]), "row.w")
  table <- new_burt(
    cells$weights, variables, vapply(read, `[[`, NA, "ordered"), rows,
    lapply(read, `[[`, "sorting"), if (isTRUE(source[["squared"]])) cells$squares
  )
  border <- if (length(plan$numbers) > 0) {
    border_in_database(source, plan, margins, merged, lapply(cells, diag), length(first))
  }
  list(table = table, blank = crossed$blank, border = border)
}

# Checks the weights, and leaves out the rows that have none or lack the required column.
screen_rows <- function(source, weight, log) {
  if (!is.null(source[["required"]])) {
    answered <- sql_required(source)
    note_unanswered(log, diff(fetch_numbers(source, c(count_where(answered), "COUNT(*)"))))
    source$filters <- c(source$filters, answered)
  }
  if (length(weight) == 0) {
    return(source)
  }
  # A driver that does not know a column's type says logical.
  if (!is.numeric(source$prototype[[weight]]) && !is.logical(source$prototype[[weight]])) {
    fail_weights_not_numbers(weight)
  }
  w <- column_values(source, weight)
  counts <- fetch_numbers(source, c(
    "COUNT(*)", count_where(paste(w, ">= 0 AND", w, "<= 1e100")),
    count_where(paste0(w, " <> FLOOR(", w, ")")), count_where(paste(w, "> 0")),
    paste0("MIN(", sql_when(paste(w, "> 0"), w), ")")
  ))
  if (counts[2] < counts[1]) fail_lazy_weights(weight, counted(counts[1] - counts[2], "row"))
  source$squared <- needs_squares(log, counts[3] == 0, counts[5], counts[4])
  source$filters <- c(source$filters, paste(w, "> 0"))
  # ClickHouse's shards lose an expression that is both selected and filtered on.
  source$weight <- if (source$engine != "clickhouse") {
    w
  } else {
    paste0("toFloat64(assumeNotNull(", source$columns[[weight]], "))")
  }
  source
}

sql_required <- function(source) {
  paste0(
    "(", paste(vapply(source$required, sql_answered, "", source = source), collapse = " OR "), ")"
  )
}

sql_answered <- function(source, name) {
  column <- source$columns[[name]]
  if (is.numeric(source$prototype[[name]])) {
    return(paste0("NOT (", column_missing(source, name), ")"))
  }
  paste(sql_label(source$con, column), "<> ''")
}

# Refuses identifiers and oversized tables without fetching a value. Gives the rows looked at.
check_distinct_values <- function(source, plan, log, most_rows = NULL) {
  texts <- column_texts(source, plan$categories)
  aliases <- alias_names(source, "in", texts)
  limit <- if (!is.null(most_rows)) paste("LIMIT", whole_sql(most_rows))
  rows <- subquery_sql(select_sql(texts, aliases, source$from, where_sql(source), limit), "first")
  counts <- fetch_numbers(source, c("COUNT(*)", paste0("COUNT(DISTINCT ", aliases, ")")), rows)
  widths <- stats::setNames(counts[-1], plan$categories)
  is_identifier <- counts[1] >= 10 & widths >= 0.95 * counts[1] & length(widths) > 1
  doubtful <- (widths > most_codes | is_identifier) & !log$as.is
  for (name in setdiff(names(widths)[doubtful], plan$declared)) {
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
  counts[1]
}

# Per column: its distinct texts as `fetched`, NA for NULL; the `values` that a driver would give
# for them; their `sums` by power of the weights; and the SQL of their `code`. NULL without rows.
fetch_margins <- function(source, plan, powers, log) {
  # With this many rows, whatever looks like an identifier has too many levels in any case.
  most <- 2 * most_table_columns
  first <- check_distinct_values(source, plan, log, most)
  if (first == 0) {
    return(NULL)
  }
  texts <- column_texts(source, plan$categories)
  found <- fetch_texts(source, texts, powers, most)
  if (is.null(found)) {
    check_distinct_values(source, plan, log)
    fail_changed("The number of levels")
  }
  rows <- vapply(found, function(margin) sum(margin$sums[, 1]), 0)
  if (any(rows != rows[1]) || rows[1] < first) fail_changed("The number of rows")
  stats::setNames(nm = plan$categories, Map(function(margin, text, type) {
    known <- !is.na(margin$fetched)
    keys <- sql_string(source$con, margin$fetched[known])
    code <- if (any(known)) sql_switch(source$con, text, keys, which(known), "0") else "0"
    if (!all(known)) code <- sql_when(paste(text, "IS NULL"), which(!known), code)
    c(margin, list(values = typed_values(margin$fetched, type), code = code))
  }, found, texts, source$prototype[plan$categories]))
}

# A key is a column's number, a colon, and after one more character its text, if that is not NULL.
fetch_texts <- function(source, texts, powers, most) {
  weight <- if (!is.null(source[["weight"]])) paste0(source$prefix, "weight")
  aliases <- alias_names(source, "text", texts)
  keys <- sprintf(
    "COALESCE(%s, '%d:')", sql_concat(source$con, sprintf("'%d:='", seq_along(texts)), aliases),
    seq_along(texts)
  )
  sums <- sql_double(source$con, weighted_sums(NULL, weight, powers))
  terms <- stats::setNames(c(texts, source[["weight"]]), c(aliases, weight))
  query <- keyed_sql(source, terms, keys, sums, weight)
  result <- fetch_query(source, paste(query, "LIMIT", whole_sql(most + 1)))
  if (nrow(result) > most) {
    return(NULL)
  }
  keys <- as_utf8(as.character(result[[1]]))
  sums <- matrix(as.double(flatten(lapply(result[-1], plain_numbers))), ncol = length(sums))
  lines <- split(seq_along(keys), factor(sub("(?s):.*", "", keys, perl = TRUE), seq_along(texts)))
  unname(lapply(lines, function(at) {
    fetched <- replace(sub("^[0-9]+:=", "", keys[at]), !grepl("^[0-9]+:=", keys[at]), NA)
    list(fetched = fetched, sums = sums[at, , drop = FALSE])
  }))
}

# Puts the values that are `used` through the encoder, for its refusals and its notes. Gives their
# `levels` with what new_burt() asks about them, and each value's `code`.
read_margin <- function(margin, used, name, declared, rows, log) {
  values <- margin$values[used]
  wanted <- if (name %in% declared) "declared categories" else "categories"
  if (!name %in% declared && !is_coded(values, log$as.is)) fail_uncountable(values, name)
  frame <- list(columns = stats::setNames(list(values), name), size = rows, log = log)
  factor <- read_columns(frame, 1, wanted, spared = 1, tallied = FALSE)$columns[[1]]
  levels <- levels_in_use(factor, c(tabulate(factor, nlevels(factor)) > 0, anyNA(factor)))
  list(
    levels = levels, ordered = is.ordered(factor),
    sorting = level_sorting(values, factor, log$as.is),
    code = replace(rep(NA, length(used)), used, match(as.character(factor), levels))
  )
}

# SQL that is 1 for a row that has no answer at all, and otherwise 0.
blank_sql <- function(source, plan, margins, log) {
  margins[[every_row]] <- NULL
  blanks <- lapply(margins, function(margin) which(is_blank(margin$values)))
  if (log$as.is || any(lengths(blanks) == 0)) {
    return("0")
  }
  answered <- function(margin, at) paste0("(", margin$code, ") NOT IN (", toString(at), ")")
  tests <- c(
    flatten(Map(answered, margins, blanks)),
    flatten(lapply(plan$numbers, sql_answered, source = source))
  )
  sql_when(tests, "0", "1")
}

# The `cells` between the columns' values for each power of the weights, and the `blank` rows'
# tally.
cross_in_database <- function(source, plan, margins, powers, log) {
  widths <- lengths(lapply(margins, `[[`, "fetched"))
  first <- cumsum(widths) - widths
  expected <- do.call(rbind, lapply(margins, `[[`, "sums"))
  cells <- lapply(powers, function(power) matrix(0, sum(widths), sum(widths)))
  blank <- blank_sql(source, plan, margins, log)
  codes <- vapply(margins, `[[`, "", "code")
  scans <- plan_scans(plan_blocks(widths), widths)
  for (k in cli::cli_progress_along(scans, "Counting")) {
    found <- fetch_pairs(source, scans[[k]], codes, max(widths) + 1L, blank, powers)
    if (length(found$table) == 0 || any(found$codes == 0)) fail_changed("The list of levels")
    at <- found$codes + first[found$columns]
    check_margins(found, at, expected, rep(names(margins), widths))
    kept <- !found$blank
    for (p in seq_along(powers)) {
      cells[[p]][rbind(at[kept, , drop = FALSE], at[kept, 2:1])] <- found$sums[kept, p]
    }
  }
  # A block that pairs a column with itself has given some diagonals; its partners give the rest.
  if (length(widths) > 1) {
    column <- rep(seq_along(widths), widths)
    partner <- outer(column, column, function(a, b) b == 1 + (a == 1))
    cells <- lapply(cells, function(x) `diag<-`(x, rowSums(x * partner)))
  }
  empty <- found$blank & found$table == found$table[1]
  tally <- if (any(empty)) rep_len(colSums(found$sums[empty, , drop = FALSE]), 3)
  list(cells = cells, blank = tally)
}

# Each cross-table must have the margins that were counted first. `at` are its cells' categories.
check_margins <- function(found, at, expected, variables) {
  for (side in 1:2) {
    line <- found$table * nrow(expected) + at[, side] - 1
    sums <- rowsum(found$sums, line, reorder = FALSE)
    category <- unique(line) %% nrow(expected) + 1
    wanted <- expected[category, , drop = FALSE]
    # Sums of doubles depend on their order, and some drivers pass on only 15 digits.
    slack <- (1e-13 + wanted[, 1] * .Machine$double.eps) * wanted
    wrong <- sums[, 1] != wanted[, 1] | rowSums(abs(sums - wanted) > slack) > 0
    if (any(wrong)) fail_changed(paste("The margin of", some(variables[category[wrong][1]])))
  }
  rows <- sum(expected[variables == variables[1], 1])
  if (any(rowsum(found$sums[, 1], found$table) != rows)) fail_changed("The number of rows")
}
