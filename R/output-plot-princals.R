#' Plot principal components with optimal scaling
#'
#' Draws the quantifications, the maps, the scree plot or the contributions of a [PRINCALS()].
#'
#' @inheritParams correspond-plots
#' @inheritParams plot.correspond_famd
#' @param x,object A result of [PRINCALS()].
#' @param choix String. `"ind"` for individuals and categories; `"var"` for the correlation circle;
#'   `"quali"` for the categories alone, each at the mean of its individuals; `"quantifications"`
#'   for each variable's scores against its categories or values; `"scree"` for the inertia of each
#'   axis; `"contrib"` for the variables' contributions; `"loss"` for the loss by iteration.
#' @param variables Variable names or numbers: those whose quantifications to draw. At most 36 are.
#' @param label Character vector. The sets to label: `"none"`, `"all"`, or any of those of
#'   `invisible`.
#' @inherit correspond-plots return
#' @seealso [correspond-plots] for labels, selections, ellipses and large data.
#' @examples
#' fit <- PRINCALS(mtcars[1:6], level = "monotone", graph = FALSE)
#' plot(fit, choix = "quantifications")
#' plot(fit, choix = "var")
#' @export
plot.correspond_princals <- function(x, choix = c(
                                       "ind", "var", "quali", "quantifications", "scree", "contrib",
                                       "loss"
                                     ), axes = c(1, 2), variables = NULL, habillage = "none",
                                     label = "all", invisible = "none", select = NULL,
                                     lim.cos2.var = 0, ellipse = NULL, ellipse.level = 0.95,
                                     path = TRUE, xlim = NULL, ylim = NULL, title = NULL,
                                     palette = NULL, autoLab = c("auto", "yes", "no"),
                                     unselect = 0.7, legend = NULL, theme = NULL, max.labels = NULL,
                                     ...) {
  check_fit(x)
  choix <- check_choice(choix, eval(formals(plot.correspond_princals)$choix))
  warn_idle_arguments(choix, list(
    ind = c("label", "path", row_arguments), var = c("label", "lim.cos2.var", map_arguments),
    quali = c("label", "path", map_arguments), quantifications = "variables", contrib = "axes"
  ))
  style <- method_style(...)
  rules <- scaling_rules(x)
  chosen <- select_given(variables, names(rules), given_variables(x, names(rules)), "variable")
  switch(choix,
    quantifications = return(draw_quantifications(rules, chosen, style)),
    scree = ,
    contrib = return(draw_axis_chart(x, choix, axes, style)),
    loss = return(draw_loss(x, style))
  )
  scene <- new_scene(
    x, axes, style, check_mixed_sets(invisible), check_mixed_sets(label), select = select
  )
  if (choix == "var") {
    return(draw_arrows(scene, habillage, lim.cos2.var))
  }
  colouring <- row_colouring(x, habillage, c("ind", "quali"))
  path <- check_path(path, x)
  draw_mean_points(scene, "PRINCALS", colouring, path, ellipse, ellipse.level, choix == "quali")
}

#' @rdname plot.correspond_princals
#' @exportS3Method ggplot2::autoplot correspond_princals
autoplot.correspond_princals <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_princals <- function(fit, axes = c(1, 2), ...) {
  views <- list(list(choix = "quantifications"), list(choix = "ind"), list(choix = "var"))
  draw_views(fit, axes, views, ...)
}
