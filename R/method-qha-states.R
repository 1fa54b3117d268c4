# The states that the arguments of a QHA name, and the intervals in which `excl` holds them at zero.

read_state_names <- function(x, as.is, arg) {
  if (length(x) == 0) {
    return(NULL)
  }
  if (!is.atomic(x) || anyNA(x)) fail_argument(arg, "a vector of states", x)
  read_labels(if (is.numeric(x)) number_labels(x) else as.character(x), isTRUE(as.is))
}

check_states <- function(states, named, arg) {
  unknown <- setdiff(named, states)
  if (length(unknown) > 0) {
    fail("selection", c(
      "{.arg {arg}} names a state that does not occur: {some(unknown)}.",
      i = "The states are {some(without(states, unobserved_state), 10)}."
    ))
  }
}

# The user's `excl` as a list with one element for each name. TRUE stands for all the time.
check_excl <- function(excl, as.is) {
  if (!is.null(excl) && !is.atomic(excl) && !is.list(excl)) {
    fail_argument("excl", "a vector of states, or a list named by state", excl)
  }
  whole <- !nzchar(rlang::names2(excl))
  names <- flatten(lapply(c(excl[whole], names(excl)[!whole]), read_state_names, as.is, "excl"))
  always <- rep(list(TRUE), length(names) - sum(!whole))
  stats::setNames(c(always, as.list(excl)[!whole]), names)
}

# A flag for each interval and state. A name in `excl` may also be that of one cell.
excluded_cells <- function(excl, states, breaks, layout) {
  intervals <- qha_intervals(breaks, layout)
  cells <- outer(intervals, states, function(interval, state) paste(state, interval))
  is_cell <- names(excl) %in% without(c(cells), states) & vapply(excl, isTRUE, NA)
  check_states(states, names(excl)[!is_cell], "excl")
  excluded <- matrix(cells %in% names(excl)[is_cell], nrow(cells), dimnames = list(NULL, states))
  for (k in which(!is_cell)) {
    excluded[chosen_intervals(excl[[k]], intervals, breaks, layout$clock), names(excl)[k]] <- TRUE
  }
  if (all(excluded[, states != unobserved_state])) {
    fail("no_data", "{.arg excl} leaves no state with a score.")
  }
  excluded
}

# The numbers of the intervals that `when` names, or that lie between its two times.
chosen_intervals <- function(when, intervals, breaks, clock) {
  if (isTRUE(when)) {
    return(seq_along(intervals))
  }
  if (is.character(when)) {
    return(check_selection(when, intervals, "interval", arg = "excl"))
  }
  limits <- read_times(when, clock, "`excl`")
  if (length(limits) != 2 || anyNA(limits) || limits[1] >= limits[2]) {
    fail_argument("excl", "TRUE, names of intervals or two increasing times for each state", when)
  }
  limits <- pmin(pmax(limits, breaks[1]), max(breaks))
  at <- vapply(limits, function(time) match(TRUE, abs(breaks - time) <= time_tolerance(breaks)), 1L)
  if (anyNA(at) || at[1] == at[2]) {
    fail("breaks", c(
      "The times in {.arg excl} must be two breaks: {some(format_times(breaks, clock), 12)}.",
      i = "Choose among those, or add your times to {.arg breaks}."
    ))
  }
  seq(at[1], at[2] - 1)
}

# A state that only marks a moment, such as a death on the day of the last visit, has no score.
note_instant_states <- function(fit, log) {
  histories <- fit$model$histories
  absent <- setdiff(levels(histories$state), c(levels(history_cells(fit)$state), unobserved_state))
  if (length(absent) > 0) {
    lasting <- histories$end - histories$start > fit$model$basis$tolerance
    lasts <- tabulate(histories$state[lasting], nlevels(histories$state)) > 0
    instant <- setdiff(absent, c(levels(histories$state)[lasts], fit$model$layout$absorbing))
    note(log, "instant_state", instant, NA)
  }
}
