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
#' @seealso [as_factors()] for the reverse.
#' @examples
#' tab.disjonctif(dutch_farms[1:4, 1:2])
#' @export
tab.disjonctif <- function(tab, as.is = getOption("correspond.as.is", FALSE)) {
  check_required()
  among_numbers(expand_factors(tab, as.is))
}

#' The indicator matrix, with missing answers filled in
#'
#' As [tab.disjonctif()], but a missing answer is shared among its variable's levels, in the
#' proportions of the answers given. [impute_mca()] makes use of the other variables too.
#'
#' @inheritParams tab.disjonctif
#' @param seed A whole number, or `NULL`. If given, the shares are random, and the same for the same
#'   seed. R's own random numbers are left alone.
#' @param row.w Numeric weights for the proportions, one per row, or the name of their column.
#' @return A numeric matrix. Numeric columns stay in place.
#' @examples
#' tab.disjonctif.prop(data.frame(answer = c("yes", NA, "no", "yes")))
#' @export
tab.disjonctif.prop <- function(tab, seed = NULL, row.w = NULL,
                                as.is = getOption("correspond.as.is", FALSE)) {
  check_required()
  given <- split_weights(tab, row.w)
  expanded <- expand_factors(given$x, as.is)
  z <- expanded$indicators + 0
  gaps <- is.na(z)
  weights <- check_weights(given$row.w, nrow(z)) %||% 1
  shares <- if (is.null(seed)) {
    matrix(colSums(z * weights, na.rm = TRUE), nrow(z), ncol(z), byrow = TRUE)
  } else {
    matrix(abs(core_noise(length(z), check_count(seed, -.Machine$integer.max))), nrow(z))
  }
  owner <- rep(seq_along(expanded$levels), lengths(expanded$levels))
  totals <- t(sum_by_variable(t(shares), owner))[, match(owner, unique(owner)), drop = FALSE]
  expanded$indicators <- replace(z, gaps, divide(shares, totals)[gaps])
  as.matrix(among_numbers(expanded))
}

# The `indicators` of the categorical columns of a `frame`, which are flagged by `is_factor`.
expand_factors <- function(tab, as.is) {
  lone <- is.atomic(tab) && !is.null(tab) && is.null(dim(tab))
  if (lone) tab <- new_data_frame(list(tab = tab), length(tab))
  frame <- as_frame(tab, "tab", as.is = as.is)
  kinds <- column_kinds(frame$columns, "either", is_as_is(as.is, names(frame$columns)))
  is_factor <- lone | kinds %in% categorical_kinds
  factors <- read_categories(frame$columns[is_factor], frame$log)
  announce(frame$log)
  levels <- lapply(factors, levels)
  check_cells(frame$size, sum(lengths(levels)), "The indicator matrix")
  indicators <- core_indicators(new_rows(frame$size, factors), runtime())
  dimnames(indicators) <- list(row_labels(frame), display_names(levels, length(is_factor) > 1))
  list(indicators = indicators, levels = levels, frame = frame, is_factor = is_factor)
}

among_numbers <- function(expanded) {
  is_factor <- expanded$is_factor
  if (all(is_factor)) {
    return(expanded$indicators)
  }
  frame <- expanded$frame
  columns <- c(matrix_columns(expanded$indicators), frame$columns[!is_factor])
  owner <- c(rep(which(is_factor), lengths(expanded$levels)), which(!is_factor))
  new_data_frame(columns[order(owner)], frame$size, frame$row_names)
}
