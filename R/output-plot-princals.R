#' Plot principal components with optimal scaling
#'
#' Draws the quantifications, the maps, the scree plot or the contributions of a [PRINCALS()].
#'
#' @inheritParams correspond-plots
#' @inheritParams plot.correspond_famd
#' @param x A result of [PRINCALS()].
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
                                     ..., arrows = FALSE) {
  x <- check_fit(x)
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_fit_sets(invisible, x), labelled = check_fit_sets(label, x)
  )
  views <- list(
    ind = individuals_view(x, "PRINCALS"), var = arrows_view(),
    quali = categories_view(x, "PRINCALS"),
    quantifications = plot_view(draw_chosen_quantifications, "variables"), scree = scree_view(),
    contrib = contributions_view(),
    loss = plot_view(function(fit, settings) draw_loss(fit, settings$style))
  )
  draw_view(x, views, settings)
}

draw_chosen_quantifications <- function(fit, settings) {
  rules <- scaling_rules(fit)
  places <- given_variables(fit, names(rules))
  chosen <- select_given(settings$variables, names(rules), places, "variable", "variables")
  draw_quantifications(rules, chosen, settings$style)
}
