# Names and labels: what they look like, and how numbers become them.

# Clean, present and distinct, for use as row or column names.
usable_names <- function(names, size, prefix = "", log = NULL) {
  names <- if (is.null(names)) rep(NA_character_, size) else clean_labels(names)
  if (anyNA(names)) names[is.na(names)] <- paste0(prefix, which(is.na(names)))
  if (!anyDuplicated(names)) {
    return(names)
  }
  repeated <- which(duplicated(names))
  names <- unique_labels(names)
  if (!is.null(log)) note(log, "renamed", names[repeated], repeated)
  names
}

# Whether `names` match a `pattern`, which only those that hold one of its `stems` can. Compiling a
# pattern would be much of the time of a small analysis.
match_names <- function(names, stems, pattern, fold = ascii_lower) {
  found <- logical(length(names))
  at <- core_holding(names, stems)
  if (length(at) > 0) found[at] <- grepl(pattern, fold(names[at]), perl = TRUE)
  found
}

is_text <- function(x) is.character(x) || is.factor(x)

# Text that nobody has declared a factor, though it may have arrived coded as one.
is_plain_text <- function(x) is.character(x) || inherits(x, "coded_text")

# Digits with a sign, separators, a currency or a percent sign.
looks_like_number <- function(labels) {
  unit <- "[$\u20ac\u00a3]"
  grepl(paste0(
    "^[-+\u2212(]?", unit, "? ?[-\u2212]?([0-9]{1,3}([ ,.'\u2019][0-9]{3})+|[0-9]+|(?=[.,][0-9]))",
    "([.,][0-9]+)?([eE][-+]?[0-9]+)? ?(%|", unit, ")?\\)?$"
  ), labels, perl = TRUE)
}

is_plain_number <- function(labels) !is.na(suppressWarnings(as.numeric(labels)))

# The same text for 100000 whether it is stored as an integer or as a double. Long codes keep every
# digit.
number_labels <- function(x) {
  if (inherits(x, "integer64")) {
    loadNamespace("bit64")
    return(as.character(x))
  }
  x <- as.double(x) + 0
  long <- abs(x) >= 1e15 & abs(x) < 1e20
  replace(sprintf(c("%.15g", "%.0f")[1 + (long %in% TRUE)], x), is.na(x), NA)
}
