# The points of the categories as bars, for a DISQUAL fit or its scorecard.

draw_fit_points <- function(fit, axes, style) {
  points <- coef.correspond_disqual(fit)[, axes, drop = FALSE]
  rule <- disqual_rule(fit)
  groups <- short_label(rule$groups, 24)
  sides <- if (rule$two) paste("Towards", groups)
  draw_points(tidy(fit), points, style, threshold_line(rule$threshold, groups, 3), sides)
}

# `categories` has `variable`, `category` and `n`; `points` has one column per panel. `sides` says
# what negative and positive points mean.
draw_points <- function(categories, points, style, caption, sides = NULL) {
  variable <- match(categories$variable, unique(categories$variable))
  most <- style$max_labels %||% if (ncol(points) == 1) 72 else 28
  shown <- weightiest_categories(variable, categories$n, points, max(2, most))

  # Each variable takes a line for its name, and long cards run on in further columns.
  first <- !duplicated(variable[shown])
  line <- seq_along(shown) + cumsum(first)
  columns <- if (ncol(points) == 1) min(3, ceiling(max(line) / 30)) else 1
  middle <- stats::ave(line, variable[shown], FUN = function(x) mean(range(x)) - 0.5)
  bars <- data.frame(
    variable = categories$variable[shown], category = categories$category[shown], line = line,
    panel = if (ncol(points) == 1) {
      ceiling(middle / max(line) * columns)
    } else {
      factor(rep(seq_len(ncol(points)), each = length(shown)))
    },
    points = as.vector(points[shown, ]), alpha = ifelse(categories$n[shown] < 10, 0.35, 1)
  )
  bars$side <- factor(bars$points >= 0, c(FALSE, TRUE), c("negative", "positive"))
  headings <- bars[rep(first, ncol(points)), ]
  labels <- character(max(line))
  labels[line] <- short_label(bars$category[seq_along(line)], c(32, 20, 14)[columns])
  # A factor, so that each column of the card shows its own lines only.
  place <- function(line) factor(line, rev(seq_along(labels)))
  bars$place <- place(bars$line)
  headings$place <- place(headings$line - 1)
  headings$label <- short_label(
    headings$variable, c(40, 26, 16)[max(columns, min(3, ncol(points)))]
  )
  if (ncol(points) > 1) headings$label[headings$panel != "1"] <- ""
  titles <- stats::setNames(short_label(colnames(points), 20), seq_len(ncol(points)))

  plot <- ggplot2::ggplot(bars, ggplot2::aes(.data$points, .data$place)) +
    ggplot2::geom_col(
      ggplot2::aes(fill = .data$side, alpha = .data$alpha),
      width = 0.75, orientation = "y"
    ) +
    ggplot2::scale_alpha_identity() +
    ggplot2::geom_vline(xintercept = 0, colour = "grey55", linewidth = 0.3) +
    ggplot2::geom_tile(ggplot2::aes(x = 0), headings, width = Inf, height = 0.9, fill = "grey92") +
    ggplot2::geom_text(
      ggplot2::aes(x = -Inf, label = paste0(" ", .data$label)), headings,
      hjust = 0, fontface = "bold", size = 2.8 * style$scale, colour = "grey15"
    ) +
    ggplot2::facet_wrap(
      "panel",
      nrow = 1, scales = if (ncol(points) == 1) "free_y" else "fixed",
      labeller = ggplot2::as_labeller(if (ncol(points) > 1) titles else identity)
    ) +
    ggplot2::scale_fill_manual(
      name = NULL, values = map_palette(2, style$palette)[if (any(points < 0)) 1:2 else c(1, 1)],
      labels = sides %||% levels(bars$side), drop = FALSE,
      guide = if (is.null(sides)) "none" else "legend"
    ) +
    ggplot2::scale_x_continuous(guide = sparing_axis()) +
    ggplot2::scale_y_discrete(
      limits = function(x) x[order(-as.integer(x))], labels = function(x) labels[as.integer(x)]
    ) +
    ggplot2::coord_cartesian(xlim = style$xlim)
  cut <- if (length(shown) < length(variable)) {
    sprintf(
      "The %d of %s categories that matter most.", length(shown), big_number(length(variable))
    )
  }
  if (any(bars$alpha < 1)) cut <- paste(c(cut, "Pale bars rest on under 10 rows."), collapse = " ")
  look <- bars_look() + ggplot2::theme(legend.position = "bottom")
  if (ncol(points) == 1) look <- look + ggplot2::theme(strip.text = ggplot2::element_blank())
  finish_plot(plot, style, "Scorecard", "Points", NULL, c(caption, cut), look)
}

# At most `most` categories: whole variables, by falling variance of their points.
weightiest_categories <- function(variable, weights, points, most) {
  shares <- weights / sum(weights[variable == 1])
  centred <- points - sum_by_variable(points * shares, variable)[variable, , drop = FALSE]
  spread <- rowSums(centred^2) * shares
  rank <- rank(-sum_by_variable(spread, variable), ties.method = "first")[variable]
  fitting <- max(1, sum(cumsum(tabulate(rank)) <= most))
  shown <- which(rank <= fitting)
  shown <- sort(shown[largest(spread[shown], most)])
  shown[order(rank[shown])]
}
