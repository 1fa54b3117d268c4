#' Plot a qualitative harmonic analysis
#'
#' Draws the map of states through time, the score functions, the distribution of states over time,
#' or the histories themselves, for all individuals or by cluster.
#'
#' On the map each state's points are joined in order of time, and labelled with the start of their
#' interval; of more than 30 points only the ends of each line are, unless `select` or `max.labels`
#' is given. The distribution is exact at every change of state if there are at most 400 distinct
#' times, and otherwise at 400 evenly spaced times. Score functions fade where a state holds under
#' 1% of the individuals, because few histories support them there; such parts of a spline do not
#' set the vertical scale.
#'
#' The sequence index plot has a line for each history, as thick as its weight, on the times of the
#' distribution. The lowest coordinate is at the bottom. Where a panel has room for fewer lines than
#' there are histories (300 if it is alone), they are taken at even steps along that order.
#'
#' @inheritParams correspond-plots
#' @param x A result of [QHA()].
#' @param choix String. `"var"` for the map of states and supplementary categories, `"ind"` for the
#'   map of individuals, `"scores"` for the score functions of up to six `axes`, `"distribution"`
#'   for the share of each state over time, `"quanti.sup"` for the correlation circle of
#'   supplementary numbers, `"scree"` for the inertia of each axis, `"contrib"` for signed
#'   contributions, `"sequences"` for the sequence index plot, sorted by the first of `axes`.
#' @param habillage The groups that colour the individuals or split them in panels: `"none"`; a
#'   result of [HCPC()] on this fit; the name of a variable in `x$call$X`, such as a supplementary
#'   one; or a vector with one value an individual. On the map of individuals also `"cos2"` or
#'   `"contrib"`.
#' @param invisible,label Character vectors. The sets to leave out, and the sets to label: `"none"`,
#'   `"all"`, or any of `"ind"`, `"ind.sup"`, `"var"`, `"quali.sup"` and `"quanti.sup"`.
#' @param select A selection of the points of a map. See [correspond-plots].
#' @inherit correspond-plots return
#' @examples
#' # Simulated ages at leaving school and at leaving home
#' set.seed(1)
#' events <- data.frame(
#'   id = rep(1:200, each = 3), state = c("school", "work", "own home"),
#'   start = c(rbind(15, 16 + rexp(200, 0.4), 0))
#' )
#' events$start[3 * 1:200] <- events$start[3 * 1:200 - 1] + rexp(200, 0.2)
#' fit <- QHA(events, until = 30, breaks = 5, graph = FALSE)
#' plot(fit)
#' plot(fit, choix = "scores")
#' plot(fit, choix = "distribution", habillage = HCPC(fit, nb.clust = 3, graph = FALSE))
#' plot(fit, choix = "sequences")
#' @export
plot.correspond_qha <- function(x, axes = c(1, 2),
                                choix = c(
                                  "var", "ind", "scores", "distribution", "quanti.sup", "scree",
                                  "contrib", "sequences"
                                ),
                                habillage = "none", xlim = NULL, ylim = NULL, invisible = "none",
                                label = "all", title = NULL, palette = NULL,
                                autoLab = c("auto", "yes", "no"), select = NULL, unselect = 0.7,
                                legend = NULL, theme = NULL, ..., ellipse = NULL,
                                ellipse.level = 0.95, max.labels = NULL, arrows = FALSE) {
  x <- check_fit(x)
  # The plots against time take their limits as times.
  timed <- c("scores", "distribution", "sequences")
  in_time <- is_name(choix) && !is.na(pmatch(ascii_lower(choix), timed))
  if (in_time && !is.null(xlim)) xlim <- read_times(xlim, qha_timeline(x)$clock, "`xlim`")
  sets <- c("ind", "ind.sup", "var", "quali.sup", "quanti.sup")
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_sets(invisible, sets), labelled = check_sets(label, sets)
  )
  views <- list(
    var = map_view(draw_state_map, c("invisible", "select", "label")),
    ind = map_view(draw_history_map, row_arguments), scores = plot_view(draw_scores, "axes"),
    distribution = plot_view(draw_distribution, "habillage"),
    quanti.sup = extra_numbers_view(), scree = scree_view(), contrib = contributions_view(),
    sequences = plot_view(draw_sequences, c("axes", "habillage"))
  )
  draw_view(x, views, settings)
}

draw_state_map <- function(scene, settings) {
  time <- qha_timeline(scene$fit)
  cells <- time$cells
  intervals <- levels(cells$interval)
  named <- all(intervals %in% time$periods)
  starts <- if (named) intervals else format_times(time$breaks, time$clock)
  labels <- starts[cells$interval]
  ends_only <- nrow(cells) > 30 && is.null(scene$select) && is.null(scene$style$max_labels)
  if (ends_only) {
    labels[duplicated(cells$state) & duplicated(cells$state, fromLast = TRUE)] <- ""
    scene$style$max_labels <- Inf
  }
  lines <- data.frame(point = seq_len(nrow(cells)), line = cells$state)
  layers <- list(
    var = set_layer(
      scene, "var", "states", by = cells$state, by_title = "State", path = lines, labels = labels
    ),
    quali.sup = in_neutral_colour(category_layer("quali.sup", scene, list(), TRUE))
  )
  caption <- if ("var" %in% setdiff(scene$labelled, scene$hidden)) {
    which <- if (ends_only) "each state's first and last interval." else "each interval."
    paste(if (named) "Labels name" else "Labels give the start of", which)
  }
  draw_sets(scene, layers, "QHA map of states through time", caption = caption)
}

draw_history_map <- function(scene, settings) {
  colouring <- history_colouring(scene$fit, settings$habillage)
  ellipse <- check_ellipse(settings$ellipse, settings$ellipse.level, scene$plane)
  rows <- individual_layers(scene, colouring, alone = TRUE)
  draw_individuals(scene, rows, NULL, "QHA map of individuals", ellipse)
}
