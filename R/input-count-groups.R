# Several tables of counts on the same rows, as the numbers that an MFA analyses.
#
# `tables` is plain data, which a blueprint keeps:
#   groups   for each table, the weighted totals of its columns, by name
#   margin   the columns whose counts give the rows their masses; none if the masses are equal
#   total    the weighted sum of those counts, or of the rows
#   means    what a missing count stands for, by column

# Each row's mass for one unit of its weight.
unit_masses <- function(numbers, tables) {
  (if (length(tables$margin) > 0) Reduce(`+`, numbers[tables$margin]) else 1) / tables$total
}

# Replaces each count by its share of its column, less the row's share of the whole table, over the
# row's mass. A row without counts sits at the centre.
as_profile_gaps <- function(numbers, tables, labels) {
  counted <- names(tables$means)
  fill <- function(x, mean) if (anyNA(x)) replace(x, is.na(x), mean) else x
  numbers[counted] <- Map(fill, numbers[counted], tables$means)
  check_not_negative(numbers[counted], labels)
  inverse_mass <- reciprocal(unit_masses(numbers, tables))
  for (totals in tables$groups) {
    columns <- numbers[names(totals)]
    expected <- Reduce(`+`, columns) / sum(totals)
    gap <- function(x, total) (x / total - expected) * inverse_mass
    numbers[names(totals)] <- Map(gap, columns, totals)
  }
  numbers
}

check_not_negative <- function(counts, labels) {
  j <- match(TRUE, vapply(counts, min, 0) < 0)
  if (!is.na(j)) {
    fail("invalid_count", c(
      "Column {.val {names(counts)[j]}} is negative in row {some(labels[counts[[j]] < 0])}.",
      i = "A group of type {.val f} holds counts."
    ))
  }
}
