# Which labels are spellings of one word.

# Labels with the same key differ only by spaces, dashes, quotes, a last full stop or letter case.
spelling_keys <- function(labels) {
  keys <- utf8::utf8_normalize(labels, map_compat = TRUE, map_quote = TRUE)
  swap <- function(pattern, by) keys <<- gsub(pattern, by, keys, perl = TRUE)
  swap("[\u2010-\u2015\u2212]", "-")
  swap("[\u201c\u201d\u201e`\"]", "'")
  swap("\\s+", " ")
  swap(" ?([^\\p{L}\\p{N} ]) ?", "\\1")
  swap("(?<=\\p{L})-(?=\\p{L})", " ")
  swap("(?<=\\p{L})\\.$", "")
  folded <- utf8::utf8_normalize(keys, map_case = TRUE)
  ifelse(is_word(keys, folded), paste(folded, case_codes(keys)), keys)
}

# Letter case means nothing in a word, but it tells short codes such as "Aa" and "AA" apart.
is_word <- function(labels, folded) {
  short_words <- c(
    "no", "ja", "si", "s\u00ed", "s\u00ec", "da", "ne", "ok", "n/a", "\u0434\u0430", "n/d"
  )
  irregular <- grepl("^\\p{L}{1,4}$", labels, perl = TRUE) &
    !grepl("^(\\p{Lu}+|\\p{Lu}?\\p{Ll}+)$", labels, perl = TRUE)
  (grepl("\\p{L}{3}", labels, perl = TRUE) & !irregular) | folded %in% short_words
}

# The parts of a label whose case counts even among words: genotypes, and a last single letter.
case_codes <- function(labels) {
  pattern <- "(?i)\\b(?:([a-z])/?\\1)+\\b|(?<= )[a-z]$"
  vapply(regmatches(labels, gregexpr(pattern, labels, perl = TRUE)), paste, "", collapse = " ")
}

# Whether each label could have another spelling among those of the same `variable`. It takes a
# fraction of the time of spelling_keys().
may_have_twin <- function(labels, variable) {
  unusual <- core_untidy_labels(labels)
  if (length(unusual) > 0) {
    labels[unusual] <- utf8::utf8_normalize(labels[unusual], map_case = TRUE, map_compat = TRUE)
  }
  letters_only <- gsub("[^a-z0-9]", "", ascii_lower(labels), perl = TRUE)
  key <- variable + max(variable) * as.double(match(letters_only, letters_only))
  key %in% key[duplicated(key)] & !is.na(labels)
}

# For the `labels` of one variable: the commonest spelling of each of the others, named by these.
find_spellings <- function(labels, weights) {
  keys <- spelling_keys(labels)
  # Sums of weights depend on their order, so a tie must not rest on the last digits.
  by_weight <- order(-signif(weights, 9), labels, method = "radix")
  commonest <- labels[by_weight][match(keys, keys[by_weight])]
  stats::setNames(commonest, labels)[commonest != labels]
}

# What a spreadsheet shows where a formula failed.
spreadsheet_errors <- c("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")

# `labels`, with those that `spellings` names replaced.
respell <- function(labels, spellings) {
  at <- match(labels, names(spellings), incomparables = NA)
  replace(labels, !is.na(at), spellings[at[!is.na(at)]])
}

# The same for the levels of a factor.
respell_factor <- function(x, spellings) {
  labels <- respell(levels(x), spellings)
  merge_labels(as.integer(x), labels, c(intersect(levels(x), labels), labels), is.ordered(x))
}

# For each of `labels`, the one of `levels` that it is a spelling of, or else itself.
match_spellings <- function(labels, levels) {
  levels <- levels[!is.na(levels)]
  at <- match(spelling_keys(labels), spelling_keys(levels))
  replace(ifelse(is.na(at), labels, levels[at]), labels %in% spreadsheet_errors, NA)
}
