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
    limits <- range(basis$breaks)
    # Separate pieces can jump at a break.
    before <- if (!is.null(basis[["stride"]])) basis$breaks[-1] - 1e-6 * diff(basis$breaks)
    times <- sort(unique(c(basis$breaks, before, seq(limits[1], limits[2], length.out = 301))))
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
  histories <- fit_histories(fit)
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
    cells = history_cells(fit), states = levels(history_cells(fit)$state),
    degree = fit$model$basis$degree, breaks = fit$model$basis$breaks,
    clock = fit$model$layout$clock, periods = fit$model$layout[["periods"]]
  )
}

# The `codes` of the active individuals, with NA in the places of the supplementary ones.
by_history <- function(fit, codes) {
  all <- rep(NA_integer_, length(fit$model$histories$ids))
  replace(all, setdiff(seq_along(all), supplementary_rows(fit)), codes)
}

# The histories of each of the `groups` in order of their coordinates on an `axis`, as bars: the
# `state`, its `start` and `end`, and the `lower` and `upper` percent of the group's weight. Of more
# than `most` histories in a group, that many are taken at even steps of the weight.
history_bars <- function(fit, axis, groups, most) {
  histories <- fit_histories(fit)
  active <- without(seq_along(histories$ids), supplementary_rows(fit))
  weights <- histories$weights[active] %||% rep(1, length(active))
  sorted <- order(fit_block(fit, "ind")$coord[, axis])
  group <- groups[active] %||% new_factor(rep(1L, length(active)), "All")
  lines <- lapply(split(sorted, group[sorted], drop = TRUE), function(members) {
    edges <- 100 * c(0, cumsum(weights[members])) / sum(weights[members])
    if (length(members) > most) {
      even <- seq(0, 100, length.out = most + 1)
      members <- members[findInterval(even[-1] - 50 / most, edges)]
      edges <- even
    }
    data.frame(
      who = active[members], group = group[members], lower = edges[-length(edges)],
      upper = edges[-1]
    )
  })
  lines <- do.call(rbind, unname(lines))
  stays <- history_stays(fit, lines$who)
  data.frame(lines[stays$line, -1], id = histories$ids[lines$who[stays$line]], stays[-1])
}

# The stays of the individuals `who`, on the times of distribution_edges(): the `line` in `who`, the
# `state`, which is NA for time that is ignored, and its `start` and `end`.
history_stays <- function(fit, who) {
  all <- fit$model$histories
  sizes <- all$offsets[who + 1] - all$offsets[who]
  spells <- sequence(sizes, all$offsets[who] + 1)
  histories <- new_histories(
    all$ids[who], c(0L, cumsum(sizes)), all$start[spells], all$end[spells], all$state[spells],
    all$states[all$absorbing]
  )
  edges <- distribution_edges(fit)
  states <- do.call(rbind, lapply(edges[-1] - diff(edges) / 2, function(time) {
    core_states_at(histories, fit$model$basis, time, runtime())
  }))
  first <- which(row(states) == 1 | c(TRUE, diff(c(states)) != 0))
  step <- row(states)[first]
  data.frame(
    line = col(states)[first], state = factor(all$states[states[first]], qha_timeline(fit)$states),
    start = edges[step], end = edges[replace(c(step[-1], 1), c(step[-1], 1) == 1, length(edges))]
  )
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

# The kind of functions that the scores are made of.
basis_wording <- function(fit) {
  basis <- fit$model$basis
  kind <- if (basis$degree > 0) paste("B-splines of degree", basis$degree) else "Step functions"
  if (!is.null(basis[["stride"]])) {
    kind <- "A basis for each state,"
  } else if (!is.null(basis[["functions"]])) {
    held <- if (basis$degree > 0) kind else "steps"
    kind <- paste(counted(basis$functions, "function"), "of your own, held as", held)
  }
  zeros <- if (is.null(basis[["excluded"]])) 0 else sum(colSums(basis$excluded) > 0)
  c(
    paste0(kind, " on ", counted(length(basis$breaks) - 1, "interval"), "."),
    if (zeros > 0) paste0("Scores are held at zero in ", counted(zeros, "state"), "."),
    if (skips_time(fit)) "Unobserved time is ignored."
  )
}
