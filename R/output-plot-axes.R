# Plots about the axes themselves: their inertia, and what makes them.

axis_charts <- c("scree", "contrib")

draw_axis_chart <- function(fit, choix, axes, style, hidden = NULL) {
  if (choix == "scree") draw_scree(fit, style) else draw_contributions(fit, axes, style, hidden)
}

draw_scree <- function(fit, style = map_style()) {
  eig <- fit_eigenvalues(fit)
  count <- min(nrow(eig), max(1, style$max_labels %||% 12))
  series <- c(list("Eigenvalues" = eig[, 2]), scree_adjustments(adjusted_rates(fit)))
  bars <- data.frame(
    axis = seq_len(count), series = factor(rep(names(series), each = count), names(series)),
    percent = unlist(lapply(series, function(x) c(x, numeric(count))[seq_len(count)]), FALSE, FALSE)
  )
  several <- length(series) > 1
  plot <- new_chart(bars, "axis", "percent", style) +
    ggplot2::geom_col(ggplot2::aes(fill = .data$series), width = 0.75, show.legend = FALSE) +
    ggplot2::geom_text(
      ggplot2::aes(label = ifelse(.data$percent >= 0.05, sprintf("%.1f", .data$percent), "")),
      vjust = -0.5, size = 2.8 * style$scale, colour = "grey20", check_overlap = TRUE
    ) +
    (if (several) ggplot2::facet_wrap("series", ncol = 1, scales = "free_y")) +
    ggplot2::scale_fill_manual(values = map_palette(length(series), style$palette)) +
    ggplot2::scale_x_continuous(breaks = seq_len(count), guide = sparing_axis()) +
    standing_scale(if (several) 0.3 else 0.1)
  held <- eig[count, 3]
  caption <- if (held < 99.95) sprintf("The first %d axes hold %.1f%% of the inertia.", count, held)
  finish_plot(
    plot, style, "Inertia of the axes", "Axis", "Percentage of inertia", caption, upright_look()
  )
}

scree_adjustments <- function(rates) {
  series <- list(rates$benzecri, rates$greenacre)
  names(series) <- paste(c("Benz\u00e9cri's", "Greenacre's"), "adjusted rates")
  Filter(function(rates) length(rates) > 0 && !anyNA(rates), series)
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
  most <- most_shown(style, 20 %/% panel_rows)
  panels <- expand.grid(axis = seq_along(plane$axes), set = seq_along(blocks))
  bars <- do.call(rbind, Map(function(axis, set) {
    block <- blocks[[set]]
    contrib <- axis_column(block$contrib, plane$axes[axis])
    at <- largest(replace(contrib, is.na(contrib), 0), most)
    data.frame(
      panel = paste0(prefixes[set], plane$titles[axis]),
      name = rownames(block$coord)[at] %||% at, average = 100 / length(contrib),
      value = contrib[at] * ifelse(axis_column(block$coord, plane$axes[axis])[at] < 0, -1, 1)
    )
  }, panels$axis, panels$set))
  bars$panel <- factor(bars$panel, unique(bars$panel))
  averages <- unique(bars[c("panel", "average")])
  averages <- rbind(averages, data.frame(panel = averages$panel, average = -averages$average))
  # Rows and columns may differ in number, and so in contribution, a thousandfold.
  scales <- if (length(blocks) > 1) "free" else "free_y"
  plot <- signed_bars(bars, style, min(3, length(plane$axes)), scales, labels = abs) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$average), averages,
      colour = "grey25", linetype = "22", linewidth = 0.3
    )
  cut <- any(vapply(blocks, function(block) nrow(block$coord), 1) > most)
  caption <- c(if (cut) sprintf("The %d largest on each axis.", most), "Dashes mark the average.")
  finish_plot(
    plot, style, "Contributions to the axes", "Contribution (%), on the point's side", NULL,
    paste(caption, collapse = " "), bars_look()
  )
}
