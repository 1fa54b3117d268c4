# The parts that charts other than maps share.

# The columns `x` and `y` of `data`, within the limits that the user asks for.
new_chart <- function(data, x, y, style) {
  ggplot2::ggplot(data, ggplot2::aes(.data[[x]], .data[[y]])) +
    ggplot2::coord_cartesian(xlim = style$xlim, ylim = style$ylim)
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

# The colours that the `groups` have on a map.
group_scale <- function(aesthetics, name, groups, style, ...) {
  colours <- stats::setNames(map_palette(length(groups), style$palette), groups)
  ggplot2::scale_discrete_manual(aesthetics, name = name, values = colours, ...)
}

# A row for each cell of a table, column by column. `...` holds the cells' values.
grid_cells <- function(rows, columns, ...) {
  x <- rep(seq_along(columns), each = length(rows))
  data.frame(x = x, y = seq_along(rows), row = rows, column = columns[x], ...)
}

# An axis that leaves labels out rather than overprint them.
sparing_axis <- function(...) ggplot2::guide_axis(check.overlap = TRUE, ...)

whole_breaks <- function(limits) Filter(function(x) x >= 1 && x == round(x), pretty(limits))

# Sorted horizontal bars from a data frame of `panel`, `name` and `value`.
signed_bars <- function(bars, style, columns, scales = "free_y", labels = ggplot2::waiver(),
                        width = 24) {
  bars$panel <- factor(bars$panel, unique(bars$panel))
  bars$place <- factor(order(order(bars$panel, bars$value)))
  bars$side <- ifelse(bars$value < 0, "negative", "positive")
  if (columns > 2) width <- min(width, 16)
  names <- stats::setNames(short_label(bars$name, width), bars$place)
  # A panel is as tall for one bar as for twenty.
  bars$thickness <- 0.72 * pmin(1, tabulate(bars$panel)[bars$panel] / 5)
  ggplot2::ggplot(bars, ggplot2::aes(.data$value, .data$place)) +
    ggplot2::geom_tile(
      ggplot2::aes(
        .data$value / 2,
        width = abs(.data$value), height = .data$thickness, fill = .data$side
      ),
      show.legend = FALSE
    ) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey40", linewidth = 0.3) +
    ggplot2::facet_wrap("panel", scales = scales, ncol = columns) +
    ggplot2::scale_fill_manual(
      values = stats::setNames(map_palette(2, style$palette), c("negative", "positive"))
    ) +
    ggplot2::scale_x_continuous(labels = labels, guide = sparing_axis()) +
    ggplot2::scale_y_discrete(labels = names, guide = sparing_axis()) +
    ggplot2::coord_cartesian(xlim = style$xlim)
}

bars_look <- function() {
  ggplot2::theme(
    panel.grid.major.y = ggplot2::element_blank(), panel.spacing.x = ggplot2::unit(10, "pt")
  )
}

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

# Axes for cells at x = 1, 2, ... and y = 1, 2, ..., the first row on top.
grid_axes <- function(columns, rows, most = 30) {
  columns <- short_label(columns, min(most, 20))
  rows <- short_label(rows, most)
  widths <- nchar(columns, "width")
  # Slanted labels reach to the left, where only the rows' labels keep them on the page.
  room <- max(nchar(rows, "width")) + 25 * (seq_along(widths) - 0.5) / length(widths)
  slanted <- all(0.8 * widths <= room)
  level <- max(widths) * length(columns) <= 48
  guide <- if (level) sparing_axis() else sparing_axis(angle = if (slanted) 40 else 90)
  list(
    ggplot2::scale_x_continuous(
      breaks = seq_along(columns), labels = columns, limits = c(0.4, length(columns) + 0.6),
      expand = c(0, 0), guide = guide
    ),
    ggplot2::scale_y_reverse(
      breaks = seq_along(rows), labels = rows,
      limits = c(length(rows) + 0.6, 0.4), expand = c(0, 0), guide = sparing_axis()
    )
  )
}
