# The look that all plots share.

#' @importFrom rlang .data
NULL

# Okabe and Ito's colours without their yellow, which is too light for text, then four of Tol's.
map_palette <- function(n, palette = NULL) {
  if (is.function(palette)) palette <- palette(n)
  rep_len(check_colours(palette) %||% c(
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#332288", "#56B4E9", "#882255",
    "#999933", "#222222", "#AA4499"
  ), n)
}

# A label for a place of about `width` characters by so many `lines`.
style_label <- function(x, width, style, lines = 2) fit_label(x, width, lines, style$shorten)

# Seven shapes against eleven colours keep 77 groups apart.
map_shapes <- function(n) rep_len(c(19, 17, 15, 18, 1, 2, 0), n)

map_theme <- function(base_size = 11) {
  ggplot2::theme_minimal(base_size) + ggplot2::theme(
    plot.background = ggplot2::element_rect(fill = "white", colour = NA),
    panel.border = ggplot2::element_rect(fill = NA, colour = "grey75", linewidth = 0.4),
    panel.grid.major = ggplot2::element_line(colour = "grey94", linewidth = 0.3),
    panel.grid.minor = ggplot2::element_blank(),
    axis.title = ggplot2::element_text(size = ggplot2::rel(0.9), colour = "grey15"),
    axis.title.x = ggplot2::element_text(margin = ggplot2::margin(t = 5)),
    axis.title.y = ggplot2::element_text(margin = ggplot2::margin(r = 5)),
    strip.text = ggplot2::element_text(size = ggplot2::rel(0.85), colour = "grey15"),
    strip.clip = "off",
    plot.title = ggplot2::element_text(size = ggplot2::rel(1.05), face = "bold"),
    plot.title.position = "plot",
    plot.caption = ggplot2::element_text(size = ggplot2::rel(0.7), colour = "grey35", hjust = 0),
    plot.caption.position = "plot",
    legend.title = ggplot2::element_text(
      size = ggplot2::rel(0.85), margin = ggplot2::margin(b = 4)
    ),
    legend.key.size = ggplot2::unit(0.9, "lines"),
    legend.margin = ggplot2::margin(),
    legend.box.spacing = ggplot2::unit(6, "pt")
  )
}

# Titles, theme and legend position: the last step of every plot. `look` holds the plot's own
# changes to the theme; the user's come after it. `legend` is a map's legend_plan().
finish_plot <- function(plot, style, title, x = NULL, y = NULL, caption = NULL, look = NULL,
                        is_map = FALSE, legend = NULL) {
  if (!is_map) warn_idle(style$for_maps, "this plot, which is not a map")
  title <- style$title %||% title
  captions <- unique(caption)
  lines <- flatten(lapply(captions, strwrap, 76))
  caption <- if (length(captions) > 0) paste(lines, collapse = "\n")
  plot <- plot + map_theme() + look + style$base_look + style$theme +
    (if (!is.null(style$legend)) ggplot2::theme(legend.position = style$legend)) +
    ggplot2::labs(
      title = if (!identical(title, "")) title, subtitle = style$subtitle, x = style$xlab %||% x,
      y = style$ylab %||% y, caption = caption
    )
  # For R/output-plot-adapt.R.
  for (layer in plot$layers) layer$own <- TRUE
  plot$scales <- replaceable_scales(plot$scales)
  ours <- if (is.null(style$title)) title
  kept <- list(title = ours, titles = ours, caption = caption, captions = captions, legend = legend)
  for (name in names(kept)) attr(plot, name) <- kept[[name]]
  class(plot) <- c("correspond_plot", class(plot))
  if (style$new_window) open_window()
  if (style$classic) draw_classic(plot) else plot
}
