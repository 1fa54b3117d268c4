# The section of a report on the variables that explain a fit's axes.

explanatory_blocks <- function(fit, plan, most) {
  if (!inherits(fit, "constrain")) {
    return(NULL)
  }
  tests <- reported_anova(fit, plan$choice, "margin")
  if (!is.null(tests)) {
    tests <- with_names(as.matrix(tests), rownames(tests), c("df", "Inertia", "F", "p-value"))
  }
  on_plane <- function(set) {
    if (has_block(fit, set)) on_axes(fit[[set]]$coord, plan$axes, point_labels(fit, set))
  }
  c(
    doc_table(inertia_parts(fit), "Parts of the inertia"),
    doc_table(tests, "What each term adds to all the others", max(most, 30)),
    doc_table(on_plane("quanti.expl"), "Correlations with the fitted scores", most, decimals = 3),
    doc_table(on_plane("quali.expl"), "Mean fitted scores of the categories", most, decimals = 3)
  )
}
