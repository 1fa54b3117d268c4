#' The indicator matrix of categorical variables
#'
#' Gives one column of 0 and 1 per level, unused levels included. A missing answer is `NA` across
#' its variable. No analysis in this package needs the matrix; it is for teaching and for other
#' tools.
#'
#' @param tab A data frame, a matrix or a single factor.
#' @return An integer matrix. If `tab` is a data frame with numeric columns, they stay in place and
#'   the result is a data frame.
#' @examples
#' tab.disjonctif(dutch_farms[1:4, 1:2])
#' @export
tab.disjonctif <- function(tab) {
  if (is.atomic(tab) && !is.null(tab) && is.null(dim(tab))) {
    tab <- new_data_frame(list(tab = as_categories(tab)), length(tab))
  }
  frame <- as_frame(tab, "tab")
  is_factor <- vapply(frame$columns, is_categorical, NA)
  factors <- lapply(frame$columns[is_factor], as_categories)
  levels <- lapply(factors, levels)
  check_cells(frame$size, sum(lengths(levels)), "The indicator matrix")
  indicators <- indicator_matrix(factors, frame$size)
  dimnames(indicators) <- list(row_labels(frame), display_names(levels, length(is_factor) > 1))
  if (all(is_factor)) {
    return(indicators)
  }
  columns <- c(matrix_columns(indicators), frame$columns[!is_factor])
  owner <- c(rep(which(is_factor), lengths(levels)), which(!is_factor))
  new_data_frame(columns[order(owner)], frame$size, frame$row_names)
}

indicator_matrix <- function(factors, size) {
  blocks <- lapply(factors, function(x) outer(as.integer(x), seq_len(nlevels(x)), "=="))
  matrix(as.integer(flatten(blocks)), size)
}
