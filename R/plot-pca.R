#' Plot a principal component analysis
#'
#' Draws the map of individuals, the correlation circle, the scree plot or the contributions of a
#' [PCA()]. The arguments up to `ggoptions` are those of FactoMineR.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [PCA()].
#' @param choix String. `"ind"` for individuals and supplementary categories; `"var"` for the
#'   variables' coordinates, in the correlation circle if they were scaled; `"varcor"` for that
#'   circle in any case; `"scree"` for the inertia of each axis; `"contrib"` for the signed
#'   contributions of the variables.
#' @param ellipse String. `"concentration"` or `"confidence"` draws that ellipse for each group of
#'   individuals in `habillage`. The result of FactoMineR's `coord.ellipse()` is drawn as it is.
#' @param habillage What the colours show: `"none"`; `"ind"` for one colour an individual; `"cos2"`;
#'   `"contrib"`; or the name or number of a column of the data, or a vector with one value a row.
#' @param col.hab Colours for the groups of `habillage`; the same as `palette`.
#' @param col.ind,col.ind.sup,col.quali,col.quanti.sup,col.var Colours. One for the set, or one for
#'   each of its points; `NULL` takes the default.
#' @param invisible,label Character vectors. The sets to leave out, and the sets to label: `"none"`,
#'   `"all"`, or any of `"ind"`, `"ind.sup"`, `"quali"`, `"var"` and `"quanti.sup"`.
#' @param lim.cos2.var Number from 0 to 1. Variables with a lower cos2 on the plane are left out.
#' @param select A selection of individuals, or of variables on their map. See [correspond-plots].
#' @inherit correspond-plots return
#' @seealso [correspond-plots] for labels, selections, ellipses and large data.
#' @examples
#' fit <- PCA(iris, quali.sup = "Species", graph = FALSE)
#' plot(fit, habillage = "Species", ellipse = "concentration", label = "quali")
#' plot(fit, choix = "var", habillage = "contrib")
#' @export
plot.correspond_pca <- function(x, axes = c(1, 2),
                                choix = c("ind", "var", "varcor", "scree", "contrib"),
                                ellipse = NULL, xlim = NULL, ylim = NULL, habillage = "none",
                                col.hab = NULL, col.ind = NULL, col.ind.sup = NULL,
                                col.quali = NULL, col.quanti.sup = NULL, col.var = NULL,
                                label = "all", invisible = "none", lim.cos2.var = 0, title = NULL,
                                palette = NULL, autoLab = c("auto", "yes", "no"), new.plot = FALSE,
                                select = NULL, unselect = 0.7, shadowtext = FALSE, legend = NULL,
                                theme = NULL, graph.type = c("ggplot", "classic"), ggoptions = NULL,
                                ..., ellipse.level = 0.95, path = TRUE, max.labels = NULL) {
  check_fit(x)
  choix <- check_choice(choix, c("ind", "var", "varcor", "scree", "contrib"))
  palette <- check_colours(col.hab) %||% palette
  style <- method_style(...)
  if (choix == "scree") {
    return(draw_scree(x$eig, style))
  }
  if (choix == "contrib") {
    return(draw_contributions(x, list(Variables = x[["var"]]), axes, style))
  }
  plane <- map_plane(x, axes)
  hidden <- check_mixed_sets(invisible)
  labelled <- check_mixed_sets(label)
  colours <- list(
    ind = col.ind, ind.sup = col.ind.sup, quali.sup = col.quali, var = col.var,
    quanti.sup = col.quanti.sup
  )
  if (choix == "ind") {
    return(draw_individual_map(
      x, plane, style, "PCA", hidden, labelled, colours, row_colouring(x, habillage, "ind"), select,
      ellipse, ellipse.level, check_path(path, x)
    ))
  }
  blocks <- list(var = x[["var"]], quanti.sup = x[["quanti.sup"]])
  circle <- choix == "varcor" || isTRUE(x$call$scale.unit)
  if (circle) blocks <- lapply(blocks, function(block) replace(block, "coord", list(block$cor)))
  draw_arrow_map(
    blocks, plane, style, hidden, labelled, colours, habillage, select, lim.cos2.var, circle
  )
}

