# Values and rows without an answer.

is_blank <- function(x) {
  if (is.factor(x)) {
    empty <- which(is.na(clean_labels(levels(x))))
    return(if (length(empty) > 0) is.na(x) | as.integer(x) %in% empty else is.na(x))
  }
  if (is_labelled(x)) x <- without_user_missing(x)
  blank <- is.na(x)
  if (is.character(x)) {
    suspect <- core_untidy_labels(x)
    labels <- unique(x[suspect])
    blank[suspect] <- x[suspect] %in% labels[is.na(clean_labels(labels))]
  }
  blank
}

# Without a vector as long as the column, which nearly always has no blank.
has_blanks <- function(x) {
  if (is.factor(x)) {
    return(sum(tabulate(x, nlevels(x))) < length(x) || anyNA(clean_labels(levels(x))))
  }
  plain <- !is.character(x) && !inherits(x, c("integer64", "haven_labelled_spss"))
  if (plain) anyNA(unclass(x)) else any(is_blank(distinct_values(list(x))[[1]]))
}

# The rows that are blank in all the `columns`.
blank_rows <- function(columns) {
  if (length(columns) == 0 || !has_blanks(columns[[1]]) ||
    !has_blanks(columns[[length(columns)]])) {
    return(integer())
  }
  rows <- which(is_blank(columns[[1]]))
  for (x in columns[-1]) {
    if (length(rows) == 0) break
    rows <- rows[is_blank(take_values(x, rows))]
  }
  unname(rows)
}

filled_values <- function(x) if (has_blanks(x)) take_values(x, which(!is_blank(x))) else x

# The rows that are blank in all the `answers`: those that are `named` by one of the columns in
# `naming`, and those that are wholly `blank`.
unanswered_rows <- function(answers, naming = list()) {
  rows <- blank_rows(answers)
  blank <- if (length(naming) > 0) rows[blank_rows(take_rows(naming, rows))] else rows
  list(blank = blank, named = without(rows, blank))
}

# A tally of rows is their number, their weight and the sum of their squared weights. It is NULL if
# none of the `rows` has weight.
row_tally <- function(rows, weights) {
  weights <- weights[rows] %||% rep(1, length(rows))
  if (any(weights > 0)) c(sum(weights > 0), sum(weights), sum(weights^2))
}

add_tallies <- function(...) Reduce(`+`, Filter(length, list(...)))
