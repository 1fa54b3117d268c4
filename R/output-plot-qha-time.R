# The plots of a QHA against time: score functions, the distribution of states and the histories.

# The same colours as on the map.
state_scale <- function(fit, aesthetic, style) {
  states <- qha_timeline(fit)$states
  guide <- if (length(states) > 1) "legend" else "none"
  group_scale(aesthetic, "State", states, style, style_label(states, 22, style), guide)
}

# ggplot2 has no scale for durations without the hms package.
plot_times <- function(times, fit) {
  clock <- qha_timeline(fit)$clock
  if (inherits(clock, "difftime")) as.double(times) else on_clock(times, clock)
}

time_title <- function(fit) {
  clock <- qha_timeline(fit)$clock
  if (inherits(clock, "difftime")) paste0("Time (", units(clock), ")") else "Time"
}

time_frame <- function(fit, style, ylim = style$ylim, ...) {
  chart_window(if (!is.null(style$xlim)) plot_times(style$xlim, fit), ylim, ...)
}

draw_scores <- function(fit, settings) {
  style <- settings$style
  plane <- map_plane(fit, settings$axes, most_axes = 6)
  segments <- score_segments(fit, plane$axes)
  segments$rare <- segments$share < 0.01 & any(segments$share >= 0.01)
  if (qha_timeline(fit)$degree > 0 && is.null(style$ylim)) segments <- without_wild_tails(segments)
  # A line runs on while its segments touch; a change of fading restarts it at the same height.
  last <- nrow(segments)
  joined <- c(
    FALSE, segments$time[-1] == segments$end[-last] & segments$state[-1] == segments$state[-last]
  )
  segments$line <- cumsum(!joined | c(TRUE, diff(segments$rare) != 0))
  bridges <- which(joined & !duplicated(segments$line))
  corner <- function(rows, time, score, rank) {
    data.frame(
      segments[rows, c("state", "panel", "rare", "line")], time, score, place = 3 * rows + rank
    )
  }
  all <- seq_len(last)
  risers <- corner(
    bridges, segments$time[bridges], segments$next_score[bridges - 1], rep(0, length(bridges))
  )
  points <- rbind(
    risers, corner(all, segments$time, segments$score, 1),
    corner(all, segments$end, segments$next_score, 2)
  )
  points <- points[order(points$place), ]
  points$time <- plot_times(points$time, fit)
  points$panel <- factor(plane$titles[points$panel], plane$titles)
  lines <- function(data, ...) {
    if (nrow(data) > 0) {
      ggplot2::geom_path(ggplot2::aes(colour = .data$state, group = .data$line), data, ...)
    }
  }
  plot <- ggplot2::ggplot(points, ggplot2::aes(.data$time, .data$score)) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey60", linewidth = 0.3) +
    lines(points[points$rare, ], alpha = 0.35, linewidth = 0.5, show.legend = FALSE) +
    lines(points[!points$rare, ], linewidth = 0.75, show.legend = TRUE) +
    ggplot2::facet_wrap("panel", ncol = if (length(plane$axes) > 3) 2 else 1, scales = "free_y") +
    state_scale(fit, "colour", style) +
    time_frame(fit, style)
  finish_plot(
    plot, style, "Score functions of the states", time_title(fit), "Score",
    if (any(points$rare)) "Lines fade where a state holds under 1% of the individuals."
  )
}

# A spline can swing far where almost nobody holds it in place.
without_wild_tails <- function(segments) {
  size <- pmax(abs(segments$score), abs(segments$next_score))
  limit <- stats::ave(size * !segments$rare, segments$panel, FUN = max)
  segments[size <= 1.25 * limit, ]
}

# Besides what row_colouring() takes, `habillage` may be clusters of these histories.
history_colouring <- function(fit, habillage) {
  if (!inherits(habillage, "HCPC")) {
    return(row_colouring(fit, habillage))
  }
  clusters <- named_clusters(habillage)
  rows <- match(rownames(fit_block(fit, "ind")$coord), clusters$name)
  if (anyNA(rows)) {
    fail("row_mismatch", "{.arg habillage} clusters other individuals than this fit's.")
  }
  list(by = clusters$cluster[rows], title = "Cluster")
}

distribution_groups <- function(fit, colouring, style) {
  by <- colouring[["by"]]
  if (is.null(by)) {
    return(NULL)
  }
  if (is.character(by) || !(is.factor(by) || is_coded(by))) {
    fail(
      "argument",
      "{.arg habillage} must give groups to split the histories by, not a measurement."
    )
  }
  by <- addNA(factor(by), ifany = TRUE)
  if (nlevels(by) > 36) {
    fail("too_large", "{.arg habillage} has {nlevels(by)} groups; this plot can show 36.")
  }
  names <- paste0(if (colouring$title == "Cluster") "Cluster ", style_label(levels(by), 24, style))
  names <- make.unique(paste0(names, " (n = ", big_number(tabulate(by, nlevels(by))), ")"))
  new_factor(by_history(fit, as.integer(by)), names)
}

