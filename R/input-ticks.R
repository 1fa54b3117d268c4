# Questions that allow several ticks, saved with all of a person's ticks in one cell.

#' Split several ticks in one cell into columns
#'
#' Google Forms saves the boxes that somebody ticked as `"Bus, Train"`, and Microsoft Forms as
#' `"Bus;Train;"`. Each combination would be a category of its own, unrelated to the others. This
#' gives each option a column instead, ready for [MCA()], or for [CA()] beside a column of groups.
#'
#' Cells are split at semicolons or at commas, whichever gives fewer options. A comma stays inside
#' its option if it stands in brackets or in a number such as `1,000`, or if the words on its two
#' sides keep together, as in `"Tram, metro or tube"`. In a handful of rows that may not show: give
#' the `options` then. No other sign splits a cell, so `"chain store+tea shop"` is one option.
#'
#' A blank or missing cell has no tick, and is `FALSE` in every column.
#'
#' @param data A data frame.
#' @param columns Column numbers or names: the questions to split.
#' @param options A character vector of the options that were offered, or `NULL` to find them.
#'   Whatever else was written then counts as one more option, `other`.
#' @return `data`, with each question replaced by logical columns named `question_option`.
#' @examples
#' trips <- data.frame(
#'   age = c("young", "young", "young", "old", "old", "old"),
#'   travel = c("Bus, Bike", "Bike", "Bus, Train, Bike", "Train, Car", "", "Bus, Car")
#' )
#' ticks <- split_ticks(trips, "travel")
#' ticks
#' CA(ticks, graph = FALSE)$call$X
#' @export
split_ticks <- function(data, columns, options = NULL) {
  check_required()
  if (!is.data.frame(data)) fail_argument("data", "a data frame", data)
  chosen <- check_selection(columns, names(data))
  if (!is.null(options) && (!is.character(options) || anyNA(clean_labels(options)))) {
    fail_argument("options", "a character vector without blanks", options)
  }
  options <- unique(clean_labels(options))
  parts <- lapply(seq_along(data), function(j) {
    if (j %in% chosen) tick_columns(data[[j]], names(data)[j], options) else unclass(data)[j]
  })
  result <- do.call(c, parts)
  added <- rep(seq_along(data) %in% chosen, lengths(parts))
  twice <- intersect(names(result)[added], names(result)[duplicated(names(result))])
  if (length(twice) > 0) {
    fail("duplicate_variable", "{.arg data} already has a column {some(twice)}. Rename it.")
  }
  result <- new_data_frame(result, nrow(data), .row_names_info(data, 0L))
  if (inherits(data, "tbl_df")) class(result) <- c("tbl_df", "tbl", "data.frame")
  result
}

tick_columns <- function(x, name, options) {
  if (!is_text(x) && !all(is.na(x))) {
    fail("column_type", c(
      "Column {.val {name}} must hold text to be split.",
      i = "If its ticks are codes such as {.val 1,3}, read it from the file as text."
    ))
  }
  x <- as_categories(x)
  ticks <- if (length(options) > 0) {
    offered_ticks(levels(x), options)
  } else {
    found_ticks(levels(x), tabulate(x, nlevels(x)))
  }
  options <- union(options, in_form_order(ticks))
  if (length(options) == 0) fail("no_data", "Column {.val {name}} has no ticks.")
  check_cells(length(x), length(options), "The table of ticks", "List the {.arg options}.")
  codes <- as.integer(x)
  holders <- split(ticks$label, factor(ticks$option, options))
  stats::setNames(lapply(holders, function(at) codes %in% at), paste0(name, "_", options))
}

# Every tick in some distinct labels, in order: the number of its `label`, and its `option`.
new_ticks <- function(label, option) list(label = label, option = option)

# Separators inside brackets, and commas between thousands, do not split.
cut_labels <- function(labels, separators) {
  protected <- "\\([^()]*\\)|\\[[^][]*\\]|(?<=[0-9]),(?=[0-9]{3}(?![0-9]))"
  pattern <- paste0("(?:", protected, ")(*SKIP)(*FAIL)|[", separators, "]")
  pieces <- strsplit(gsub(pattern, "\037", labels, perl = TRUE), "\037", fixed = TRUE)
  option <- trimws(as.character(flatten(pieces)))
  new_ticks(rep(seq_along(labels), lengths(pieces))[nzchar(option)], option[nzchar(option)])
}

