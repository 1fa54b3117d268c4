#' Profiles of a table, and the chi-square distances between them
#'
#' A row's profile is the row divided by its total. The squared chi-square distance between two
#' profiles \eqn{a} and \eqn{b} is \eqn{\sum_j (a_j - b_j)^2 / c_j}, where \eqn{c} is the average
#' profile. It is the distance that [CA()] maps, and merging two columns that have the same profile
#' leaves it unchanged.
#'
#' @param x A table of counts, in any form that [CA()] takes.
#' @param margin `1` or `"rows"` for the rows, `2` or `"columns"` for the columns.
#' @return `profiles()` gives a matrix shaped like the table, sparse if that is, whose rows or
#'   columns sum to 1. `chisq_dist()` gives a [dist][stats::dist] object.
#' @examples
#' round(profiles(languages), 2)
#' chisq_dist(languages, "columns")
#' @export
profiles <- function(x, margin = 1) {
  by_row <- check_margin(margin)
  table <- count_table(x)
  if (by_row) table$counts / table$row_totals else t_any(t_any(table$counts) / table$column_totals)
}

#' @rdname profiles
#' @export
chisq_dist <- function(x, margin = 1) {
  by_row <- check_margin(margin)
  table <- count_table(x)
  counts <- if (by_row) table$counts else t_any(table$counts)
  totals <- table[c("row_totals", "column_totals")]
  if (!by_row) totals <- rev(totals)
  check_cells(
    nrow(counts), nrow(counts) %/% 2, "The distances", "Cluster the rows with {.fn ward}."
  )
  scaled <- t_any(counts / totals[[1]]) / sqrt(totals[[2]] / sum(totals[[2]]))
  distances <- if (is_sparse(scaled)) sparse_distances(scaled) else stats::dist(t(scaled))
  structure(distances, method = "chi-square", call = NULL)
}

t_any <- function(x) if (is_sparse(x)) Matrix::t(x) else t(x)

# Between the columns of `x`, through their products so that nothing is filled in.
sparse_distances <- function(x) {
  products <- as.matrix(Matrix::crossprod(x))
  squares <- diag(products)
  stats::as.dist(sqrt(pmax(outer(squares, squares, "+") - 2 * products, 0)))
}

count_table <- function(x) {
  counts <- split_table(x)$counts
  table <- occupied_lines(counts, seq_len(nrow(counts)), seq_len(ncol(counts)))
  if (any(dim(table$counts) == 0)) fail("no_data", "The table is empty.")
  inform_left_out(table$left_out)
  table
}

check_margin <- function(margin) {
  sides <- c("rows", "columns")
  if (is_number(margin) && margin %in% 1:2) margin == 1 else check_choice(margin, sides) == "rows"
}
