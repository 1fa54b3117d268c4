# Columns that name or number the rows instead of describing them.

# In fewer rows than this, values may all differ, or rise, by chance.
telling_rows <- 8

# X and ID are also names of real variables.
is_identifier_name <- function(name, surely = FALSE) {
  sure <- "^\\.\\.\\.1$|[._ ][iI][dD]($|[._ ])|^[iI][dD][._ ]|[a-z](Id|ID)$"
  match_names(name, c("id", "..."), sure, identity) | (!surely & name %in% c("X", "id", "Id", "ID"))
}

is_label_name <- function(name) {
  is_identifier_name(name) | grepl("^(row.?)?(names?|labels?|noms?|nombres?)$", ascii_lower(name))
}

is_year_name <- function(name) {
  pattern <- "^(years?|yr|ann.es?|an|jahre?|a(n|\u00f1)os?)$"
  match_names(name, c("year", "yr", "an", "jahr", "\u00f1o"), pattern)
}

# Numbers left over from taking or binding rows are not names.
has_row_names <- function(frame) {
  is.character(frame$row_names) && !all(grepl("^[0-9.]+$", utils::head(frame$row_names, 50)))
}

# The number of the column that labels the rows, if the first does. `claimed` ones have a role.
find_label_column <- function(frame, wanted, claimed = integer()) {
  columns <- frame$columns
  first <- Position(function(x) !is.logical(x) || !all(is.na(x)), columns, nomatch = 1L)
  x <- columns[[first]]
  name <- names(columns)[first]
  free <- !frame$log$as.is && first < length(columns) && !first %in% claimed
  if (!free || !is.null(frame$weights) || has_row_names(frame) || !can_label(x, name, wanted)) {
    return(NULL)
  }
  blank <- blank_rows(columns[first])
  filled <- if (length(blank) > 0) take_values(x, -blank) else x
  unlabelled <- length(blank) - length(blank_rows(take_rows(columns, blank)))
  if (unlabelled <= 1 && names_each_row(filled, name, wanted)) first
}

# A look at the first rows, which rules out nearly every column.
can_label <- function(x, name, wanted) {
  timed <- switch(wanted,
    counts = is_time(x) || year_signs(x, name, TRUE) == 2,
    categories = is_time(x),
    FALSE
  )
  if (!is_text(x) && !timed) {
    return(FALSE)
  }
  first <- .subset(x, seq_len(min(length(x), 50)))
  repeated <- which(duplicated(first))
  all(is_blank(take_values(x, repeated)))
}

# Where text could be analysed as categories, its being distinct counts only in enough rows.
names_each_row <- function(x, name, wanted, fewest = NULL) {
  analysable <- is_text(x) && !wanted %in% c("numbers", "counts")
  fewest <- fewest %||% if (!analysable) 2 else if (is_label_name(name)) 5 else telling_rows
  length(x) >= fewest && !has_repeats(x) && !(is_text(x) && spells_measurements(x))
}

# Among labels, plain digits are codes.
spells_measurements <- function(x, measurement = "[^0-9]") {
  first <- clean_labels(first_values(x, 200))
  mean(looks_like_number(first) & grepl(measurement, first)) >= 0.5
}

with_row_labels <- function(frame, column) {
  if (length(column) > 0) {
    note(frame$log, "row_labels", names(frame$columns)[column])
    frame$row_names <- core_own(usable_names(frame$columns[[column]], frame$size, log = frame$log))
    frame$label_column <- column
  }
  frame
}

