# What a result keeps of the reading of its input.

# The record of `data`, once the rest of its notes are announced:
#   notes            `kind`, `where` and `position` of each
#   as.is            whether all guesses were off
#   size, columns    the input's number of rows, and the names of its columns
#   rows             the numbers of the rows that were kept, or NULL if all were
#   categories       see given_categories()
#   labels           the labels of the variables, from SPSS or Stata
#   weighting        see R/input-weighting.R; it also names the `column` of the weights, if any
#   key              what recognises an identifier that was left out; see identifier_key()
input_record <- function(data) {
  log <- data$log
  announce(log)
  weighting <- data[["weighting"]]
  if (!is.null(weighting)) weighting$column <- log$weight_column
  list(
    notes = log$notes, as.is = log$as.is, size = log$size, columns = log$columns,
    rows = data$input_rows, categories = data$given_categories, labels = log$labels,
    weighting = weighting, key = data[["key"]]
  )
}

# Results with a `model` keep their record there, and others in an attribute.
with_input <- function(x, record) {
  if (is.null(attr(x, "format_version")) && is_fit(x)) {
    x$model$input <- record
  } else {
    attr(x, "input") <- record
  }
  x
}

# For results in which later calls count no positions. They stay bare if there is nothing to say.
with_notes <- function(x, record) {
  record <- Filter(length, record[c("notes", "labels")])
  if (length(record) > 0) with_input(x, record) else x
}

# NULL for a result in format 1.
fit_input <- function(x) {
  if (inherits(x, "correspond_hcpc")) x <- x$call$t$res
  attr(x, "input") %||% if (is_fit(x) && is.null(attr(x, "format_version"))) x$model[["input"]]
}

# The record of a fit after the variables `added`, which were read with the record `more`.
with_more_columns <- function(record, more, added) {
  record$notes <- join_notes(record$notes, more$notes)
  record$labels <- c(record$labels, more$labels[intersect(names(more$labels), added)])
  if (!is.null(record$columns)) record$columns <- union(record$columns, added)
  record
}

# A fit does not keep an identifier. It keeps each row's `rank` among the identifier's values, and
# one `checksum` of them all, which is enough to match the same people in another table.
identifier_key <- function(x, column) {
  values <- if (is_text(x) || inherits(x, "integer64")) as.character(x) else plain_numbers(x)
  sorting <- order(values, method = "radix")
  list(column = column, rank = order(sorting), checksum = rlang::hash(values[sorting]))
}

# The rows of a `frame` in the order of a fit's, if it has the identifier of that fit's `key`.
rows_by_key <- function(key, frame, arg = "data") {
  if (!isTRUE(key$column %in% names(frame$columns))) {
    return(NULL)
  }
  x <- frame$columns[[key$column]]
  filled <- which(!is_blank(x))
  own <- identifier_key(take_values(x, filled), key$column)
  if (own$checksum != key$checksum) {
    fail("row_mismatch", c(
      "{.arg {arg}} has other values of the identifier {.val {key$column}} than the fit had.",
      i = "Give exactly the same rows, in any order. To pair rows by position, leave it out."
    ))
  }
  filled[order(own$rank)][key$rank]
}
