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
#'   individuals in `habillage`. A result of [coord.ellipse()] is drawn as it is.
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
                                ..., ellipse.level = 0.95, path = TRUE, max.labels = NULL,
                                geometry = NULL) {
  x <- check_fit(x)
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_mixed_sets(invisible), labelled = check_mixed_sets(label),
    colours = list(
      ind = col.ind, ind.sup = col.ind.sup, quali.sup = col.quali, var = col.var,
      quanti.sup = col.quanti.sup
    )
  )
  views <- list(
    ind = individuals_view(x, "PCA", "ind"), var = arrows_view(circle = is_standardised(x)),
    varcor = arrows_view(), scree = scree_view(), contrib = contributions_view(),
    geometry = regions_view()
  )
  draw_view(x, views, settings)
}

#' @rdname plot.correspond_pca
#' @exportS3Method ggplot2::autoplot correspond_pca
autoplot.correspond_pca <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_pca <- function(fit, axes = c(1, 2), ...) {
  points <- has_block(fit, "ind") || has_block(fit, "quali.sup")
  print_plots(fit, axes, list(if (points) list(choix = "ind"), list(choix = "var")), ...)
}
