# What a report on a DISQUAL fit or a scorecard says first.

disqual_findings <- function(fit) {
  skill <- skill_finding(fit)
  if (isFALSE(skill$figures$beats_chance)) {
    return(list(skill))
  }
  held_out <- if (length(fit$prior) == 2) fit$model$held_out
  findings_of(
    skill, if (!is.null(held_out)) ranking_finding(fit, held_out),
    drivers_finding(tidy(fit), fit$model$points, names(fit$prior)),
    if (!is.null(held_out)) decision_finding(fit, held_out)
  )
}

scorecard_findings <- function(card) {
  card <- scorecard_points(card)
  findings_of(drivers_finding(card$categories, card$points, card$groups))
}

# How well the score tells the groups apart.
skill_finding <- function(fit) {
  judged <- best_judgement(fit)
  if (nrow(judged) == 0) {
    return(NULL)
  }
  held_out <- fit$model$held_out
  figures <- list(sample = judged$sample, auc = judged$AUC, groups = names(fit$prior))
  if (!is.null(held_out)) {
    # Folds share their training rows and choose the axes, so the usual margin is widened to three.
    figures$beats_chance <- judged$AUC > 0.5 + 3 * chance_auc_error(held_out, fit)
  }
  subject <- fit$model$reader$design$response
  new_finding("skill", subject, figures, if (is.null(held_out)) "described" else "tested")
}

# The standard error of the AUC of a score that knows nothing, for the smallest group of a `sample`.
chance_auc_error <- function(sample, fit) {
  sizes <- fit$groups
  if (is_sampled(stated_weighting(fit)) && !is.null(sample$weights)) {
    sizes <- sizes^2 / weigh_codes(as.integer(sample$group), length(sizes), sample$weights^2)
  }
  sqrt((1 / min(sizes) + 1 / (sum(sizes) - min(sizes))) / 12)
}

#' @export
finding_sentences.correspond_skill_finding <- function(finding) {
  figures <- finding$figures
  auc <- formatC(figures$auc, format = "f", digits = 3)
  if (isFALSE(figures$beats_chance)) {
    return(paste0(
      "The predictors do not tell the groups of ", listed(finding$subject), " apart clearly ",
      "better than chance: on rows that the score had not seen its AUC is ", auc, ", and a coin's ",
      "is 0.5. Do not rely on the points below."
    ))
  }
  pair <- if (length(figures$groups) == 2) {
    paste("a", listed(figures$groups[2]), "row above a", listed(figures$groups[1]), "one")
  } else {
    "a member of a group above a row of another, on average over the groups,"
  }
  where <- switch(figures$sample,
    `Cross-validated` = "On rows that it had not seen, the score ranks",
    Expected = "By normal theory, on new rows the score should rank",
    "On its own rows, which flatter it, the score ranks"
  )
  paste0(
    where, " ", pair, " in ", percent_text(100 * figures$auc), " of pairs (AUC ", auc, "), ",
    "where a coin would manage half."
  )
}

# The share of the rarer group in the fifth of the held-out rows that look most like it, and least.
ranking_finding <- function(fit, sample) {
  rare <- which.min(fit$prior)
  weights <- population_weights(fit, sample)
  likeness <- c(sample$evidence) * if (rare == 2) 1 else -1
  reached <- numeric(length(weights))
  reached[order(likeness)] <- cumsum(weights[order(likeness)])
  # Rows with the same score must stay together, so a fifth is only approached.
  reached <- stats::ave(reached - weights / 2, match(likeness, likeness))
  ends <- list(high = reached > 0.8, low = reached < 0.2)
  if (!all(vapply(ends, any, NA))) {
    return(NULL)
  }
  is_rare <- as.integer(sample$group) == rare
  new_finding("ranking", names(rare), list(
    overall = fit$prior[[rare]], sizes = vapply(ends, function(at) sum(weights[at]), 0),
    shares = vapply(ends, function(at) stats::weighted.mean(is_rare[at], weights[at]), 0)
  ))
}

#' @export
finding_sentences.correspond_ranking_finding <- function(finding) {
  figures <- lapply(finding$figures, function(x) percent_text(100 * x))
  paste0(
    "The group ", listed(finding$subject), " is ", figures$overall, " of all rows. It is ",
    figures$shares[1], " of the ", figures$sizes[1], " of held-out rows that score most like it, ",
    "and ", figures$shares[2], " of the ", figures$sizes[2], " that score least like it."
  )
}

# The three variables whose points vary most. With one column of `points`, which rise towards the
# second of the `groups`, also their highest and lowest categories.
drivers_finding <- function(categories, points, groups) {
  table <- spread_table(categories, points)
  top <- utils::head(table$variable[table$spread > 0.05 * max(table$spread)], 3)
  if (length(top) == 0) {
    return(NULL)
  }
  end <- function(which_end) {
    vapply(top, function(name) {
      own <- which(categories$variable == name)
      # A category of very few rows would be a poor example.
      common <- own[categories$n[own] >= 0.01 * sum(categories$n[own])]
      if (length(common) > 1) own <- common
      categories$category[own[which_end(points[own])]]
    }, "")
  }
  figures <- if (ncol(points) == 1) {
    list(highest = end(which.max), lowest = end(which.min), towards = groups[2])
  }
  new_finding("drivers", top, as.list(figures))
}

#' @export
finding_sentences.correspond_drivers_finding <- function(finding) {
  figures <- finding$figures
  each <- function(labels) vapply(labels, listed, "")
  c(
    paste0("The points vary most with ", listed(finding$subject), "."),
    if (length(figures) > 0) {
      paste0(
        "Towards ", listed(figures$towards), ", ",
        paste(
          each(finding$subject), "runs from", each(figures$lowest), "up to", each(figures$highest),
          collapse = "; "
        ),
        "."
      )
    }
  )
}

# What the threshold does to the held-out members of the rarer group, and to the others.
decision_finding <- function(fit, sample) {
  rare <- which.min(fit$prior)
  table <- confusion_table(sample, fit$cost)
  flagged <- table[, rare] / rowSums(table)
  new_finding("decision", names(rare), list(caught = flagged[[rare]], alarms = flagged[[-rare]]))
}

#' @export
finding_sentences.correspond_decision_finding <- function(finding) {
  figures <- finding$figures
  c(
    paste0(
      "At its threshold the rule finds ", percent_text(100 * figures$caught), " of the held-out ",
      listed(finding$subject), " rows, and mistakes ", percent_text(100 * figures$alarms),
      " of the others for them."
    ),
    if (figures$caught < 0.25) "To find more, give that group a higher cost in DISQUAL()."
  )
}
