# Large sets of points are counted on a grid, so drawing takes the same time for any number of rows.
# The counts are blurred into a pale ground on which other points and their labels stay legible.

# One row for each cell of a complete grid: the weight in it as `count`, the blurred weight as
# `density`, and the prevailing group or the mean value around it.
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
  if (length(grid$x) == 0) {
    return(NULL)
  }
  across <- blurred_side(unique(grid$x))
  up <- blurred_side(unique(grid$y))
  spread <- function(x, how = "blur") {
    c(across[[how]] %*% tcrossprod(matrix(x, ncol(across$blur)), up[[how]]))
  }
  cells <- expand.grid(x = across$centres, y = up$centres, KEEP.OUT.ATTRS = FALSE)
  cells$count <- spread(grid$weights, "pad")
  cells$density <- spread(grid$weights)
  cells$value <- NA_real_
  if (valued) {
    known <- is.finite(grid$means)
    totals <- spread(replace(grid$weights * grid$means, !known, 0))
    cells$value <- totals / spread(grid$weights * known)
  }
  cells$group <- keys[prevailing_keys(grid, spread) + 1L]
  cells
}

# The standard deviation of the blur, in cells.
blur_width <- 1.4

# One side of the grid, with a margin for the blur to fade in. The matrix `blur` spreads each cell
# over its neighbours by a normal curve, and `pad` only adds the margin.
blurred_side <- function(centres, margin = 3) {
  cells <- seq(1 - margin, length(centres) + margin)
  gaps <- outer(cells, seq_along(centres), "-")
  curve <- stats::dnorm(gaps, sd = blur_width) * (abs(gaps) <= margin)
  list(
    centres = centres[1] + (cells - 1) * (centres[2] - centres[1]),
    blur = curve / sum(curve[, 1]), pad = 1 * (gaps == 0)
  )
}

# Each cell of the core's grid votes for its heaviest key, with its weight.
prevailing_keys <- function(grid, spread) {
  best <- most <- 0
  for (key in unique(grid$keys[grid$weights > 0])) {
    votes <- spread(grid$weights * (grid$keys == key))
    best <- ifelse(votes > most, key, best)
    most <- pmax(votes, most)
  }
  best
}

within_limits <- function(x, limits) {
  if (is.null(limits)) TRUE else x >= min(limits) & x <= max(limits)
}

density_layers <- function(layers, style, legend, square) {
  in_front <- sum(layer_sizes(Filter(Negate(is_dense), layers)))
  mapping <- key_mapping(legend, .data$x, .data$y, fixed_alpha = .data$shade)
  lapply(Filter(is_dense, layers), function(layer) {
    cells <- density_cells(layer, style, square)
    if (is.null(cells)) {
      return(NULL)
    }
    # Colours that have a meaning need more ink than a plain ground does.
    darkest <- if (in_front <= 10) 0.9 else if (is.null(layer[["by"]])) 0.36 else 0.6
    cells$shade <- darkest * density_shades(cells)
    fixed <- list(inherit.aes = FALSE, na.rm = TRUE, interpolate = TRUE)
    keyed_layer(ggplot2::geom_raster, mapping, cells, fixed, TRUE)
  })
}

# From 0 to 1. A few very full cells must not leave all the others pale, and a lone row must still
# show as a faint spot.
density_shades <- function(cells) {
  occupied <- cells$density[cells$count > 0]
  if (length(occupied) == 0) {
    return(0)
  }
  lone <- min(cells$count[cells$count > 0]) * stats::dnorm(0, sd = blur_width)^2
  full <- stats::quantile(occupied, 0.9, names = FALSE, type = 1)
  0.12 * pmin(cells$density / lone, 1) + 0.88 * pmin(cells$density / full, 1)^0.75
}

density_caption <- function(layers) {
  dense <- Filter(is_dense, layers)
  if (length(dense) == 0) {
    return(NULL)
  }
  grouped <- any(vapply(dense, function(layer) is.factor(layer[["by"]]), NA))
  paste0(
    "Shading shows the density of ", big_number(sum(layer_sizes(dense))), " points",
    if (grouped) ", in the colour of the group that prevails", "."
  )
}
