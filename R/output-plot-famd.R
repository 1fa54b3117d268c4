#' Plot a factor analysis of mixed data
#'
#' Draws the maps, the scree plot or the contributions of a [FAMD()]. The arguments up to
#' `ggoptions` are those of FactoMineR.
#'
#' @inheritParams correspond-plots
#' @inheritParams plot.correspond_pca
#' @param x A result of [FAMD()].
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
                                 path = TRUE, max.labels = NULL, geometry = NULL, arrows = FALSE) {
  x <- check_fit(x)
  check_flag(col.lab)
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_fit_sets(invisible, x),
    labelled = c(
      if (check_flag(lab.ind)) c("ind", "ind.sup"),
      if (check_flag(lab.var)) c("var", "quanti.sup", "quali.var", "quali.sup")
    )
  )
  variables <- map_view(draw_mixed_variables, c("habillage", "select", "lab.var"))
  draw_view(x, c(axes_views(x), list(var = variables)), settings)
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
