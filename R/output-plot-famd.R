#' Plot a factor analysis of mixed data
#'
#' Draws the maps, the scree plot or the contributions of a [FAMD()]. The arguments up to
#' `ggoptions` are those of FactoMineR.
#'
#' @inheritParams correspond-plots
#' @inheritParams plot.correspond_pca
#' @param x,object A result of [FAMD()].
#' @param choix String. `"ind"` for individuals and categories; `"var"` for every variable's squared
#'   correlation or correlation ratio with the axes; `"quanti"` for the correlation circle;
#'   `"quali"` for the categories alone; `"scree"` for the inertia of each axis; `"contrib"` for the
#'   signed contributions of numbers and categories.
#' @param lab.var,lab.ind Logical. Whether to label variables and categories, and individuals.
#' @param col.lab Logical. Labels always have their points' colours, which is what `TRUE` asks for.
#' @param habillage What the colours show: `"none"`; `"ind"` for one colour an individual; `"quali"`
#'   for one colour a categorical variable; `"cos2"`; `"contrib"`; or the name or number of a column
#'   of the data, or a vector with one value a row.
#' @param invisible Character vector. The sets to leave out: any of `"ind"`, `"ind.sup"`, `"quali"`
#'   (all categories), `"quali.sup"`, `"var"` and `"quanti.sup"`.
#' @param select A selection of individuals, or of the points of the other maps. See
#'   [correspond-plots].
#' @inherit correspond-plots return
#' @seealso [correspond-plots] for labels, selections, ellipses and large data.
#' @examples
#' cars <- transform(mtcars[c("mpg", "hp", "wt", "qsec", "cyl")], cyl = ordered(paste(cyl, "cyl")))
#' fit <- FAMD(cars, graph = FALSE)
#' plot(fit, habillage = "cyl")
#' plot(fit, choix = "var")
#' @export
plot.correspond_famd <- function(x, choix = c("ind", "var", "quanti", "quali", "scree", "contrib"),
                                 axes = c(1, 2), lab.var = TRUE, lab.ind = TRUE, habillage = "none",
                                 col.lab = FALSE, col.hab = NULL, invisible = NULL,
                                 lim.cos2.var = 0, xlim = NULL, ylim = NULL, title = NULL,
                                 palette = NULL, autoLab = c("auto", "yes", "no"), new.plot = FALSE,
                                 select = NULL, unselect = 0.7, shadowtext = FALSE, legend = NULL,
                                 theme = NULL, graph.type = c("ggplot", "classic"),
                                 ggoptions = NULL, ..., ellipse = NULL, ellipse.level = 0.95,
                                 path = TRUE, max.labels = NULL, geometry = NULL) {
  x <- check_fit(x)
  check_flag(col.lab)
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_mixed_sets(invisible),
    labelled = c(
      if (check_flag(lab.ind)) c("ind", "ind.sup"),
      if (check_flag(lab.var)) c("var", "quanti.sup", "quali.var", "quali.sup")
    )
  )
  views <- list(
    ind = individuals_view(x, "FAMD"), quanti = arrows_view(), quali = categories_view("FAMD"),
    var = map_view(draw_mixed_variables, c("habillage", "select", "lab.var")),
    scree = scree_view(), contrib = contributions_view(), geometry = regions_view()
  )
  draw_view(x, views, settings)
}

#' @rdname plot.correspond_famd
#' @exportS3Method ggplot2::autoplot correspond_famd
autoplot.correspond_famd <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_famd <- function(fit, axes = c(1, 2), ...) {
  print_plots(fit, axes, list(
    if (has_block(fit, "ind") && has_block(fit, "quali.var")) list(choix = "ind"),
    if (has_block(fit, "ind")) list(choix = "ind", invisible = "quali"),
    list(choix = "var"),
    if (has_block(fit, "quali.var")) list(choix = "quali"),
    if (has_block(fit, "quanti.var")) list(choix = "quanti")
  ), ...)
}

draw_mixed_variables <- function(scene, settings) {
  measure <- variable_colouring(settings$habillage)
  block <- fit_block(scene$fit, "var")
  numeric <- seq_len(nrow(block$coord)) <= block_size(scene$fit, "quanti.var")
  type <- factor(numeric, c(TRUE, FALSE), c("Numeric", "Categorical"))
  layers <- list(
    var = set_layer(scene, "var", "active", by = measure %||% type),
    extra = set_layer(scene, "var", "extra", extras_within(block), "extra_group", by = measure)
  )
  draw_ratios(scene, layers, hidden = NULL)
}
