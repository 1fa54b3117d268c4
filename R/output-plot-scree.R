# The scree plot, with the band of chance.

scree_view <- function() plot_view(function(fit, settings) draw_scree(fit, settings$style))

draw_scree <- function(fit, style = new_style(), choice = axis_choice(fit)) {
  eig <- fit_eigenvalues(fit)
  count <- scree_length(nrow(eig), style)
  series <- c(list("Eigenvalues" = eig[, 2]), scree_adjustments(adjusted_rates(fit)))
  # The chance level of other axes than the fit's own would be on another scale.
  band <- if (identical(choice_settings(choice)$tested, "fit")) {
    tidy(choice)$chance * eig[1, 2] / eig[1, 1]
  }
  held <- eig[count, 3]
  scree_chart(
    series, count, choice, band, style, "Inertia of the axes", "Percentage of inertia",
    if (held < 99.95) paste("The first", count, "axes hold", percent_text(held), "of the inertia.")
  )
}

#' @rdname choose_axes
#' @param ... For `plot()`, arguments of [plot.correspond_ca()] such as `title`, `palette`, `theme`
#'   and `max.labels`, the number of axes shown. Otherwise not used.
#' @export
plot.correspond_choose_axes <- function(x, ...) {
  choice <- check_fit(x)
  style <- new_style(...)
  axes <- tidy(choice)
  scree_chart(
    list(Eigenvalues = axes$eigenvalue), scree_length(nrow(axes), style), choice,
    if (!is.na(choice$ncp)) axes$chance, style, "The axes against chance", "Eigenvalue",
    label = nonzero_label
  )
}

#' @rdname choose_axes
#' @exportS3Method ggplot2::autoplot correspond_choose_axes
autoplot.correspond_choose_axes <- function(object, ...) plot(object, ...)

significant_label <- function(x) formatC(x, digits = 3, format = "fg", width = 1)

nonzero_label <- function(x) ifelse(x != 0, significant_label(x), "")

percent_label <- function(x) ifelse(x >= 0.05, formatC(x, format = "f", digits = 1), "")

scree_length <- function(axes, style) min(axes, max(1, style$max_labels %||% 12))

scree_adjustments <- function(rates) {
  series <- list(rates$benzecri, rates$greenacre)
  names(series) <- paste(c("Benz\u00e9cri's", "Greenacre's"), "adjusted rates")
  Filter(function(rates) length(rates) > 0 && !anyNA(rates), series)
}

# A panel of `count` bars for each of the `series`. The `band` of chance, if any, goes in the first.
scree_chart <- function(series, count, choice, band, style, title, measure, caption = NULL,
                        label = percent_label) {
  axes <- seq_len(count)
  bars <- data.frame(
    axis = axes, series = factor(rep(names(series), each = count), names(series)),
    percent = unlist(lapply(series, function(x) c(x, numeric(count))[axes]), FALSE, FALSE)
  )
  bars$label <- label(bars$percent)
  is_chance <- tidy(choice)$verdict[bars$axis] %in% "chance"
  several <- length(series) > 1
  plot <- new_chart(bars, "axis", "percent", style) +
    chance_band(band[axes], bars$series[1]) +
    ggplot2::geom_col(
      ggplot2::aes(fill = .data$series),
      width = 0.7, alpha = ifelse(is_chance, 0.4, 1), show.legend = FALSE
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label),
      vjust = ifelse(bars$percent < 0, 1.5, -0.5), size = 2.8 * style$scale, colour = "grey20",
      check_overlap = TRUE
    ) +
    (if (several) ggplot2::facet_wrap("series", ncol = 1, scales = "free_y")) +
    open_scale("fill", names(series), map_palette(length(series), style$palette)) +
    ggplot2::scale_x_continuous(breaks = axes, guide = sparing_axis()) +
    standing_scale(if (several) 0.3 else 0.1)
  caption <- c(scree_verdict(choice, !is.null(band)), caption)
  finish_plot(plot, style, title, "Axis", measure, paste(caption, collapse = " "), upright_look())
}

chance_band <- function(heights, series) {
  if (length(heights) > 0) {
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$axis - 0.5, xmax = .data$axis + 0.5, ymin = 0, ymax = .data$chance),
      data.frame(axis = seq_along(heights), chance = heights, series = series),
      fill = "grey50", alpha = 0.25, inherit.aes = FALSE
    )
  }
}

scree_verdict <- function(choice, has_band) {
  run <- choice_settings(choice)
  if (is.na(run$ncp)) {
    return("These axes were not tested against chance.")
  }
  verdict <- sentence_case(count_clause(run$ncp, run$is_least))
  if (length(unique(run$by_unit)) > 1) {
    reading <- if (choice$unit == "row") "come in clumps" else "are independent"
    verdict <- paste0(verdict, " if counts ", reading, " (", max(run$by_unit), " otherwise)")
  }
  c(paste0(verdict, "."), if (has_band) "The grey band is what chance reaches.")
}
