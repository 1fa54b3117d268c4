# The table of a CA, drawn as balloons.

# `rows` and `columns` are the layers of a CA's map.
draw_balloons <- function(fit, rows, columns, style) {
  most <- most_shown(style, 20)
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
  residual <- (counts - expected) / sqrt(expected)
  cells <- grid_cells(layer_names(rows, i), layer_names(columns, j), count = counts, residual)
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
    grid_axes(layer_names(columns, j), layer_names(rows, i), style)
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
