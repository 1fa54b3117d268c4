# The report on a qualitative harmonic analysis.

#' @export
report_blocks.correspond_qha <- function(fit, options) {
  axes <- chosen_axes(options$axes, axis_count(fit))
  states <- fit_block(fit, "var")
  shares <- function(x, title) doc_table(on_axes(x, axes), title, 60, 1)
  c(NextMethod(), doc_section(
    "States and time",
    if (has_block(fit, "ind")) {
      doc_figure(plot(fit, choix = "distribution"), "The share of individuals in each state.")
    },
    shares(states$contrib.state, "Contributions of the states, %"),
    shares(states$contrib.interval, "Contributions of the intervals, %")
  ))
}
