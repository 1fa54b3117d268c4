# What report() and knitr show of joint and class-specific analyses, imputations and bootstraps.

#' @export
knit_blocks.correspond_csa <- function(fit, options) knit_blocks.default(unadjusted(fit), options)

#' @export
report_blocks.correspond_csa <- function(fit, options) {
  c(axes_report(unadjusted(fit), options), doc_section("The class and the whole cloud", doc_table(
    fit$cosines, "Cosines of the class's axes (rows) with those of the whole cloud", options$most, 2
  )))
}

#' @export
knit_blocks.correspond_imputation <- function(fit, options) {
  c(
    doc_text(fit_heading(fit)[-1]), doc_table(imputed_by_variable(fit), "By variable", options$most)
  )
}

#' @export
report_blocks.correspond_imputation <- function(fit, options) {
  c(
    knit_blocks(fit, options),
    if (!all(is.na(fit$model$shares[, "imputed"]))) {
      doc_figure(plot(fit), "Shares of the categories.")
    },
    if (!is.null(fit[["criterion"]])) {
      doc_figure(plot(fit, "cv"), "The choice of the number of axes.", height = 3.5)
    }
  )
}

#' @export
knit_blocks.correspond_bootstrap_axes <- function(fit, options) {
  tables <- bootstrap_tables(fit, Inf, options$ncp %||% 2)
  c(doc_text(fit_heading(fit)[-1]), doc_tables(tables, most = options$most, decimals = 3))
}

#' @export
report_blocks.correspond_bootstrap_axes <- function(fit, options) {
  maps <- lapply(axis_pairs(chosen_axes(options$axes, fit$call$ncp)), function(axes) {
    map_figure(fit, axes, "Confidence ellipses")
  })
  c(
    knit_blocks(fit, options),
    doc_figure(plot(fit, choix = "scree"), paste0(interval_title(fit), "."), height = 3.5),
    join_blocks(maps)
  )
}
