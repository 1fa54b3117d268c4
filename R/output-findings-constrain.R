# What a report says of the variables that explain a fit's axes. Any other fit gives NULL.

# The test of a report, which leaves R's seed alone. It is NULL where the axes were not tested.
reported_anova <- function(fit, choice, by = NULL) {
  run <- choice_settings(choice)
  if (!is.na(run$ncp)) with_private_seed(stats::anova(fit, run$permutations, by))
}

# The shares of the inertia that the given terms and the others explain.
explained_finding <- function(fit, choice) {
  if (!inherits(fit, "constrain")) {
    return(NULL)
  }
  p <- reported_anova(fit, choice)[["Pr(>F)"]][1] %||% NA_real_
  evidence <- if (is.na(p)) "described" else "tested"
  new_finding("share", NULL, list(sentences = explained_sentences(fit)), evidence, p)
}

#' @export
finding_sentences.correspond_share_finding <- function(finding) {
  p <- finding$p.value
  c(finding$figures$sentences, if (!is.na(p)) {
    verdict <- if (p <= 0.05) "That is more than chance" else "Chance could explain as much"
    paste0(verdict, " (p = ", format(p, digits = 2), ").")
  })
}

explained_sentences <- function(fit) {
  regression <- fit$model$regression
  terms <- function(chosen) some_short(unique(regression$owner[chosen]))
  share <- function(part) percent_text(fit$inertia[part, "percent"])
  adjusted <- percent_text(100 * fit$adj.r.squared)
  c(
    if (any(regression$given)) {
      paste0(
        "Taken out first: ", terms(regression$given), ", with ", share("given"),
        " of the inertia. The axes' percentages are of the rest."
      )
    },
    if (is_explained(fit)) {
      paste0(
        "Explained by ", terms(!regression$given), ": ", share("explained"), " of all the inertia",
        if (!is.na(fit$adj.r.squared)) paste0(", or ", adjusted, " once adjusted for chance"), "."
      )
    }
  )
}

# The explanatory variable that goes most closely with the fitted scores on an axis.
driver_finding <- function(fit, axis) {
  if (length(point_sets(fit, "fitted")) == 0) {
    return(NULL)
  }
  correlations <- fit[["quanti.expl"]]$coord[, axis]
  names(correlations) <- rownames(fit[["quanti.expl"]]$coord)
  means <- fit[["quali.expl"]]$coord[, axis]
  index <- category_index(fit)
  index <- index[index$role == "explanatory", ]
  regression <- fit$model$regression
  shares <- regression$centre[regression$term %in% index$variable]
  ratios <- vapply(split(shares * means^2, index$variable), sum, 0) / fit$eig[axis, 1]
  variable <- names(which.max(signif(c(correlations^2, ratios), 10)))
  levels <- index$level[index$variable == variable][order(means[index$variable == variable])]
  new_finding("driver", axis, list(
    label = question_texts(fit, variable),
    correlation = correlations[names(correlations) == variable],
    ends = replace(levels, is.na(levels), "(missing)")[c(1, length(levels))]
  ))
}

#' @export
finding_sentences.correspond_driver_finding <- function(finding) {
  found <- finding$figures
  opening <- paste("Of the explanatory variables, it follows", listed(found$label), "most closely")
  if (length(found$correlation) == 0) {
    return(paste0(opening, ", from ", listed(found$ends[1]), " to ", listed(found$ends[2]), "."))
  }
  paste0(opening, ", and ", if (found$correlation > 0) "rises" else "falls", " with it.")
}
