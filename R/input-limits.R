# The size limits that ?`correspond-input` states. Each is checked before anything large is made.

most_table_columns <- 5000
most_categories <- 2e6
most_cells <- 2.5e8
least_variance <- 1e-290

# `widths` is named by column: the number of categories of each, or 1 for a number.
check_table_size <- function(widths, most = most_table_columns, what = "A Burt table") {
  if (sum(widths) > most) {
    widest <- utils::head(sort(widths, decreasing = TRUE), 3)
    widest <- widest[widest >= widest[1] / 10]
    fail("too_large", c(
      "{what} can have {big_number(most)} categories, and the data have {big_number(sum(widths))}.",
      i = "The most are in column {some(names(widest))} ({toString(big_number(widest))}).
           Leave out identifiers, and group rare levels."
    ))
  }
}

check_cells <- function(rows, columns, what, advice = NULL) {
  if (as.double(rows) * columns > most_cells) {
    fail("too_large", c(
      "{what} would have {big_number(rows)} by {big_number(columns)} cells; the limit is
       {big_number(most_cells)}.",
      i = advice
    ))
  }
}

# Many axes of a large problem need the dense solver, whose memory is the square of its side.
check_axis_count <- function(ncp, rows, columns) {
  side <- min(rows, columns)
  if (side > most_table_columns && 10 * ncp > side) {
    fail("too_large", c(
      "{big_number(ncp)} axes are too many for {big_number(rows)} rows by
       {big_number(columns)} columns.",
      i = "Set {.arg ncp} to {big_number(side %/% 10)} or less."
    ))
  }
  check_cells(max(rows, columns), ncp, "The coordinates", "Ask for fewer axes with {.arg ncp}.")
}

# The `variances` are named by column. That of a column that `varies` must not vanish in rounding.
check_variances <- function(variances, varies) {
  huge <- unique(names(variances)[!is.finite(variances)])
  if (length(huge) > 0) {
    fail("infinite", "The variance of column {some(huge)} overflows: rescale it.")
  }
  tiny <- names(variances)[varies & variances < least_variance]
  if (length(tiny) > 0) {
    fail("extreme", "The values of column {some(tiny)} are too small to square: rescale it.")
  }
}
