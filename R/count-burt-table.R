# A Burt table as an object: its parts, and selections of them.

# Beside the cells, which are sums of the weights as given, a table has:
#   variables  a named list of the levels that have weight, with NA last for missing answers
#   ordered    whether each variable's order has a meaning
#   rows       how many rows of positive weight were counted
#   sorting    per variable, what places its levels among another table's; see level_sorting()
#   pending    only if a sum may have to decide something again; see R/count-burt-chunks.R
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
  table <- upgrade(table)
  size <- sum(lengths(attr(table, "variables")))
  if (!is.numeric(table) || !identical(dim(table), c(size, size))) {
    fail("inconsistent", "This Burt table has been altered: its cells no longer fit its variables.")
  }
  table
}

counted_names <- function(table) names(attr(table, "variables"))

is_burt <- function(x) inherits(x, "correspond_burt")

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
