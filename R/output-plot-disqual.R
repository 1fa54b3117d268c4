#' Plot a DISQUAL fit
#'
#' Draws the scorecard, the ROC curves, the distribution of the scores in each group, the power of
#' the axes, the cross-validated error, or the calibration of its probabilities.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [DISQUAL()] or [scorecard()].
#' @param choix String. `"scorecard"` for the points of each category; `"roc"` for the ROC curve of
#'   each sample that [summary.correspond_disqual()] judges, with a dot at the threshold; `"scores"`
#'   for each group's scores; `"power"` for the axes by rank; `"cv"` for the held-out error by
#'   number of axes; `"map"`, with more than two groups, for the rows on two discriminant functions;
#'   `"calibration"` for how often rows given a probability are in the group, on `newdata` or else
#'   on the held-out or the fitted rows.
#' @param axes Whole numbers. With more than two groups, the discriminant functions to show.
#' @inheritParams summary.correspond_disqual
#' @param max.labels A whole number, or `Inf`: the most categories in the scorecard, by default 72,
#'   or 28 with several panels. The variables whose points vary most are shown.
#' @inherit correspond-plots return
#' @examples
#' fit <- DISQUAL(Survived ~ Class * Sex + Age, Titanic, folds = 5)
#' plot(fit)
#' plot(fit, "roc")
#' plot(DISQUAL(Species ~ ., iris), "scores")
#' @export
plot.correspond_disqual <- function(x,
                                    choix = c(
                                      "scorecard", "roc", "scores", "power", "cv", "map",
                                      "calibration"
                                    ),
                                    newdata = NULL, row.w = NULL, unseen = c("error", "missing"),
                                    axes = c(1, 2), title = NULL, xlim = NULL, ylim = NULL,
                                    palette = NULL, legend = NULL, theme = NULL, max.labels = NULL,
                                    ..., weight.type = c("auto", "frequency", "sampling")) {
  x <- check_fit(x, "DISQUAL")
  if (identical(choix, "c")) choix <- "cv"
  choix <- check_choice(choix, eval(formals()$choix))
  style <- new_style(
    title = title, xlim = xlim, ylim = ylim, palette = palette, legend = legend, theme = theme,
    max.labels = max.labels, ...
  )
  rule <- disqual_rule(x)
  count <- ncol(rule$centres)
  if (missing(axes)) axes <- seq_len(min(2, count))
  if (!is.numeric(axes) || length(axes) == 0 || !all(axes %in% seq_len(count))) {
    fail_argument("axes", paste("numbers from 1 to", count), axes)
  }
  axes <- unique(axes)
  if (choix %in% c("roc", "scores", "map", "calibration")) {
    if (is.null(newdata)) own_scores(x)
    samples <- judged_samples(x, newdata, row.w, unseen, parent.frame(), weight.type)
    scored <- samples[if (is.null(newdata)) 1 else length(samples)]
  }
  switch(choix,
    scorecard = draw_fit_points(x, axes, style),
    roc = draw_roc(rule, samples, style),
    scores = draw_score_distributions(rule, scored, axes, style),
    power = draw_axis_power(tidy(x, "axes"), style),
    cv = draw_validation(rule, style),
    map = draw_discriminant_map(rule, scored, axes, style),
    calibration = draw_calibration(x, samples, style)
  )
}

#' @rdname plot.correspond_disqual
#' @exportS3Method ggplot2::autoplot correspond_disqual
autoplot.correspond_disqual <- function(object, ...) plot(object, ...)

#' @rdname plot.correspond_disqual
#' @export
plot.correspond_scorecard <- function(x, title = NULL, xlim = NULL, palette = NULL, legend = NULL,
                                      theme = NULL, max.labels = NULL, ...) {
  card <- scorecard_points(x)
  style <- new_style(
    title = title, xlim = xlim, palette = palette, legend = legend, theme = theme,
    max.labels = max.labels, ...
  )
  caption <- card_rule(card$threshold, style_label(card$groups, 40, style, 1))
  draw_points(x, card$categories, card$points, style, caption)
}

#' @rdname plot.correspond_disqual
#' @exportS3Method ggplot2::autoplot correspond_scorecard
autoplot.correspond_scorecard <- function(object, ...) plot(object, ...)

draw_roc <- function(rule, samples, style) {
  two <- rule$two
  lines <- do.call(rbind, lapply(names(samples), function(name) {
    curves <- roc_curves(samples[[name]])
    do.call(rbind, unname(Map(function(curve, group) {
      # Steps below a thousandth of the side cannot be seen.
      step <- floor(1000 * (curve$alarms + curve$hits))
      at <- !duplicated(step) | !duplicated(step, fromLast = TRUE)
      data.frame(
        sample = name, group = group, auc = area_under(curve), x = curve$alarms[at],
        y = curve$hits[at]
      )
    }, curves, names(curves))))
  }))
  key <- if (two) paste0(lines$sample, ", AUC ", fixed_decimals(lines$auc, 3)) else lines$group
  keys <- if (two) unique(key) else rule$groups
  lines$key <- factor(key, keys)
  lines$sample <- factor(lines$sample, names(samples))
  groups <- style_label(rule$groups, 24, style, 1)
  plot <- ggplot2::ggplot(lines, ggplot2::aes(.data$x, .data$y, colour = .data$key)) +
    ggplot2::geom_abline(colour = "grey70", linetype = "22", linewidth = 0.3) +
    ggplot2::geom_path(linewidth = 0.6) +
    (if (two) threshold_dots(rule, samples, keys) else ggplot2::facet_wrap("sample")) +
    response_scale("colour", if (!two) rule$response, keys, style) +
    x_scale(style, breaks = 0:5 / 5, guide = sparing_axis()) +
    y_scale(style, breaks = 0:5 / 5) +
    ggplot2::coord_fixed(xlim = style$xlim, ylim = style$ylim)
  look <- ggplot2::theme(legend.position = "bottom")
  if (!two) {
    caption <- "Each group against all the others, by its posterior probability."
    titles <- c("Share of the others", "Share of the group")
  } else {
    caption <- "Dots mark the threshold."
    titles <- paste("Share of", groups, "above the cut")
    look <- look + ggplot2::theme(legend.direction = "vertical")
  }
  finish_plot(plot, style, "ROC curves", titles[1], titles[2], caption, look)
}