# Those of the `open` columns that two signs show to be identifiers. One sign is only noted, and not
# even that if they would be left out `quietly`, as in a description, where they harm nothing.
find_identifiers <- function(frame, open, wanted, quietly = FALSE) {
  log <- frame$log
  if (log$as.is || length(open) == 0) {
    return(integer())
  }
  columns <- frame$columns[open]
  names <- names(columns)
  wanted <- wanted[open]
  steps <- by_type(columns, is.numeric) & core_column_heads(columns)$step %in% 1
  numeric <- wanted %in% c("numbers", "counts")
  texts <- by_type(columns, is_text)
  suspect <- open == 1 | (numeric & texts) | is_identifier_name(names) | steps
  signs <- dated <- numeric(length(open))
  signs[suspect] <- vapply(which(suspect), function(j) {
    sign <- if (texts[j]) text_signs else serial_signs
    sign(columns[[j]], names[j], open[j] == 1, wanted[j])
  }, 0)
  if ("counts" %in% wanted) {
    dated <- ifelse(by_type(columns, is_time), 2, 0)
    for (j in which(dated == 0 & (open == 1 | is_year_name(names)))) {
      dated[j] <- year_signs(columns[[j]], names[j], open[j] == 1)
    }
    signs[dated > 0 & signs < 2] <- 0
    dated[signs == 2] <- 0
  }
  note(log, if (quietly) "idle_identifier" else "identifier", names[signs == 2])
  note(log, "time_column", names[dated == 2])
  if (!quietly) note(log, "maybe_identifier", names[signs == 1])
  note(log, "maybe_years", names[dated == 1])
  open[signs == 2 | dated == 2]
}

# Text that differs in every row is a name where numbers are needed. Among categories, identifiers
# of many rows are found later, by their number of levels.
text_signs <- function(x, name, first, wanted) {
  if (length(x) < 3 || has_repeats(x)) {
    return(0)
  }
  if (wanted %in% c("numbers", "counts")) {
    return(if (spells_measurements(x, "")) 0 else 2)
  }
  as.double(first && length(x) >= 4 && length(x) < fewest_identified_rows)
}

fewest_identified_rows <- 10

# How many of two signs whole numbers show: a name or place, and values that number the rows.
serial_signs <- function(x, name, first, wanted) {
  x <- distinct_whole_numbers(x)
  if (is.null(x)) {
    return(0)
  }
  x <- number_pattern(x)
  many <- x$count >= telling_rows
  named <- is_identifier_name(name)
  counting <- x$rising & x$gapless
  categorical <- many & wanted == "categories"
  numbering <- counting | categorical | (many & (x$rising | (name != "X" & x$coded)))
  if ((named && (numbering || is_identifier_name(name, surely = TRUE))) || (first && categorical)) {
    return(2)
  }
  as.double((named & name != "X") | (counting & (first | many)))
}

# The values of `x` if it has a few such numbers and nothing else, and otherwise NULL.
distinct_whole_numbers <- function(x) {
  starts_whole <- is.numeric(x) && length(x) >= 4 && is_whole(plain_numbers(take_values(x, 1:4)))
  if (starts_whole && !has_repeats(x) && is.null(value_labels(x))) {
    x <- plain_numbers(x)
    x <- x[!is.na(x)]
    if (length(x) >= 3 && all(is.finite(x)) && is_whole(x)) x
  }
}

# What distinct numbers look like as a whole. `coded` ones are a run, or many of the same length.
number_pattern <- function(x) {
  ends <- range(x)
  gapless <- diff(ends) == length(x) - 1
  same_length <- ends[1] > 0 && diff(floor(log10(ends))) == 0
  list(
    count = length(x), rising = !is.unsorted(x), gapless = gapless,
    coded = gapless || (length(x) >= 20 && same_length)
  )
}

# How many of two signs a column of counts shows of holding years: its name, and its values.
year_signs <- function(x, name, first) {
  if (!is.numeric(x)) {
    return(0)
  }
  x <- plain_numbers(x)
  x <- x[!is.na(x)]
  named <- is_year_name(name)
  years <- length(x) > 1 && all(x >= 1800 & x <= 2100) && is_whole(x)
  in_order <- first && length(x) > 2 && (!is.unsorted(x) || !is.unsorted(rev(x)))
  named + (years && (named || in_order))
}