draw_distribution <- function(fit, settings) {
  style <- settings$style
  groups <- distribution_groups(fit, history_colouring(fit, settings$habillage), style)
  edges <- distribution_edges(fit)
  shares <- state_shares(fit, edges[-1] - diff(edges) / 2, groups)
  step <- rep(seq_len(nrow(shares)), each = 2)
  shares <- shares[step, , , drop = FALSE]
  # The first state is on top, as in the legend.
  upper <- shares
  for (k in rev(seq_len(ncol(shares) - 1))) upper[, k, ] <- upper[, k + 1, ] + shares[, k, ]
  bands <- expand.grid(
    time = edges[step + 0:1], state = qha_timeline(fit)$states,
    group = levels(groups) %||% "All"
  )
  bands[c("time", "share", "upper")] <- list(
    plot_times(bands$time, fit), 100 * c(shares), 100 * c(upper)
  )
  plot <- ggplot2::ggplot(bands, ggplot2::aes(.data$time)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$upper - .data$share, ymax = .data$upper, fill = .data$state)
    ) +
    (if (!is.null(groups)) ggplot2::facet_wrap("group")) +
    state_scale(fit, "fill", style) +
    ggplot2::guides(x = sparing_axis()) +
    time_frame(fit, style, style$ylim %||% c(0, 100), expand = FALSE)
  finish_plot(
    plot, style, "States over time", time_title(fit), "Individuals (%)",
    look = ggplot2::theme(panel.spacing.x = ggplot2::unit(1.8, "lines"))
  )
}

# A panel shows no more histories than it has room for.
most_drawn_histories <- 300

draw_sequences <- function(fit, settings) {
  style <- settings$style
  axis <- map_plane(fit, utils::head(settings$axes, 1))$axes
  groups <- distribution_groups(fit, history_colouring(fit, settings$habillage), style)
  panel_rows <- if (is.null(groups)) 1 else ggplot2::wrap_dims(nlevels(groups))[1]
  most <- most_drawn_histories %/% panel_rows
  bars <- history_bars(fit, axis, groups, most)
  sizes <- if (is.null(groups)) nrow(fit_block(fit, "ind")$coord) else tabulate(groups)
  # A few histories are named, and stand apart.
  named <- is.null(groups) && sizes <= 30
  lines <- unique(data.frame(at = (bars$lower + bars$upper) / 2, id = bars$id))
  gap <- if (named) 0.08 * (bars$upper - bars$lower) else 0
  window <- plot_times(style$xlim %||% range(qha_timeline(fit)$breaks), fit)
  bars <- data.frame(
    bars[c("group", "state")], start = plot_times(bars$start, fit), end = plot_times(bars$end, fit),
    lower = bars$lower + gap, upper = bars$upper - gap
  )
  # Each line reaches under the next one, or a device would leave pale seams between them.
  bars$reach <- bars$upper + if (named) 0 else 100 / most
  blank <- is.na(bars$state)
  plot <- ggplot2::ggplot(bars[!blank, ]) +
    ggplot2::aes(xmin = .data$start, xmax = .data$end, ymin = .data$lower) +
    ggplot2::geom_rect(ggplot2::aes(ymax = .data$reach, fill = .data$state, group = 1)) +
    (if (any(blank)) {
      ggplot2::geom_rect(ggplot2::aes(ymax = .data$upper), bars[blank, ], fill = "white")
    }) +
    (if (!is.null(groups)) ggplot2::facet_wrap("group")) +
    (if (named) {
      ggplot2::scale_y_continuous(breaks = lines$at, labels = style_label(lines$id, 16, style))
    }) +
    state_scale(fit, "fill", style) +
    ggplot2::guides(x = sparing_axis()) +
    chart_window(window, style$ylim %||% c(0, 100), expand = FALSE)
  caption <- c(
    if (max(sizes) > most) paste("A panel shows at most", most, "histories, at even steps."),
    if (any(blank)) "Unobserved time is white."
  )
  finish_plot(
    plot, style, paste("Histories sorted by axis", axis), time_title(fit),
    if (!named) "Individuals (%)", caption, look = ggplot2::theme(
      panel.spacing.x = ggplot2::unit(1.8, "lines"), panel.grid = ggplot2::element_blank()
    )
  )
}

#' @rdname transitions
#' @export
plot.correspond_transitions <- function(x, ...) {
  style <- new_style(...)
  moves <- tidy(x)
  states <- levels(moves$from)
  cells <- grid_cells(states, states, share = 100 * moves$share)
  cells$share[stats::ave(moves$n, moves$from) == 0] <- NA
  plot <- ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$share), colour = "white") +
    (if (length(states) <= 12) {
      shown <- cells[which(cells$share > 0), ]
      ggplot2::geom_text(
        ggplot2::aes(label = sprintf("%.0f", .data$share)), shown,
        colour = ifelse(shown$share > 55, "white", "grey10"), size = 3.1 * style$scale
      )
    }) +
    ggplot2::scale_fill_gradient(
      "% of the row", low = "white", high = "#004C78", limits = c(0, 100), na.value = "grey90"
    ) +
    grid_axes(states, states, style)
  finish_plot(plot, style, transitions_title(x), "To", "From", look = cells_look(style))
}

#' @exportS3Method ggplot2::autoplot correspond_transitions
autoplot.correspond_transitions <- function(object, ...) plot(object, ...)
