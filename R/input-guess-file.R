# Guesses that a file was misread. Each is a refusal, since only reading it again can mend it.

# Columns without names, and a row below that could name them.
refuse_title_row <- function(profile, plan) {
  names <- plan$names
  nameless <- length(names) > 1 && all(startsWith(names[-1], "X") | startsWith(names[-1], "..."))
  if (!nameless || !all(grepl("^(X(\\.[0-9]+)?|\\.\\.\\.[0-9]+)$", names[-1]))) {
    return(plan)
  }
  headed <- vapply(profile$columns[-1], starts_with_header, NA, numbers_only = length(names) == 2)
  if (mean(headed & !plan$as.is[-1]) > 0.5) {
    fail("title_row", c(
      "A title row, {.val {names[1]}}, seems to have been read as the header.",
      i = "Read the file again with {.code skip = 1}, or as many lines as stand above the header.",
      i = "If the names are right, set {.code as.is = TRUE}."
    ))
  }
  plan
}

# A header is text that does not come again, above numbers or above answers that do.
starts_with_header <- function(x, numbers_only) {
  labels <- if (is_text(x)) clean_labels(first_values(x, 200))
  top <- match(FALSE, is.na(utils::head(labels, 5)))
  if (is.na(top)) {
    return(FALSE)
  }
  below <- labels[-seq_len(top)]
  below <- below[!is.na(below)]
  numbers <- length(below) > 0 && mean(looks_like_number(below)) > 0.5
  answers <- anyDuplicated(below) > 0 && length(below) >= if (numbers_only) 20 else 4
  !labels[top] %in% below && (answers || (numbers && !looks_like_number(labels[top])))
}

# Values that hold several fields, under a header that holds as many. Where decimal commas gave the
# lines more fields than the header has, read.csv() made the first of them row names.
refuse_wrong_separator <- function(profile, plan) {
  x <- profile$columns[[1]]
  header <- plan$names[1]
  alone <- length(plan$names) == 1
  spilled <- is.character(profile$row_names)
  pieces <- 1 + sum(charToRaw(header) %in% charToRaw(".;|,\t"))
  if (!(is_text(x) || spilled) || profile$size < 2 || !(alone || pieces > 2) || plan$as.is[1]) {
    return(plan)
  }
  lines <- clean_labels(first_values(x, 50))
  if (spilled) lines <- paste(utils::head(profile$row_names, 50), lines)
  lines <- lines[!is.na(lines)]
  separator <- Find(
    function(separator) splits_lines(lines, separator, pieces, alone),
    c(";", "\t", "|", if (alone) ",")
  )
  if (!is.null(separator)) {
    fail("separator", c(
      "Column {some_short(header)} holds several fields: {some_short(lines[1])}.",
      i = "Read the file with {.code sep = {deparse(separator)}}, skipping any title row.",
      i = "If it is right as it is, set {.code as.is = TRUE}."
    ))
  }
  plan
}

# `pieces` counts the fields of the header, and `alone` says that there is no other column.
splits_lines <- function(lines, separator, pieces, alone) {
  counts <- nchar(lines) - nchar(gsub(separator, "", lines, fixed = TRUE)) + 1
  fields <- stats::median(counts)
  regular <- isTRUE(fields > 1) && mean(counts == fields) >= 0.8
  # Several ticks in one cell are parted by commas too, but such answers repeat.
  could_be_ticks <- separator == "," && anyDuplicated(lines) > 0
  regular && (pieces >= fields || (alone && fields > 2 && !could_be_ticks))
}

