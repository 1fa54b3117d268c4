# A qualitative harmonic analysis as data frames.

#' @export
own_statistics.correspond_qha <- function(fit) {
  timeline <- qha_timeline(fit)
  list(
    states = length(timeline$states), intervals = nlevels(timeline$cells$interval),
    degree = timeline$degree
  )
}

#' Add the coordinates of a qualitative harmonic analysis to data
#'
#' As for the [other fits][tidy.correspond_axes()], but rows are matched to individuals by id.
#'
#' @param x A result of [QHA()].
#' @param data A data frame with the individuals' ids, such as their spells or their covariates.
#'   Histories there must be those that were analysed. By default, `x$call$X`.
#' @param newdata A data frame of new histories, which [predict.correspond_qha()] places.
#' @param id A column name or number: where `data` has the ids. The default is the column named as
#'   in the fit's data, and otherwise the row names.
#' @param ... Passed to `predict()` with `newdata`.
#' @return A data frame in which every row has the coordinates of its individual, or `NA` if the fit
#'   has no such id.
#' @examples
#' events <- data.frame(
#'   id = rep(1:5, each = 2), start = c(0, 1, 0, 3, 0, 4, 0, 6, 0, 9),
#'   state = c("single", "married")
#' )
#' augment(QHA(events, until = 10, breaks = 2, graph = FALSE), events)
#' @export
augment.correspond_qha <- function(x, data = NULL, newdata = NULL, id = NULL, ...) {
  x <- check_fit(x)
  layout <- x$model$layout
  if (!is.null(newdata)) {
    coord <- stats::predict(x, newdata, ...)$coord
    frame <- as_frame(newdata, "newdata")
    rows <- if (is.null(layout[["periods"]])) spell_owners(find_individuals(frame, layout$id))
    return(add_columns(newdata, dimension_columns(coord[rows %||% TRUE, , drop = FALSE])))
  }
  if (is.null(data)) {
    return(augment_axes(x))
  }
  frame <- as_frame(data, "data")
  individuals <- identify_rows(frame, layout, id)
  rows <- if (is.null(individuals)) {
    matched_rows(x, as_plain_frame(data, "data"))
  } else {
    match(individuals$ids, x$model$histories$ids)[spell_owners(individuals)]
  }
  history <- layout[["periods"]] %||% c(layout$id, layout$start, layout$state)
  if (all(history %in% names(frame$columns))) {
    check_same_histories(x, as_data_frame(frame), rows)
  } else if (is.null(individuals)) {
    fail_other_rows("It has neither their histories nor their ids.")
  }
  add_columns(data, take_rows(dimension_columns(own_coordinates(x)), rows))
}

# Another sample can have the same ids. `rows` has the fit's individual for each row, or NA.
check_same_histories <- function(fit, data, rows) {
  known <- which(!is.na(rows))
  if (length(known) > 0) {
    given <- new_data_frame(take_rows(unclass(data), known), length(known))
    found <- read_as_own(stats::predict(fit, given, unseen = "missing")$coord)
    check_same_results(found, own_coordinates(fit)[unique(rows[known]), , drop = FALSE])
  }
}

# Each state's scores on the `axes` as segments, from `time` and `score` to `end` and `next_score`.
score_segments <- function(fit, axes) {
  basis <- fit$model$basis
  if (basis$degree == 0) {
    cells <- history_cells(fit)
    ends <- lapply(cells[c("start", "end")], as.double)
    share <- cells$mass * diff(range(basis$breaks)) / (ends$end - ends$start)
    steps <- data.frame(state = cells$state, time = ends$start, end = ends$end, share)
    scores <- list(fit$var$coord, fit$var$coord)
  } else {
    times <- sort(
      unique(c(basis$breaks, seq(min(basis$breaks), max(basis$breaks), length.out = 301)))
    )
    curves <- state_scores(fit, times)
    from <- which(seq_len(nrow(curves)) %% length(times) != 0)
    steps <- data.frame(
      state = curves$state[from], time = times[-length(times)], end = times[-1],
      share = pmin(curves$share[from], curves$share[from + 1])
    )
    scores <- lapply(0:1, function(shift) as.matrix(curves[-(1:3)])[from + shift, , drop = FALSE])
  }
  segments <- do.call(rbind, lapply(seq_along(axes), function(s) {
    data.frame(
      steps, panel = s, score = unname(scores[[1]][, axes[s]]),
      next_score = unname(scores[[2]][, axes[s]])
    )
  }))
  segments[!is.na(segments$score + segments$next_score), ]
}

# Times between which the distribution is drawn as constant.
distribution_edges <- function(fit, most = 400) {
  histories <- fit$model$histories
  limits <- range(fit$model$basis$breaks)
  changes <- function(spells) {
    times <- unique(c(spells(histories$start), spells(histories$end)))
    sort(c(limits, times[times > limits[1] & times < limits[2]]))
  }
  edges <- changes(function(x) utils::head(x, 20 * most))
  if (length(edges) <= most) edges <- changes(unique)
  if (length(edges) <= most) edges else seq(limits[1], limits[2], length.out = most + 1)
}

# The `cells` (the state and interval of each point), and the time on which they lie.
qha_timeline <- function(fit) {
  list(
    cells = history_cells(fit), states = levels(history_cells(fit)$state), degree = fit$model$basis$degree,
    breaks = fit$model$basis$breaks, clock = fit$model$layout$clock,
    periods = fit$model$layout[["periods"]]
  )
}

# The `codes` of the active individuals, with NA in the places of the supplementary ones.
by_history <- function(fit, codes) {
  all <- rep(NA_integer_, length(fit$model$histories$ids))
  replace(all, setdiff(seq_along(all), supplementary_rows(fit)), codes)
}

#' @rdname transitions
#' @param x A result of `transitions()`.
#' @param ... For `plot()`, see [correspond-plots]. Otherwise not used.
#' @export
tidy.correspond_transitions <- function(x, ...) {
  x <- upgrade(x)
  counts <- unclass(x)
  cells <- expand.grid(dimnames(x), KEEP.OUT.ATTRS = FALSE)
  data.frame(cells, n = c(counts), share = c(divide(counts, rowSums(counts))))
}

transitions_title <- function(x) {
  times <- attr(x, "times")
  shown <- format_times(as.double(times), clock_of(times))
  paste("Transitions from", shown[1], "to", shown[2])
}
