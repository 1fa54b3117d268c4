# What surrounds the points of a map: its limits, its axes and the correlation circle.

frame_layers <- function(layers, outlines, frame, flat, style) {
  if (frame == "none") {
    return(c(x_scale(style, breaks = NULL), y_scale(style, breaks = NULL), map_coordinates(style)))
  }
  options <- style$options
  rule <- list(
    colour = options[["line.color"]] %||% "grey60", linetype = options[["line.lty"]] %||% "solid",
    linewidth = options[["line.lwd"]] %||% 0.3
  )
  limits <- map_limits(layers, outlines, frame, flat, style)
  # Limits come from a blank layer, so that they widen for whatever the user adds.
  shared <- list(
    ggplot2::geom_blank(data = limits),
    do.call(ggplot2::geom_vline, c(rule, xintercept = 0)),
    if ((flat || frame != "square") && is_reversed(style$xlim)) x_scale(style)
  )
  if (flat) {
    return(c(
      shared, ggplot2::scale_y_continuous(breaks = NULL),
      ggplot2::coord_cartesian(xlim = style$xlim)
    ))
  }
  c(
    shared, do.call(ggplot2::geom_hline, c(rule, yintercept = 0)),
    if (frame == "circle") unit_circle(options),
    if (frame == "square") ratio_axes(style) else if (is_reversed(style$ylim)) y_scale(style),
    map_coordinates(style)
  )
}

map_coordinates <- function(style) {
  ggplot2::coord_fixed(style$options[["ratio"]] %||% 1, xlim = style$xlim, ylim = style$ylim)
}

bare_look <- function() {
  blank <- ggplot2::element_blank()
  ggplot2::theme(axis.text = blank, panel.grid.major = blank, panel.border = blank)
}

# The panel goes beyond 0 and 1 to give labels room, but the scale does not.
ratio_axes <- function(style) {
  breaks <- function(limits) Filter(function(x) x >= 0 && x <= 1, pretty(limits))
  list(x_scale(style, breaks = breaks), y_scale(style, breaks = breaks))
}

unit_circle <- function(options) {
  angle <- seq(0, 2 * pi, length.out = 181)
  ggplot2::geom_path(
    data = data.frame(x = cos(angle), y = sin(angle)),
    colour = options[["circle.color"]] %||% "grey50",
    linetype = options[["circle.lty"]] %||% "solid", linewidth = options[["circle.lwd"]] %||% 0.35
  )
}

# Equal scales would squeeze a tall or a flat cloud into a strip with no room for labels, so the
# short side is widened towards the shape of a page.
map_limits <- function(layers, outlines, frame, flat, style) {
  extent <- function(axis) {
    ends <- lapply(layers, function(layer) range(layer[[axis]], 0, finite = TRUE))
    range(ends, outlines[[axis]], if (frame == "circle") c(-1, 1))
  }
  x <- extent("x")
  y <- extent("y")
  if (flat) {
    return(data.frame(x = widen(x, if (diff(x) > 0) 1.25 * diff(x) else 2), y = 0:1))
  }
  size <- max(diff(x), diff(y))
  if (size == 0) size <- 1
  if (frame == "square") {
    top <- max(x, y, 0.01)
    return(data.frame(x = c(-0.12, 1.15) * top, y = c(-0.05, 1.03) * top))
  }
  height <- if (is.null(style$ylim)) diff(y) + 0.04 * size else abs(diff(style$ylim))
  width <- if (is.null(style$xlim)) diff(x) + 0.1 * size else abs(diff(style$xlim))
  data.frame(x = widen(x, max(width, 1.2 * height)), y = widen(y, max(height, 0.5 * width)))
}

widen <- function(limits, span) mean(limits) + c(-0.5, 0.5) * max(span, diff(limits))
