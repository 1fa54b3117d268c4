#' Plot spatial axes
#'
#' Draws the result of [spatial_axes()] on a geographic map, as a factor map, or axis by axis.
#'
#' @inheritParams correspond-plots
#' @param x A result of [spatial_axes()].
#' @param choix String. `"map"` for the rows and categories; `"circle"` for the correlations of the
#'   numbers; `"moran"` for each row against the mean of its neighbours, where the slope is Moran's
#'   \eqn{I}; `"scree"` for the variance and \eqn{I} of every axis; `"contrib"` for the
#'   contributions.
#' @param select A selection of rows, or of variables in the circle. See [correspond-plots].
#' @inherit correspond-plots return
#' @examplesIf requireNamespace("sf", quietly = TRUE)
#' counties <- sf::read_sf(system.file("shape/nc.shp", package = "sf"))
#' births <- with(counties, data.frame(
#'   nonwhite = NWBIR74 / BIR74, deaths = SID74 / BIR74, growth = BIR79 / BIR74, row.names = NAME
#' ))
#' smooth <- spatial_axes(PCA(births, graph = FALSE), sf::st_touches(counties), permutations = 0)
#' plot(smooth, geometry = counties, axes = 1)
#' plot(smooth, choix = "scree")
#' @export
plot.correspond_spatial_axes <- function(x, axes = c(1, 2),
                                         choix = c("map", "circle", "moran", "scree", "contrib"),
                                         geometry = NULL, select = NULL, ..., title = NULL,
                                         palette = NULL, legend = NULL, theme = NULL,
                                         max.labels = NULL) {
  x <- check_fit(x)
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    labelled = c(names(fit_blocks(x)), "var")
  )
  views <- list(
    map = if (has_counts(x)) {
      map_view(draw_spatial_table, "select")
    } else {
      individuals_view(x, "Spatial axes:")
    },
    circle = arrows_view(), moran = map_view(draw_moran), scree = plot_view(draw_spatial_scree),
    contrib = plot_view(draw_spatial_contributions, "axes"), geometry = regions_view()
  )
  draw_view(x, views, settings)
}

draw_spatial_table <- function(scene, settings) {
  layers <- list(row = set_layer(scene, "row"), col = set_layer(scene, "col"))
  draw_sets(scene, layers, "Spatial axes")
}

draw_spatial_contributions <- function(fit, settings) {
  draw_contributions(fit, settings$axes, settings$style, hidden = "row")
}

draw_spatial_scree <- function(fit, settings) {
  style <- settings$style
  axes <- tidy(fit, "eigenvalues")
  axes$kept <- axes$axis <= axis_count(fit)
  plot <- new_chart(axes, "variance", "moran", style) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey60", linewidth = 0.3) +
    ggplot2::geom_point(ggplot2::aes(colour = .data$kept), show.legend = FALSE) +
    label_layer(
      data.frame(
        x = axes$variance, y = axes$moran, radius = 1, cost = Inf, worth = 10,
        label = ifelse(axes$kept, paste("Dim", axes$axis), "")
      ),
      size = 3.1 * style$scale, family = style$family
    ) +
    open_scale("colour", c("TRUE", "FALSE"), c(map_palette(1, style$palette), "grey60")) +
    ggplot2::expand_limits(x = 0)
  finish_plot(
    plot, style, "Variance and spatial smoothness of the axes", "Variance", "Moran's I",
    "An axis's eigenvalue is the product of the two."
  )
}

draw_moran <- function(scene, settings) {
  fit <- scene$fit
  plane <- scene$plane
  style <- scene$style
  rows <- fit_rows(fit)
  size <- nrow(rows$coord)
  shown <- unique(round(seq(1, size, length.out = min(size, 5000))))
  slopes <- tidy(fit, "eigenvalues")$moran[plane$axes]
  panels <- paste0("Dim ", plane$axes, ": I = ", fixed_decimals(slopes, 2))
  panels <- factor(panels, panels)
  points <- data.frame(
    panel = rep(panels, each = length(shown)), x = c(rows$coord[shown, plane$axes]),
    y = c(rows$lag[shown, plane$axes])
  )
  means <- vapply(plane_columns(rows$lag, plane), function(lag) {
    stats::weighted.mean(lag, fit_weights(fit) %||% rep(1, size))
  }, 0)
  colours <- map_palette(2, style$palette)
  plot <- new_chart(points, "x", "y", style) +
    ggplot2::geom_point(colour = colours[1], size = 1.2, alpha = if (size > 300) 0.25 else 0.8) +
    ggplot2::geom_abline(
      ggplot2::aes(slope = .data$slope, intercept = .data$mean),
      data.frame(panel = panels, slope = slopes, mean = means),
      colour = colours[2]
    ) +
    ggplot2::facet_wrap("panel")
  finish_plot(
    plot, style, "Rows against their neighbours", "Coordinate", "Mean of the neighbours",
    if (length(shown) < size) "Of the rows, 5,000 are drawn; the line uses all."
  )
}
