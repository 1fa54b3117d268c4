# Every kind of note: what was done to what, and why. Fits store these names, so they must stay.

# `class` is that of its message, and `advice` a sentence to add there. With `undo` the message says
# how to keep the column. The `where` of a `tally` is a whole phrase, such as "3 empty rows".
note_kind <- function(action, what, why, class = "left_out", advice = NULL, undo = FALSE,
                      tally = FALSE) {
  list(
    action = action, what = what, why = why, class = class, advice = advice, undo = undo,
    tally = tally
  )
}

left_out_line <- function(what, why, ...) {
  note_kind("left out", what, why, advice = "To keep every row, set `as.is = TRUE`.", ...)
}

note_kinds <- list(
  empty_row = note_kind("left out", "empty row", "no answer or count"),
  empty_rows = note_kind("left out", "empty rows", "no answer or count", tally = TRUE),
  empty_column = note_kind("left out", "empty column", "no answer or count"),
  shapes = note_kind("left out", "column", "the shapes of a map"),
  constant = note_kind("left out", "constant column", "the same in every active row"),
  unused_level = note_kind("left out", "unused level", "in no active row"),
  design_column = note_kind("left out", "column", "part of the survey design"),
  no_response = note_kind("left out", "row", "without a response"),
  rows_of_no_response = note_kind("left out", "rows", "without a response", tally = TRUE),
  total_row = left_out_line("total row", "the sum of other rows"),
  total_rows = left_out_line("total rows", "the sum of the others", tally = TRUE),
  total_level = left_out_line("total level", "the sum of the other levels"),
  total_column = note_kind("left out", "total column", "the sum of other columns", undo = TRUE),
  percent_row = left_out_line("row", "percentages of other rows"),
  percent_column = note_kind("left out", "column", "percentages of other columns", undo = TRUE),
  identifier = note_kind(
    "left out", "identifier", "another value in nearly every row", "identifier", undo = TRUE
  ),
  time_column = note_kind(
    "left out", "column", "dates or years, not counts", "identifier", undo = TRUE
  ),
  row_labels = note_kind(
    "used as row labels", "column", "it names every row", "row_labels"
  ),
  renamed = note_kind("made distinct", "name", "another row or column has the same", "renamed"),
  long_table = note_kind(
    "cross-tabulated", "columns", "read as a long table", "long_table", tally = TRUE
  ),
  tick_table = note_kind(
    "cross-tabulated", "columns", "one row per person", "tick_table", tally = TRUE
  ),
  codes = note_kind("read as categories", "column", "a few whole numbers", "codes"),
  special_code = note_kind(
    "given its own class", "code", "a spike far outside the other values", "special_code",
    "To cut it with the others, set `special = FALSE`."
  ),
  open_class = note_kind(
    "added an open class", "breaks of", "some values lie beyond them", "outside_breaks"
  ),
  class_count = note_kind(
    "read as a number of classes", "breaks of", "one small whole number", "class_count",
    "For a cut point, put it between `-Inf` and `Inf`."
  ),
  partly_labelled = note_kind(
    "read as categories", "column", "a few values, most of them labelled", "codes"
  ),
  labelled_scale = note_kind(
    "read as numbers", "column", "only some values have labels", "labelled_scale",
    "For categories, use `haven::as_factor()`."
  ),
  dates = note_kind("read as numbers", "column", "days, or seconds, since 1970", "dates"),
  uneven_periods = note_kind(
    "spaced by their names", "periods", "their times are uneven, and each lasts until the next",
    "uneven_periods", "For other times, give `times`."
  ),
  sorted_periods = note_kind(
    "put in order", "periods", "by the times in their names", "sorted_periods",
    "To take the columns as they stand, give `times`."
  ),
  inclusive_ends = note_kind(
    "read as inclusive ends", "column", "a spell starts one period after the last one's end",
    "inclusive_ends", "If those are gaps, set `inclusive = FALSE`."
  ),
  instant_state = note_kind(
    "left out", "state", "it lasts no time", "instant_state",
    "If it is never left, as death is not, name it in `absorbing`."
  ),
  merged = note_kind(
    "merged", "category", "spellings that differ only by outer spaces or encoding", "merged"
  ),
  spelling = note_kind(
    "merged", "spelling", "a commoner one differs only by spaces, case, dashes or quotes", "merged",
    "To keep spellings apart, name their column in `as.is`."
  ),
  merged_blanks = note_kind(
    "merged", "missing answers of", "blank text counts as missing", "merged"
  ),
  failed_formula = note_kind(
    "read as missing", "answer", "what a spreadsheet shows for a failed formula", "missing_code"
  ),
  missing_code = note_kind(
    "read as missing", "code", "labelled as no answer, and outside the real values", "missing_code",
    "To keep a code as a number, name its column in `as.is`."
  ),
  invalid_bytes = note_kind(
    "shown as codes", "invalid bytes of", "the file has another encoding than it was read in",
    "encoding",
    "Read it again with its `fileEncoding`, such as \"windows-1252\", or readr's `locale()`."
  ),
  relabelled = note_kind(
    "named by its code", "category", "a value label that is blank or shared", "relabelled"
  ),
  extra_level = note_kind("ignored", "level", "only in supplementary rows", "extra_level"),
  imputed = note_kind(
    "replaced by the mean", "missing values of", "the method needs a number in every row", "imputed"
  ),
  centred = note_kind(
    "counted as the mean", "missing values of", "a correlation needs a number in every row",
    "imputed"
  ),
  no_counts = note_kind("made supplementary", "row", "no counts, and so no weight", "no_counts"),
  no_ticks = note_kind(
    "kept", "blank row", "the questions are tick boxes, and none was ticked", "blank_row",
    "Remove any that is not a respondent."
  ),
  rows_of_no_ticks = note_kind(
    "kept", "blank row", "the questions are tick boxes, and none was ticked", "blank_row",
    "Remove any that is not a respondent.", tally = TRUE
  ),
  sampling_weights = note_kind(
    "read as sampling weights", "argument", "not all whole numbers, so a row is one observation",
    "sampling_weights", "If they are counts, set `weight.type = \"frequency\"`."
  ),
  uncounted_weights = note_kind(
    "read as sampling weights", "argument",
    "whole numbers, but large, and the rows are not the cells of a table", "sampling_weights",
    "If they are counts, set `weight.type = \"frequency\"`."
  ),
  aliased = note_kind("left out", "term", "aliased: it adds nothing to those before it", "aliased"),
  partly_aliased = note_kind(
    "counted in part", "term", "partly aliased: those before it determine the rest", "aliased"
  ),
  no_factor = note_kind(
    "analysed as a PCA", "columns", "no active column holds categories", "one_kind",
    "If some numbers are codes, convert them with `factor()`."
  ),
  no_number = note_kind(
    "analysed as an MCA", "columns", "no active column holds numbers", "one_kind"
  ),

  # Only results that were stored by an earlier release hold the rest.
  grossed_up = note_kind("read as frequencies", "argument", "whole numbers, though none is small"),
  counts = note_kind(
    "read as ordered categories", "column",
    "like a count, so a new value scores as the nearest one seen", "codes"
  ),
  idle_identifier = note_kind("left out", "identifier", "another value in every row"),
  maybe_identifier = note_kind("kept", "column", "like an identifier"),
  maybe_years = note_kind("kept", "column", "like years"),
  total_name = note_kind("kept", "line", "named like a total, but not the sum of the others"),
  total_values = note_kind("kept", "line", "the sum of the others, but not named like a total"),
  numbers_as_text = note_kind("kept", "column", "like numbers that were read as text"),
  stray_text = note_kind("kept", "category", "text among numbers"),
  letter_case = note_kind("kept", "categories", "alike but for case, spacing or a full stop"),
  second_header = note_kind("kept", "row", "no answer in common with any other"),
  title_row = note_kind("kept", "header", "the other columns have no name"),
  separator = note_kind("kept", "column", "several fields in each value"),
  indicators = note_kind("kept", "column", "like an indicator matrix"),
  unordered_periods = note_kind("kept", "periods", "the times in their names do not rise"),
  not_a_period = note_kind("kept", "period", "no state in common with the others")
)
