#' The Burt table of categorical variables
#'
#' Crosses every variable with every other, and with itself: with \eqn{Z} the indicator matrix and
#' \eqn{W} the diagonal matrix of weights, the table is \eqn{Z' W Z}. It holds all that [MCA()]
#' needs for its axes, however many rows there were, and the tables of separate chunks of rows add
#' up with `+`. A table can have 5,000 categories. See `vignette("large-data")`.
#'
#' @section Adding tables:
#' `a + b` matches variables by name and categories by level, so the chunks may have seen different
#' levels, and may order their columns differently. `NULL` and 0 are neutral, to start a sum with.
#' Any other arithmetic gives a plain matrix.
#'
#' Levels come in the order they would have had in one data frame: text and codes are sorted, and
#' factors keep their order. Factors with different levels are merged in an order that agrees with
#' each; ordered factors that contradict each other are an error.
#'
#' Missing answers are a category. Constant and empty columns are kept, since they may vary in other
#' rows. For the same reason two decisions wait for the sum. Wholly empty rows are left out, but
#' return if the variables turn out to be tick boxes. A column that looks like row labels or serial
#' numbers is left out, but up to 500 rows its counts travel with the table, and it returns if a
#' value repeats. Weights are stored as given: only the analysis of the whole rescales those that
#' average below 1. [input_notes()] lists the notes of all the chunks.
#'
#' @section Stored format:
#' A table is plain data, to be saved with [saveRDS()] or sent between processes. Its attributes
#' include `variables`, a named list of levels in which `NA` stands for missing answers; `rows`, the
#' number of rows of positive weight; and `format_version`.
#'
#' @param X A data frame or matrix of categorical variables (see [correspond-input]), a table of
#'   counts, data that are not in memory (see [correspond-lazy]), a DBI connection, or a Burt table.
#' @param row.w The name of a column of weights, which is then not counted as a variable. For data
#'   in memory, also numeric weights, one per row.
#' @param columns Column names or numbers: the variables to count, by default all. They keep the
#'   order of the data, and none is taken for row labels.
#' @param ... Not used.
#' @inheritParams MCA
#' @return A symmetric matrix of class `correspond_burt` with one row per category. [MCA()],
#'   [JCA()], [catdes()], [DISQUAL()] and [PRINCALS()] take it in place of the data; column numbers
#'   in their arguments then refer to its variables.
#' @seealso [as_burt()] for a published table.
#' @examples
#' table <- burt(dutch_farms[1:10, 1:2]) + burt(dutch_farms[11:20, 1:2])
#' table
#' MCA(table, graph = FALSE)$eig
#' @examplesIf requireNamespace("RSQLite", quietly = TRUE)
#'
#' con <- DBI::dbConnect(RSQLite::SQLite())
#' DBI::dbWriteTable(con, "farms", dutch_farms)
#' burt(con, "farms", columns = 1:2)
#' DBI::dbDisconnect(con)
#' @export
burt <- function(X, ...) {
  check_required()
  UseMethod("burt")
}

#' @rdname burt
#' @export
burt.correspond_burt <- function(X, row.w = NULL, columns = NULL, ..., as.is = NULL,
                                 weight.type = c("auto", "frequency", "sampling")) {
  check_no_dots(...)
  check_no_row_arguments(list(row.w = row.w))
  check_consistent(check_burt(X), attr(X, "variables"))
  X <- with_weight_type(X, check_choice(weight.type, weight_types))
  if (is.null(columns)) {
    return(X)
  }
  names <- counted_names(X)
  select_variables(X, names[choose_columns(names, NULL, columns)$counted])
}

# Beside the cells, which are sums of the weights as given, a table has:
#   variables  a named list of the levels that have weight, with NA last for missing answers
#   ordered    whether each variable's order has a meaning
#   rows       how many rows of positive weight were counted
#   sorting    per variable, what places its levels among another table's; see level_sorting()
#   unique     only if some decision is still open; see settle_burt()
#   input      only if there is something to keep: the `notes`, `as.is`, the variables' `labels`,
#              and the `weight.type` unless the weights are whole frequencies
#   squares    the cells for the squared weights; see R/count-burt-weights.R
new_burt <- function(cells, variables, ordered, rows, sorting = NULL, squares = NULL) {
  sorting <- sorting %||% lapply(variables, function(x) if (!all(is.na(x))) list(x[!is.na(x)]))
  names <- display_names(stored_labels(variables))
  attributes(cells) <- list(
    dim = rep(length(names), 2), dimnames = list(names, names), variables = variables,
    ordered = unname(ordered), rows = as.double(rows), sorting = unname(sorting),
    squares = if (!is.null(squares)) matrix(squares, length(names)),
    format_version = format_version, class = c("correspond_burt", "matrix", "array")
  )
  cells
}

check_burt <- function(table) {
  check_format(table)
  size <- sum(lengths(attr(table, "variables")))
  if (!is.numeric(table) || !identical(dim(table), c(size, size))) {
    fail("inconsistent", "This Burt table has been altered: its cells no longer fit its variables.")
  }
  table
}

counted_names <- function(table) names(attr(table, "variables"))

# The positions of the `weight` column, if `row.w` names one, and of the columns to be `counted`.
choose_columns <- function(names, row.w, columns) {
  weight <- if (is.character(row.w)) check_selection(check_string(row.w), names, arg = "row.w")
  counted <- if (is.null(columns)) seq_along(names) else check_selection(columns, names)
  counted <- setdiff(counted, weight)
  if (length(counted) == 0) fail("no_data", "There is no column to count.")
  list(weight = weight, counted = counted)
}

# A misspelt `row.w` must not pass for an unweighted count.
check_no_dots <- function(...) {
  if (...length() > 0) {
    fail("argument", c(
      "{.fn burt} was given an argument that it does not have.",
      x = if (any(nzchar(...names()))) "There is no {.arg {setdiff(...names(), '')}}.",
      i = "Give weights as {.arg row.w}, and choose variables with {.arg columns}."
    ))
  }
}

burt_diagonal <- function(table) table[cbind(seq_len(nrow(table)), seq_len(nrow(table)))]

# Where `levels` lie among the categories of `variables`; both are named lists.
burt_positions <- function(levels, variables) {
  at <- match(names(levels), names(variables))
  first <- (cumsum(lengths(variables)) - lengths(variables))[at]
  unname(flatten(Map(match, levels, variables[at])) + rep(first, lengths(levels)))
}

# The table of the variables in `names`, without the categories that have no weight.
select_variables <- function(table, names = counted_names(table)) {
  variables <- attr(table, "variables")
  kept <- match(names, names(variables))
  levels <- Map(`[`, variables, relist_like(burt_diagonal(table) > 0, variables))[kept]
  at <- burt_positions(levels, variables)
  selected <- new_burt(
    table[at, at], levels, attr(table, "ordered")[kept], attr(table, "rows"),
    attr(table, "sorting")[kept], attr(table, "squares")[at, at]
  )
  with_input(selected, attr(table, "input"))
}

#' @export
as.matrix.correspond_burt <- function(x, ...) x[, , drop = FALSE]
