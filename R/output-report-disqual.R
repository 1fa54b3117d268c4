# What report() and knitr show of DISQUAL fits and scorecards.

#' @export
knit_blocks.correspond_disqual <- function(fit, options) {
  parts <- summary(fit)
  c(
    heading_text(fit, rule_threshold(disqual_rule(fit))),
    doc_table(parts$groups, "Groups"), doc_table(parts$points, "Points", options$most),
    doc_table(parts$performance, "Performance")
  )
}

#' @export
report_blocks.correspond_disqual <- function(fit, options) {
  parts <- summary(fit)
  rule <- disqual_rule(fit)
  confusion <- lapply(parts$confusion, unclass)
  names(confusion) <- sprintf("%s: observed groups in rows, predicted in columns", names(confusion))
  decision <- rule_threshold(rule) %||%
    "It goes to the group whose mean scores are nearest, allowing for priors and costs."
  findings <- lapply(disqual_findings(fit), function(finding) doc_findings(list(finding)))
  c(
    doc_section("Findings", join_blocks(findings)),
    doc_section(
      "The data", heading_text(fit), doc_table(parts$groups, "Groups"), call_block(fit)
    ),
    doc_section(
      "The points", doc_text("A row's score is the sum of the points of its answers.", decision),
      doc_figure(plot(fit), "The points of each category.", height = if (rule$two) 6.5 else 9),
      doc_table(tidy(fit, "variables"), "Predictors, by the spread of their points", 200),
      if (!is.null(parts$points[["woe"]])) {
        doc_text("woe (weight of evidence) and iv (information value) take each variable alone.")
      },
      doc_table(parts$points, "Points", max(options$most, 200))
    ),
    doc_section("Stepwise selection", doc_table(parts$steps, "Steps", 200)),
    doc_section(
      "The axes",
      doc_text("The points come from the axes of an MCA that best separate the groups."),
      doc_figure(plot(fit, "power"), "The power of each axis.", height = 4),
      doc_table(parts$selection, "Axes by discriminant power", options$most),
      if (!is.null(rule$cv)) doc_figure(plot(fit, "cv"), "The held-out error.", height = 4)
    ),
    if (length(confusion) > 0) {
      doc_section(
        "How well it classifies",
        doc_text("Resubstitution judges the rule on the rows that made it, and so flatters it."),
        doc_table(parts$performance, "Performance"), doc_tables(confusion),
        doc_figure(plot(fit, "roc"), "Hits against false alarms, at every cut.", height = 5),
        doc_figure(plot(fit, "scores"), "The scores of each group.", height = 4.5),
        if (can_calibrate(fit)) {
          doc_figure(plot(fit, "calibration"), "Probabilities against observed shares.", height = 5)
        }
      )
    }
  )
}

#' @export
knit_blocks.correspond_scorecard <- function(fit, options) {
  table <- tidy.correspond_scorecard(fit)
  c(doc_table(table, "Points", options$most), doc_text(card_sentences(fit)))
}

#' @export
report_blocks.correspond_scorecard <- function(fit, options) {
  c(
    doc_section("Findings", doc_findings(scorecard_findings(fit)), doc_text(card_sentences(fit))),
    doc_section(
      "The points", doc_figure(plot(fit), "The points of each category."),
      doc_table(tidy.correspond_scorecard(fit), "Points", Inf)
    )
  )
}
