#' Plot a regression with optimal scaling
#'
#' Draws the transformations, the effects or the fit of a [MORALS()].
#'
#' @inheritParams correspond-plots
#' @inheritParams plot.correspond_princals
#' @param x,object A result of [MORALS()].
#' @param choix String. `"quantifications"` for each variable's scores against its categories or
#'   values; `"effects"` for what these add to the mean response, on one scale for all predictors;
#'   `"fit"` for the transformed response, and `"residuals"` for the residuals, against the fitted
#'   values; `"loss"` for the loss by iteration. Over 5,000 rows are counted in cells.
#' @inherit correspond-plots return
#' @examples
#' fit <- MORALS(breaks ~ wool + tension, warpbreaks, level = c(breaks = "monotone"))
#' plot(fit)
#' plot(fit, choix = "effects")
#' @export
plot.correspond_morals <- function(x, choix = c(
                                     "quantifications", "effects", "fit", "residuals", "loss"
                                   ), variables = NULL, xlim = NULL, ylim = NULL, title = NULL,
                                   palette = NULL, theme = NULL, ...) {
  x <- check_fit(x)
  choix <- check_choice(choix, eval(formals(plot.correspond_morals)$choix))
  style <- new_style(title = title, xlim = xlim, ylim = ylim, palette = palette, theme = theme, ...)
  rules <- scaling_rules(x)
  response <- style_label(names(rules)[1], 40, style, 1)
  if (is.null(rules[[1]]$coefficients) || rules[[1]]$level != "numeric") {
    response <- paste("transformed", response)
  }
  variables <- check_selection(
    variables, names(if (choix == "effects") rules[-1] else rules), "variable"
  )
  switch(choix,
    quantifications = draw_quantifications(rules, variables, style),
    effects = draw_quantifications(
      rules[-1], variables, style, "Effects of the predictors", paste("Effect on", response),
      effect_sizes(x)
    ),
    loss = draw_loss(x, style),
    draw_regression_fit(x, choix == "residuals", response, style)
  )
}

#' @rdname plot.correspond_morals
#' @exportS3Method ggplot2::autoplot correspond_morals
autoplot.correspond_morals <- function(object, ...) plot(object, ...)

draw_regression_fit <- function(fit, residuals, response, style) {
  fitted <- unname(stats::fitted(fit))
  errors <- unname(stats::residuals(fit))
  points <- list2DF(list(x = fitted, y = if (residuals) errors else errors + fitted))
  colour <- map_palette(1, style$palette)
  cloud <- if (nrow(points) <= dense_size) {
    ggplot2::geom_point(
      colour = colour, alpha = if (nrow(points) > 200) 0.3 else 0.7, stroke = 0, size = 2
    )
  } else {
    list(
      ggplot2::geom_bin_2d(bins = 60),
      ggplot2::scale_fill_gradient("Rows", low = "grey88", high = colour)
    )
  }
  plot <- new_chart(points, "x", "y", style) +
    cloud +
    ggplot2::geom_abline(
      slope = as.numeric(!residuals), intercept = 0, colour = "grey40", linewidth = 0.3
    )
  finish_plot(
    plot, style, paste(if (residuals) "Residuals of" else "Fit of", response), "Fitted value",
    if (residuals) "Residual" else "Observed value",
    paste0("R-squared ", fixed_decimals(glance(fit)$r.squared, 3), ".")
  )
}
