#' Profiles of a table, and the chi-square distances between them
#'
#' A row's profile is the row divided by its total. The squared chi-square distance between two
#' profiles \eqn{a} and \eqn{b} is \eqn{\sum_j (a_j - b_j)^2 / c_j}, where \eqn{c} is the average
#' profile. It is the distance that [CA()] maps, and merging two columns that have the same profile
#' leaves it unchanged.
#'
#' `chisq_dist()` also takes answers: a data frame in which most columns are factors, text or
#' labelled codes. It reads them as [MCA()] does, and gives the distances that an MCA maps, between
#' people or between categories. Each question on which two people differ adds
#' \eqn{(1/p_a + 1/p_b)/Q} to their squared distance, where \eqn{p_a} and \eqn{p_b} are the shares
#' of their two answers and \eqn{Q} is the number of questions. So two people who share a rare
#' answer are far from the rest, and come together in a clustering.
#'
#' There can be 250,000,000 distances.
#'
#' @param x A table of counts, in any form that [CA()] takes, or for `chisq_dist()` a data frame of
#'   answers.
#' @param margin `1` or `"rows"` for the rows, `2` or `"columns"` for the columns.
#' @param row.w For answers: numeric weights, one for each row, or the name of their column. Rows of
#'   weight 0 are left out.
#' @inheritParams MCA
#' @return `profiles()` gives a matrix shaped like the table, sparse if that is, whose rows or
#'   columns sum to 1. `chisq_dist()` gives a [dist][stats::dist] object.
#' @examples
#' round(profiles(languages), 2)
#' chisq_dist(languages, "columns")
#' plot(hclust(chisq_dist(expenditure)))
#' @export
profiles <- function(x, margin = 1, as.is = getOption("correspond.as.is", FALSE)) {
  check_required()
  by_row <- check_margin(margin)
  table <- count_table(x, as.is, "x")
  if (by_row) table$counts / table$row_totals else t_any(t_any(table$counts) / table$column_totals)
}

#' @rdname profiles
#' @export
chisq_dist <- function(x, margin = 1, as.is = getOption("correspond.as.is", FALSE), row.w = NULL) {
  check_required()
  by_row <- check_margin(margin)
  are_answers <- holds_answers(x)
  if (!are_answers && !is.null(row.w)) {
    fail("argument", "{.arg row.w} is for answers, and {.arg x} was read as a table of counts.")
  }
  table <- if (are_answers) answer_table(x, as.is, row.w) else count_table(x, as.is, "x")
  counts <- if (by_row) table$counts else t_any(table$counts)
  totals <- table[c("row_totals", "column_totals")]
  if (!by_row) totals <- rev(totals)
  check_cells(
    nrow(counts), nrow(counts) %/% 2, "The distances", "Cluster the rows with {.fn ward}."
  )
  scaled <- t_any(counts / totals[[1]]) / sqrt(totals[[2]] / sum(totals[[2]]))
  structure(
    core_distances(scaled, runtime("Measuring")),
    Size = ncol(scaled), Labels = colnames(scaled), Diag = FALSE, Upper = FALSE,
    method = "chi-square", class = "dist"
  )
}

# A table of counts may have a column or two of labels, and its counts may have come as text.
holds_answers <- function(x) {
  is_answer <- function(column) {
    if (!is_text(column)) {
      return(is.logical(column) && !all(is.na(column)) || is_labelled(column))
    }
    labels <- levels_of(filled_values(first_values(column, 200)))
    is.factor(column) || !all(looks_like_number(labels))
  }
  is.data.frame(x) && sum(vapply(x, is_answer, NA)) > length(x) / 2
}

# The sparse indicator matrix, in which a row counts for its weight, in the form of count_table().
answer_table <- function(x, as.is, row.w) {
  data <- label_mca_data(encode_source(open_source(x, as.is, row.w, arg = "x"), "categories"))
  announce(data$log)
  rows <- data_rows(data)
  labels <- lapply(rows$factors, levels)
  offsets <- cumsum(lengths(labels)) - lengths(labels)
  counts <- Matrix::sparseMatrix(
    i = rep(seq_len(rows$size), length(labels)),
    j = flatten(Map(function(x, offset) as.integer(x) + offset, rows$factors, offsets)),
    x = rep_len(rows$weights %||% 1, rows$size * length(labels)),
    dims = c(rows$size, sum(lengths(labels))),
    dimnames = list(row_labels(data, active_rows(data)), flatten(labels))
  )
  list(counts = counts, row_totals = row_sums(counts), column_totals = column_sums(counts))
}

t_any <- function(x) if (is_sparse(x)) Matrix::t(x) else t(x)

check_margin <- function(margin) {
  sides <- c("rows", "columns")
  if (is_number(margin) && margin %in% 1:2) margin == 1 else check_choice(margin, sides) == "rows"
}
