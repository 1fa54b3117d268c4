# What report() and knitr show of joint and class-specific analyses, imputations and bootstraps.

#' @export
report_blocks.correspond_csa <- function(fit, options) {
  c(NextMethod(), doc_section("The class and the whole cloud", doc_table(
    fit$cosines, "Cosines of the class's axes (rows) with those of the whole cloud", options$most, 2
  )))
}

#' @export
knit_blocks.correspond_imputation <- function(fit, options) {
  c(heading_text(fit), doc_table(imputed_by_variable(fit), "By variable", options$most))
}

#' @export
report_blocks.correspond_imputation <- function(fit, options) {
  c(
    knit_blocks(fit, options),
    if (nrow(imputed_shares(fit)) > 0) doc_figure(plot(fit), "Shares of the categories."),
    if (!is.null(imputation_errors(fit))) {
      doc_figure(plot(fit, "cv"), "The choice of the number of axes.", height = 3.5)
    }
  )
}

#' @export
knit_blocks.correspond_bootstrap_axes <- function(fit, options) {
  tables <- bootstrap_tables(fit, Inf, options$ncp %||% 2)
  c(heading_text(fit), doc_tables(tables, most = options$most, decimals = 3))
}

#' @export
report_blocks.correspond_bootstrap_axes <- function(fit, options) {
  planes <- axis_pairs(chosen_axes(options$axes, axis_count(fit)))
  c(
    knit_blocks(fit, options),
    doc_figure(plot(fit, choix = "scree"), paste0(interval_title(fit), "."), height = 3.5),
    join_blocks(lapply(planes, map_figure, fit = fit, subject = "Confidence ellipses"))
  )
}

#' @export
knit_blocks.correspond_choose_axes <- function(fit, options) {
  c(heading_text(fit), doc_table(choice_table(fit), "The axes against chance", options$most))
}

#' @export
report_blocks.correspond_choose_axes <- function(fit, options) {
  c(knit_blocks(fit, options), doc_figure(plot(fit), "The axes against chance.", height = 3.5))
}
