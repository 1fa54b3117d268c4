# Results on a geographic map.

# The `shapes` of `geometry`, and the place of each among the points of a fit, or NA.
read_geometry <- function(geometry, fit, side = "rows") {
  if (!inherits(geometry, c("sf", "sfc"))) {
    fail_argument("geometry", "an sf object, or its geometry column", geometry)
  }
  rlang::check_installed("sf", "to draw a geographic map.")
  shapes <- sf::st_geometry(geometry)
  names <- if (is.data.frame(geometry)) attr(geometry, "row.names") else names(geometry)
  points <- c(fit_points(fit, side), given_lines(fit, side))
  list(shapes = shapes, places = shape_places(length(shapes), names, points))
}

# `values` has a column for each panel and a row for each point. `scale` makes the scale of an
# aesthetic.
draw_regions <- function(regions, values, scale, style, title, caption = NULL) {
  count <- length(regions$shapes)
  data <- sf::st_sf(
    value = do.call(c, unname(lapply(values, `[`, regions$places))),
    panel = factor(rep(names(values), each = count), names(values)),
    geometry = rep(regions$shapes, length(values))
  )
  layer <- if (all(sf::st_dimension(regions$shapes) %in% c(2, NA))) {
    border <- if (count <= 3000) "grey45" else NA
    ggplot2::geom_sf(ggplot2::aes(fill = .data$value), colour = border, linewidth = 0.1)
  } else if (all(sf::st_is(regions$shapes, "POINT"))) {
    size <- style$scale * if (count > 500) 1.2 else 2.6
    ggplot2::geom_sf(
      ggplot2::aes(fill = .data$value), shape = 21, size = size, colour = "grey45", stroke = 0.2
    )
  } else {
    ggplot2::geom_sf(ggplot2::aes(colour = .data$value))
  }
  box <- sf::st_bbox(regions$shapes)
  wide <- box[["xmax"]] - box[["xmin"]] > 1.5 * (box[["ymax"]] - box[["ymin"]])
  plot <- ggplot2::ggplot(data) + layer + scale(c("fill", "colour")) +
    ggplot2::coord_sf(xlim = style$xlim, ylim = style$ylim, datum = NA) +
    if (length(values) > 1) ggplot2::facet_wrap("panel", ncol = if (wide) 1)
  caption <- c(caption, if (anyNA(regions$places)) "Grey shapes are not among the active rows.")
  finish_plot(plot, style, title, caption = caption, look = bare_look())
}

regions_view <- function() plot_view(draw_axis_regions, "axes")

draw_axis_regions <- function(fit, settings) {
  style <- settings$style
  plane <- map_plane(fit, settings$axes, most_axes = 6)
  values <- stats::setNames(plane_columns(fit_rows(fit)$coord, plane), plane$titles)
  ends <- map_palette(2, style$palette)
  scale <- function(aesthetics) {
    diverging_scale("Coordinate", flatten(values), ends[1], ends[2], Inf, "grey80", aesthetics)
  }
  title <- if (length(values) == 1) plane$titles else "The axes on the map"
  draw_regions(read_geometry(settings$geometry, fit), values, scale, style, title)
}

draw_cluster_regions <- function(fit, settings) {
  style <- settings$style
  side <- paste0(clustered_noun(fit), "s")
  cluster <- clustered_points(fit)$cluster
  scale <- function(aesthetics) {
    group_scale(aesthetics, "Cluster", levels(cluster), style, missing = "grey80")
  }
  check_clustered_rows(fit)
  regions <- read_geometry(settings$geometry, clustered_fit(fit), side)
  draw_regions(
    regions, list(Cluster = cluster), scale, style, "The clusters on the map",
    cluster_kind_sentence(fit)
  )
}
