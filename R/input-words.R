#' Count the words of free text
#'
#' Splits a column of text into words, and counts them in each category of other columns. The table
#' suits [CA()] and [descfreq()].
#'
#' @param tab A data frame.
#' @param num.text The number or name of the column of text. A missing text has no words.
#' @param contingence.by Column numbers or names, or a list of them: what to count by. An entry of
#'   a list may be two or more columns, which are crossed. The column of text itself gives one row
#'   for each text.
#' @param maj.in.min `TRUE` or `FALSE`: turn capitals into small letters?
#' @param sep.word A string of all the characters that end a word. By default white space,
#'   apostrophes, round brackets, braces and `; , ? . / : ! = + -`.
#' @return A list of two data frames. `cont.table` has a column for each word, and a row for each
#'   category. `nb.words` has a row for each word, commonest first, with its count (`words`) and the
#'   number of texts that hold it (`nb.list`).
#' @examples
#' answers <- data.frame(
#'   age = c("young", "old", "young"), why = c("Too far, too dear", "too far", "no time")
#' )
#' textual(answers, "why", "age")
#' @export
textual <- function(tab, num.text, contingence.by = seq_len(ncol(tab)), maj.in.min = TRUE,
                    sep.word = NULL) {
  check_required()
  frame <- as_frame(tab, "tab")
  names <- names(frame$columns)
  column <- check_selection(num.text, names)
  if (length(column) != 1) fail("argument", "{.arg num.text} must give one column: the text.")
  tokens <- split_words(frame$columns[[column]], check_flag(maj.in.min), sep.word)
  words <- sort(unique(flatten(tokens)))
  if (length(words) == 0) fail("no_data", "Column {.val {names[column]}} has no words.")
  word <- match(flatten(tokens), words)
  text <- rep(seq_along(tokens), lengths(tokens))

  groups <- lapply(as.list(contingence.by), function(entry) {
    at <- vapply(entry, check_selection, 0L, names, arg = "contingence.by", USE.NAMES = FALSE)
    if (identical(at, column)) {
      new_factor(seq_len(frame$size), row_labels(frame))
    } else {
      crossed_categories(frame$columns[at])
    }
  })
  if (length(groups) == 0) fail("argument", "{.arg contingence.by} must give a column to count by.")
  labels <- make.unique(flatten(lapply(groups, levels)), sep = "")
  check_cells(length(labels), length(words), "The table of words", "Count by fewer categories.")
  counts <- do.call(rbind, lapply(groups, function(group) {
    cells <- as.integer(group)[text] + nlevels(group) * (word - 1)
    matrix(as.double(tabulate(cells, nlevels(group) * length(words))), nlevels(group))
  }))
  totals <- data.frame(
    words = tabulate(word),
    nb.list = tabulate(word[!duplicated(word + length(words) * (text - 1))]),
    row.names = words
  )
  list(
    cont.table = new_data_frame(
      stats::setNames(matrix_columns(counts), words), length(labels), labels
    ),
    nb.words = totals[rev(order(totals$words)), ]
  )
}

split_words <- function(text, lower, separators) {
  if (!is_text(text)) fail_argument("num.text", "a column of text", text)
  text <- as_utf8(as.character(text))
  text[is.na(text)] <- ""
  if (lower) text <- tolower(ascii_lower(text))
  separators <- separators %||% " \t\r\n\u00a0'\u2019(){};,?./:!=+-"
  if (!nzchar(check_string(separators, "sep.word"))) fail_argument("sep.word", "characters", "")
  # Punctuation is escaped, so that every separator stands for itself.
  escaped <- gsub("([!-/:-@\\[-`{-~])", "\\\\\\1", as_utf8(separators), perl = TRUE)
  lapply(strsplit(text, paste0("[", escaped, "]+"), perl = TRUE), function(x) x[nzchar(x)])
}

# The first column varies slowest, and missing answers form a category.
crossed_categories <- function(columns) {
  Reduce(function(a, b) {
    check_cells(nlevels(a), nlevels(b), "The crossing of these columns")
    labels <- paste(rep(levels(a), each = nlevels(b)), levels(b), sep = ".")
    new_factor((as.integer(a) - 1L) * nlevels(b) + as.integer(b), labels)
  }, Map(function(x, name) {
    x <- as_categories(x)
    labels <- c(levels(x), if (anyNA(x)) paste0(name, ".NA"))
    new_factor(replace(as.integer(x), is.na(x), length(labels)), labels)
  }, columns, names(columns)))
}
