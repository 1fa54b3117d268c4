# Spells and change events to the histories that src/core/histories/spells.h describes.
#
# A `layout` says how to read a table, and is kept for predict(): the column names `id`, `start`,
# `end` and `state`, or the `periods` of a wide table and their `edges`; `until`; the `absorbing`
# states; the `clock`; whether ends are `inclusive`, if the user said so; and their new_period().

unobserved_state <- "unobserved"

# `offsets` counts the spells before each individual's first, and then all of them.
new_histories <- function(ids, offsets, start, end, state, absorbing) {
  states <- union(levels(state), unobserved_state)
  list(
    ids = ids, offsets = offsets, start = start, end = end, state = state, states = states,
    unobserved = match(unobserved_state, states),
    absorbing = states %in% setdiff(absorbing, unobserved_state), weights = NULL
  )
}

history_owner <- function(histories, spell) {
  histories$ids[findInterval(spell - 1, histories$offsets)]
}

# `given` tells which of the `columns` the caller named, and so must exist.
choose_layout <- function(X, frame, columns, given, until, others) {
  names <- names(frame$columns)
  found <- Map(function(column, arg) {
    if (is.null(column) || (!given[[arg]] && !column %in% names)) {
      return(NULL)
    }
    if (length(column) != 1) fail_argument(arg, "one column's name or number", column)
    names[check_selection(column, names, arg = arg)]
  }, columns, names(columns))
  check_one_role(c(lapply(found, match, names), list(row.w = match(others$row.w, names))), names)
  if (is.null(c(found$start, found$end, found$state))) {
    return(c(wide_layout(X, frame, found$id, flatten(others)), list(until = until)))
  }
  absent <- setdiff(c("id", "start", "state"), names(Filter(length, found)))
  if (length(absent) > 0) {
    fail("missing_column", c(
      "{.arg X} has no column {some(absent)}.",
      i = "Name the column{?s} to use in {.arg {absent}}."
    ))
  }
  c(found, list(
    until = until, clock = clock_of(frame$columns[[found$start]]),
    events_only = is.null(columns$end)
  ))
}

# Gives the `histories`, their `extent`, the `period` that their ends stand for, and the
# `individuals` as find_individuals() does. `weigh` gives the individuals' weights.
read_histories <- function(X, frame, layout, weigh = function(individuals) NULL) {
  wide <- !is.null(layout[["periods"]])
  individuals <- if (wide) wide_individuals(frame, layout) else find_individuals(frame, layout$id)
  period <- layout[["period"]]
  until <- observation_ends(frame, layout, individuals)
  if (is.null(layout[["end"]])) until <- after_period(until, period)
  histories <- if (wide) {
    wide_histories(X, frame, layout, individuals)
  } else {
    long_histories(frame, layout, individuals, until)
  }
  histories["weights"] <- list(weigh(individuals))
  tolerance <- time_tolerance(c(min(histories$start), max(histories$start)))
  survey <- function() core_survey_spells(histories, tolerance, runtime("Checking the spells"))
  extent <- survey()
  if (!extent$sorted) {
    histories <- sort_spells(histories)
    extent <- survey()
  }
  check_spells(histories, extent, layout$clock)
  if (!is.null(layout[["end"]])) {
    period <- period %||% find_period(histories, layout, frame$log)
    if (period$size > 0) {
      histories$end <- after_period(histories$end, period)
      until <- after_period(until, period)
      extent <- survey()
      check_spells(histories, extent, layout$clock, inclusive = TRUE)
    }
  }
  if (!is.null(until) && max(histories$end) > min(until)) {
    histories[c("end", "state")] <- core_censor_spells(histories, until, runtime())
    extent <- survey()
  }
  list(histories = histories, extent = extent, period = period, individuals = individuals)
}

# Identifiers as integers or as clean text.
id_keys <- function(x) {
  if (inherits(x, "integer64")) loadNamespace("bit64")
  if (!is.numeric(x) || inherits(x, "integer64")) {
    return(clean_labels(x))
  }
  x <- as.vector(unclass(x))
  if (is.integer(x)) {
    return(x)
  }
  if (!is_whole(x)) {
    return(number_labels(x))
  }
  small <- all(abs(x) <= .Machine$integer.max, na.rm = TRUE)
  if (small) as.integer(x) else replace(sprintf("%.0f", x), is.na(x), NA)
}

# The `ids` in order of appearance, the `first` row of each, and `offsets` into the rows once they
# are grouped by id. Only if they are not so already is there an `owner` for each row.
find_individuals <- function(frame, id) {
  x <- frame$columns[[id]]
  if (inherits(x, "integer64")) x <- id_keys(x)
  offsets <- core_run_offsets(x)
  first <- offsets[-length(offsets)] + 1L
  keys <- id_keys(x[first])
  if (anyNA(keys)) {
    fail(
      "missing_id",
      "Column {.val {id}} is missing in row {some(row_labels(frame, first[is.na(keys)]))}."
    )
  }
  if ((is.integer(keys) && !is.unsorted(keys, strictly = TRUE)) || !anyDuplicated(keys)) {
    return(list(ids = keys, first = first, offsets = offsets))
  }
  earliest <- match(keys, keys)
  new <- earliest == seq_along(keys)
  owner <- rep.int(cumsum(new)[earliest], diff(offsets))
  offsets <- c(0L, cumsum(tabulate(owner, sum(new))))
  list(ids = keys[new], first = first[new], offsets = offsets, owner = owner)
}

spell_owners <- function(x) x[["owner"]] %||% rep.int(seq_along(x$ids), diff(x$offsets))

