# A plan says how a source is to be read. It starts as what a method and its user ask for, and
# decide() completes it.

# `source` is as open_source() makes it. The other arguments are a method's request:
#   expect         what the active columns are wanted as; see R/input-kinds.R. If it has one entry
#                  per column, NA marks those that play no part.
#   ind.sup, quanti.sup, quali.sup, sup.var  the user's supplementary rows and columns
#   groups         a supplementary column that must hold groups
#   missing        "level" if missing answers form a category, "centre" if they stay missing, and
#                  "active centre" if they do so in active columns only
#   keep           columns that are never left out
#   keep_constant  active columns that stay even if they are constant: a flag, or their names
#   keep_rows      whether no row may be left out; `keep_blank` says so of blank rows only
#   label_rows     whether a column may become the row labels. If one must, `no_labels` is the
#                  function that raises the error.
#   describing     whether the columns only describe another one, so that a total harms nothing
#   chunk          whether more rows may be added later
#   arg            the name of the user's argument
#
# The plan has one entry per column in each of:
#   names, wanted  as above
#   position       its number in the input
#   role           "active", "supplementary", "unread", "technical" (weights, a design or shapes),
#                  "labels", "identifier", "total" or "idle"
#   supplementary  whether the user made it so, whatever its role has become
#   kind           as column_kinds() gives it, once decided
#   kept, as.is    whether it is in `keep`, and whether guesses are off for it
# It has these about the rows:
#   row_names      those that a column of labels gives
#   extra          the numbers of the supplementary rows
#   rows           the numbers of the rows to leave out
#   filters        more rows to leave out, each as a list of the values that they hold, by column
#   blank_kept     which rows without an answer stay: none, "named", or "named" and "blank"
# And these about values, each by column:
#   spellings      the labels that are merged: the level that each stands for, or NA for none
#   missing_codes  the numbers that are read as missing
#   units          the time_kind() of those that are not plain numbers
# `weight` names the column of weights, and `has_names` says that a Burt table left out an
# identifier. `checks` lists what later rows could contradict; see R/count-lazy-checks.R. `notes`
# are those of the last call of decide(), and `done` names the guesses that are made, or are not to
# be.
new_plan <- function(source, expect = "either", ind.sup = NULL, quanti.sup = NULL, quali.sup = NULL,
                     sup.var = NULL, groups = NULL, missing = "level", keep = NULL,
                     keep_constant = FALSE, keep_rows = FALSE, keep_blank = keep_rows,
                     label_rows = TRUE, no_labels = NULL, describing = FALSE, chunk = FALSE,
                     arg = "X") {
  names <- column_names(source)
  log <- source$log
  roles <- column_roles(names, expect, quanti.sup, quali.sup, sup.var, groups)
  kept <- seq_along(names) %in% check_selection(keep, names)
  technical <- without(technical_columns(source), which(kept | roles$role == "supplementary"))
  list(
    names = names, wanted = roles$wanted, position = match(names, log$columns),
    role = replace(roles$role, technical, "technical"), kind = NULL, kept = kept,
    supplementary = roles$role == "supplementary",
    as.is = is_as_is(log$exact, names) | log$as.is, guessing = !log$as.is,
    constant_kept = is_as_is(keep_constant, names), missing = missing, ind.sup = ind.sup,
    weight = names[source$weight_column], has_names = FALSE, no_labels = no_labels,
    describing = describing, chunk = chunk, arg = arg,
    drops_blank_rows = !keep_blank && !log$as.is, row_names = NULL, extra = integer(),
    rows = integer(), filters = list(), blank_kept = character(), spellings = list(),
    missing_codes = list(), units = character(), checks = list(), notes = NULL,
    done = c(
      if (isTRUE(source$checked)) file_guesses,
      if (!label_rows) "row_labels",
      if (describing) "total_columns",
      if (keep_rows) c("total_rows", "total_levels")
    )
  )
}

# The guesses about the file as a whole, which come before the user's arguments are read.
file_guesses <- c("title_row", "separator", "header_lines")

# The columns of a frame have their names. Counts have no columns, only `names`.
column_names <- function(x) x[["names"]] %||% names(x$columns)

# The positions of the columns that are no variables.
technical_columns <- function(frame) {
  c(frame$weight_column, frame$design_columns, shape_columns(frame))
}

column_roles <- function(names, expect, quanti.sup, quali.sup, sup.var, groups) {
  numbers <- check_selection(quanti.sup, names)
  categories <- check_selection(quali.sup, names)
  either <- check_selection(sup.var, names)
  check_one_role(list(quanti.sup = numbers, quali.sup = categories), names)
  wanted <- rep_len(expect, length(names))
  role <- c("active", "unread")[1 + is.na(wanted)]
  role[c(numbers, categories, either, groups)] <- "supplementary"
  wanted[numbers] <- "declared numbers"
  wanted[categories] <- "declared categories"
  wanted[groups] <- "declared groups"
  wanted[c(either, which(role == "unread"))] <- "either"
  list(wanted = wanted, role = role)
}

check_one_role <- function(selections, names) {
  chosen <- flatten(selections)
  twice <- chosen[duplicated(chosen)]
  if (length(twice) > 0) {
    args <- names(Filter(function(x) twice[1] %in% x, selections))
    fail("selection", "Column {.val {names[twice[1]]}} is in both {.arg {args}}.")
  }
}

# The positions of the columns that a guess may leave out.
open_columns <- function(plan) which(plan$role == "active" & !plan$kept & !plan$as.is)

planned_columns <- function(plan) which(plan$role == "active" | plan$role == "supplementary")

naming_columns <- function(plan) which(plan$role == "labels" | plan$role == "identifier")

planned_categories <- function(plan) {
  at <- planned_columns(plan)
  at[plan$kind[at] %in% categorical_kinds]
}

planned_numbers <- function(plan) without(planned_columns(plan), planned_categories(plan))

# Gives the columns `at` another role, with a note of this `kind`.
set_aside <- function(plan, at, role, kind) {
  if (length(at) == 0) {
    return(plan)
  }
  plan$role[at] <- role
  note_columns(plan, kind, at)
}

with_plan_notes <- function(plan, notes) {
  if (!is.null(notes)) plan$notes <- join_notes(plan$notes, notes)
  plan
}

note_columns <- function(plan, kind, at) {
  with_plan_notes(plan, new_notes(kind, plan$names[at], plan$position[at]))
}

# `labels` is a list by column.
note_plan_levels <- function(plan, kind, labels) {
  notes <- level_notes(kind, labels, plan$names)
  if (!is.null(notes)) notes$position <- plan$position[notes$position]
  with_plan_notes(plan, notes)
}

note_plan_rows <- function(plan, profile, kind, rows) {
  labels <- if (length(rows) > 0) planned_row_labels(profile, plan, rows)
  with_plan_notes(plan, new_notes(kind, labels, rows))
}

planned_row_labels <- function(profile, plan, rows = NULL) {
  row_labels(list(row_names = plan$row_names %||% profile$row_names, size = profile$size), rows)
}

# The numbers of the rows of `columns` that one of the `filters` leaves out.
filtered_rows <- function(columns, filters) {
  holds <- function(x, value) {
    if (is.character(value)) as_categories(x) %in% value else is_about(plain_numbers(x), value)
  }
  rows <- lapply(filters, function(filter) {
    which(Reduce(`&`, Map(holds, columns[names(filter)], filter)))
  })
  ascending(unique(as.integer(flatten(rows))))
}

# Some drivers of databases pass on only 15 digits.
is_about <- function(x, value) abs(x - value) <= 1e-12 * abs(value)
