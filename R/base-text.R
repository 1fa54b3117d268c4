# Text, whatever its encoding and the locale.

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

# make.unique() goes through the locale's encoding, which may lack some of the letters.
unique_labels <- function(labels) {
  if (!anyDuplicated(labels)) {
    return(labels)
  }
  Encoding(labels) <- "unknown"
  `Encoding<-`(make.unique(labels), "UTF-8")
}

is_name <- function(x) is.character(x) && length(x) == 1

# tolower() and toupper() follow the locale, and in a Turkish one I and i are different letters.
ascii_lower <- function(x) chartr("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz", x)

sentence_case <- function(x) {
  paste0(LETTERS[match(substr(x, 1, 1), letters)], substring(x, 2))
}

# The first few of `x`, quoted, for a message.
some <- function(x, most = 5) {
  shown <- utils::head(x, most)
  if (!is.numeric(shown)) shown <- encodeString(as.character(shown), quote = "\"")
  more <- if (length(x) > most) paste(" and", big_number(length(x) - most), "more")
  paste0(paste(shown, collapse = ", "), more)
}

big_number <- function(x) format(x, big.mark = ",", scientific = FALSE, trim = TRUE)

counted <- function(count, noun, plural = paste0(noun, "s")) {
  paste(big_number(count), if (count == 1) noun else plural)
}

# One line of bounded length. The cut is in the middle, as labels often differ only at the end.
short_label <- function(x, most = 40) {
  x <- gsub("[[:cntrl:]]+", " ", enc2utf8(as.character(x)))
  x[is.na(x)] <- "NA"
  texts <- unique(x)
  size <- nchar(texts)
  tail <- (most - 3) %/% 2
  cut <- paste0(substr(texts, 1, most - 3 - tail), "...", substring(texts, size - tail + 1))
  short <- replace(texts, size > most, cut[size > most])
  for (same in unique(short[duplicated(short)])) {
    short[short == same] <- from_first_difference(texts[short == same], most)
  }
  short[match(x, texts)]
}

# Labels that shortening would make alike keep the place where they part, from the start of a word.
from_first_difference <- function(x, most) {
  shared <- 0
  while (length(unique(substr(x, 1, shared + 1))) == 1) shared <- shared + 1
  word <- nchar(sub("[[:alnum:]]*$", "", substr(x[1], 1, shared)))
  start <- max(word, shared - (most - 6) %/% 2) + 1
  rest <- substring(x, start)
  long <- nchar(rest) > most - 3
  rest[long] <- paste0(substr(rest[long], 1, most - 6), "...")
  paste0(if (start > 1) "...", rest)
}
