# Every kind of note: what was done to what, and why. Fits store these names, so they must stay.

note_kind <- function(action, what, why, class = "left_out", level = "message", advice = NULL) {
  list(action = action, what = what, why = why, class = class, level = level, advice = advice)
}

suspicion <- function(what, why, class, advice) {
  note_kind("kept", what, why, class, "warning", c(advice, "`as.is = TRUE` silences this."))
}

two_total_signs <- "marked as a total, and the sum of the others"
two_identifier_signs <- "another value in every row, and its name, place or type fits"

note_kinds <- list(
  empty_row = note_kind("left out", "empty row", "nothing in it"),
  empty_column = note_kind("left out", "empty column", "nothing in it"),
  shapes = note_kind("left out", "column", "the shapes of a map"),
  constant = note_kind("left out", "constant column", "the same in every active row"),
  unused_level = note_kind("left out", "unused level", "no active row has it"),
  no_response = note_kind("left out", "row", "without a response"),
  rows_of_no_response = c(note_kind("left out", "rows", "without a response"), tally = TRUE),
  long_table = c(
    note_kind("cross-tabulated", "columns", "read as a long table", "long_table"), tally = TRUE
  ),
  tick_table = c(
    note_kind("cross-tabulated", "columns", "one row per person", "tick_table"), tally = TRUE
  ),
  sorted_periods = note_kind(
    "put in order", "periods", "by the times in their names", "sorted_periods",
    advice = "To take the columns as they stand, give `times`."
  ),
  total_row = note_kind("left out", "total row", two_total_signs),
  total_column = note_kind("left out", "total column", two_total_signs),
  total_level = note_kind("left out", "total level", two_total_signs),
  idle_identifier = note_kind("left out", "identifier", two_identifier_signs),
  identifier = note_kind(
    "left out", "identifier", two_identifier_signs, "identifier", "warning",
    "To analyse it, set `as.is = TRUE`."
  ),
  time_column = note_kind(
    "left out", "column of dates or years", "not counts, by type or by name and values",
    "identifier", "warning", "To analyse it, set `as.is = TRUE`."
  ),
  row_labels = note_kind(
    "used as row labels", "column", "it comes first, and names every row", "row_labels"
  ),
  renamed = note_kind("made distinct", "name", "another row or column has the same", "renamed"),
  codes = note_kind("read as categories", "column", "a few whole numbers", "codes"),
  counts = note_kind(
    "read as ordered categories", "column",
    "it looks like a count, so a new value scores as the nearest one seen", "codes"
  ),
  uneven_periods = note_kind(
    "spaced by their names", "periods", "their times are uneven, and each lasts until the next",
    "uneven_periods", advice = "For other times, give `times`."
  ),
  indicators = suspicion(
    "column", "together they look like an indicator matrix, with one 1 for each variable",
    "indicators", "If they are, `as_factors()` turns them back into their variables."
  ),
  partly_labelled = note_kind(
    "read as categories", "column", "most of its few values have labels", "codes"
  ),
  labelled_scale = note_kind(
    "read as numbers", "column", "only some of its values have labels", "labelled_scale",
    advice = "For categories, convert it with `haven::as_factor()`."
  ),
  dates = note_kind("read as numbers", "column", "days, or seconds, since 1970", "dates"),
  merged = note_kind(
    "merged", "category", "its spellings differ only by outer spaces or encoding", "merged"
  ),
  merged_blanks = note_kind(
    "merged", "missing answers of", "blank text counts as missing", "merged"
  ),
  relabelled = note_kind(
    "named by its code", "category", "its value label is blank, or not its alone", "relabelled"
  ),
  extra_level = note_kind(
    "ignored", "level", "only supplementary rows have it", "extra_level"
  ),
  imputed = note_kind(
    "replaced by the mean", "missing values of", "the method needs a number in every row",
    "imputed", "warning"
  ),
  centred = note_kind(
    "counted as the mean", "missing values of", "a correlation needs a number in every row",
    "imputed"
  ),
  no_counts = note_kind(
    "made supplementary", "row", "its counts are all 0, so it has no weight", "no_counts"
  ),
  no_ticks = note_kind(
    "kept", "blank row", "the questions are tick boxes, and none was ticked", "blank_row",
    advice = "If it is not a respondent, remove it."
  ),
  sampling_weights = note_kind(
    "read as sampling weights", "argument", "not all whole numbers, so a row is one observation",
    "sampling_weights", advice = "If they are counts, set `weight.type = \"frequency\"`."
  ),
  grossed_up = note_kind(
    "read as frequencies", "argument", "whole numbers, though none is small", "grossed_up",
    advice = "If they gross a sample up to a population, set `weight.type = \"sampling\"`."
  ),
  design_column = note_kind("left out", "column", "part of the survey design"),
  no_factor = note_kind(
    "analysed as a PCA", "columns", "no active column holds categories", "one_kind",
    advice = "If some numbers are codes, convert them with `factor()`."
  ),
  no_number = note_kind(
    "analysed as an MCA", "columns", "no active column holds numbers", "one_kind"
  ),
  maybe_identifier = suspicion(
    "column", "it looks like an identifier", "identifier", "If it is one, remove it."
  ),
  maybe_years = suspicion(
    "column", "its name or its values suggest years", "identifier",
    "If it labels the rows, make it the row names."
  ),
  total_name = suspicion(
    "line", "named like a total, but not the sum of the others", "total",
    "If it is a total, remove it."
  ),
  total_values = suspicion(
    "line", "the sum of the others, but not named like a total", "total",
    "If it is a total, remove it."
  ),
  numbers_as_text = suspicion(
    "column", "its categories look like numbers that were read as text", "numbers_as_text",
    "Convert it to numbers, or with `factor()` if they are categories."
  ),
  stray_text = suspicion(
    "category", "text among numbers", "stray_text",
    "If it stands for a missing answer, list it in `na.strings` when you read the file."
  ),
  letter_case = suspicion(
    "categories", "they differ only by letter case, spacing or a full stop", "letter_case",
    "If they mean the same, recode them first."
  ),
  second_header = suspicion(
    "row", "it shares no answer with any other", "second_header",
    "If it holds units or a second line of the header, remove it."
  ),
  title_row = suspicion(
    "header", "the other columns have no name", "title_row",
    "If it is a title, read the file again with `skip = 1`."
  ),
  separator = suspicion(
    "column", "its values hold several fields", "separator",
    "If the file was misread, read it again with another `sep`."
  ),
  unordered_periods = suspicion(
    "periods", "equally spaced in this order, although the times in their names do not rise",
    "unordered_periods", "Put the columns in order of time, or give `times`."
  ),
  not_a_period = suspicion(
    "period", "it shares no state with the others", "not_a_period",
    "If it describes the individuals, list it in `quali.sup` or `quanti.sup`."
  )
)

# A Burt table knows only how many such rows there were.
note_kinds$empty_rows <- c(note_kind("left out", "empty rows", "nothing in them"), tally = TRUE)
note_kinds$rows_of_no_ticks <- c(note_kinds$no_ticks, tally = TRUE)
