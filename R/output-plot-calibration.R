# How often rows given a probability are really in the group.

# For rows in bins of similar probability: its mean, and the share `observed` in the group.
calibration_bins <- function(probability, is_member, weights, count = 20) {
  # Deciles would put all the high probabilities of a rare group in one bin.
  steps <- c(1e-3, 0.01, 0.02, 0.05, 1:9 / 10, 0.95, 0.98, 0.99, 0.999)
  bin <- findInterval(probability, steps) + 1L
  # A bin of fewer than `count` rows joins the one below it.
  filled <- tabulate(bin, length(steps) + 1) >= count
  bin <- pmax(cumsum(filled), 1L)[bin]
  means <- core_group_centres(cbind(probability, is_member), weights, bin, max(bin))
  data.frame(x = means$coord[, 1], y = means$coord[, 2])[means$weights > 0, ]
}

calibration_lines <- function(fit, sample) {
  groups <- levels(sample$group)
  kinds <- list(
    "Calibrated probability" = calibrated(sample$evidence, fit_calibration(fit)),
    Posterior = posteriors(sample$evidence)
  )
  weights <- population_weights(fit, sample)
  shown <- if (length(groups) == 2) 2 else seq_along(groups)
  do.call(rbind, Map(function(kind, g) {
    bins <- calibration_bins(kinds[[kind]][, g], as.integer(sample$group) == g, weights)
    cbind(bins, kind = kind, group = factor(groups[g], groups))
  }, rep(names(kinds), each = length(shown)), shown))
}

draw_calibration <- function(fit, samples, style) {
  lines <- calibration_lines(fit, samples[[length(samples)]])
  kinds <- unique(lines$kind)
  two <- nlevels(lines$group) == 2
  labeller <- ggplot2::as_labeller(function(x) style_label(x, 24, style))
  plot <- ggplot2::ggplot(lines, ggplot2::aes(.data$x, .data$y, colour = .data$kind)) +
    ggplot2::geom_abline(colour = "grey70", linetype = "22", linewidth = 0.3) +
    ggplot2::geom_path(data = function(x) x[duplicated_lines(x), ], linewidth = 0.5) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$kind), size = 1.8) +
    (if (!two) ggplot2::facet_wrap("group", labeller = labeller)) +
    response_scale("colour", NULL, kinds, style) +
    open_scale("shape", kinds, c(16, 17), new_entries(kinds, title = NULL)) +
    x_scale(style, breaks = 0:5 / 5, guide = sparing_axis()) +
    y_scale(style, breaks = 0:5 / 5) +
    ggplot2::coord_fixed(xlim = style$xlim %||% 0:1, ylim = style$ylim %||% 0:1)
  group <- if (two) style_label(levels(lines$group)[2], 30, style, 1) else "the group"
  finish_plot(
    plot, style, "Calibration", paste("Predicted probability of", group), "Observed share",
    paste0(names(samples)[length(samples)], ". Probabilities that are right lie on the dashes."),
    ggplot2::theme(legend.position = "bottom")
  )
}

# The points that have another to be joined to.
duplicated_lines <- function(lines) {
  line <- lines[c("kind", "group")]
  duplicated(line) | duplicated(line, fromLast = TRUE)
}