# `sizes` is the number of rows that have each label.
found_ticks <- function(labels, sizes = rep(1, length(labels))) {
  by_comma <- join_pieces(cut_labels(labels, ","), sizes)
  if (!any(grepl(";", labels, fixed = TRUE))) {
    return(by_comma)
  }
  by_semicolon <- cut_labels(labels, ";")
  variety <- function(ticks) length(unique(ticks$option))
  if (variety(by_semicolon) <= variety(by_comma)) by_semicolon else by_comma
}

# Puts back together the options that hold a comma themselves.
join_pieces <- function(ticks, sizes) {
  piece <- match(ticks$option, ticks$option)
  if (length(piece) == 0) {
    return(ticks)
  }
  opens <- !duplicated(ticks$label)
  before <- replace(c(0L, piece[-length(piece)]), opens, 0L)
  after <- replace(c(piece[-1], 0L), c(opens[-1], TRUE), 0L)
  always <- function(flags) !piece %in% piece[!flags]
  of_previous <- function(flags) c(FALSE, flags[-length(flags)]) & !opens
  often <- stats::ave(sizes[ticks$label], piece, FUN = sum) >= 3
  same_before <- always(before == before[piece] & !opens)
  inseparable <- often & same_before & of_previous(always(after == after[piece]))
  # Where options start with a capital, a small letter goes on with the same option, unless it is
  # somebody's own answer after a whole option.
  small <- grepl("^\\p{Ll}", ticks$option, perl = TRUE)
  goes_on <- small & always(!opens) & mean(small[opens]) < 0.5
  unfinished <- always(c(goes_on[-1], FALSE))
  joined <- inseparable | (goes_on & ((often & same_before) | of_previous(unfinished)))
  options <- vapply(split(ticks$option, cumsum(!joined)), paste, "", collapse = ", ")
  new_ticks(ticks$label[!joined], unname(options))
}

# The longest options are taken out first, since they may hold shorter ones.
offered_ticks <- function(labels, options) {
  ticks <- new_ticks(integer(), character())
  for (option in options[order(-nchar(options))]) {
    literal <- gsub("([!-/:-@\\[-`{-~])", "\\\\\\1", option, perl = TRUE)
    pattern <- paste0("(^|[,;])\\s*", literal, "\\s*(?=[,;]|$)")
    holders <- grep(pattern, labels, perl = TRUE)
    labels <- gsub(pattern, ";", labels, perl = TRUE)
    ticks <- Map(c, ticks, new_ticks(holders, rep(option, length(holders))))
  }
  rest <- grep("[^,; ]", labels)
  Map(c, ticks, new_ticks(rest, rep("other", length(rest))))
}

# A form writes the ticks in the order of its options, so a later one comes later in some cell.
in_form_order <- function(ticks) {
  place <- seq_along(ticks$label) - match(ticks$label, ticks$label)
  rev(unique(ticks$option[order(-place, -match(ticks$option, ticks$option))]))
}

# The options, if these distinct `labels` are combinations of a few, and otherwise NULL.
tick_options <- function(labels) {
  if (length(labels) > 2000) labels <- labels[seq(1, length(labels), length.out = 2000)]
  if (length(labels) < 4 || sum(grepl("[,;]", labels, useBytes = TRUE)) < 3) {
    return(NULL)
  }
  labels <- labels[!is.na(labels)]
  decimals <- grepl("^[^,;]*[0-9],[0-9][^,;]*$", labels)
  if (sum(decimals) > 0.9 * sum(grepl("[,;]", labels))) {
    return(NULL)
  }
  ticks <- found_ticks(labels)
  if (recur_in_combinations(ticks) && change_places(ticks)) in_form_order(ticks)
}

# Most labels are made of options that recur, and these labels outnumber those options.
recur_in_combinations <- function(ticks) {
  recurring <- unique(ticks$option[duplicated(ticks$option)])
  plain <- setdiff(ticks$label, ticks$label[!ticks$option %in% recurring])
  length(recurring) >= 3 && length(plain) > length(recurring) &&
    2 * length(plain) >= length(unique(ticks$label))
}

# An option may open one list and follow in another, where the parts of a name or an address keep
# their places. Lists of one length that come in any order are rankings or journeys.
change_places <- function(ticks) {
  option <- match(ticks$option, ticks$option)
  opens <- !duplicated(ticks$label)
  later <- option[!opens]
  earlier <- option[which(!opens) - 1]
  any_order <- any(paste(earlier, later) %in% paste(later, earlier))
  one_length <- length(unique(rle(ticks$label)$lengths)) == 1
  forks <- anyDuplicated(earlier[!duplicated(paste(earlier, later))]) > 0
  length(intersect(option[opens], later)) >= 2 && any(earlier %in% later) && forks &&
    !(one_length && any_order)
}
