# What report() and knitr show of PRINCALS() and MORALS().

#' @export
report_blocks.correspond_princals <- function(fit, options) {
  c(NextMethod(), quantification_section(fit, options))
}

#' @export
knit_blocks.correspond_morals <- function(fit, options) {
  c(heading_text(fit), doc_table(predictor_table(fit), "Predictors", options$most))
}

#' @export
report_blocks.correspond_morals <- function(fit, options) {
  c(
    doc_section("The model", knit_blocks(fit, options), call_block(fit)),
    quantification_section(fit, options),
    doc_section(
      "Effects and fit",
      doc_figure(plot(fit, "effects"), "What each category or value adds to the mean response."),
      if (!is.null(fit[["residuals"]])) {
        doc_figure(plot(fit, "fit"), "The response against the fitted values.")
      }
    )
  )
}

quantification_section <- function(fit, options) {
  # The figure says all there is to say about a long run of numbers.
  is_short <- function(rule) !is.null(rule[["labels"]]) || length(rule$scores) <= most_codes
  short <- Filter(is_short, scaling_rules(fit))
  scores <- quantification_frame(fit)
  doc_section(
    "Quantifications",
    doc_text("Each variable's scores have mean 0 and variance 1."),
    doc_figure(plot(fit, "quantifications"), "The score of each category or value.", height = 7.5),
    doc_table(scores[scores$variable %in% names(short), ], "Scores", max(options$most, 200))
  )
}
