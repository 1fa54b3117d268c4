# The plots that PRINCALS() and MORALS() share.

most_panels <- 36

# One panel per variable, or for those at `variables`: its scores, times `stretch`, against its
# categories or values.
draw_quantifications <- function(rules, variables, style, title = "Quantifications", y = "Score",
                                 stretch = rep(1, length(rules))) {
  chosen <- seq_along(rules)
  if (length(variables) > 0) chosen <- variables
  caption <- if (length(chosen) > most_panels) {
    sprintf(
      "The first %d of %d variables; choose others with `variables`.", most_panels, length(chosen)
    )
  }
  chosen <- utils::head(chosen, most_panels)
  panels <- Map(
    quantification_panel, rules[chosen], seq_along(chosen), stretch[chosen], list(style)
  )
  points <- do.call(rbind, lapply(unname(panels), `[[`, "points"))
  ticks <- do.call(rbind, lapply(unname(panels), `[[`, "ticks"))
  names <- style_label(names(panels), 22, style)
  gap <- if (max(nchar(names)) > 12 || length(names) > 9) "\n" else " "
  titles <- paste0(names, gap, "(", vapply(rules[chosen], `[[`, "", "level"), ")")
  colours <- map_palette(2, style$palette)
  marks <- points[points$marked, ]
  crowded <- any(vapply(panels, function(panel) nrow(panel$ticks) > 15, NA))
  slanted <- any(vapply(panels, function(panel) sum(nchar(panel$ticks$label)) > 18, NA))
  plot <- ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$score)) +
    ggplot2::geom_blank(ggplot2::aes(x = .data$edge)) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey60", linewidth = 0.3) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$lower, ymax = .data$upper), marks[marks$lower != marks$upper, ],
      colour = colours[1], linewidth = 1.6, alpha = 0.3
    ) +
    ggplot2::geom_path(data = points[points$joined, ], colour = colours[1], linewidth = 0.55) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$missing, shape = .data$missing), marks,
      size = 1.7 * sqrt(style$scale), show.legend = FALSE
    ) +
    ggplot2::facet_wrap(
      "panel",
      scales = "free_x", labeller = ggplot2::as_labeller(stats::setNames(titles, seq_along(titles)))
    ) +
    open_scale("colour", c("FALSE", "TRUE"), colours) +
    open_scale("shape", c("FALSE", "TRUE"), c(19, 17)) +
    ggplot2::scale_x_continuous(
      breaks = ticks$x, labels = ticks$label,
      guide = if (crowded) sparing_axis(angle = 40) else naming_axis(if (slanted) 40)
    ) +
    chart_window(ylim = style$ylim)
  if (any(marks$lower != marks$upper)) {
    caption <- c(caption, "Bars span the scores within a category.")
  }
  look <- upright_look(axis.text.x = ggplot2::element_text(size = ggplot2::rel(0.9)))
  finish_plot(plot, style, title, NULL, y, caption, look)
}

# Facets share one scale of breaks, so each panel gets a stretch of the x axis to itself.
quantification_panel <- function(rule, panel, stretch, style) {
  order <- rule[["order"]]
  if (!is.null(order)) {
    rule$labels <- rule_labels(rule)
    rule$positions <- replace(rank(order$depth, ties.method = "first"), order$depth == 0, NA)
    if (all(order$depth == 0)) rule$positions <- seq_along(order$depth)
  }
  # Missing answers, and categories outside an order, stand apart.
  missing <- is.na(rule$positions)
  named <- !is.null(rule[["labels"]])
  at <- rule$positions[!missing]
  if (named && rule$level %in% c("nominal", "ordinal")) at <- rank(at)
  shown <- if (named) at else pretty(on_clock(at, rule[["clock"]]), 3)
  shown <- shown[shown >= min(at) & shown <= max(at)]
  labels <- if (named) style_label(rule$labels[!missing], 20, style) else trimws(format(shown))
  gap <- if (named) 1 / max(1, length(at) - 1) else 0.2
  place <- function(x) 10 * panel + divide(as.double(x) - min(at), diff(range(at)))
  apart <- cumsum(missing) * min(max(gap, 0.15), 8 / max(1, sum(missing)))
  x <- replace(10 * panel + 1 + apart, !missing, place(at))
  smooth <- !is.null(rule$coefficients)
  points <- data.frame(
    panel = panel, x = x, score = stretch * rule$scores, missing = missing,
    lower = stretch * (rule[["lower"]] %||% rule$scores),
    upper = stretch * (rule[["upper"]] %||% rule$scores),
    joined = !missing & rule$level != "nominal" & length(at) > 1 & is.null(order$lower),
    marked = missing | rule$level == "nominal" | length(at) <= if (smooth) 15 else 60,
    edge = x + ifelse(x > mean(range(x)), 0.06, -0.06)
  )[order(x), ]
  if (nrow(points) > 2000) {
    points <- points[unique(round(seq(1, nrow(points), length.out = 2000))), ]
  }
  others <- if (named) style_label(rule$labels[missing], 20, style) else rep("NA", sum(missing))
  ticks <- data.frame(x = c(place(shown), x[missing]), label = c(labels, others))
  list(points = points, ticks = ticks)
}

draw_loss <- function(fit, style) {
  steps <- loss_history(fit)
  dots <- if (nrow(steps) <= 60) ggplot2::geom_point(colour = map_palette(1, style$palette))
  plot <- curve_chart(steps, "iteration", "loss", style, dots)
  finish_plot(plot, style, "Loss by iteration", "Iteration", "Loss", iteration_sentence(fit))
}