# One value per individual, from a column `x` that repeats it on each of their rows.
per_individual <- function(x, individuals, name) {
  if (length(x) == length(individuals$ids)) {
    return(x)
  }
  owner <- spell_owners(individuals)
  values <- take_rows(list(x), individuals$first)[[1]]
  expected <- .subset(values, owner)
  differs <- which(expected != as.vector(unclass(x)) | is.na(expected) != is.na(unclass(x)))
  if (length(differs) > 0) {
    fail("varies_within_id", c(
      "{.val {name}} changes between the rows of individual
       {some(individuals$ids[unique(owner[differs])])}.",
      i = "It must have one value per individual."
    ))
  }
  values
}

until_column <- function(until, frame) {
  name <- clean_labels(check_string(until))
  if (!name %in% names(frame$columns)) {
    fail("selection", c(
      "{.arg until} asks for a column that does not exist: {some(until)}.",
      i = "If that is a time, convert it with {.fn as.Date} or {.fn as.POSIXct}."
    ))
  }
  name
}

# The end of each individual's observation, or NULL.
observation_ends <- function(frame, layout, individuals) {
  until <- layout$until
  if (is.null(until)) {
    return(NULL)
  }
  if (length(until) != 1) fail_argument("until", "one time or one column's name", until)
  if (is.character(until)) {
    until <- per_individual(frame$columns[[until_column(until, frame)]], individuals, until)
  }
  times <- rep_len(read_times(until, layout$clock, "`until`"), length(individuals$ids))
  if (!all(is.finite(times))) {
    fail(
      "missing_time",
      "{.arg until} is not a finite time for individual {some(individuals$ids[!is.finite(times)])}."
    )
  }
  times
}

read_states <- function(column, log) {
  x <- column[[1]]
  if (!is_grouping(x, is_as_is(log$exact, names(column)), most = Inf)) {
    fail("not_categorical", c(
      "Column {.val {names(column)}} holds {if (is.numeric(x)) 'measurements' else 'times'}, not
       states.",
      i = "Cut it into classes first, or convert it with {.fn factor}."
    ))
  }
  without_unused_levels(read_categories(column, log)[[1]])
}

without_unused_levels <- function(x) {
  used <- tabulate(x, nlevels(x)) > 0
  if (all(used)) x else merge_labels(as.integer(x), levels(x), levels(x)[used])
}

long_histories <- function(frame, layout, individuals, until) {
  times <- function(name, open = FALSE) {
    x <- read_times(frame$columns[[name]], layout$clock, paste("Column", some(name)))
    if (is.finite(min(x) + max(x))) {
      return(x)
    }
    if (open) x[is.na(x)] <- Inf
    unknown <- unique(spell_owners(individuals)[!is.finite(x) & !(open & x > 0)])
    if (length(unknown) > 0) {
      fail("missing_time", c(
        "Column {.val {name}} has a missing or infinite time for individual
         {some(individuals$ids[unknown])}.",
        i = if (name != layout$start) "For spells still running, give {.arg until}."
      ))
    }
    x
  }
  events <- is.null(layout[["end"]])
  if (events && is.null(until)) {
    fail("no_end", c(
      "The data have no column of end times, and {.arg until} is not given.",
      i = "Name that column in {.arg end}; for change events, give the end of observation in
           {.arg until}."
    ))
  }
  histories <- new_histories(
    individuals$ids, individuals$offsets, times(layout$start),
    if (!events) times(layout$end, open = !is.null(until)),
    read_states(frame$columns[layout$state], frame$log), layout$absorbing
  )
  if (!is.null(individuals$owner)) histories <- sort_spells(histories, individuals$owner)
  if (events) end_events(histories, until, layout$clock) else histories
}

end_events <- function(histories, until, clock) {
  events <- core_end_events(histories, until, runtime())
  if (!events$sorted) {
    return(end_events(sort_spells(histories), until, clock))
  }
  # Rows come in any order, so nothing tells which of two events at one time is the later.
  tied <- events$simultaneous
  if (length(tied) > 0) {
    fail("overlap", c(
      "Individual {some(history_owner(histories, tied[1]))} enters both
       {some(as.character(histories$state[tied[1] + 0:1]))} at
       {format_times(histories$start[tied[1]], clock)}.",
      i = "Keep the event whose state lasts, or give spells with an {.arg end}."
    ), id = unique(history_owner(histories, tied)))
  }
  histories$end <- events$end
  histories
}

sort_spells <- function(histories, owner = spell_owners(histories)) {
  rows <- order(owner, histories$start, method = "radix")
  if (is.unsorted(rows)) {
    fields <- c("start", if (!is.null(histories$end)) "end", "state")
    histories[fields] <- take_rows(histories[fields], rows)
  }
  histories
}

check_spells <- function(histories, found, clock, inclusive = FALSE) {
  spells <- if (found$reversed > 0) found$reversed else found$overlap
  if (spells[1] == 0) {
    return(invisible())
  }
  id <- history_owner(histories, spells[1])
  times <- c(rbind(histories$start[spells], histories$end[spells]))
  times <- replace(
    rep("its end", length(times)), is.finite(times), format_times(times[is.finite(times)], clock)
  )
  if (found$reversed > 0) {
    fail(
      "reversed",
      "Individual {some(id)} has a spell that starts at {times[1]} and ends before, at {times[2]}.",
      id = id
    )
  }
  fail("overlap", c(
    "Individual {some(id)} has overlapping spells: from {times[1]} to {times[2]}, and from
     {times[3]} to {times[4]}.",
    i = "An individual is in one state at a time: cut one spell short, or make a combined state.",
    i = if (inclusive) "Each end was made one period later. If a spell does not include its end,
                        set {.code inclusive = FALSE}."
  ), id = id)
}
