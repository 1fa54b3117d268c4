# The points of the categories as bars, for a DISQUAL fit or its scorecard.

draw_fit_points <- function(fit, axes, style) {
  points <- coef.correspond_disqual(fit)[, axes, drop = FALSE]
  rule <- disqual_rule(fit)
  groups <- style_label(rule$groups, 40, style, 1)
  sides <- if (rule$two) paste("Towards", groups)
  draw_points(fit, tidy(fit), points, style, threshold_line(rule$threshold, groups, 3), sides)
}

# `categories` has `variable`, `category` and `n`; `points` has one column per panel. `sides` says
# what negative and positive points mean.
draw_points <- function(fit, categories, points, style, caption, sides = NULL) {
  variable <- match(categories$variable, unique(categories$variable))
  several <- ncol(points) > 1
  most <- style$max_labels %||% if (several) 22 else 60
  shown <- weightiest_categories(variable, categories$n, points, max(2, most))

  # Each variable takes a line for its name, and long cards run on in further columns.
  line <- seq_along(shown) + cumsum(!duplicated(variable[shown]))
  columns <- if (several) ncol(points) else min(3, ceiling(max(line) / 24))
  middle <- stats::ave(line, variable[shown], FUN = function(x) mean(range(x)) - 0.5)
  # Blank titles, each of another length, tell the columns of one card apart.
  titles <- if (several) colnames(points) else strrep(" ", ceiling(middle / max(line) * columns))
  bars <- data.frame(
    panel = rep(titles, each = if (several) length(shown) else 1),
    variable = categories$variable[shown], points = as.vector(points[shown, ]),
    question = question_texts(fit, categories$variable[shown], style$var_labels),
    answer = categories$category[shown], value = as.vector(points[shown, ]),
    alpha = ifelse(categories$n[shown] < 10, 0.4, 1)
  )
  if (all(points >= 0)) style$palette <- map_palette(1, style$palette)
  plot <- bar_chart(bars, style, min(columns, 4), sides = sides, aligned = TRUE)
  cut <- if (length(shown) < length(variable)) {
    sprintf(
      "The %d of %s categories that matter most.", length(shown), big_number(length(variable))
    )
  }
  if (any(bars$alpha < 1)) cut <- paste(c(cut, "Pale bars rest on under 10 rows."), collapse = " ")
  look <- bars_look() + ggplot2::theme(legend.position = "bottom")
  if (!several) look <- look + ggplot2::theme(strip.text = ggplot2::element_blank())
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
