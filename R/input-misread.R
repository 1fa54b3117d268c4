# Signs that a file was misread, or typed carelessly. Two signs stop the analysis, and one is noted.

check_reading <- function(frame) {
  if (!frame$log$as.is) {
    check_title_row(frame)
    check_separator(frame)
  }
}

# The signs: columns without names, and a row below that could name them.
check_title_row <- function(frame) {
  names <- names(frame$columns)
  nameless <- length(names) > 1 && all(startsWith(names[-1], "X") | startsWith(names[-1], "..."))
  if (!nameless || !all(grepl("^(X(\\.[0-9]+)?|\\.\\.\\.[0-9]+)$", names[-1]))) {
    return(invisible())
  }
  headed <- vapply(frame$columns[-1], starts_with_header, NA, numbers_only = length(names) == 2)
  if (mean(headed) > 0.5) {
    fail("title_row", c(
      "A title row, {.val {names[1]}}, seems to have been read as the header.",
      i = "Read the file again with {.code skip = 1}, or as many lines as stand above the header.",
      i = "If the names are right, set {.code as.is = TRUE}."
    ))
  }
  if (length(names) > 2) note(frame$log, "title_row", names[1])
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

# The signs: values that hold several fields, and a header that holds as many. Where decimal commas
# gave the lines more fields than the header has, read.csv() made the first of them row names.
check_separator <- function(frame) {
  x <- frame$columns[[1]]
  alone <- length(frame$columns) == 1
  spilled <- is.character(frame$row_names)
  header <- names(frame$columns)[1]
  pieces <- 1 + sum(charToRaw(header) %in% charToRaw(".;|,\t"))
  if (!(is_text(x) || spilled) || frame$size < 2 || !(alone || pieces > 2)) {
    return(invisible())
  }
  lines <- clean_labels(first_values(x, 50))
  if (spilled) lines <- paste(utils::head(frame$row_names, 50), lines)
  check_fields(lines[!is.na(lines)], header, pieces, alone, frame$log)
}

# `pieces` counts the fields of the `header`, and `alone` says that there is no other column.
check_fields <- function(lines, header, pieces, alone, log) {
  for (separator in c(";", "\t", "|", if (alone) ",")) {
    counts <- nchar(lines) - nchar(gsub(separator, "", lines, fixed = TRUE)) + 1
    fields <- stats::median(counts)
    if (!isTRUE(fields > 1)) next
    regular <- mean(counts == fields) >= 0.8
    if (regular && (pieces >= fields || (alone && fields > 2 && !anyDuplicated(lines)))) {
      fail("separator", c(
        "Column {.val {header}} holds several fields: {some(lines, 1)}.",
        i = "Read the file with {.code sep = {deparse(separator)}}, skipping any title row.",
        i = "If it is right as it is, set {.code as.is = TRUE}."
      ))
    }
    if (alone && fields > 2) {
      return(note(log, "separator", header))
    }
  }
}

# For text that has become categories, as code_columns() has `read` it from the `given` columns.
check_number_text <- function(read, given, wanted, frame, tallied) {
  if (frame$log$as.is) {
    return(invisible())
  }
  levels <- lapply(read$factors, attr, "levels")
  # A factor gets the benefit of the doubt unless most of its values are distinct.
  doubted <- by_type(given, is_plain_text) |
    (lengths(levels) > max(most_codes, frame$size / 2) & by_type(given, is.factor))
  for (j in which(doubted & wanted != "declared categories")) {
    if (any(grepl("[0-9]", utils::head(levels[[j]], sampled_rows))) && !is_labelled(given[[j]])) {
      column <- list(
        name = names(given)[j], size = frame$size, declared = !is_plain_text(given[[j]])
      )
      check_not_numbers(levels[[j]], column, wanted[j], frame$log)
      if (tallied && !column$declared) note_stray_text(read$factors[j], frame$log)
    }
  }
}

# The signs: labels written as measurements are, and more of them than categories have. `column`
# has the `name`, the `size`, and whether it was `declared` a factor.
check_not_numbers <- function(labels, column, wanted, log) {
  labels <- utils::head(labels, sampled_rows)
  numeric <- looks_like_number(labels)
  if (mean(numeric) < 0.9 || length(labels) < 2) {
    return(invisible())
  }
  formatted <- (all(numeric) && !all(is_plain_number(labels))) ||
    any(grepl("[.,]", labels[numeric]))
  many <- length(labels) > most_codes || length(labels) >= max(telling_rows, column$size * 0.75)
  if (formatted && many) fail_numbers_as_text(labels, column$name)
  # Whole numbers would have been categories anyway, if few; and zeros in front mark codes.
  matters <- formatted || ((many || wanted != "categories") && !any(grepl("^0[0-9]", labels)))
  if (matters && !column$declared) note(log, "numbers_as_text", column$name)
}

# A few words among codes are usually a spreadsheet's way to say that a value is missing.
note_stray_text <- function(column, log) {
  x <- column[[1]]
  labels <- levels(x)
  wordy <- !grepl("^[-<>=\u2264\u2265 ]*[0-9]", labels)
  coded <- any(wordy) && sum(is_plain_number(labels[!wordy])) > 1
  if (coded && sum(tabulate(x, length(labels))[wordy]) <= max(1, 0.1 * length(x))) {
    note_levels(log, "stray_text", stats::setNames(list(labels[wordy]), names(column)))
  }
}

note_lookalikes <- function(levels, log) {
  labels <- as.character(flatten(levels))
  if (log$as.is || length(labels) == 0) {
    return(invisible())
  }
  folded <- labels
  unusual <- core_untidy_labels(folded)
  if (length(unusual) > 0) {
    folded[unusual] <- utf8::utf8_normalize(folded[unusual], map_case = TRUE, map_compat = TRUE)
  }
  folded <- gsub("\\s|\\.$", "", ascii_lower(folded), perl = TRUE)
  key <- rep(seq_along(levels), lengths(levels)) + length(levels) * as.double(match(folded, folded))
  if (anyDuplicated(key)) {
    twins <- relist_like(key %in% key[duplicated(key)], levels)
    note_levels(log, "letter_case", Map(`[`, levels, twins))
  }
}

# A row of units, or a header's second line, has an answer of its own in every column.
note_second_header <- function(data) {
  enough <- length(data$columns) >= 3 && data$size >= telling_rows
  if (data$log$as.is || !enough || !all(data$is_factor)) {
    return(invisible())
  }
  for (j in seq_along(data$columns)) {
    first <- levels(data$columns[[j]])[.subset(data$columns[[j]], 1)]
    count <- data$counts[[j]][match(first, data$levels[[j]])]
    if (!isTRUE(count == (data$weights[1] %||% 1)) || length(data$levels[[j]]) > data$size / 2) {
      return(invisible())
    }
  }
  note_rows(data, "second_header", 1L)
}
