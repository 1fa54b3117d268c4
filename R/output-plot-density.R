# Large sets of points are counted on a grid, so drawing takes the same time for any number of rows.

dense_size <- 5000

is_dense <- function(layer) layer$size > dense_size

# One row for each cell of a complete grid: its weight, and its heaviest group or its mean value.
density_cells <- function(layer, style, square = TRUE) {
  shown <- is.finite(layer$x + layer$y) & within_limits(layer$x, style$xlim) &
    within_limits(layer$y, style$ylim)
  if (length(layer$selected) > dense_size) shown[-layer$selected] <- FALSE
  at <- which(shown)
  if (length(at) == 0) {
    return(NULL)
  }
  x <- layer$x[at]
  y <- layer$y[at]
  spans <- c(diff(range(x)), diff(range(y)))
  if (square) spans[] <- max(spans)
  step <- ifelse(spans > 0, spans, 1) / min(120, max(50, round(sqrt(length(at)) / 3)))
  column <- as.integer((x - min(x)) / step[1] + 0.5)
  row <- as.integer((y - min(y)) / step[2] + 0.5)
  cells <- expand.grid(
    x = min(x) + step[1] * 0:max(column, 1), y = min(y) + step[2] * 0:max(row, 1),
    KEEP.OUT.ATTRS = FALSE
  )
  cell <- 1L + column + row * (max(column, 1L) + 1L)
  weights <- (layer$weights %||% rep(1, layer$size))[at]
  cells$count <- sum_by(weights, cell, nrow(cells))
  cells$value <- NA_real_
  if (is.numeric(layer[["by"]])) {
    known <- !is.na(layer[["by"]][at])
    cells$value <- sum_by((weights * layer[["by"]][at])[known], cell[known], nrow(cells)) /
      sum_by(weights[known], cell[known], nrow(cells))
  }
  cells$group <- heaviest_keys(layer, at, cell, weights, nrow(cells))
  cells$count[cells$count == 0] <- NA
  cells
}

within_limits <- function(x, limits) {
  if (is.null(limits)) TRUE else x >= min(limits) & x <= max(limits)
}

# Sums of `x` for each code from 1 to `size`.
sum_by <- function(x, codes, size) {
  group_weights(as.numeric(x), as.integer(codes), size)
}

heaviest_keys <- function(layer, at, cell, weights, size) {
  keys <- rep(point_keys(layer, at[1]), size)
  if (!is.null(layer$codes) && nrow(layer$keys) <= 1001) {
    codes <- layer$codes[at]
    pair <- cell + size * replace(codes, is.na(codes), 0L)
    sums <- matrix(sum_by(weights, pair, size * nrow(layer$keys)), size)
    filled <- rowSums(sums) > 0
    keys[filled] <- layer$keys$key[max.col(sums, "first")[filled]]
  }
  keys
}

density_layers <- function(layers, style, ink, square) {
  # Points drawn over a density must stay legible.
  darkest <- if (sum(layer_sizes(Filter(Negate(is_dense), layers))) > 10) 0.6 else 0.9
  layers <- Filter(is_dense, layers)
  grids <- Filter(Negate(is.null), lapply(layers, density_cells, style, square))
  if (length(grids) == 0) {
    return(NULL)
  }
  counts <- range(unlist(lapply(grids, `[[`, "count")), na.rm = TRUE)
  breaks <- 10^seq(ceiling(log10(counts[1])), max(ceiling(log10(counts[1])), log10(counts[2])))
  if (length(breaks) < 2) breaks <- unique(counts)
  weighted <- any(vapply(layers, function(layer) any(layer$weights != 1), TRUE))
  mapping <- ggplot2::aes(.data$x, .data$y, fill = .data[[ink]], alpha = .data$count^0.4)
  c(
    lapply(grids, function(cells) {
      ggplot2::geom_raster(
        mapping, cells,
        inherit.aes = FALSE, na.rm = TRUE,
        show.legend = c(alpha = TRUE, colour = FALSE, shape = FALSE)
      )
    }),
    ggplot2::scale_alpha_continuous(
      name = if (weighted) "Weight per cell" else "Points per cell", range = c(0.14, darkest),
      breaks = breaks^0.4, labels = prettyNum(signif(breaks, 3), big.mark = ","), na.value = 0,
      guide = ggplot2::guide_legend(order = 3, override.aes = list(fill = "grey45"))
    )
  )
}
