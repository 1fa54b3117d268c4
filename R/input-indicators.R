#' The indicator matrix of categorical variables
#'
#' Gives one column of 0 and 1 per level, unused levels included. A missing answer is `NA` across
#' its variable. No analysis in this package needs the matrix; it is for teaching and for other
#' tools.
#'
#' @param tab A data frame, a matrix or a single factor.
#' @inheritParams MCA
#' @return An integer matrix. If `tab` is a data frame with numeric columns, they stay in place and
#'   the result is a data frame.
#' @examples
#' tab.disjonctif(dutch_farms[1:4, 1:2])
#' @export
tab.disjonctif <- function(tab, as.is = getOption("correspond.as.is", FALSE)) {
  lone <- is.atomic(tab) && !is.null(tab) && is.null(dim(tab))
  if (lone) tab <- new_data_frame(list(tab = tab), length(tab))
  frame <- as_frame(tab, "tab", as.is = as.is)
  is_factor <- lone | column_kinds(frame$columns, "either", as.is) %in% categorical_kinds
  factors <- code_columns(frame$columns[is_factor], frame$log)$factors
  announce(frame$log)
  levels <- lapply(factors, levels)
  check_cells(frame$size, sum(lengths(levels)), "The indicator matrix")
  indicators <- core_indicators(new_rows(frame$size, factors), runtime())
  dimnames(indicators) <- list(row_labels(frame), display_names(levels, length(is_factor) > 1))
  if (all(is_factor)) {
    return(indicators)
  }
  columns <- c(matrix_columns(indicators), frame$columns[!is_factor])
  owner <- c(rep(which(is_factor), lengths(levels)), which(!is_factor))
  new_data_frame(columns[order(owner)], frame$size, frame$row_names)
}
