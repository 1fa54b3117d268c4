# The record of what was changed or left out in the input.

# One reading of one input. Every step adds to the same log. It holds:
#   as.is      whether every guess is off
#   exact      which columns are taken as they are: TRUE, FALSE or their names; see is_as_is()
#   columns    the names of the input's columns
#   size       its number of rows, if that is known
#   notes      the `kind`, `where` and `position` of each change so far
#   announced  how many of them the user has been told of
new_log <- function(as.is = TRUE, columns = NULL, size = NULL) {
  log <- new.env(parent = emptyenv())
  log$exact <- check_as_is(as.is)
  log$as.is <- isTRUE(log$exact)
  log$columns <- columns
  log$size <- size
  log$announced <- 0
  log
}

check_as_is <- function(as.is) {
  if (is.character(as.is) && !anyNA(as.is)) {
    return(if (length(as.is) == 0) FALSE else clean_labels(as.is))
  }
  if (!(is.logical(as.is) || is.numeric(as.is)) || length(as.is) != 1 || !as.is %in% 0:1) {
    fail_argument("as.is", "TRUE, FALSE or column names", as.is)
  }
  as.logical(as.is)
}

# Whether `as.is`, a flag or some names, covers each of the columns called `names`.
is_as_is <- function(as.is, names) {
  if (is.character(as.is)) names %in% clean_labels(as.is) else rep(isTRUE(as.is > 0), length(names))
}

# What covers the columns of both.
join_as_is <- function(a, b) {
  names <- c(if (is.character(a)) a, if (is.character(b)) b)
  if (isTRUE(a) || isTRUE(b)) TRUE else if (length(names) > 0) unique(names) else FALSE
}

# Tells the log what the input's columns are called. A misspelt `as.is` must not pass in silence.
name_columns <- function(log, names) {
  if (is.character(log$exact)) check_selection(log$exact, names, arg = "as.is")
  log$columns <- names
  log
}

# `kind` is one of `note_kinds`. By default `where` names columns.
note <- function(log, kind, where, position = match(where, log$columns)) {
  log$notes <- join_notes(log$notes, new_notes(kind, where, position))
}

new_notes <- function(kind, where, position) {
  if (length(where) > 0) {
    list(
      kind = rep(kind, length(where)), where = as.character(where),
      position = rep_len(as.integer(position), length(where))
    )
  }
}

# `labels` is a list by column, and `columns` are the input's names.
level_notes <- function(kind, labels, columns) {
  if (any(lengths(labels) > 0)) {
    variables <- owners(labels)
    new_notes(kind, paste0(variables, "=", flatten(labels)), match(variables, columns))
  }
}

note_levels <- function(log, kind, labels) add_notes(log, level_notes(kind, labels, log$columns))

# Adds those of the `notes` that the log does not have yet.
add_notes <- function(log, notes) {
  if (!is.null(notes)) {
    new <- !note_keys(notes) %in% note_keys(log$notes)
    log$notes <- join_notes(log$notes, take_notes(notes, new))
  }
}

note_keys <- function(notes) paste(notes$kind, notes$where)

join_notes <- function(a, b) if (is.null(a) || is.null(b)) a %||% b else Map(c, a, b)

take_notes <- function(notes, at) {
  notes <- lapply(notes, `[`, at)
  if (length(notes$kind) > 0) notes
}

# Where the notes of these `kinds` apply. `log` may also be a record.
noted <- function(log, kinds) log$notes$where[log$notes$kind %in% kinds]

# Gives one message for each class of the notes that have not been announced yet.
announce <- function(log) {
  notes <- take_notes(log$notes, seq_along(log$notes$kind) > log$announced)
  if (is.null(notes)) {
    return(invisible())
  }
  log$announced <- length(log$notes$kind)
  classes <- vapply(note_kinds[notes$kind], `[[`, "", "class")
  for (class in unique(classes)) {
    alike <- take_notes(notes, classes == class)
    signal_text("message", class, note_lines(alike), note_advice(alike))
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
    found <- if (kind$tally) toString(where) else paste(what, some_short(where))
    paste0(sentence_case(kind$action), ": ", found, " (", kind$why, ").")
  }, "", USE.NAMES = FALSE)
}

# The first few names, shortened so that a message stays within a few lines.
some_short <- function(names, most = 8, width = 50) {
  shown <- short_label(utils::head(names, most), width)
  most <- max(1, sum(cumsum(nchar(shown) + 4) <= 240))
  some(replace(names, seq_along(shown), shown), most)
}

note_advice <- function(notes) {
  kinds <- note_kinds[notes$kind]
  undone <- notes$where[vapply(kinds, `[[`, NA, "undo")]
  c(
    unique(flatten(lapply(kinds, `[[`, "advice"))),
    if (length(undone) > 0) paste0("To keep a column, name it: `", as_is_code(undone), "`.")
  )
}

# The argument that turns the guesses off on some of these columns.
as_is_code <- function(names) {
  shown <- names[seq_len(max(1, sum(cumsum(nchar(names) + 4) <= 120)))]
  quoted <- toString(encodeString(shown, quote = "\""))
  paste("as.is =", if (length(shown) > 1) paste0("c(", quoted, ")") else quoted)
}

# How a user would write a column of the argument `arg`.
column_code <- function(arg, name) {
  plain <- grepl("^[A-Za-z][A-Za-z0-9._]*$", name) && make.names(name) == name
  if (plain) paste0(arg, "$", name) else paste0(arg, "[[", encodeString(name, quote = "\""), "]]")
}
