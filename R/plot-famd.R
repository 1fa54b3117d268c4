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
#' @param col.lab Accepted for FactoMineR scripts, without effect: a label has its point's colour.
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
                                 path = TRUE, max.labels = NULL) {
  check_fit(x)
  choix <- check_choice(choix, c("ind", "var", "quanti", "quali", "scree", "contrib"))
  palette <- check_colours(col.hab) %||% palette
  style <- method_style(...)
  if (choix == "scree") {
    return(draw_scree(x$eig, style))
  }
  if (choix == "contrib") {
    both <- function(field) rbind(x[["quanti.var"]][[field]], x[["quali.var"]][[field]])
    block <- list(coord = both("coord"), contrib = both("contrib"))
    return(draw_contributions(x, list(block), axes, style))
  }
  plane <- map_plane(x, axes)
  hidden <- check_mixed_sets(invisible)
  labelled <- c(
    if (check_flag(lab.ind)) c("ind", "ind.sup"),
    if (check_flag(lab.var)) c("var", "quanti.sup", "quali", "quali.sup")
  )
  colouring <- row_colouring(x, habillage, c("ind", "quali"))
  path <- check_path(path, x)
  switch(choix,
    ind = draw_individual_map(
      x, plane, style, "FAMD", hidden, labelled, list(), colouring, select, ellipse, ellipse.level,
      path
    ),
    quanti = draw_arrow_map(
      list(var = x[["quanti.var"]], quanti.sup = x[["quanti.sup"]]), plane, style, hidden, labelled,
      list(), habillage, select, lim.cos2.var
    ),
    quali = {
      colouring[c("by", "variable")] <- NULL
      layers <- mean_point_layers(x, plane, colouring, labelled, list(), path)
      layers <- select_points(layers, select)
      draw_map(visible_layers(layers, hidden), plane, style, map_title("FAMD", "categories"))
    },
    var = draw_mixed_variables(x, plane, style, "var" %in% labelled, colouring$measure, select)
  )
}

#' @rdname plot.correspond_famd
#' @exportS3Method ggplot2::autoplot correspond_famd
autoplot.correspond_famd <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_famd <- function(fit, axes = c(1, 2), ...) {
  has <- function(set) NROW(fit[[set]]$coord) > 0
  draw_views(fit, axes, list(
    if (has("ind") && has("quali.var")) list(choix = "ind"),
    if (has("ind")) list(choix = "ind", invisible = "quali"),
    list(choix = "var"),
    if (has("quali.var")) list(choix = "quali"),
    if (has("quanti.var")) list(choix = "quanti")
  ), ...)
}

draw_mixed_variables <- function(fit, plane, style, labelled, measure, select) {
  block <- fit[["var"]]
  numeric <- seq_len(nrow(block$coord)) <= NROW(fit[["quanti.var"]]$coord)
  kind <- factor(numeric, c(TRUE, FALSE), c("Numeric", "Categorical"))
  layers <- select_points(list(
    map_layer(block, plane, "Active", by = measure %||% kind, labelled = labelled),
    map_layer(
      list(coord = block[["coord.sup"]], cos2 = block[["cos2.sup"]]), plane, "Supplementary",
      "extra_group",
      by = measure, labelled = labelled
    )
  ), select)
  draw_map(layers, plane, style, "Variables: squared correlation with the axes", frame = "square")
}
