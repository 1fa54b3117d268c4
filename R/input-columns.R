# One column, of whatever type, to a factor with clean levels or to plain doubles.

# Whole numbers with at most this many values can be codes of categories.
most_codes <- 15

new_factor <- function(codes, levels, ordered = FALSE) {
  attributes(codes) <- list(levels = levels, class = factor_class(ordered))
  codes
}

factor_class <- function(ordered) if (ordered) c("ordered", "factor") else "factor"

is_labelled <- function(x) inherits(x, c("haven_labelled", "labelled")) && !is.factor(x)

# Whether a column holds categories by its type. Value labels on a few special values do not make
# a measurement categorical.
is_categorical <- function(x) {
  if (!is_labelled(x) || is.character(x)) {
    return(is_text(x) || is.logical(x))
  }
  values <- unique(without_user_missing(x))
  named <- values[!is.na(values)] %in% attr(x, "labels", exact = TRUE)
  all(named) || (any(named) && length(named) <= most_codes)
}

without_user_missing <- function(x) {
  values <- as.vector(unclass(x))
  limits <- attr(x, "na_range", exact = TRUE)
  values[values %in% attr(x, "na_values", exact = TRUE)] <- NA
  if (!is.null(limits)) values[which(values >= limits[1] & values <= limits[2])] <- NA
  values
}

# The distinct values and each row's place among them. Most columns show all their values in the
# first rows, which saves hashing the rest twice.
distinct_values <- function(x) {
  values <- unique(x[seq_len(min(length(x), 2000))])
  codes <- match(x, values)
  if (anyNA(codes)) {
    late <- which(is.na(codes))
    values <- c(values, unique(x[late]))
    codes[late] <- match(x[late], values)
  }
  list(values = values, codes = codes)
}

as_categories <- function(x) {
  if (is.factor(x)) {
    labels <- clean_labels(levels(x))
    if (identical(labels, levels(x)) && !anyNA(labels) && !anyDuplicated(labels)) {
      return(x)
    }
    return(merge_labels(as.integer(x), labels, labels, is.ordered(x)))
  }
  value_labels <- if (is_labelled(x)) attr(x, "labels", exact = TRUE)
  if (is_labelled(x)) x <- without_user_missing(x)
  if (inherits(x, "integer64")) x <- plain_numbers(x)
  found <- distinct_values(x)
  values <- found$values
  labels <- clean_labels(if (is.numeric(values)) number_labels(values) else values)
  sorting <- order(if (is.character(values)) labels else values)
  named <- match(values, value_labels, incomparables = NA)
  labels[!is.na(named)] <- clean_labels(names(value_labels))[named[!is.na(named)]]
  merge_labels(found$codes, labels, labels[sorting])
}

# The same text for 100000 whether it is stored as an integer or as a double.
number_labels <- function(x) replace(sprintf("%.15g", as.double(x) + 0), is.na(x), NA)

merge_labels <- function(codes, labels, in_order, ordered = FALSE) {
  levels <- unique(in_order[!is.na(in_order)])
  new_factor(match(labels, levels)[codes], levels, ordered)
}

plain_numbers <- function(x) {
  if (inherits(x, "integer64")) loadNamespace("bit64")
  as.double(if (is_labelled(x)) without_user_missing(x) else x)
}

# `labels` names the rows in a message.
as_numbers <- function(x, name, labels = seq_along(x), advice = NULL) {
  if (is_text(x)) {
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
  x <- plain_numbers(x)
  if (!is.finite(sum(x, na.rm = TRUE)) && any(is.infinite(x))) {
    fail("infinite", "Column {.val {name}} is infinite in row {some(labels[is.infinite(x)])}.")
  }
  x
}

is_whole <- function(x) is.integer(x) || all(x == round(x), na.rm = TRUE)

# Whether a numeric column can be read as codes of categories.
is_coded <- function(x) {
  if (!is.numeric(x)) {
    return(FALSE)
  }
  few <- function(values) {
    values <- unique(values)
    values <- values[!is.na(values)]
    length(values) <= most_codes && all(is.finite(values)) && is_whole(values)
  }
  if (is.object(x)) x <- plain_numbers(x)
  few(utils::head(x, 2000)) && few(x)
}

has_repeats <- function(x) anyDuplicated(utils::head(x, 2000)) > 0 || anyDuplicated(x) > 0

is_identifier_name <- function(name) {
  grepl("^(X|\\.\\.\\.1)$|(^|[._ ])(?i:id)($|[._ ])|[a-z](Id|ID)$", name, perl = TRUE)
}

# Distinct whole numbers that a name or the first position gives away as an identifier.
is_serial_number <- function(x, name, first = FALSE) {
  (first || is_identifier_name(name)) && is.numeric(x) && length(x) > 3 &&
    !has_repeats(x) && is_whole(plain_numbers(x))
}
