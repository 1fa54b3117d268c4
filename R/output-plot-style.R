# The look that all plots share.

#' @importFrom rlang .data
NULL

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

# What matters of a theme and a device: the colour of the `paper` under the panel, the font, the
# sizes of text in points, the place of the legend, and the size of the `page` in inches.
new_look <- function(paper = "white", family = "", text_size = 11, title_size = 12,
                     caption_size = 8, legend_size = 9, legend_position = "right", page = c(7, 5)) {
  list(
    paper = paper, family = family, text_size = text_size, title_size = title_size,
    caption_size = caption_size, legend_size = legend_size, legend_position = legend_position,
    page = page
  )
}

# Each sentence starts a line, and is wrapped at `width` characters.
in_lines_of <- function(sentences, width = 76) {
  if (length(sentences) > 0) paste(flatten(lapply(sentences, strwrap, width)), collapse = "\n")
}

# Titles, theme and legend position: the last step of every plot. `look` holds the plot's own
# changes to the theme; the user's come after it. `legend` is a map's new_legend().
finish_plot <- function(plot, style, title, x = NULL, y = NULL, caption = NULL, look = NULL,
                        is_map = FALSE, legend = NULL) {
  # An argument that was never evaluated would tie the user's workspace to a saved plot.
  force(title)
  force(x)
  force(y)
  if (!is_map) warn_idle(style$for_maps, "this plot, which is not a map")
  sentences <- list(title = if (is.null(style$title)) title, caption = unique(caption))
  title <- style$title %||% in_lines_of(title)
  plot <- plot + map_theme() + look + style$base_look + style$theme +
    (if (!is.null(style$legend)) ggplot2::theme(legend.position = style$legend)) +
    ggplot2::labs(
      title = if (!identical(title, "")) title, subtitle = style$subtitle, x = style$xlab %||% x,
      y = style$ylab %||% y, caption = in_lines_of(sentences$caption)
    )
  # R/output-plot-adapt.R reads these when the plot is built.
  for (layer in plot$layers) layer$own <- TRUE
  attr(plot, "sentences") <- sentences
  attr(plot, "legend") <- legend
  class(plot) <- c("correspond_plot", class(plot))
  if (style$new_window) open_window()
  if (style$classic) draw_classic(plot) else plot
}

# RStudio and files give each plot a page of its own anyway.
open_window <- function() {
  if (grDevices::dev.interactive() && names(grDevices::dev.cur()) != "RStudioGD") {
    grDevices::dev.new()
  }
}

# Draws a plot as the next figure of base graphics. The method is in R/compat-plot-classic.R.
draw_classic <- function(plot) UseMethod("draw_classic")
