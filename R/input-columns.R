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
read_numbers <- function(columns, labels = seq_along(columns[[1]]), advice = NULL, own = FALSE) {
  if (length(columns) == 0) {
    return(columns)
  }
  dressed <- lengths(lapply(columns, attributes)) > 0
  for (j in which(dressed | by_type(columns, is.character))) {
    x <- columns[[j]]
    if (is_text(x)) {
      columns[[j]] <- text_as_numbers(x, names(columns)[j], advice)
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
text_as_numbers <- function(x, name, advice) {
  values <- unique(clean_labels(unique(x)))
  values <- values[!is.na(values)]
  if (length(values) == 0) {
    return(rep(NA_real_, length(x)))
  }
  if (mean(looks_like_number(values)) >= 0.5) fail_numbers_as_text(values, name)
  fail("not_numeric", c(
    "Column {.val {name}} must be numeric, but holds {some(values, 3)}.", advice
  ))
}

fail_numbers_as_text <- function(labels, name) {
  culprits <- labels[!is_plain_number(labels)]
  fail("numbers_as_text", c(
    "Column {.val {name}} holds numbers that were read as text:
     {some(if (length(culprits) > 0) culprits else labels, 3)}.",
    i = "Read the file with the right {.arg dec} and {.arg na.strings}, or convert the column, for
         example with {.fn readr::parse_number}. If they are categories, use {.fn factor}."
  ))
}
