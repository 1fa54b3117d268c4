# Counting by an engine: a scan for each column's values, and a scan for all the cross-tables. Each
# step bounds what the next may fetch, and the margins are the check on everything after them.

# The counts of a source under a plan; see new_counts().
count_in_database <- function(source, plan, profile, log) {
  answers <- if (plan$drops_blank_rows) plan$names[planned_columns(plan)]
  source <- with_weighted_rows(with_plan_filters(source, plan$filters), plan$weight, answers)
  categories <- plan$names[planned_categories(plan)]
  if (length(categories) == 0) {
    source$columns[[every_row]] <- "'all'"
    source$prototype[[every_row]] <- character()
    categories <- every_row
  }
  powers <- c(rows = 0, if (!is.null(source[["weight"]])) c(weights = 1, squares = 2))
  margins <- fetch_margins(source, categories, plan, powers, rows_seen(profile, plan))
  if (is.null(margins)) {
    return(new_counts())
  }
  crossed <- cross_in_database(source, plan, margins, powers)
  blank <- blank_tallies(source, plan, crossed$blank, powers)
  rows <- sum(margins[[1]]$sums[, 1]) - sum(crossed$blank[1])
  if (rows == 0) {
    return(new_counts(blank = blank))
  }
  used <- relist_like(diag(crossed$cells$rows) > 0, lapply(margins, `[[`, "fetched"))
  read <- Map(read_margin, margins, used, is_as_is(log$exact, names(margins)))
  variables <- lapply(read, `[[`, "levels")
  check_countable(lengths(variables), plan)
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
    lapply(read, `[[`, "sorting"), cells[["squares"]]
  )
  border <- if (length(planned_numbers(plan)) > 0) {
    border_in_database(source, plan, margins, merged, lapply(cells, diag), length(first))
  }
  values <- without_empty(Map(function(margin, at) noted_values(margin$values[at]), margins, used))
  new_counts(table, border, blank, values, source[["whole"]])
}

# How many of the rows of the `profile` are to be counted.
rows_seen <- function(profile, plan) {
  counted <- which((profile$weights %||% rep(1, profiled_size(profile))) > 0)
  length(without(counted, filtered_rows(profile$columns, plan$filters)))
}

profiled_size <- function(profile) min(profile$size, profiled_rows)

# The `tally` of the rows without an answer, parted into those that are wholly blank and the rest.
blank_tallies <- function(source, plan, tally, powers) {
  naming <- plan$names[naming_columns(plan)]
  if (is.null(tally) || length(naming) == 0) {
    return(list(blank = tally))
  }
  unanswered <- paste("NOT", sql_answered(source, plan$names[planned_columns(plan)]))
  source$filters <- c(source$filters, unanswered, sql_answered(source, naming))
  named <- rep_len(fetch_numbers(source, weighted_sums(NULL, source[["weight"]], powers)), 3)
  list(blank = if (named[1] < tally[1]) tally - named, named = if (named[1] > 0) named)
}

# Per column of `categories`: its distinct texts as `fetched`, NA for NULL; the `values` that a
# driver would give for them; their `sums` by power of the weights; and the SQL of their `code`.
# NULL without rows. So many rows were `seen` before.
fetch_margins <- function(source, categories, plan, powers, seen) {
  texts <- column_texts(source, categories)
  found <- fetch_texts(source, texts, powers, 2 * most_table_columns)
  if (is.null(found)) {
    check_countable(stats::setNames(count_distinct(source, texts), categories), plan)
    fail_changed("The number of levels")
  }
  rows <- vapply(found, function(margin) sum(margin$sums[, 1]), 0)
  if (any(rows != rows[1]) || rows[1] < seen) fail_changed("The number of rows")
  if (rows[1] == 0) {
    return(NULL)
  }
  stats::setNames(nm = categories, Map(function(margin, text, type) {
    known <- !is.na(margin$fetched)
    keys <- sql_string(source$con, margin$fetched[known])
    code <- if (any(known)) sql_switch(source$con, text, keys, which(known), "0") else "0"
    if (!all(known)) code <- sql_when(paste(text, "IS NULL"), which(!known), code)
    c(margin, list(values = typed_values(margin$fetched, type), code = code))
  }, found, texts, source$prototype[categories]))
}

count_distinct <- function(source, texts) {
  aliases <- alias_names(source, "in", texts)
  rows <- subquery_sql(select_sql(texts, aliases, source$from, where_sql(source)), "texts")
  fetch_numbers(source, paste0("COUNT(DISTINCT ", aliases, ")"), rows)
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

# Codes the values that are `used`. Gives their `levels` with what new_burt() asks about them, and
# each value's `code`.
read_margin <- function(margin, used, as.is) {
  values <- margin$values[used]
  factor <- as_categories(values, as.is)
  levels <- levels_in_use(factor, c(tabulate(factor, nlevels(factor)) > 0, anyNA(factor)))
  list(
    levels = levels, ordered = is.ordered(factor), sorting = level_sorting(values, factor, as.is),
    code = replace(rep(NA, length(used)), used, match(as.character(factor), levels))
  )
}

# SQL that is 1 for a row that has no answer at all, and otherwise 0.
blank_sql <- function(source, plan, margins) {
  margins[[every_row]] <- NULL
  blanks <- lapply(margins, function(margin) which(is_blank(margin$values)))
  if (!plan$drops_blank_rows || any(lengths(blanks) == 0)) {
    return("0")
  }
  answered <- function(margin, at) paste0("(", margin$code, ") NOT IN (", toString(at), ")")
  tests <- c(
    flatten(Map(answered, margins, blanks)),
    flatten(lapply(plan$names[planned_numbers(plan)], sql_answered, source = source))
  )
  sql_when(tests, "0", "1")
}

# The `cells` between the columns' values for each power of the weights, and the `blank` rows'
# tally.
cross_in_database <- function(source, plan, margins, powers) {
  widths <- lengths(lapply(margins, `[[`, "fetched"))
  first <- cumsum(widths) - widths
  expected <- do.call(rbind, lapply(margins, `[[`, "sums"))
  cells <- lapply(powers, function(power) matrix(0, sum(widths), sum(widths)))
  blank <- blank_sql(source, plan, margins)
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
