#' The Burt table of categorical variables
#'
#' Crosses every variable with every other, and with itself. The table holds all that [MCA()] needs
#' for its axes, however many rows there were.
#'
#' @param X A data frame or matrix of categorical variables; see [correspond-input].
#' @param row.w Numeric weights, one per row.
#' @param ... Passed to methods.
#' @return A symmetric matrix of class `correspond_burt` with one row per category. Missing answers
#'   are a category. Constant columns are kept, since they may vary in other rows.
#' @examples
#' table <- burt(dutch_farms[1:2])
#' table
#' MCA(table, graph = FALSE)$eig
#' @export
burt <- function(X, ...) UseMethod("burt")

#' @rdname burt
#' @export
burt.default <- function(X, row.w = NULL, ...) {
  data <- encode(X, "categories", row.w = row.w, keep_constant = TRUE)
  check_table_size(lengths(data$levels))
  rows <- data_rows(data)
  rows["weights"] <- list(data$given_weights)
  ordered <- vapply(data$ranks, function(rank) !all(is.na(rank)), NA)
  new_burt(core_cross_products(rows, numeric(), runtime("Counting")), data$levels, ordered, rows$size)
}

#' @export
burt.correspond_burt <- function(X, row.w = NULL, ...) {
  check_no_row_arguments(row.w = row.w)
  check_format(attr(X, "format_version"))
  X
}

# `variables` is a named list of levels, NA standing for missing answers; `rows` counts those of
# positive weight.
new_burt <- function(cells, variables, ordered, rows) {
  names <- display_names(stored_labels(variables))
  structure(
    cells,
    dimnames = list(names, names), variables = variables, ordered = unname(ordered), rows = rows,
    format_version = format_version, class = c("correspond_burt", "matrix", "array")
  )
}

# Whether burt() is the only way in to `x`.
is_counted <- function(x) inherits(x, "correspond_burt")

# A Burt table as encoded data without columns; see encode(). Variables in `keep` are never left out.
burt_data <- function(table, quali.sup = NULL, keep = NULL) {
  levels <- attr(table, "variables")
  names <- names(levels)
  given <- relist_like(unname(diag(unclass(table))), levels)
  given_total <- sum(given[[1]])
  size <- attr(table, "rows")
  scale <- frequency_scale(given_total, size)
  levels <- Map(function(levels, counts) levels[counts > 0], levels, given)
  each <- function(value) stats::setNames(rep_len(value, length(names)), names)
  data <- list(
    columns = each(list(NULL)), size = size, position = seq_along(names), is_factor = each(TRUE),
    active = !seq_along(names) %in% check_selection(quali.sup, names), missing = "level",
    given_total = given_total, total = given_total * scale, levels = levels,
    counts = lapply(given, function(counts) counts[counts > 0] * scale),
    ranks = Map(level_ranks, levels, attr(table, "ordered"))
  )
  protected <- seq_along(names) %in% check_selection(keep, names)
  data <- drop_idle_columns(data, protected, FALSE, FALSE, NULL)
  if (!any(data$active)) fail("no_data", "The table has no active variable that varies.")
  data
}

# The cells for the levels of burt_data(), in their order and as frequencies.
burt_cells <- function(table, data) {
  variables <- attr(table, "variables")
  first <- cumsum(lengths(variables)) - lengths(variables)
  kept <- names(data$levels)
  at <- flatten(Map(match, data$levels, variables[kept])) + rep(first[kept], lengths(data$levels))
  unname(table[at, at, drop = FALSE]) * (data$total / data$given_total)
}

#' @export
print.correspond_burt <- function(x, ...) {
  cat(
    "Burt table of ", counted(attr(x, "rows"), "row"), " and ",
    counted(length(attr(x, "variables")), "variable"), "\n\n",
    sep = ""
  )
  print(x[, , drop = FALSE], ...)
  invisible(x)
}
