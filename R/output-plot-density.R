# Large sets of points are counted on a grid, so drawing takes the same time for any number of rows.

# One row for each cell of a complete grid: its weight, and its heaviest group or its mean value.
density_cells <- function(layer, style, square = TRUE) {
  keys <- layer$keys$key
  valued <- is.numeric(layer[["by"]])
  points <- new_rows(layer$size, numbers = lapply(layer[c("x", "y", if (valued) "by")], as.double))
  if (!is.null(layer$codes)) points$factors <- list(new_factor(layer$codes, keys[-1]))
  if (!is.null(layer$weights)) points$weights <- as.double(layer$weights)
  selected <- if (length(layer$selected) > dense_size) layer$selected else integer()
  limits <- function(given) as.double(range(given %||% c(-Inf, Inf)))
  grid <- core_density_grid(
    points, selected, limits(style$xlim), limits(style$ylim), square, runtime()
  )
  if (length(grid$x) > 0) {
    data.frame(
      x = grid$x, y = grid$y, count = replace(grid$weights, grid$weights == 0, NA),
      value = if (valued) grid$means else NA_real_, group = keys[grid$keys + 1L]
    )
  }
}

within_limits <- function(x, limits) {
  if (is.null(limits)) TRUE else x >= min(limits) & x <= max(limits)
}

density_layers <- function(layers, style, legend, square) {
  # Points drawn over a density must stay legible.
  darkest <- if (sum(layer_sizes(Filter(Negate(is_dense), layers))) > 10) 0.8 else 1
  layers <- Filter(is_dense, layers)
  grids <- Filter(Negate(is.null), lapply(layers, density_cells, style, square))
  if (length(grids) == 0) {
    return(NULL)
  }
  # A few very full cells must not leave all the others pale.
  counts <- unlist(lapply(grids, `[[`, "count"))
  counts <- unname(stats::quantile(counts, c(0, 0.97), na.rm = TRUE, type = 1))
  breaks <- 10^seq(ceiling(log10(counts[1])), max(ceiling(log10(counts[1])), log10(counts[2])))
  if (length(breaks) < 2) breaks <- unique(counts)
  weighted <- any(vapply(layers, function(layer) any(layer$weights != 1), TRUE))
  mapping <- key_mapping(legend, .data$x, .data$y, alpha = sqrt(pmin(.data$count, counts[2])))
  fixed <- list(inherit.aes = FALSE, na.rm = TRUE, show.legend = c(alpha = TRUE, fill = FALSE))
  c(
    lapply(grids, function(cells) keyed_layer(ggplot2::geom_raster, mapping, cells, fixed, TRUE)),
    ggplot2::scale_alpha_continuous(
      name = if (weighted) "Weight per cell" else "Points per cell", range = c(0.22, darkest),
      breaks = sqrt(breaks), labels = vapply(signif(breaks, 3), big_number, ""), na.value = 0,
      guide = ggplot2::guide_legend(order = 3, override.aes = list(fill = "grey45"))
    )
  )
}
