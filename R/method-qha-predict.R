#' Place new histories, or evaluate the score functions
#'
#' New histories are cut to the window of the fit and placed as supplementary individuals are. Time
#' spent in a state during an interval where the fit saw nobody in it scores 0. A spline, though,
#' is extrapolated across an interval where the state was hardly occupied, and can be large there.
#'
#' @param object A result of [QHA()].
#' @param newdata A data frame or matrix of histories, in the form and with the column names of the
#'   fit's data. Spells may stand in for change events, and the reverse.
#' @param type `"coord"` to place `newdata`, or `"scores"` for the score functions \eqn{a_k(t)}.
#' @param times A vector of times inside the window, of the same kind as the data's. The default is
#'   101 evenly spaced ones. At a break, a step function takes the value of the interval that
#'   starts.
#' @param until A time or a column name: the end of observation in `newdata`, if not as in the fit.
#' @param unseen `"error"` or `"missing"`: what to do with time in a state that the fit never saw.
#'   With `"missing"` that time scores 0, the average.
#' @param ... Not used.
#' @inheritParams predict.correspond_axes
#' @return For `"coord"`, a list of the matrices `coord` and `cos2`, with one row per id. For
#'   `"scores"`, a data frame with one row per state and time: `time`, `state`, the `share` of
#'   individuals in that state then, and one column of scores per axis, on the scale of
#'   `object$var$coord`. A score is `NA` where nobody occupies the state: in that interval for
#'   steps, at that time for splines.
#' @examples
#' events <- data.frame(
#'   id = rep(1:5, each = 2), start = c(0, 1, 0, 3, 0, 4, 0, 6, 0, 9),
#'   state = c("single", "married")
#' )
#' fit <- QHA(events, until = 10, breaks = 2, graph = FALSE)
#' predict(fit, data.frame(id = "new", start = c(0, 5), state = c("single", "married")))
#' predict(fit, type = "scores", times = c(2, 8))
#' @export
predict.correspond_qha <- function(object, newdata, type = c("coord", "scores"), times = NULL,
                                   until = NULL, unseen = c("error", "missing"), ...,
                                   as.is = NULL) {
  object <- check_fit(object)
  model <- object$model
  warn_unused_arguments(...)
  if (missing(type) && missing(newdata) && !is.null(times)) type <- "scores"
  if (check_choice(type, c("coord", "scores")) == "scores") {
    if (!missing(newdata)) {
      fail("argument", "Score functions take {.arg times}, not {.arg newdata}.")
    }
    return(state_scores(object, check_window_times(times, model)))
  }
  if (missing(newdata)) fail("argument", "{.arg newdata} is needed: the histories to place.")
  unseen <- check_choice(unseen, c("error", "missing"))
  frame <- as_frame(newdata, "newdata")
  frame$log <- blueprint_log(model$input, as.is)
  histories <- read_histories(newdata, frame, new_layout(model$layout, frame, until))$histories
  check_cells(length(histories$ids), length(model$values), "The coordinates")
  place_histories(in_states_of(object, histories, unseen), model)
}

new_layout <- function(layout, frame, until) {
  names <- names(frame$columns)
  needed <- layout[["periods"]] %||% c(layout$id, layout$start, layout$state)
  check_has_columns(names, needed)
  end <- intersect(
    layout[["end"]] %||% setdiff("end", c(needed, if (is.character(layout$until)) layout$until)),
    names
  )
  if (length(end) == 0 || isTRUE(layout$events_only)) end <- NULL
  # Spells carry their own ends, and can do without the fit's column of them.
  if (!is.null(end) && is.character(layout$until) && !layout$until %in% names) layout$until <- NULL
  layout[c("end", "until")] <- list(end, until %||% layout$until)
  layout
}

# Codes the states as the fit does. One more state stands for all that it never met.
in_states_of <- function(fit, histories, unseen) {
  known <- fit$model$histories
  if (unseen == "error") check_states_seen(fit, histories)
  states <- make.unique(c(known$states, "other"))
  codes <- match(levels(histories$state), known$states, nomatch = length(states))
  histories[c("state", "states", "unobserved", "absorbing")] <- list(
    new_factor(codes[histories$state], states), states, known$unobserved, c(known$absorbing, FALSE)
  )
  histories
}

