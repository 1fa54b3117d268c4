#' Describe the rows of a table of counts
#'
#' Finds the columns that are unusually frequent or rare in each row, or in each group of rows: the
#' words that mark an author, or the species that mark a habitat.
#'
#' With `unit = "count"` each count is an independent observation, as in a table of people, and each
#' cell has the doubled hypergeometric test of [catdes()]. As in FactoMineR, a cell that is not
#' whole is rounded down for the test, and the margins to the nearest whole number. The table can
#' have 25 million cells once its rows are grouped.
#'
#' @section Counts that come in clumps:
#' Species and words come in clumps, and then the observations are the rows. With `unit = "row"` a
#' cell's likelihood ratio test is divided by how much more its column varies from row to row than
#' independent counts would. That is measured inside the groups, or without groups among the other
#' rows.
#'
#' `"auto"` tests by row where the rows of a group show clumping, and where the cells are not whole
#' numbers, as shares are not. This takes 20 rows, or 6 rows and 100 cells, and a smaller table that
#' is not whole is refused. Ungrouped rows cannot tell clumps from real differences. Their counts
#' are tested, and the heading says how many of the results would hold by row. With `as.is = TRUE`
#' counts are always tested.
#'
#' On simulated clumps with no real differences, the test by row reported 4 to 6.2% of the cells at
#' `proba = 0.05`, in 200 tables for each case of the installed script `bench/choose-axes.R`.
#'
#' @param donnee A data frame, matrix, two-way table or sparse `Matrix` of counts; see
#'   [correspond-input].
#' @param by.quali A factor or other vector with one value per row, in order or named: rows with
#'   the same value are summed and described together. Missing values form the group `NA`.
#' @param proba A number from 0 to 1: only columns with a smaller p-value are reported.
#' @param unit A string: whether one observation is a `"count"` or a `"row"`.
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
                     as.is = getOption("correspond.as.is", FALSE),
                     unit = c("auto", "count", "row")) {
  check_required()
  rule <- reporting_rule(proba)
  unit <- check_choice(unit, observation_units)
  table <- count_table(donnee, as.is, "donnee")
  check_weight_range(table$row_totals, sum(table$row_totals), "donnee")
  groups <- if (!is.null(by.quali)) row_groups(by.quali, table)
  counts <- if (is.null(groups)) table$counts else sum_rows(table$counts, groups)
  check_test_count(nrow(counts), ncol(counts), "Group the rows, or leave out rare columns.")
  if (unit == "auto" && table$log$as.is) unit <- "count"
  reading <- frequency_reading(table$counts, groups, unit)
  with_notes(describe_frequencies(counts, rule, reading), input_record(table))
}

# The `unit` to test by, and the rows' `variation` if they are to be tested too or instead.
frequency_reading <- function(counts, groups, unit) {
  if (unit == "row" && nrow(counts) < 3) {
    fail("no_data", "A test by row needs at least 3 rows, and the table has {nrow(counts)}.")
  }
  if (unit != "auto") {
    return(list(unit = unit, variation = if (unit == "row") row_variation(counts, groups)))
  }
  if (!has_sample_of_rows(counts)) {
    if (!has_whole_counts(counts)) fail_not_counted()
    return(list(unit = "count"))
  }
  variation <- row_variation(counts, groups)
  if (variation$floor == 1 && !shows_clumps(variation)) {
    return(list(unit = "count", variation = if (!variation$within) variation))
  }
  why <- if (variation$floor == 0) "the cells are not whole counts" else "counts come in clumps"
  inform("by_row", c(
    "Each row is tested as one observation, since {why}.",
    i = "To test the counts as FactoMineR does, set {.code unit = \"count\"}."
  ))
  list(unit = "row", variation = variation)
}

fail_not_counted <- function() {
  fail("not_counts", c(
    "The cells are not whole counts, so they do not tell how large the sample was.",
    i = "Give the counts, or set {.code unit = \"count\"} if they add up to the sample's size.",
    i = "If each row is one observation, set {.code unit = \"row\"}."
  ))
}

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

# Rows go a block at a time, so that a large table needs little more memory than its result.
describe_frequencies <- function(counts, rule, reading) {
  in_column <- column_sums(counts)
  names <- make.unique(gsub(" ", ".", colnames(counts), fixed = TRUE))
  rows <- seq_len(nrow(counts))
  blocks <- split(rows, (rows - 1) %/% ceiling(1e5 / ncol(counts)))
  parts <- lapply(unname(blocks), function(block) {
    cells <- unname(t(as.matrix(counts[block, , drop = FALSE])))
    by_row <- if (!is.null(reading$variation)) {
      clumped_cell_tests(cells, in_column, block, reading$variation)
    }
    tests <- if (reading$unit == "row") by_row else counted_cell_tests(cells, in_column)
    list(
      tables = frequency_tables(cells, in_column, tests, names, rule),
      held = sum(exp(pmax(tests$log_p, by_row$log_p)) < rule$proba)
    )
  })
  has_both <- reading$unit == "count" && !is.null(reading$variation)
  new_description(
    stats::setNames(do.call(c, lapply(parts, `[[`, "tables")), rownames(counts)), "descfreq",
    proba = rule$proba, columns = stats::setNames(colnames(counts), names),
    unit = if (reading$unit == "row") "row",
    held_by_row = if (has_both) sum(vapply(parts, `[[`, 0, "held"))
  )
}

# `cells` has one column per described row.
counted_cell_tests <- function(cells, in_column) {
  total <- sum(in_column)
  across <- rep(colSums(cells), each = nrow(cells))
  down <- rep(in_column, ncol(cells))
  cell_tests(
    floor(c(cells) + 1e-7), down, across, round(down) + round(total - down), "doubled",
    over = is_over_represented(c(cells), down, across, total)
  )
}

frequency_tables <- function(cells, in_column, tests, names, rule) {
  total <- sum(in_column)
  in_row <- colSums(cells)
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
