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
#' rows. For the same reason spellings are merged only when the sum is analysed, and wholly empty
#' rows, which are left out, return if the variables turn out to be tick boxes. Weights are stored
#' as given: only the analysis of the whole rescales those that average below 1. [input_notes()]
#' lists the notes of all the chunks.
#'
#' An identifier is left out of a table for good, so that no answer is linked to a person. If a real
#' variable has another value in every row of a chunk, as the places of a panel do, name it in
#' `as.is` or `columns`. Fewer than eight rows cannot show that a column is an identifier.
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
  X <- check_burt(X)
  check_consistent(X, attr(X, "variables"))
  X <- with_weight_type(X, check_choice(weight.type, weight_types))
  if (is.null(columns)) {
    return(X)
  }
  select_variables(X, chosen_columns(counted_names(X), NULL, columns))
}

#' @rdname burt
#' @export
burt.default <- function(X, row.w = NULL, columns = NULL, ...,
                         as.is = getOption("correspond.as.is", FALSE),
                         weight.type = c("auto", "frequency", "sampling")) {
  check_no_dots(...)
  check_not_design(X)
  chosen <- if (is.data.frame(X)) {
    chosen_columns(usable_names(names(X), length(X), "V"), row.w, columns)
  }
  if (is.data.frame(X) && nrow(X) == 0) {
    return(empty_burt(chosen))
  }
  read <- if (!is.null(columns)) chosen
  frame <- read_frame(X, as.is, row.w, read = read, weight.type = weight.type)
  log <- frame$log
  if (log$from_counts && log$weight.type == "sampling") fail_counts_not_sampled()
  profile <- profile_frame(frame)
  plan <- decide_and_note(profile, chunk_request(frame, row.w, columns), log)
  if (length(frame$row.w) == frame$size && are_all_zero(frame$row.w)) {
    return(empty_burt(plan$names[planned_columns(plan)]))
  }
  frame <- with_planned_rows(frame, plan, flatten(planned_blank_rows(frame$columns, plan)))
  counts <- count_frame(frame, plan, c(weights = 1, if (may_need_squares(frame)) c(squares = 2)))
  note_counted_values(counts, plan, log)
  finish_burt(counts, profile, plan, log)
}

# The plan to count `columns`, or by default whatever proves to be a variable.
chunk_request <- function(source, row.w, columns) {
  names <- column_names(source)
  chosen <- names %in% chosen_columns(names, row.w, columns)
  new_plan(
    source, ifelse(chosen, "categories", NA),
    keep = if (!is.null(columns)) chosen, label_rows = is.null(columns), chunk = TRUE
  )
}

# The names of the columns to count.
chosen_columns <- function(names, row.w, columns) {
  weight <- if (is.character(row.w)) check_selection(check_string(row.w), names, arg = "row.w")
  counted <- if (is.null(columns)) seq_along(names) else check_selection(columns, names)
  counted <- setdiff(counted, weight)
  if (length(counted) == 0) fail("no_data", "There is no column to count.")
  names[counted]
}

check_not_design <- function(X) {
  if (is_design(X)) {
    fail("input_type", c(
      "A Burt table cannot hold the strata and clusters of a survey design.",
      i = "Give the design itself to {.fn MCA}, {.fn catdes} or {.fn DISQUAL}."
    ))
  }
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

check_no_row_arguments <- function(arguments) {
  given <- names(Filter(length, arguments))
  if (length(given) > 0) {
    fail("no_rows", "{.arg {given}} need{?s/} the rows themselves, not just their counts.")
  }
}
