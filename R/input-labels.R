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

# Unmarked text that is not valid UTF-8 nearly always comes from a Western European code page.
as_utf8 <- function(x) {
  marked <- Encoding(x) == "latin1" | (Encoding(x) == "unknown" & l10n_info()[["Latin-1"]])
  x[marked] <- enc2utf8(x[marked])
  legacy <- !validUTF8(x)
  if (any(legacy)) {
    windows <- iconv(x[legacy], "CP1252", "UTF-8")
    x[legacy] <- ifelse(is.na(windows), iconv(x[legacy], "latin1", "UTF-8"), windows)
  }
  Encoding(x) <- "UTF-8"
  x
}

# Clean, present and distinct, for use as row or column names.
usable_names <- function(names, size, prefix = "") {
  names <- if (is.null(names)) rep(NA_character_, size) else clean_labels(names)
  if (anyNA(names)) names[is.na(names)] <- paste0(prefix, which(is.na(names)))
  if (anyDuplicated(names)) make.unique(names) else names
}

is_text <- function(x) is.character(x) || is.factor(x)

is_blank <- function(x) {
  if (is.factor(x)) {
    empty <- which(is.na(clean_labels(levels(x))))
    return(if (length(empty) > 0) is.na(x) | as.integer(x) %in% empty else is.na(x))
  }
  blank <- is.na(x)
  if (is.character(x)) {
    suspect <- core_untidy_labels(x)
    labels <- unique(x[suspect])
    blank[suspect] <- x[suspect] %in% labels[is.na(clean_labels(labels))]
  }
  blank
}

warn_about_lookalikes <- function(levels) {
  labels <- unlist(levels, use.names = FALSE)
  variable <- rep(seq_along(levels), lengths(levels))
  folded <- as.character(labels)
  unusual <- core_untidy_labels(folded)
  if (length(unusual) > 0) {
    folded[unusual] <- utf8::utf8_normalize(folded[unusual], map_case = TRUE, map_compat = TRUE)
  }
  folded <- gsub("\\s|\\.$", "", tolower(folded), perl = TRUE)
  key <- variable + length(levels) * as.double(match(folded, folded))
  if (!anyDuplicated(key)) {
    return(invisible())
  }
  twins <- which(key %in% key[duplicated(key)])
  twins <- twins[order(variable[twins], key[twins])]
  warn("letter_case", c(
    "Some labels of {some(names(levels)[unique(variable[twins])])} differ only by letter case,
     spacing or a full stop, and are kept apart: {some(labels[twins], 10)}.",
    i = "If they mean the same, recode them first, for example with {.fn tolower}."
  ))
}

# Digits with a sign, separators, a currency or a percent sign.
looks_like_number <- function(labels) {
  unit <- "[$\u20ac\u00a3]"
  grepl(paste0(
    "^[-+\u2212(]?", unit, "? ?[-\u2212]?([0-9]{1,3}([ ,.'\u2019][0-9]{3})+|[0-9]+|(?=[.,][0-9]))",
    "([.,][0-9]+)?([eE][-+]?[0-9]+)? ?(%|", unit, ")?\\)?$"
  ), labels, perl = TRUE)
}

is_plain_number <- function(labels) !is.na(suppressWarnings(as.numeric(labels)))

# Stops if text that is to be categories is really a measurement. A factor gets the benefit of the
# doubt unless most of its values are distinct.
check_not_numbers <- function(labels, name, size, declared) {
  if (length(labels) == 0 || (declared && length(labels) <= max(most_codes, size / 2))) {
    return(invisible())
  }
  labels <- utils::head(labels, 2000)
  numeric <- looks_like_number(labels)
  formatted <- all(numeric) && !all(is_plain_number(labels))
  has_decimals <- any(grepl("[.,]", labels[numeric]))
  stray <- length(labels) > most_codes && mean(numeric) >= 0.9 && has_decimals
  if (formatted || stray) fail_numbers_as_text(labels, name)
}

# A few words among codes are usually a spreadsheet's way to say that a value is missing.
warn_about_stray_text <- function(factors) {
  strays <- Filter(length, lapply(factors, function(x) {
    labels <- levels(x)
    wordy <- !grepl("^[-<>=\u2264\u2265 ]*[0-9]", labels)
    coded <- any(wordy) && sum(is_plain_number(labels[!wordy])) > 1
    if (coded && sum(tabulate(x, length(labels))[wordy]) <= max(1, 0.1 * length(x))) labels[wordy]
  }))
  if (length(strays) > 0) {
    warn("stray_text", c(
      "Column {some(names(strays))} has text among its numbers, which is taken as a category:
       {some(unique(flatten(strays)))}.",
      i = "If it stands for a missing answer, list it in {.arg na.strings} when you read the file."
    ))
  }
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