check_states_seen <- function(fit, histories) {
  novel <- !histories$states %in%
    c(levels(history_cells(fit)$state), if (ignores_unobserved(fit)) unobserved_state)
  check_cells(length(histories$ids), length(novel), "The table of time in each state")
  if (!any(novel)) {
    return(invisible())
  }
  spent <- core_summarise_histories(histories, fit$model$basis, FALSE, runtime())$time
  for (k in which(novel)) {
    ids <- histories$ids[spent[[k]] > 0]
    if (length(ids) > 0) {
      fail("unseen_level", c(
        "Individual {some(ids)} spends time in state {.val {histories$states[k]}}, which the fit
         never saw.",
        i = "Set {.code unseen = \"missing\"} to give that time the average score."
      ), level = histories$states[k], id = ids)
    }
  }
}

check_window_times <- function(times, model, arg = "times") {
  limits <- range(model$basis$breaks)
  if (is.null(times)) {
    return(seq(limits[1], limits[2], length.out = 101))
  }
  given <- read_times(times, model$layout$clock, paste0("`", arg, "`"))
  inside <- pmin(pmax(given, limits[1]), limits[2])
  if (length(given) == 0 || anyNA(given) || any(abs(given - inside) > model$basis$tolerance)) {
    shown <- format_times(limits, model$layout$clock)
    fail("argument", "{.arg {arg}} must hold times from {shown[1]} to {shown[2]}.")
  }
  inside
}

# The share of each group's weight in each occupied state: times by states by groups. `groups` is a
# factor over all the fit's individuals, of whom only the active ones count.
state_shares <- function(fit, times, groups = NULL) {
  histories <- fit_histories(fit)
  groups <- groups %||% new_factor(rep(1L, length(histories$ids)), "all")
  sorted <- sort(unique(times))
  shape <- c(length(sorted), length(histories$states), nlevels(groups))
  check_cells(8 * shape[1], shape[2] * shape[3], "The table of states by time")
  shares <- array(core_state_shares(histories, fit$model$basis, groups, sorted, runtime()), shape)
  occupied <- match(levels(history_cells(fit)$state), histories$states)
  shares <- shares[match(times, sorted), occupied, , drop = FALSE]
  if (ignores_unobserved(fit)) {
    shares <- sweep(shares, c(1, 3), reciprocal(colSums(aperm(shares, c(2, 1, 3)))), `*`)
  }
  shares
}

state_scores <- function(fit, times) {
  model <- fit$model
  basis <- model$basis
  cells <- history_cells(fit)
  states <- levels(cells$state)
  functions <- basis_size(basis)
  check_cells(length(times), functions + length(states) * length(model$values), "The scores")
  interval <- findInterval(times + basis$tolerance, basis$breaks, all.inside = TRUE)
  values <- if (basis$degree > 0) basis_values(basis, times, interval)
  share <- matrix(state_shares(fit, times), length(times))
  coefficients <- scale_columns(model$coefficients, fit$svd$vs[seq_along(model$values)])
  scores <- lapply(seq_along(states), function(k) {
    before <- (match(states[k], model$histories$states) - 1) * functions
    own <- coefficients[before + seq_len(functions), , drop = FALSE]
    scores <- if (is.null(values)) own[interval, , drop = FALSE] else values %*% own
    occupied <- as.integer(cells$interval[cells$state == states[k]])
    known <- if (is.null(values)) interval %in% occupied else share[, k] > 0
    scores[!known, ] <- NA
    scores
  })
  scores <- with_names(do.call(rbind, scores), NULL, axis_names(length(model$values)))
  new_data_frame(c(list(
    time = on_clock(rep(times, length(states)), model$layout$clock),
    state = new_factor(rep(seq_along(states), each = length(times)), states), share = c(share)
  ), matrix_columns(scores)), nrow(scores))
}
