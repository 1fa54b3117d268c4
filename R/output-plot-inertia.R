# The chart of what makes each axis.

# Without `hiding`, the user cannot leave out one of the sets that contribute.
contributions_view <- function(hiding = FALSE) {
  draw <- function(fit, settings) {
    draw_contributions(fit, settings$axes, settings$style, if (hiding) settings$hidden)
  }
  plot_view(draw, c("axes", if (hiding) "invisible"))
}

# The largest contributions to each axis, on the side where the point lies.
draw_contributions <- function(fit, axes, style, hidden) {
  blocks <- visible_layers(contributing_blocks(fit), hidden)
  if (length(blocks) == 0) {
    fail("nothing_to_plot", "Nothing is left to draw: check {.arg invisible}.")
  }
  plane <- map_plane(fit, axes, most_axes = 6)
  prefixes <- if (length(blocks) > 1) paste0(fit_blocks(fit)[names(blocks)], ", ")
  panel_rows <- length(blocks) * ceiling(length(plane$axes) / 3)
  panels <- expand.grid(axis = seq_along(plane$axes), set = seq_along(blocks))
  bars <- do.call(rbind, Map(function(axis, set) {
    block <- blocks[[set]]
    contrib <- axis_column(block$contrib, plane$axes[axis])
    at <- largest(replace(contrib, is.na(contrib), 0), 200)
    words <- contribution_wording(fit, names(blocks)[set], rownames(block$coord)[at] %||% at, style)
    longest_bars(style = style, lines = 22 %/% panel_rows, data.frame(
      panel = paste0(prefixes[set], plane$titles[axis]), words, points = length(contrib),
      value = contrib[at] * ifelse(axis_column(block$coord, plane$axes[axis])[at] < 0, -1, 1)
    ))
  }, panels$axis, panels$set))
  bars$panel <- factor(bars$panel, unique(bars$panel))
  sizes <- unique(bars[c("panel", "points")])
  averages <- data.frame(panel = sizes$panel, average = c(outer(100 / sizes$points, c(-1, 1))))
  # Rows and columns may differ in number, and so in contribution, a thousandfold.
  columns <- min(3, length(plane$axes))
  plot <- bar_chart(bars, style, columns, length(blocks) > 1, abs, aligned = TRUE)
  plot$layers <- c(ggplot2::geom_vline(
    ggplot2::aes(xintercept = .data$average), averages,
    colour = "grey60", linetype = "22", linewidth = 0.3
  ), plot$layers)
  cut <- any(tabulate(bars$panel) < sizes$points)
  caption <- c(if (cut) "The largest on each axis.", "Dashes mark the average.")
  finish_plot(
    plot, style, "Contributions to the axes", "Contribution (%), on the point's side", NULL,
    paste(caption, collapse = " "), bars_look()
  )
}

# Answers go under their questions if any of them needs it.
contribution_wording <- function(fit, set, names, style) {
  if (set == "row" || inherits(fit, "QHA")) {
    return(data.frame(question = NA_character_, answer = as.character(names)))
  }
  index <- category_index(fit)
  words <- point_wording(fit, names, index[index$role == "active", ], style$var_labels)
  labelled <- !all(words$question %in% c(index$variable, NA))
  if (!any(words$shared) && !labelled) words$question <- NA_character_
  words[c("question", "answer")]
}
