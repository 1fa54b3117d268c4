# Margins that came along with the data.

is_total_name <- function(names) {
  words <- "tota(l|ls|le|li|les|ux|al)|sum|summe|somme|suma|gesamt|ensemble|marg(e|in)|all"
  grepl(paste0("(?i)^((grand|row|col|column)[ ._]?)?(", words, ")[ .:]*$"), names, perl = TRUE)
}

equals_sum <- function(part, whole) {
  isTRUE(all(abs(2 * part - whole) <= 1e-9 * abs(whole))) && any(part != 0)
}

# The row, or the column, of a table of counts that is the sum of the others. Such a line holds half
# the grand total, so the margins rule out nearly every table without a look at its cells.
total_line <- function(x, by_row, sums, across) {
  names <- dimnames(x)[[2 - by_row]]
  count <- length(sums)
  for (line in which(abs(2 * sums - sum(sums)) <= 1e-9 * sum(sums))) {
    likely <- if (is_total_name(names[line])) count > 2 else line == count && count > 3
    if (likely && equals_sum(if (by_row) x[line, ] else x[, line], across)) {
      return(line)
    }
  }
  if (count > 2 && is_total_name(names[count]) && sums[count] == max(sums)) {
    warn_unequal_total(names[count], by_row)
  }
  integer()
}

warn_unequal_total <- function(name, by_row) {
  warn("total", c(
    "{if (by_row) 'Row' else 'Column'} {.val {name}} is named like a total but is not the sum of
     the others, so it is analysed with them.",
    i = "If it is a total, remove it."
  ))
}

# In a table of individuals only a name can give a total away: the last `row`, or a `column`.
named_totals <- function(frame, columns) {
  last <- frame$size
  in_row <- is.character(frame$row_names) && last > 2 && is_total_name(frame$row_names[last])
  named <- is_total_name(names(frame$columns)[columns])
  if (!in_row && !any(named)) {
    return(list())
  }
  numeric <- vapply(frame$columns[columns], is.numeric, NA)
  numbers <- lapply(frame$columns[columns[numeric]], plain_numbers)
  if (in_row) {
    part <- vapply(numbers, `[`, 0, last)
    in_row <- equals_sum(part, vapply(numbers, sum, 0, na.rm = TRUE))
    if (!in_row) warn_unequal_total(frame$row_names[last], TRUE)
  }
  whole <- if (length(numbers) > 2) Reduce(`+`, numbers)
  is_sum <- function(j) !is.null(whole) && equals_sum(plain_numbers(frame$columns[[j]]), whole)
  list(row = if (in_row) last, column = Filter(is_sum, columns[named & numeric]))
}
