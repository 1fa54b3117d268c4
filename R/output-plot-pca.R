#' Plot a principal component analysis
#'
#' Draws the map of individuals, the correlation circle, the biplot, the scree plot or the
#' contributions of a [PCA()]. The arguments up to `ggoptions` are those of FactoMineR.
#'
#' In the biplot the individuals keep their coordinates. The arrows are the loadings, a variable's
#' coordinates over \eqn{\sqrt{\lambda_s}}, all stretched alike to suit the map. So the scalar
#' product of a point and an arrow is in proportion to the value that the plane gives that
#' individual. Read correlations between variables from the circle instead.
#'
#' @inheritParams correspond-plots
#' @param x A result of [PCA()].
#' @param choix String. `"ind"` for individuals and supplementary categories; `"var"` for the
#'   variables' coordinates, in the correlation circle if they were scaled; `"varcor"` for that
#'   circle in any case; `"scree"` for the inertia of each axis; `"contrib"` for the signed
#'   contributions of the variables; `"biplot"` for the individuals with the variables as arrows.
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
#' plot(fit, choix = "biplot", habillage = "Species")
#' @export
plot.correspond_pca <- function(x, axes = c(1, 2),
                                choix = c("ind", "var", "varcor", "scree", "contrib", "biplot"),
                                ellipse = NULL, xlim = NULL, ylim = NULL, habillage = "none",
                                col.hab = NULL, col.ind = NULL, col.ind.sup = NULL,
                                col.quali = NULL, col.quanti.sup = NULL, col.var = NULL,
                                label = "all", invisible = "none", lim.cos2.var = 0, title = NULL,
                                palette = NULL, autoLab = c("auto", "yes", "no"), new.plot = FALSE,
                                select = NULL, unselect = 0.7, shadowtext = FALSE, legend = NULL,
                                theme = NULL, graph.type = c("ggplot", "classic"), ggoptions = NULL,
                                ..., ellipse.level = 0.95, path = TRUE, max.labels = NULL,
                                geometry = NULL, arrows = FALSE) {
  x <- check_fit(x)
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_fit_sets(invisible, x), labelled = check_fit_sets(label, x),
    colours = list(
      ind = col.ind, ind.sup = col.ind.sup, quali.sup = col.quali, var = col.var,
      quanti.sup = col.quanti.sup
    )
  )
  views <- list(
    ind = individuals_view(x, "PCA", "ind"), var = arrows_view(circle = is_standardised(x)),
    varcor = arrows_view(), scree = scree_view(), contrib = contributions_view(),
    biplot = biplot_view(x), geometry = regions_view()
  )
  draw_view(x, views, settings)
}