threshold_dots <- function(rule, samples, keys) {
  rates <- vapply(samples, function(sample) {
    table <- confusion_table(sample, rule$cost)
    table[, 2] / rowSums(table)
  }, numeric(2))
  dots <- data.frame(x = rates[1, ], y = rates[2, ], key = factor(keys, keys))
  ggplot2::geom_point(data = dots, size = 2.2)
}

# Histograms on common bins, which unlike smooth densities stay true when scores take few values.
draw_score_distributions <- function(rule, scored, axes, style) {
  sample <- scored[[1]]
  groups <- levels(sample$group)
  two <- length(groups) == 2
  count <- max(10, min(60, round(3 * length(sample$group)^(1 / 3))))
  bars <- do.call(rbind, lapply(axes, function(axis) {
    scores <- sample$scores[, axis]
    width <- max(diff(range(scores)), 1e-6) / count
    # No bin straddles the threshold.
    origin <- if (two) min(max(rule$threshold, min(scores) - width), max(scores)) else 0
    bin <- ceiling((scores - origin) / width)
    bins <- seq(min(bin), max(bin))
    cell <- as.integer(bin - bins[1] + 1 + length(bins) * (as.integer(sample$group) - 1))
    weights <- matrix(
      weigh_codes(cell, length(bins) * length(groups), sample$weights), length(bins)
    )
    data.frame(
      panel = colnames(rule$centres)[axis], group = factor(groups, groups)[col(weights)],
      from = origin + (bins - 1) * width, to = origin + bins * width,
      percent = 100 * as.vector(scale_columns(weights, reciprocal(colSums(weights))))
    )
  }))
  outline <- bars[rep(seq_len(nrow(bars)), each = 2), ]
  outline$score <- as.vector(rbind(bars$from, bars$to))
  panels <- ggplot2::facet_wrap("panel", ncol = 1, scales = "free")
  plot <- ggplot2::ggplot(bars) +
    ggplot2::geom_rect(
      ggplot2::aes(
        xmin = .data$from, xmax = .data$to, ymin = 0, ymax = .data$percent, fill = .data$group
      ),
      alpha = 0.35
    ) +
    ggplot2::geom_path(
      ggplot2::aes(.data$score, .data$percent, colour = .data$group), outline,
      linewidth = 0.4
    ) +
    (if (two) dashes(rule$threshold) else panels) +
    response_scale(c("colour", "fill"), rule$response, groups, style) +
    standing_scale(0.05) +
    chart_window(style$xlim, style$ylim)
  caption <- paste0(names(scored), ".", if (two) " Dashes mark the threshold.")
  finish_plot(plot, style, "Scores by group", "Score", "Percentage of the group", caption)
}

draw_axis_power <- function(axes, style) {
  axes$status <- factor(axes$status, c("kept", "dropped", "set aside"))
  colours <- c(map_palette(2, style$palette), "grey60")
  entries <- new_entries(levels(droplevels(axes$status)), title = NULL)
  plot <- new_chart(axes, "axis", "eta2", style) +
    ggplot2::geom_col(ggplot2::aes(fill = .data$status), width = 0.8) +
    open_scale("fill", levels(axes$status), colours, entries) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    standing_scale(0.05)
  finish_plot(
    plot, style, "Discriminant power of the axes", "MCA axis, by falling inertia",
    "Between-group share of variance"
  )
}

dashes <- function(x) ggplot2::geom_vline(xintercept = x, linetype = "22", colour = "grey20")

draw_validation <- function(rule, style) {
  errors <- rule$cv$error %||% fail("nothing_to_plot", c(
    "This fit was not cross-validated.",
    i = "Give {.fn DISQUAL} {.code ncp = \"cv\"} or some {.arg folds}."
  ))
  dots <- ggplot2::geom_point(colour = map_palette(1, style$palette), size = 1.2)
  kept <- counted(rule$ncp, "axis", "axes")
  finish_plot(
    curve_chart(errors, "ncp", "error", style, dots) + dashes(rule$ncp), style,
    "Cross-validated error", "Axes kept", "Held-out error, relative to no axis",
    sprintf("%d folds. Dashes mark the fit's %s.", rule$cv$folds, kept)
  )
}

draw_discriminant_map <- function(rule, scored, axes, style) {
  sample <- scored[[1]]
  strength <- rule$correlations^2 / pmax(1 - rule$correlations^2, 1e-10)
  plane <- map_plane(NULL, axes, length(strength), eigenvalue_table(strength, sum(strength)))
  plane$titles <- sub("^Dim ", "LD", plane$titles)
  layers <- list(
    map_layer(sample$scores, plane, "Rows", "rows",
      by = sample$group, by_title = rule$response, labelled = FALSE, weights = sample$weights
    ),
    centre_layer(rule$centres, plane, "Group means")
  )
  caption <- paste0(names(scored), ". Stars mark the groups' mean scores in the fit.")
  draw_map(layers, plane, style, "Discriminant map", caption = caption)
}
