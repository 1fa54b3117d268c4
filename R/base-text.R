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

# A byte that is not valid in the text's encoding shows as its code, such as <a3>. The C locale has
# no letters beyond ASCII, so unmarked text is UTF-8 there.
as_utf8 <- function(x) {
  if (Sys.getlocale("LC_CTYPE") == "C" && length(x) > 0) {
    Encoding(x) <- sub("unknown", "UTF-8", Encoding(x), fixed = TRUE)
  }
  iconv(enc2utf8(x), "UTF-8", "UTF-8", sub = "byte")
}

# For symbols, which R keeps in the locale's encoding. What that cannot spell stays as its bytes.
as_native <- function(x) {
  native <- iconv(x, "UTF-8", "")
  ifelse(is.na(native), `Encoding<-`(x, "unknown"), native)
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
  shown <- x[seq_len(min(most, length(x)))]
  if (!is.numeric(shown)) shown <- encodeString(as.character(shown), quote = "\"")
  more <- if (length(x) > most) paste(" and", big_number(length(x) - most), "more")
  paste0(paste(shown, collapse = ", "), more)
}

big_number <- function(x) format(x, big.mark = thousands_mark(), scientific = FALSE, trim = TRUE)

thousands_mark <- function() if (getOption("OutDec") == ",") " " else ","

percent_text <- function(x) paste0(formatC(x, format = "f", digits = 1), "%")

counted <- function(count, noun, plural = paste0(noun, "s")) {
  paste(big_number(count), if (count == 1) noun else plural)
}

# Words, each with the spaces or the punctuation of a name that follow it.
label_words <- function(x) {
  word <- "[^ _]*?([ _]+|(?<=[[:alpha:]]{3})[./](?=[[:alpha:]]{3})|$)"
  regmatches(x, gregexpr(word, x, perl = TRUE))
}

# Control characters as spaces, in valid UTF-8.
one_line <- function(x) {
  x <- enc2utf8(as.character(x))
  x[is.na(x)] <- "NA"
  gsub("[\001-\037\177]+", " ", iconv(x, "UTF-8", "UTF-8", sub = "?"))
}

# One line of about `most` characters. A label keeps its start, which holds any negation, and loses
# whole words only. Labels that differ still do.
short_label <- function(x, most = 40) {
  x <- one_line(x)
  texts <- unique(x)
  long <- nchar(texts, "width") > most
  if (!any(long)) {
    return(x)
  }
  words <- label_words(texts)
  short <- replace(texts, long, vapply(words[long], first_words, "", most))
  # The questions of a battery start alike, and it is their ends that matter.
  opening <- vapply(words, function(x) paste(utils::head(x, 4), collapse = ""), "")
  start <- ifelse(opening %in% opening[duplicated(opening)] & nchar(opening) > 14, opening, short)
  for (same in unique(start[duplicated(start) & start %in% start[long]])) {
    at <- start == same
    short[at & long] <- telling_words(words[at], most)[long[at]]
  }
  whole <- short %in% short[duplicated(short)] | nchar(short) >= nchar(texts)
  replace(short, whole, texts[whole])[match(x, texts)]
}

first_words <- function(words, most) {
  if (sum(nchar(words, "width")) <= most) {
    return(paste(words, collapse = ""))
  }
  count <- max(1, sum(cumsum(nchar(words, "width")) <= most - 2))
  kept <- paste(words[seq_len(count)], collapse = "")
  if (count < sum(nzchar(words))) paste0(sub("[ _./]+$", "", kept), "...") else kept
}

# For labels that start alike: their start, and then the words from where they part.
telling_words <- function(words, most) {
  shared <- 0
  while (length(unique(lapply(words, `[`, shared + 1))) == 1) shared <- shared + 1
  rest <- lapply(words, function(x) x[seq_along(x) > shared])
  ends <- vapply(rest, first_words, "", 0.7 * most)
  for (same in unique(ends[duplicated(ends)])) {
    ends[ends == same] <- telling_words(rest[ends == same], 0.7 * most)
  }
  start <- if (shared > 0) first_words(words[[1]][seq_len(shared)], most - max(nchar(ends)) - 1)
  trimws(paste0(sub("\\.\\.\\.$", "... ", start), ends))
}

# Lines of even length, of at most `width` characters unless a word is longer.
wrap_label <- function(x, width) {
  x <- one_line(x)
  long <- which(nchar(x, "width") > width)
  x[long] <- vapply(strsplit(x[long], "(?<= )", perl = TRUE), function(words) {
    # A name breaks only if it must.
    words <- flatten(lapply(words, function(word) {
      if (nchar(word, "width") > width + 1) label_words(word)[[1]] else word
    }))
    count <- max(fill_lines(words, width))
    narrowest <- ceiling(sum(nchar(words, "width")) / count) - 1
    while (narrowest < width && max(fill_lines(words, narrowest)) > count) {
      narrowest <- narrowest + 1
    }
    lines <- split(words, fill_lines(words, min(narrowest, width)))
    paste(trimws(vapply(lines, paste, "", collapse = "")), collapse = "\n")
  }, "")
  x
}

# The line of each word.
fill_lines <- function(words, width) {
  sizes <- nchar(words, "width")
  line <- rep(1L, length(words))
  used <- sizes[1]
  for (k in seq_along(words)[-1]) {
    fits <- used + sizes[k] - endsWith(words[k], " ") <= width || sizes[k] == 0
    line[k] <- line[k - 1] + !fits
    used <- sizes[k] + fits * used
  }
  line
}

count_lines <- function(x) nchar(gsub("[^\n]", "", x)) + 1L

widest_line <- function(x) {
  vapply(strsplit(x, "\n"), function(lines) max(0, nchar(lines, "width")), 0)
}

# Wrapped to `width`, and shortened only if it would take more than so many `lines`.
fit_label <- function(x, width, lines = 2, shorten = TRUE) {
  wrapped <- wrap_label(x, width)
  long <- count_lines(wrapped) > lines
  if (shorten && any(long)) {
    short <- short_label(x, if (lines == 1) width else lines * (width - 3))
    wrapped[long] <- if (lines == 1) short[long] else wrap_label(short[long], width)
  }
  wrapped
}
