# Rows without an answer: a spreadsheet's empty rows, or respondents who ticked no box.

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

# The rows to leave out as empty. `questions` are the active columns that can be tick boxes.
find_empty_rows <- function(frame, questions = integer()) {
  answers <- without(seq_along(frame$columns), c(frame$label_column, frame$weight_column))
  unanswered <- if (!frame$log$as.is) blank_rows(frame$columns[answers])
  if (length(unanswered) == 0 || !are_tick_boxes(answer_counts(frame$columns[questions], TRUE))) {
    return(unanswered)
  }
  # Whoever answered has a name, or an answer to a question that nobody else skipped.
  witnesses <- frame$columns[c(frame$label_column, answers)]
  empty <- unanswered[blank_rows(take_rows(witnesses, unanswered))]
  complete <- vapply(witnesses, function(x) sum(is_blank(x)) == length(empty), NA)
  if (!any(answer_counts(witnesses[complete]) > 1)) empty <- integer()
  note_rows(frame, "no_ticks", setdiff(unanswered, empty))
  empty
}

# The number of distinct answers in each column. `roughly`, a number above 1 may be too low.
answer_counts <- function(columns, roughly = FALSE) {
  count <- function(columns) {
    vapply(distinct_values(columns), function(x) sum(!is.na(unique(as_categories(x)))), 0)
  }
  counts <- if (roughly) count(lapply(columns, first_values, 100)) else numeric(length(columns))
  replace(counts, counts < 2, count(columns[counts < 2]))
}

# A tick box has one answer, or none.
are_tick_boxes <- function(answer_counts) sum(answer_counts == 1) > sum(answer_counts > 1)
