# Horizontal bars with their names beside them, and answers under their question.

# `bars` has `panel`, `question` (NA for none), `answer` and `value`, and may have `alpha`. They are
# drawn in their order, except that those of a question stay together. With `aligned`, every panel
# is as tall as the tallest.
bar_chart <- function(bars, style, columns, free = FALSE, labels = ggplot2::waiver(),
                      sides = NULL, aligned = FALSE) {
  bars$panel <- factor(bars$panel, unique(bars$panel))
  bars$alpha <- 0.62 * (bars[["alpha"]] %||% 1)
  bars$side <- factor(bars$value >= 0, c(FALSE, TRUE), c("negative", "positive"))
  bars <- do.call(rbind, lapply(split(bars, bars$panel), in_lines))
  heads <- bars[bars$heads, ]
  text <- rbind(
    data.frame(bars[c("panel", "y")], label = bars$answer, side = 1 - 2 * (bars$value >= 0)),
    data.frame(panel = heads$panel, y = heads$y + 1, label = heads$question, side = 0 * heads$y)
  )
  if (is_reversed(style$xlim)) text$side <- -text$side
  text$label <- one_line(text$label)
  frame <- do.call(rbind, lapply(split(bars, bars$panel), function(own) {
    data.frame(
      panel = own$panel[1], x = bar_limits(if (free) own else bars),
      y = c(-0.4, min(if (aligned) bars$y else own$y, -5) - 0.6)
    )
  }))
  entries <- new_entries(
    if (!is.null(sides)) levels(bars$side), sides,
    ggplot2::guide_legend(override.aes = list(alpha = 0.62)), title = NULL
  )
  ggplot2::ggplot(bars, ggplot2::aes(.data$value, .data$y)) +
    ggplot2::geom_blank(ggplot2::aes(.data$x), frame) +
    ggplot2::geom_tile(
      ggplot2::aes(
        .data$value / 2, width = abs(.data$value), fill = .data$side, alpha = .data$alpha
      ),
      height = 0.78
    ) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey55", linewidth = 0.3) +
    row_text_layer(text, style) +
    ggplot2::facet_wrap(
      "panel", scales = if (free) "free" else "free_y", ncol = columns,
      labeller = ggplot2::as_labeller(function(x) style_label(x, 50 %/% columns, style))
    ) +
    ggplot2::scale_alpha_identity() +
    open_scale("fill", levels(bars$side), map_palette(2, style$palette), entries) +
    ggplot2::scale_x_continuous(
      labels = labels, guide = sparing_axis(), expand = ggplot2::expansion(0.02),
      breaks = function(limits) Filter(function(x) x >= 0 || any(bars$value < 0), pretty(limits, 4))
    ) +
    ggplot2::scale_y_continuous(breaks = NULL, expand = c(0, 0)) +
    chart_window(style$xlim)
}

# One panel's bars with their `y`, and whether each `heads` a question. Bars without one come first.
in_lines <- function(bars) {
  bars <- bars[order(!is.na(bars$question), match(bars$question, bars$question)), ]
  bars$heads <- !is.na(bars$question) & !duplicated(bars$question)
  bars$y <- -(seq_len(nrow(bars)) + cumsum(bars$heads))
  bars
}

# Names stand on the side where their bar is not, which therefore needs some room.
bar_limits <- function(bars) {
  ends <- range(bars$value, 0)
  longest <- max(abs(ends), 1e-12)
  room <- function(names) longest * min(1, 0.06 * max(0, nchar(names, "width")))
  rising <- bars$value >= 0
  c(min(ends[1], -room(bars$answer[rising])), max(ends[2], room(bars$answer[!rising])))
}

# The `bars` of one panel that come first by size: `most` of them, or by default as many as fit in
# so many `lines` with their questions. Questions go by their longest bar, and answers by value.
longest_bars <- function(bars, style, lines) {
  bars <- bars[order(-abs(bars$value)), ]
  used <- seq_len(nrow(bars)) + cumsum(!is.na(bars$question) & !duplicated(bars$question))
  bars <- utils::head(bars, most_shown(style, sum(used <= lines)))
  bars[order(match(bars$question, bars$question), -bars$value), ]
}

bars_look <- function() ggplot2::theme(panel.spacing.x = ggplot2::unit(14, "pt"))
