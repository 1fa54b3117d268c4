#' Plot any fit that has axes
#'
#' Draws the maps that a fit's sets of points allow, its scree plot or its contributions. This
#' serves every method that has no page of its own among those under "See also".
#'
#' @inheritParams correspond-plots
#' @inheritParams plot.correspond_pca
#' @param x,object A fit that has axes: see [correspond-axes].
#' @param choix String. `"ind"` for the rows with the categories, or with the columns of a table;
#'   `"quali"` for the categories alone; `"quanti"` for the correlation circle; `"scree"` for the
#'   inertia of each axis; `"contrib"` for signed contributions.
#' @param invisible,label Character vectors. The sets to leave out, and the sets to label: `"none"`,
#'   `"all"`, `"quali"` for all categories, `"var"` for the active numbers, or the fit's fields that
#'   hold points, such as `"ind"` and `"quali.sup"`.
#' @inherit correspond-plots return
#' @seealso [plot.correspond_ca()], [plot.correspond_mca()], [plot.correspond_pca()],
#'   [plot.correspond_famd()], [plot.correspond_mfa()], [plot.correspond_jca()],
#'   [plot.correspond_princals()], [plot.correspond_qha()], [plot.correspond_spatial_axes()].
#' @examples
#' ggplot2::autoplot(FAMD(iris, graph = FALSE), choix = "quanti")
#' @export
plot.correspond_axes <- function(x, axes = c(1, 2),
                                 choix = c("ind", "quali", "quanti", "scree", "contrib"), ...,
                                 habillage = "none", invisible = "none", label = "all",
                                 select = NULL, ellipse = NULL, ellipse.level = 0.95, path = TRUE,
                                 lim.cos2.var = 0, arrows = FALSE, xlim = NULL, ylim = NULL,
                                 title = NULL, palette = NULL, legend = NULL, theme = NULL,
                                 max.labels = NULL, geometry = NULL) {
  x <- check_fit(x)
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_fit_sets(invisible, x), labelled = check_fit_sets(label, x)
  )
  # The rows and columns of a table are joined only on request.
  if (has_counts(x) && isTRUE(path)) settings$path <- settings$defaults$path <- FALSE
  draw_view(x, axes_views(x), settings)
}

#' @rdname plot.correspond_axes
#' @exportS3Method ggplot2::autoplot correspond_axes
autoplot.correspond_axes <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_axes <- function(fit, axes = c(1, 2), ...) {
  print_plots(fit, axes, fit_views(fit, "graph", axes), ...)
}

# The views that any fit offers. A method's own plot() may add to them.
axes_views <- function(fit) {
  name <- fit_method(fit)$name
  rows <- if (has_counts(fit)) {
    map_view(draw_table_map, c(row_arguments, "path"))
  } else {
    individuals_view(fit, name)
  }
  list(
    ind = rows, quali = categories_view(fit, name), quanti = arrows_view(), scree = scree_view(),
    contrib = contributions_view(), geometry = regions_view()
  )
}

# Sets go by the fit's own fields, or by the words that FactoMineR has for mixed data.
check_fit_sets <- function(x, fit, arg = deparse(substitute(x))) {
  usual <- c("ind", "ind.sup", "quali", "quali.sup", "var", "quanti.sup")
  sets <- check_sets(x, union(usual, point_sets(fit)), arg)
  c(
    sets, if ("quali" %in% sets) point_sets(fit, "category"),
    if ("ind" %in% sets) row_sets(fit, "active"),
    if (any(point_sets(fit, "number", "active") %in% sets)) "var"
  )
}
