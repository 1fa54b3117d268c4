#' Plot an imputation
#'
#' Compares each category's share of the imputed answers with its share of the answers given, or
#' draws the error of cross-validation. A category far from the diagonal is one that the people who
#' skipped the question, judged by their other answers, would have chosen more or less often.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [impute_mca()].
#' @param choix String. `"shares"`, or `"cv"` after `ncp = "cv"`.
#' @inherit correspond-plots return
#' @examples
#' answers <- expenditure
#' answers$food[c(2, 9)] <- NA
#' plot(impute_mca(answers))
#' @export
plot.correspond_imputation <- function(x, choix = c("shares", "cv"), xlim = NULL, ylim = NULL,
                                       title = NULL, palette = NULL, legend = NULL, theme = NULL,
                                       max.labels = NULL, ...) {
  x <- check_fit(x)
  style <- new_style(
    title = title, xlim = xlim, ylim = ylim, palette = palette, legend = legend, theme = theme,
    max.labels = max.labels, ...
  )
  if (check_choice(choix, c("shares", "cv")) == "cv") {
    return(draw_criterion(x, style))
  }
  shares <- imputed_shares(x)
  if (nrow(shares) == 0) fail("nothing_to_plot", "No answer of an active row was imputed.")
  plane <- list(
    axes = 1:2, eigenvalues = c(1, 1),
    titles = c("Share of the answers given", "Share of the imputed answers")
  )
  # Labels go first to the categories whose shares differ most.
  block <- list(coord = shares, cos2 = abs(shares - shares[, 2:1, drop = FALSE]))
  draw_map(
    list(map_layer(block, plane, "Categories")), plane, style, "Imputed and given answers",
    beneath = ggplot2::geom_abline(colour = "grey55", linewidth = 0.3),
    caption = "On the line, a category is as common in imputed as in given answers."
  )
}

#' @rdname plot.correspond_imputation
#' @exportS3Method ggplot2::autoplot correspond_imputation
autoplot.correspond_imputation <- function(object, ...) plot(object, ...)

draw_criterion <- function(fit, style) {
  errors <- imputation_errors(fit) %||%
    fail("nothing_to_plot", "This imputation was not cross-validated: use {.code ncp = \"cv\"}.")
  best <- glance(fit)$axes
  colours <- map_palette(2, style$palette)[1 + (errors$ncp == best)]
  dots <- ggplot2::geom_point(colour = colours, size = 2.2 * style$scale)
  plot <- curve_chart(errors, "ncp", "error", style, dots, errors$ncp, guide = sparing_axis())
  finish_plot(
    plot, style, "Cross-validation of the imputation", "Number of axes",
    "Mean squared error of a hidden answer",
    paste0("The error is least with ", counted(best, "axis", "axes"), ".")
  )
}
