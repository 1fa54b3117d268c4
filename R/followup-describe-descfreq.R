#' Describe the rows of a table of counts
#'
#' Finds the columns that are unusually frequent or rare in each row, or in each group of rows: the
#' words that mark an author, or the species that mark a habitat.
#'
#' Each cell has the doubled hypergeometric test of [catdes()]. As in FactoMineR, a cell that is not
#' whole is rounded down for the test, and the margins to the nearest whole number. The table can
#' have 25 million cells once its rows are grouped.
#'
#' @param donnee A data frame, matrix, two-way table or sparse `Matrix` of counts; see
#'   [correspond-input].
#' @param by.quali A factor or other vector with one value per row, in order or named: rows with
#'   the same value are summed and described together. Missing values form the group `NA`.
#' @param proba A number from 0 to 1: only columns with a smaller p-value are reported.
#' @inheritParams MCA
#' @return A list of class `c("correspond_descfreq", "descfreq", "list")` with a matrix per row or
#'   group, or `NULL` where there is nothing to report. Its columns are the share in percent and the
#'   count within the row (`Intern %`, `Intern freq`), the same in the whole table (`glob %`, and
#'   `"Glob freq "` with FactoMineR's trailing space), `p.value` and `v.test`. As in FactoMineR,
#'   spaces in the names of the table's columns become dots.
#' @examples
#' descfreq(HairEyeColor[, , "Female"])
#' descfreq(languages, by.quali = c("America", "America", "Europe", "Europe", "Europe"))
#' @export
descfreq <- function(donnee, by.quali = NULL, proba = 0.05,
                     as.is = getOption("correspond.as.is", FALSE)) {
  check_required()
  rule <- reporting_rule(proba)
  table <- count_table(donnee, as.is, "donnee")
  check_weight_range(table$row_totals, sum(table$row_totals), "donnee")
  counts <- table$counts
  if (!is.null(by.quali)) counts <- sum_rows(counts, row_groups(by.quali, table))
  check_test_count(nrow(counts), ncol(counts), "Group the rows, or leave out rare columns.")
  with_notes(describe_frequencies(counts, rule), input_record(table))
}

observation_units <- c("auto", "count", "row")

row_groups <- function(by.quali, table) {
  rows <- table$rows
  log <- table$log
  size <- log$size
  if (is.data.frame(by.quali) && length(by.quali) == 1) {
    names <- if (.row_names_info(by.quali) > 0) rownames(by.quali)
    by.quali <- stats::setNames(by.quali[[1]], names)
  }
  by.quali <- by_name(by.quali, rownames(table$counts)) %||% by.quali
  if (!is.atomic(by.quali) || !length(by.quali) %in% c(size, length(rows))) {
    fail_argument(
      "by.quali", paste("a vector with one value for each of the", size, "rows"), by.quali
    )
  }
  groups <- read_categories(list(by.quali = by.quali), log)[[1]]
  groups <- factor(if (length(groups) == size) groups[rows] else groups, exclude = NULL)
  new_factor(as.integer(groups), shown_levels(levels(groups)))
}

sum_rows <- function(counts, groups) {
  sums <- if (is_sparse(counts)) {
    Matrix::sparseMatrix(as.integer(groups), seq_along(groups), x = 1) %*% counts
  } else {
    rowsum(counts, as.integer(groups))
  }
  with_names(sums, levels(groups), colnames(counts))
}

# Rows go a block at a time, so that a large table needs little more memory than its result.
describe_frequencies <- function(counts, rule) {
  in_column <- column_sums(counts)
  names <- make.unique(gsub(" ", ".", colnames(counts), fixed = TRUE))
  rows <- seq_len(nrow(counts))
  blocks <- split(rows, (rows - 1) %/% ceiling(1e5 / ncol(counts)))
  tables <- lapply(unname(blocks), function(block) {
    cells <- t(as.matrix(counts[block, , drop = FALSE]))
    frequency_tables(unname(cells), in_column, names, rule)
  })
  new_description(
    stats::setNames(do.call(c, tables), rownames(counts)), "descfreq",
    proba = rule$proba, columns = stats::setNames(colnames(counts), names)
  )
}

# `cells` has one column per described row.
frequency_tables <- function(cells, in_column, names, rule) {
  total <- sum(in_column)
  in_row <- colSums(cells)
  across <- rep(in_row, each = nrow(cells))
  down <- rep(in_column, ncol(cells))
  tests <- cell_tests(
    floor(c(cells) + 1e-7), down, across, round(down) + round(total - down), "doubled",
    over = is_over_represented(c(cells), down, across, total)
  )
  lapply(seq_along(in_row), function(i) {
    at <- (i - 1) * nrow(cells) + seq_len(nrow(cells))
    p <- exp(tests$log_p[at])
    table <- cbind(
      `Intern %` = 100 * cells[at] / in_row[i], `glob %` = 100 * in_column / total,
      `Intern freq` = cells[at], `Glob freq ` = in_column, p.value = p, v.test = tests$v.test[at]
    )
    significant_rows(with_names(table, names), tests$v.test[at], rule, TRUE, p < rule$proba)
  })
}
