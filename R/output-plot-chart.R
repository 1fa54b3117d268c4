# The parts that charts other than maps share.

# The columns `x` and `y` of `data`, within the limits that the user asks for.
new_chart <- function(data, x, y, style) {
  ggplot2::ggplot(data, ggplot2::aes(.data[[x]], .data[[y]])) +
    chart_window(style$xlim, style$ylim)
}

# A curve through the `steps`, whose `x` is a whole number. `dots` is the layer that marks them.
curve_chart <- function(steps, x, y, style, dots, breaks = whole_breaks, ...) {
  new_chart(steps, x, y, style) +
    (if (nrow(steps) > 1) ggplot2::geom_line(colour = map_palette(1, style$palette))) +
    dots +
    ggplot2::scale_x_continuous(breaks = breaks, ...)
}

# How many bars, rows or columns to show.
most_shown <- function(style, default) max(1, min(style$max_labels %||% default, 200))

# Bars stand on the axis, with some `headroom` above them.
standing_scale <- function(headroom, scale = ggplot2::scale_y_continuous) {
  scale(expand = ggplot2::expansion(c(0, headroom)))
}

# A row for each cell of a table, column by column. `...` holds the cells' values.
grid_cells <- function(rows, columns, ...) {
  x <- rep(seq_along(columns), each = length(rows))
  data.frame(x = x, y = seq_along(rows), row = rows, column = columns[x], ...)
}

# An axis of numbers, which leaves labels out rather than overprint them.
sparing_axis <- function(...) ggplot2::guide_axis(check.overlap = TRUE, ...)

whole_breaks <- function(limits) Filter(function(x) x >= 1 && x == round(x), pretty(limits))

# For charts whose marks stand at whole numbers. `...` are further changes to the theme.
upright_look <- function(...) ggplot2::theme(panel.grid.major.x = ggplot2::element_blank(), ...)

# White at zero, and as strong for a value as for its opposite.
diverging_scale <- function(name, values, low = NULL, high = NULL, top = Inf, missing = "grey96",
                            aesthetics = "fill") {
  top <- min(top, max(abs(values), 1e-8, na.rm = TRUE))
  ggplot2::scale_fill_gradient2(
    name = name, low = low %||% "#0072B2", mid = "white", high = high %||% "#D55E00",
    limits = c(-top, top), oob = function(x, range) pmin(pmax(x, range[1]), range[2]),
    na.value = missing, guide = ggplot2::guide_colourbar(order = 1), aesthetics = aesthetics
  )
}

cells_look <- function(style) {
  ggplot2::theme(
    panel.grid.major = ggplot2::element_blank(),
    axis.text = ggplot2::element_text(size = 8 * style$scale, colour = "grey20")
  )
}

# Axes for cells at x = 1, 2, ... and y = 1, 2, ..., the first row on top. Rows in I() are
# fitted already.
grid_axes <- function(columns, rows, style, most = 30) {
  columns <- style_label(columns, min(most, 22), style, 1 + (length(columns) <= 12))
  if (!inherits(rows, "AsIs")) rows <- style_label(rows, most, style, 1 + (length(rows) <= 16))
  widths <- widest_line(columns)
  # Slanted labels reach to the left, where only the rows' labels keep them on the page.
  room <- max(widest_line(rows)) + 25 * (seq_along(widths) - 0.5) / length(widths)
  angle <- if (max(widths) * length(columns) > 48) if (all(0.8 * widths <= room)) 40 else 90
  list(
    ggplot2::scale_x_continuous(
      breaks = seq_along(columns), labels = columns, limits = c(0.4, length(columns) + 0.6),
      expand = c(0, 0), guide = naming_axis(angle)
    ),
    ggplot2::scale_y_reverse(
      breaks = seq_along(rows), labels = unclass(rows), limits = c(length(rows) + 0.6, 0.4),
      expand = c(0, 0)
    )
  )
}

# An axis of names, which shrink rather than go missing; see with_fitted_axes().
naming_axis <- function(angle = NULL) {
  if (is.null(angle)) ggplot2::guide_axis() else ggplot2::guide_axis(angle = angle)
}

# The colours of the groups that DISQUAL() tells apart.
response_scale <- function(aesthetics, response, groups, style) {
  title <- if (!is.null(response)) style_label(response, 24, style)
  group_scale(aesthetics, title, groups, style, texts = style_label(groups, 32, style))
}
