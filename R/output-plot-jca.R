#' Plot a joint or class-specific analysis
#'
#' Draws the plots of [plot.correspond_mca()] for a [JCA()] or a [class_specific()] analysis. The
#' scree plot has no adjusted rates. When ellipses are drawn, each category is put at the mean point
#' of its individuals.
#'
#' @inheritParams plot.correspond_mca
#' @param x A result of [JCA()] or [class_specific()].
#' @param choix String. `"ind"` for individuals and categories, `"var"` for variables,
#'   `"quanti.sup"` for supplementary numbers, `"scree"` or `"contrib"`.
#' @param ... The other arguments of [plot.correspond_mca()].
#' @inherit correspond-plots return
#' @examples
#' plot(JCA(expenditure, graph = FALSE), invisible = "ind")
#' @export
plot.correspond_jca <- function(x, axes = c(1, 2), choix = "ind", ..., title = NULL,
                                ellipse = NULL) {
  x <- check_fit(x)
  joint <- inherits(x, "JCA")
  choix <- check_choice(choix, c("ind", "var", "quanti.sup", "scree", "contrib"))
  titles <- if (joint) {
    list(ind = "Joint correspondence analysis map", scree = "Inertia between different variables")
  } else {
    list(ind = "Class-specific MCA map")
  }
  if (!"main" %in% ...names()) title <- title %||% titles[[choix]]
  plot.correspond_mca(x, axes, choix, ..., title = title, ellipse = ellipse)
}

#' @rdname plot.correspond_jca
#' @export
plot.correspond_csa <- plot.correspond_jca