# Rows of questions or units under the header, and the header again where files were joined.
refuse_header_lines <- function(profile, plan) {
  at <- which(plan$role != "technical" & !plan$as.is)
  if (profile$cells || length(at) < 2 || profile$size < 4) {
    return(plan)
  }
  columns <- profile$columns[at]
  lines <- 0
  while (lines < 3 && is_header_line(columns, lines + 1)) lines <- lines + 1
  rows <- if (lines > 0) seq_len(lines) else repeated_header_rows(columns)
  if (length(rows) == 0) {
    return(plan)
  }
  texts <- vapply(Filter(is_text, columns), function(x) clean_labels(x[rows[1]]), "")
  kept <- paste0(plan$arg, "[-", if (length(rows) > 1) deparse1(as.double(rows)) else rows, ", ]")
  fail("second_header", c(
    "Row {some(rows)} looks like a line of the header: {some_short(texts[!is.na(texts)], 3)}.",
    i = "Skip it when you read the file, or run
         {.code {plan$arg} <- type.convert({kept}, as.is = TRUE)}.",
    i = "If it holds answers, set {.code as.is = TRUE}."
  ))
}

# Whether a `row` has text of its own in every column that it fills, more than chance explains.
is_header_line <- function(columns, row) {
  chances <- numeric()
  for (x in columns) {
    if (is_blank(take_values(x, row))) next
    chance <- if (is_text(x)) chance_of_own_answer(x, row)
    if (is.null(chance)) {
      return(FALSE)
    }
    chances <- c(chances, chance)
  }
  sum(chances < 1) >= 2 && length(chances) >= length(columns) / 2 && prod(chances) < 1e-3
}

# The chance that a real row would stand out as this `row` does, or NULL if it does not stand out.
chance_of_own_answer <- function(x, row) {
  first <- .subset(x, seq_len(min(length(x), 500)))
  if (sum(first == first[row], na.rm = TRUE) > 1) {
    return(NULL)
  }
  labels <- clean_labels(first_values(x, 500))
  below <- labels[-seq_len(row)]
  below <- below[!is.na(below)]
  if (length(below) < 3) {
    return(1)
  }
  if (!looks_like_number(labels[row]) && mean(looks_like_number(below)) > 0.6) {
    return(0.01)
  }
  once <- sum(!below %in% below[duplicated(below)])
  if (once > length(below) / 2) 1 else (once + 1) / (length(below) + 1)
}

# The rows in which every column holds its own name. A tick box may do so too, but then it holds
# nothing else.
repeated_header_rows <- function(columns) {
  rows <- seq_len(min(length(columns[[1]]), profiled_rows))
  for (name in names(columns)) {
    x <- columns[[name]]
    if (!is_text(x) || (is.factor(x) && !name %in% levels(x))) {
      return(integer())
    }
    rows <- rows[as.character(take_values(x, rows)) %in% name]
    if (length(rows) == 0) {
      return(rows)
    }
  }
  varied <- lengths(lapply(distinct_values(columns, profiled_rows), filled_values)) > 2
  if (mean(varied) > 0.5 && length(rows) <= length(columns[[1]]) / 4) utils::head(rows, 20)
}

# A file in another encoding than the one it was read in.
note_invalid_bytes <- function(profile, plan) {
  levels <- profile$margins$levels
  holders <- owners(levels)[has_invalid_bytes(as.character(flatten(levels)))]
  at <- which(plan$names %in% holders | has_invalid_bytes(plan$names))
  names <- plan$row_names %||% profile$row_names
  in_row_names <- !plan$chunk && is.character(names) &&
    any(has_invalid_bytes(first_profiled(names)))
  with_plan_notes(
    note_columns(plan, "invalid_bytes", at), if (in_row_names) invalid_row_names_note()
  )
}

# The same for a two-way table.
note_invalid_names <- function(profile, plan) {
  in_row_names <- any(has_invalid_bytes(first_profiled(rownames(profile$table$counts))))
  with_plan_notes(
    note_columns(plan, "invalid_bytes", which(has_invalid_bytes(plan$names))),
    if (in_row_names) invalid_row_names_note()
  )
}

invalid_row_names_note <- function() new_notes("invalid_bytes", "(row names)", NA)

# as_utf8() shows such a byte as its code.
has_invalid_bytes <- function(labels) match_names(labels, "<", "<[89a-f][0-9a-f]>", identity)
