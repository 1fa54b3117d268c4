# Whether each column is categories, numbers or an identifier, given what the method expects.

# Each column as a factor or as doubles. Identifiers that cannot be used are left out.
read_columns <- function(frame, position, expect, keep, skip_identifiers) {
  columns <- frame$columns[position]
  names <- names(columns)
  expect <- expect[position]
  todo <- which(!are_clean_factors(columns, frame$size) | endsWith(expect, "numbers"))
  open <- todo[!startsWith(expect[todo], "declared")]
  identifiers <- Filter(function(j) {
    !position[j] %in% keep && is_identifier_column(columns[[j]], names[j], expect[j], j == 1)
  }, open)
  dropped <- Filter(function(j) {
    skip_identifiers || expect[j] == "categories" || is_text(columns[[j]])
  }, identifiers)
  todo <- setdiff(todo, dropped)
  coded <- Filter(function(j) expect[j] == "categories" && !is_categorical(columns[[j]]), todo)
  texts <- Filter(function(j) is.character(columns[[j]]), intersect(todo, open))
  for (j in todo) columns[[j]] <- read_column(columns[[j]], names[j], expect[j], row_labels(frame))

  report_identifiers(names[identifiers], length(dropped) > 0, skip_identifiers)
  warn_about_stray_text(columns[texts])
  if (length(coded) > 0) {
    inform("codes", "The whole numbers in {some(names[coded])} are taken as categories.")
  }
  if (length(dropped) > 0) columns[-dropped] else columns
}

read_column <- function(x, name, wanted, labels) {
  if (endsWith(wanted, "numbers") || (wanted == "either" && !is_categorical(x))) {
    advice <- if (wanted == "numbers") c(i = "List it in {.arg quali.sup}, or use {.fn FAMD}.")
    return(as_numbers(x, name, labels, advice))
  }
  if (wanted == "categories" && !is_categorical(x) && !is_coded(x)) {
    fail_not_categorical(x, name, labels)
  }
  categories <- as_categories(x)
  if (is_text(x) && wanted != "declared categories") {
    check_not_numbers(levels(categories), name, length(x), declared = is.factor(x))
  }
  categories
}

# Identifiers among categories are found later, by their number of levels.
is_identifier_column <- function(x, name, wanted, first) {
  if (is_categorical(x)) {
    return(wanted == "numbers" && is_stray_label(x))
  }
  is_serial_number(x, name, first = first && wanted == "categories")
}

# One look at all the labels spares the usual data a look at each column.
are_clean_factors <- function(columns, size) {
  clean <- vapply(columns, is.factor, NA)
  levels <- lapply(columns[clean], attr, "levels")
  labels <- as.character(unlist(levels, use.names = FALSE))
  cleaned <- clean_labels(labels)
  dirty <- is.na(cleaned) | !validUTF8(labels) | nchar(cleaned, "bytes") != nchar(labels, "bytes")
  suspect <- c(
    rep(seq_along(levels), lengths(levels))[dirty],
    which(lengths(levels) > max(most_codes, size / 2))
  )
  clean[which(clean)[suspect]] <- FALSE
  clean
}

fail_not_categorical <- function(x, name, labels = seq_along(x)) {
  as_numbers(x, name, labels) # An infinite value among codes is the likelier cause.
  fail("not_categorical", c(
    "Column {.val {name}} holds {if (is.numeric(x)) 'measurements' else 'dates or times'}, not
     categories.",
    i = "Bin it with {.fn discretize}, list it in {.arg quanti.sup}, or use {.fn FAMD}.",
    i = "If its values are codes, convert it with {.fn factor}."
  ))
}

report_identifiers <- function(names, dropped, quietly) {
  if (length(names) == 0) {
    return(invisible())
  }
  if (quietly) {
    return(inform_left_out(list(identifier = names)))
  }
  warn("identifier", c(
    "Column {some(names)} looks like an identifier: nearly every row has its own value.",
    i = if (dropped) "It is left out." else "It is kept, but you may want to remove it."
  ))
}
