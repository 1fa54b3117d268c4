# The record of what was changed, left out or suspected in the input.

# One reading of one input: whether to guess, the input's shape, and the notes so far. Every step
# adds to the same log.
new_log <- function(as.is = TRUE, columns = NULL, size = NULL) {
  log <- new.env(parent = emptyenv())
  log$as.is <- check_flag(as.is)
  log$columns <- columns
  log$size <- size
  log$announced <- 0
  log
}

# `kind` is one of `note_kinds`. By default `where` names columns.
note <- function(log, kind, where, position = match(where, log$columns)) {
  if (length(where) > 0) {
    log$notes <- join_notes(log$notes, list(
      kind = rep(kind, length(where)), where = as.character(where),
      position = rep_len(as.integer(position), length(where))
    ))
  }
}

note_rows <- function(frame, kind, rows) {
  if (length(rows) > 0) {
    note(frame$log, kind, row_labels(frame, rows), frame$input_rows[rows] %||% rows)
  }
}

# `labels` is a list by column.
note_levels <- function(log, kind, labels) {
  if (any(lengths(labels) > 0)) {
    columns <- owners(labels)
    note(log, kind, paste0(columns, "=", flatten(labels)), match(columns, log$columns))
  }
}

join_notes <- function(a, b) if (is.null(a) || is.null(b)) a %||% b else Map(c, a, b)

take_notes <- function(notes, at) {
  notes <- lapply(notes, `[`, at)
  if (length(notes$kind) > 0) notes
}

# Raises one condition for each class of the notes that have not been announced yet.
announce <- function(log) {
  notes <- take_notes(log$notes, seq_along(log$notes$kind) > log$announced)
  if (is.null(notes)) {
    return(invisible())
  }
  log$announced <- length(log$notes$kind)
  kinds <- note_kinds[unique(notes$kind)]
  conditions <- vapply(kinds, function(kind) paste(kind$level, kind$class), "")
  for (condition in unique(conditions)) {
    alike <- kinds[conditions == condition]
    lines <- note_lines(take_notes(notes, notes$kind %in% names(alike)))
    advice <- unique(flatten(lapply(alike, `[[`, "advice")))
    signal_text(alike[[1]]$level, alike[[1]]$class, lines, advice)
  }
}

# One sentence for each kind of note.
note_lines <- function(notes) {
  vapply(unique(notes$kind), function(name) {
    kind <- note_kinds[[name]]
    where <- notes$where[notes$kind == name]
    what <- kind$what
    if (length(where) > 1 && !grepl("( of|s)$", what)) {
      what <- counted(length(where), what, sub("ys$", "ies", paste0(what, "s")))
    }
    found <- if (isTRUE(kind$tally)) where else paste(what, some(where, 8))
    paste0(sentence_case(kind$action), ": ", found, " (", kind$why, ").")
  }, "", USE.NAMES = FALSE)
}

# What a result keeps of the reading of `data`, once the rest of its notes are announced:
#   notes            `kind`, `where` and `position` of each
#   as.is            whether guesses were off
#   size, columns    the input's number of rows, and the names of its columns
#   rows             the numbers of the rows that were kept, or NULL if all were
#   categories       see given_categories()
#   labels           the labels of the variables, from SPSS or Stata
#   weighting        see R/input-weighting.R; it also names the `column` of the weights, if any
input_record <- function(data) {
  log <- data$log
  announce(log)
  weighting <- data[["weighting"]]
  if (!is.null(weighting)) weighting$column <- log$weight_column
  list(
    notes = log$notes, as.is = log$as.is, size = log$size, columns = log$columns,
    rows = data$input_rows, categories = data$given_categories, labels = log$labels,
    weighting = weighting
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