#' @rdname plot.correspond_pca
#' @exportS3Method ggplot2::autoplot correspond_pca
autoplot.correspond_pca <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_pca <- function(fit, axes = c(1, 2), ...) {
  draw_views(fit, axes, list(list(choix = "ind"), list(choix = "var")), ...)
}

# The sets of a PCA or a FAMD, in which "quali" covers all categories.
check_mixed_sets <- function(x, arg = deparse(substitute(x))) {
  sets <- check_sets(x, c("ind", "ind.sup", "quali", "quali.sup", "var", "quanti.sup"), arg)
  c(sets, if ("quali" %in% sets) "quali.sup")
}

# Individuals, with each category at the mean point of its own.
draw_individual_map <- function(fit, plane, style, method, hidden, labelled, colours, colouring,
                                select, ellipse, level, path) {
  columns <- visible_layers(
    mean_point_layers(fit, plane, colouring, labelled, colours, path), hidden
  )
  alone <- all(lengths(columns) == 0)
  rows <- select_points(individual_layers(fit, plane, colouring, labelled, colours, alone), select)
  type <- if (!is.list(ellipse)) check_ellipse(ellipse, level, plane)
  outlines <- if (is.list(ellipse)) given_ellipses(ellipse)
  outlines <- outlines %||% layer_ellipses(rows[["ind"]], type, level)
  subject <- c(if (!"ind" %in% hidden) "individuals", if (!alone) "categories")
  draw_map(
    c(visible_rows(rows, hidden, outlines), columns), plane, style,
    map_title(method, subject), outlines,
    caption = ellipse_caption(type, level)
  )
}

mean_point_layers <- function(fit, plane, colouring, labelled, colours, path) {
  active <- fit[["quali.var"]]
  if (NROW(active$coord) + NROW(fit[["quali.sup"]]$coord) > 0) {
    colouring <- colour_paths(fit, colouring, colours[c("quali", "quali.sup")], path)
  }
  layers <- list(
    quali = category_layer(
      fit, active, plane, "Categories", "primary", colouring, path, colours[["quali"]],
      labelled = "quali" %in% labelled
    ),
    quali.sup = category_layer(
      fit, fit[["quali.sup"]], plane, "Supplementary categories", "extra_category", colouring, path,
      colours[["quali.sup"]],
      labelled = "quali.sup" %in% labelled
    )
  )
  if (is.factor(colouring[["by"]])) lapply(layers, in_neutral_colour) else layers
}

# Numeric variables as arrows. `blocks` holds `var` and `quanti.sup`.
draw_arrow_map <- function(blocks, plane, style, hidden, labelled, colours, habillage, select,
                           lim.cos2.var, circle = TRUE) {
  check_number(lim.cos2.var, 0, 1)
  measure <- Find(function(word) identical(habillage, word), c("cos2", "contrib"))
  arrows <- function(set, name, role) {
    map_layer(
      blocks[[set]], plane, name, role, colours[[set]], measure,
      labelled = set %in% labelled, arrows = TRUE
    )
  }
  layers <- select_points(list(
    var = arrows("var", "Active", "primary"),
    quanti.sup = arrows("quanti.sup", "Supplementary", "extra_category")
  ), select)
  layers <- lapply(visible_layers(layers, hidden), without_poorly_shown, lim.cos2.var)
  draw_map(
    layers, plane, style, if (circle) "Correlations with the axes" else "Variables",
    frame = if (circle) "circle" else "plane"
  )
}

without_poorly_shown <- function(layer, least) {
  if (!is.null(layer) && least > 0) layer$x[which(layer_measure(layer, "cos2") < least)] <- NA
  layer
}
