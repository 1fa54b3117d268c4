# Tables drawn as grids: the balloon plot, and the parts that it shares with the heat maps.

# `rows` and `columns` are the layers of a CA's map.
draw_balloons <- function(fit, rows, columns, style) {
  most <- max(1, min(style$max_labels %||% 20, 200))
  shown <- function(layer) {
    at <- chosen_points(layer)
    # A table only just too long is shown whole.
    whole <- !is.null(layer$selected) || (is.null(style$max_labels) && layer$size <= 30)
    count <- if (whole) 200 else most
    at <- at[largest(layer_measure(layer, "inertia")[at], count)]
    at[order(layer$x[at])]
  }
  i <- shown(rows)
  j <- shown(columns)
  if (length(i) == 0 || length(j) == 0) fail("nothing_to_plot", "The selection holds no cell.")
  table <- weighted_table(fit)
  totals <- row_sums(table)
  counts <- as.vector(as.matrix(table[i, j, drop = FALSE]))
  expected <- as.vector(outer(totals[i] / sum(totals), column_sums(table)[j]))
  cells <- data.frame(
    x = rep(seq_along(j), each = length(i)), y = seq_along(i), row = layer_names(rows, i),
    column = rep(layer_names(columns, j), each = length(i)), count = counts,
    residual = (counts - expected) / sqrt(expected)
  )
  plot <- ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$count, fill = .data$residual), cells[cells$count > 0, ],
      shape = 21, colour = "grey35", stroke = 0.25
    ) +
    ggplot2::scale_size_area(
      name = "Count", max_size = min(16, 135 / length(i), 160 / length(j)),
      breaks = function(limits) utils::tail(pretty(c(0, limits[2]), 3), -1),
      labels = big_number, guide = ggplot2::guide_legend(order = 2)
    ) +
    diverging_scale("Pearson\nresidual", cells$residual) +
    grid_axes(layer_names(columns, j), layer_names(rows, i))
  cut <- length(i) < rows$size || length(j) < columns$size
  caption <- c(
    sprintf("Rows and columns are in the order of axis %d.", rows$plane$axes[1]),
    if (cut) {
      sprintf(
        "%d of %s rows and %d of %s columns are shown.",
        length(i), big_number(rows$size), length(j), big_number(columns$size)
      )
    }
  )
  finish_plot(plot, style, "Counts and departures from independence", caption = caption)
}

# White at zero, and as strong for a value as for its opposite.
diverging_scale <- function(name, values, low = NULL, high = NULL, top = Inf, missing = "grey96") {
  top <- min(top, max(abs(values), 1e-8, na.rm = TRUE))
  ggplot2::scale_fill_gradient2(
    name = name, low = low %||% "#0072B2", mid = "white", high = high %||% "#D55E00",
    limits = c(-top, top), oob = function(x, range) pmin(pmax(x, range[1]), range[2]),
    na.value = missing, guide = ggplot2::guide_colourbar(order = 1)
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
