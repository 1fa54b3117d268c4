# Text as people save it: labels are cleaned here before they are compared.

# In composed UTF-8, without outer or no-break spaces. A blank label is missing.
clean_labels <- function(x) {
  x <- as.character(x)
  suspect <- core_untidy_labels(x)
  if (length(suspect) > 0) {
    text <- gsub("[\u00a0\u2007\u202f]", " ", utf8::utf8_normalize(as_utf8(x[suspect])))
    text <- trimws(gsub("[\ufeff\u200b]", "", text))
    x[suspect] <- replace(text, !nzchar(text), NA)
  }
  x
}

# With `as.is` only the encoding changes.
read_labels <- function(x, as.is) if (as.is) as_utf8(as.character(x)) else clean_labels(x)

# Unmarked text is in the locale's encoding if it can be. If not it is UTF-8, and failing that it
# nearly always comes from a Western European code page.
as_utf8 <- function(x) {
  marks <- Encoding(x)
  x[marks == "latin1"] <- enc2utf8(x[marks == "latin1"])
  if (!l10n_info()[["UTF-8"]]) x <- convert_where_valid(x, marks == "unknown", "")
  for (encoding in c("CP1252", "latin1")) x <- convert_where_valid(x, !validUTF8(x), encoding)
  Encoding(x) <- "UTF-8"
  x
}

# For symbols, which R keeps in the locale's encoding. What that cannot spell stays as its bytes.
as_native <- function(x) {
  convert_where_valid(`Encoding<-`(x, "unknown"), rep(TRUE, length(x)), "UTF-8", to = "")
}

convert_where_valid <- function(x, chosen, encoding, to = "UTF-8") {
  if (any(chosen)) {
    converted <- iconv(x[chosen], encoding, to)
    x[chosen][!is.na(converted)] <- converted[!is.na(converted)]
  }
  x
}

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

# make.unique() goes through the locale's encoding, which may lack some of the letters.
unique_labels <- function(labels) {
  if (!anyDuplicated(labels)) {
    return(labels)
  }
  Encoding(labels) <- "unknown"
  `Encoding<-`(make.unique(labels), "UTF-8")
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
    return(bit64::as.character.integer64(x))
  }
  x <- as.double(x) + 0
  long <- abs(x) >= 1e15 & abs(x) < 1e20
  replace(sprintf(c("%.15g", "%.0f")[1 + (long %in% TRUE)], x), is.na(x), NA)
}
