#' Plot the stability of the axes
#'
#' Draws the map with a confidence ellipse round each category, or the eigenvalues with their
#' intervals and the level that noise reaches.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [bootstrap_axes()].
#' @param choix String. `"map"` for the categories, `"circle"` for the numeric variables, or
#'   `"scree"`. The default is the first of these that the fit has active points for.
#' @param invisible Character vector. The sets to leave out, by their names in the result, such as
#'   `"var"`, `"quali.sup"` or `"row"`.
#' @param select A selection of the points that get ellipses and labels (see [correspond-plots]), or
#'   names of variables of an MCA. By default all, but of more than 30 active points the 12
#'   that contribute most. At most 200 ellipses are drawn.
#' @param habillage String. `"quali"` gives each variable of an MCA its colour, and `"none"` each
#'   set. By default, variables have colours if there are at most 11.
#' @inherit correspond-plots return
#' @examples
#' set.seed(1)
#' fit <- CA(margin.table(HairEyeColor, 1:2), graph = FALSE)
#' stability <- bootstrap_axes(fit, replicates = 200)
#' plot(stability)
#' plot(stability, choix = "scree")
#' @export
plot.correspond_bootstrap_axes <- function(x, axes = c(1, 2), choix = NULL,
                                           invisible = "none", select = NULL, habillage = NULL,
                                           ellipse.level = x$call$level, path = FALSE, xlim = NULL,
                                           ylim = NULL, title = NULL, palette = NULL,
                                           unselect = 0.7, legend = NULL, theme = NULL,
                                           max.labels = NULL, ...) {
  x <- check_fit(x)
  style <- new_style(
    title = title, xlim = xlim, ylim = ylim, palette = palette, unselect = unselect,
    legend = legend, theme = theme, max.labels = max.labels, ...
  )
  numbers <- c(if (category_set(x) != "var") "var", "quanti.var", "quanti.sup")
  choix <- choix %||% if (has_block(x, "var") && "var" %in% numbers) "circle" else "map"
  choix <- check_choice(choix, c("map", "scree", "circle"))
  if (choix == "scree") {
    return(draw_intervals(x, style))
  }
  sets <- c("var", "quali.var", "quali.sup", "quanti.var", "quanti.sup", "row", "col")
  scene <- new_scene(x, axes, style, check_sets(invisible, sets), labelled = sets)
  check_ellipse(TRUE, ellipse.level, list(axes = 1:2))
  layers <- if (choix == "map") {
    bootstrap_layers(scene, habillage, if (!missing(path) || x$call$method != "QHA") path)
  } else {
    kinds <- ifelse(numbers == "quanti.sup", "extra", "active")
    without_empty(Map(set_layer, numbers, kinds, MoreArgs = list(scene = scene, arrows = TRUE)))
  }
  layers <- visible_layers(layers, scene$hidden)
  active <- layers[!endsWith(as.character(names(layers)), ".sup")]
  crowded <- is.null(select) && sum(layer_sizes(active)) > 30
  if (crowded) select <- paste("contrib", 12 / length(active))
  layers <- select_points(layers, variables_to_points(x, select, layers), "select")
  if (length(scene$plane$axes) == 1) {
    outlines <- NULL
    caption <- "Ellipses need two axes; the standard errors are in the result."
  } else {
    outlines <- bootstrap_ellipses(layers, ellipse.level, bootstrap_df(x))
    run <- glance(x)
    caption <- c(sprintf(
      "%s%% %sellipses from a %s bootstrap of %s.", format(100 * ellipse.level),
      if (run$type == "total") "confidence " else "", run$type, counted(run$replicates, "replicate")
    ), if (crowded) "They are drawn for the points that contribute most to the plane.")
    if (run$type == "partial") caption <- c(caption, partial_caveat)
  }
  frame <- if (choix == "circle" && !isFALSE(x$call[["scale.unit"]])) "circle" else "plane"
  draw_map(layers, scene$plane, style, "Stability of the map", outlines, frame, caption)
}

#' @rdname plot.correspond_bootstrap_axes
#' @exportS3Method ggplot2::autoplot correspond_bootstrap_axes
autoplot.correspond_bootstrap_axes <- function(object, ...) plot(object, ...)

bootstrap_layers <- function(scene, habillage, path) {
  index <- category_index(scene$fit)
  if (scene$fit$call$method == "QHA") {
    states <- factor(index$level, unique(index$level))
    lines <- if (!isFALSE(path)) data.frame(point = seq_along(states), line = states)
    return(list(var = set_layer(
      scene, "var", "states", by = states, by_title = "State", path = lines, labels = index$variable
    )))
  }
  few <- has_few_questions(scene$fit)
  word <- check_choice(habillage %||% if (few) "quali" else "none", c("none", "quali"), "habillage")
  categories <- stats::setNames(nm = c(category_set(scene$fit), "quali.sup"))
  without_empty(c(
    list(row = set_layer(scene, "row"), col = set_layer(scene, "col")),
    lapply(categories, category_layer, scene, list(word = word), check_path(path, scene$fit))
  ))
}

bootstrap_ellipses <- function(layers, level, df) {
  chosen <- lapply(layers, chosen_points)
  advice <- "Choose some with {.arg select}, such as {.code select = \"contrib 20\"}."
  check_ellipse_count(sum(lengths(chosen)), advice)
  outlines <- Map(function(layer, at) {
    axes <- layer$plane$axes
    groups <- rep_len(as.character(layer[["by"]] %||% layer$name), layer$size)
    lapply(at, function(i) {
      centre <- c(layer$x[i], layer$y[i])
      covariance <- layer$block$covariance[i, axes, axes] * hotelling_widening(level, df)
      ellipse_outline(centre, covariance, level, groups[i], paste(layer$name, i))
    })
  }, layers, chosen)
  do.call(rbind, unname(unlist(outlines, recursive = FALSE)))
}

draw_intervals <- function(fit, style) {
  spectrum <- bootstrap_spectrum(fit)
  data <- data.frame(axis = seq_len(nrow(spectrum$intervals)), spectrum$intervals)
  colours <- map_palette(2, style$palette)
  tested <- isTRUE(is.finite(spectrum$noise))
  plot <- new_chart(data, "axis", "eigenvalue", style) +
    (if (tested) {
      ggplot2::geom_hline(yintercept = spectrum$noise, colour = colours[2], linetype = "42")
    }) +
    ggplot2::geom_errorbar(
      ggplot2::aes(ymin = .data$lower, ymax = .data$upper),
      width = 0.15, colour = colours[1]
    ) +
    ggplot2::geom_point(colour = colours[1], size = 2 * style$scale) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::scale_x_continuous(breaks = data$axis, guide = sparing_axis())
  caption <- c(
    "The intervals allow for bias, but can be too narrow for eigenvalues that lie close together.",
    if (tested) "Axes above the dashes exceed noise, by the permutation test."
  )
  finish_plot(plot, style, interval_title(fit), "Axis", "Eigenvalue", caption, upright_look())
}
