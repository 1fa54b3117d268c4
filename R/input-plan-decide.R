# Every guess about the input, and the one function that makes them.

# A guess is a function of a profile and a plan. It gives the plan back, changed or not, or refuses.
#   needs   the fact of the profile that it looks at: "columns", "margins" or "table"
#   always  whether it is made even under `as.is = TRUE`
#   waits   whether a chunk of rows leaves it to the analysis of all the chunks
new_guess <- function(make, needs, always = FALSE, waits = FALSE) {
  list(make = make, needs = needs, always = always, waits = waits)
}

# They are made in this order.
guesses <- list(
  title_row = new_guess(refuse_title_row, "columns"),
  separator = new_guess(refuse_wrong_separator, "columns"),
  header_lines = new_guess(refuse_header_lines, "columns"),
  row_labels = new_guess(guess_row_labels, "columns"),
  supplementary_rows = new_guess(find_supplementary_rows, "columns", always = TRUE),
  cluster_columns = new_guess(refuse_cluster_columns, "columns"),
  constant_text = new_guess(guess_constant_text, "columns"),
  text_identifiers = new_guess(guess_text_identifiers, "columns"),
  years = new_guess(guess_years, "columns"),
  serial_numbers = new_guess(guess_serial_numbers, "columns"),
  coded_answers = new_guess(refuse_coded_answers, "columns"),
  total_rows = new_guess(guess_total_rows, "columns"),
  total_columns = new_guess(guess_total_columns, "columns"),
  total_levels = new_guess(guess_total_levels, "columns"),
  kinds = new_guess(decide_kinds, "columns", always = TRUE),
  missing_codes = new_guess(guess_missing_codes, "columns", always = TRUE),
  blank_rows = new_guess(guess_blank_rows, "margins", always = TRUE),
  late_measurements = new_guess(refuse_late_measurements, "margins"),
  invalid_bytes = new_guess(note_invalid_bytes, "margins", always = TRUE),
  spellings = new_guess(guess_spellings, "margins", waits = TRUE),
  numbers_as_text = new_guess(refuse_numbers_as_text, "margins", waits = TRUE),
  several_ticks = new_guess(refuse_several_ticks, "margins", waits = TRUE),
  idle_columns = new_guess(find_idle_columns, "margins", always = TRUE, waits = TRUE),
  percentages = new_guess(guess_percentages, "table"),
  table_totals = new_guess(guess_table_totals, "table"),
  table_bytes = new_guess(note_invalid_names, "table", always = TRUE)
)

# The `plan` after every guess that the `profile` has the facts for, or `only` those named. It reads
# nothing else and changes nothing, so any source with the same facts gets the same plan.
decide <- function(profile, plan, only = names(guesses)) {
  plan["notes"] <- list(NULL)
  for (name in without(only, plan$done)) {
    guess <- guesses[[name]]
    wanted <- (plan$guessing || guess$always) && !(plan$chunk && guess$waits)
    if (wanted && length(profile[[guess$needs]]) > 0) {
      plan <- guess$make(profile, plan)
      plan$done <- c(plan$done, name)
    }
  }
  plan
}

# decide(), with its notes added to the `log`.
decide_and_note <- function(profile, plan, log, ...) {
  plan <- decide(profile, plan, ...)
  add_notes(log, plan$notes)
  plan
}
