# What a column's type says about it, and any column as plain doubles.

# Whole numbers with at most this many values can be codes of categories.
most_codes <- 15

# Most columns show all their values in this many rows.
sampled_rows <- 2000

is_labelled <- function(x) inherits(x, c("haven_labelled", "labelled")) && !is.factor(x)

is_time <- function(x) inherits(x, c("Date", "POSIXt"))

value_labels <- function(x) if (is_labelled(x)) attr(x, "labels", exact = TRUE)

without_user_missing <- function(x) {
  values <- as.vector(unclass(x))
  codes <- attr(x, "na_values", exact = TRUE)
  limits <- attr(x, "na_range", exact = TRUE)
  if (!is.null(codes)) values[values %in% codes] <- NA
  if (!is.null(limits)) values[which(values >= limits[1] & values <= limits[2])] <- NA
  values
}

# `columns` in which the `codes`, a list by column, are missing.
without_codes <- function(columns, codes) {
  for (name in intersect(names(codes), names(columns))) {
    x <- if (is.numeric(columns[[name]])) plain_numbers(columns[[name]]) else columns[[name]]
    columns[[name]] <- replace(x, x %in% codes[[name]], NA)
  }
  columns
}

# These keep a column's class and labels without asking its methods.
with_attributes_of <- function(values, x) {
  kept <- attributes(x)
  kept[c("names", "dim", "dimnames", "tsp")] <- NULL
  `attributes<-`(values, kept)
}

take_values <- function(x, rows) with_attributes_of(.subset(x, rows), x)

take_rows <- function(columns, rows) lapply(columns, take_values, rows)

# Each column cut down to the distinct values of its first `size` rows.
distinct_values <- function(columns, size = length(columns[[1]])) {
  if (length(columns) == 0) {
    return(columns)
  }
  Map(take_values, columns, core_first_rows(columns, size, runtime()))
}

first_values <- function(x, count = sampled_rows) take_values(x, seq_len(min(length(x), count)))

has_repeats <- function(x) {
  count <- function(size) length(core_first_rows(list(x), size, runtime())[[1]])
  (length(x) > sampled_rows && count(sampled_rows) < sampled_rows) || count(length(x)) < length(x)
}

is_whole <- function(x) is.integer(x) || all(x == round(x), na.rm = TRUE)

plain_numbers <- function(x) {
  # bit64 warns of digits lost, which matter only in codes, and those are not read here.
  if (inherits(x, "integer64")) {
    loadNamespace("bit64")
    return(suppressWarnings(as.double(x)))
  }
  as.double(if (is_labelled(x)) without_user_missing(x) else x)
}

# Finite doubles or NA. `labels` names the rows in a message. With `own`, the result shares no
# memory with `columns`.
read_numbers <- function(columns, labels = seq_along(columns[[1]]), advice = NULL, own = FALSE,
                         arg = "X") {
  if (length(columns) == 0) {
    return(columns)
  }
  dressed <- lengths(lapply(columns, attributes)) > 0
  for (j in which(dressed | by_type(columns, is.character))) {
    x <- columns[[j]]
    if (is_text(x)) {
      columns[[j]] <- text_as_numbers(x, names(columns)[j], advice, arg)
    } else if (inherits(x, c("integer64", "haven_labelled_spss", "labelled"))) {
      columns[[j]] <- plain_numbers(x)
    }
  }
  read <- core_numbers(columns, own | dressed, runtime())
  j <- match(1L, read$infinite)
  if (!is.na(j)) {
    rows <- labels[is.infinite(read$numbers[[j]])]
    fail("infinite", "Column {.val {names(columns)[j]}} is infinite in row {some(rows)}.")
  }
  stats::setNames(read$numbers, names(columns))
}

as_numbers <- function(x, name, labels = seq_along(x), advice = NULL) {
  read_numbers(stats::setNames(list(x), name), labels, advice)[[1]]
}

# Text passes for numbers only if it is blank throughout.
text_as_numbers <- function(x, name, advice, arg) {
  values <- unique(clean_labels(unique(x)))
  values <- values[!is.na(values)]
  if (length(values) == 0) {
    return(rep(NA_real_, length(x)))
  }
  if (mean(looks_like_number(values)) >= 0.5) fail_numbers_as_text(values, name, arg, FALSE)
  fail("not_numeric", c(
    "Column {.val {name}} must be numeric, but holds {some(values, 3)}.", advice
  ))
}

# Unless the column `could_be_categories`, the method needs its numbers.
fail_numbers_as_text <- function(labels, name, arg, could_be_categories = TRUE) {
  culprits <- sort(labels[!is_plain_number(labels)], method = "radix")
  if (length(culprits) == 0) culprits <- sort(labels, method = "radix")
  column <- column_code(arg, name)
  fail("numbers_as_text", c(
    "Column {.val {name}} holds numbers that were read as text, as with {some_short(culprits, 3)}.",
    i = "Read the file with the right {.arg dec} and {.arg na.strings}, or run
         {.code {column} <- readr::parse_number(as.character({column}))}.",
    i = if (could_be_categories) "If they are categories, set {.code {as_is_code(name)}}."
  ), variable = name)
}

time_kind <- function(x) {
  if (inherits(x, "Date")) {
    "dates"
  } else if (inherits(x, "POSIXct")) {
    "times"
  } else if (inherits(x, "difftime")) {
    paste("durations in", units(x))
  } else {
    "numbers"
  }
}
