# The report on a qualitative harmonic analysis.

#' @export
report_blocks.correspond_qha <- function(fit, options) {
  axes <- chosen_axes(options$axes, axis_count(fit))
  shares <- function(x, title) {
    doc_table(with_names(x[, axes, drop = FALSE], rownames(x), paste("Axis", axes)), title, 60, 1)
  }
  c(axes_report(fit, options), doc_section(
    "States and time",
    doc_figure(plot(fit, choix = "distribution"), "The share of individuals in each state."),
    shares(fit$var$contrib.state, "Contributions of the states, %"),
    shares(fit$var$contrib.interval, "Contributions of the intervals, %")
  ))
}
