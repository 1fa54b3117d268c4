#' Who moves from which state to which
#'
#' Crosses the states of a [QHA()]'s active individuals at two times. At a change, an individual is
#' in the new state. `print()` shows each row in percent, and `plot()` draws those shares.
#'
#' @param fit A result of [QHA()].
#' @param from,to A time inside the window each, or the name of a period of a wide table. By default
#'   the two ends of the window.
#' @return A `table` of the weighted counts, with the state at `from` in rows. If the fit ignores
#'   unobserved time, only those observed at both times are counted. `tidy()` gives a data frame of
#'   `from`, `to`, the count `n` and its `share` of the row.
#' @examples
#' work <- data.frame(
#'   y2000 = c("school", "school", "work", "school"), y2005 = c("work", "school", "work", "home"),
#'   y2010 = c("work", "work", "home", "home")
#' )
#' moves <- transitions(QHA(work, graph = FALSE), 2000, 2010)
#' moves
#' tidy(moves)
#' @export
transitions <- function(fit, from = NULL, to = NULL) {
  check_required()
  fit <- check_fit(fit, "QHA")
  model <- fit$model
  histories <- fit_histories(fit)
  ends <- range(model$basis$breaks)
  times <- c(one_time(from, model, "from") %||% ends[1], one_time(to, model, "to") %||% ends[2])
  states <- lapply(times, function(time) {
    new_factor(core_states_at(histories, model$basis, time, runtime()), histories$states)
  })
  rows <- new_rows(length(histories$ids), states, weights = histories$weights)
  counts <- core_cross_products(rows, numeric(), runtime())
  shown <- match(levels(history_cells(fit)$state), histories$states)
  names <- rep(list(histories$states[shown]), 2)
  structure(
    array(counts[shown, length(histories$states) + shown], lengths(names)),
    dimnames = stats::setNames(names, c("from", "to")),
    times = on_clock(times, model$layout$clock), format_version = format_version,
    class = c("correspond_transitions", "table")
  )
}

one_time <- function(time, model, arg) {
  if (length(time) > 1) fail_argument(arg, "one time", time)
  periods <- model$layout[["periods"]]
  if (is.character(time) && !is.null(periods)) {
    start <- model$layout$edges[check_selection(time, periods, "period", arg = arg)]
    time <- on_clock(start, model$layout$clock)
  }
  if (!is.null(time)) check_window_times(time, model, arg)
}
