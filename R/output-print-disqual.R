#' Print and summarise a DISQUAL fit
#'
#' `summary()` prints the selection of the axes, the points, the threshold and how well the rule
#' classifies: its own rows (resubstitution, which flatters it), the held-out folds if it was
#' cross-validated, and `newdata` if there is some. Failing both, a fit from counts with two groups
#' shows what normal theory lets one expect of new rows. That is rough if scores take few values.
#'
#' `accuracy` is the share of these rows that is classified correctly. `error` and `cost` are the
#' error rate and the mean cost in a population that has the fit's priors. `AUC` is the probability
#' that a member of the second group outscores a member of the first, ties counting half; `Gini` is
#' \eqn{2 AUC - 1}; and `KS` is the largest gap between the two groups' distribution functions of
#' the score. With more groups, these three are means over the groups, each set against all the
#' others by its posterior probability. All the figures are weighted.
#'
#' @param object,x A result of [DISQUAL()].
#' @param newdata A data frame with the response and the predictors, to judge the rule on.
#' @param row.w Numeric weights, one per row of `newdata`, or the name of their column.
#' @param weight.type A string, as for [MCA()]: what those weights stand for.
#' @inheritParams predict.correspond_disqual
#' @param nb.dec A whole number: the decimals to show.
#' @param nbelements A whole number, or `Inf`: how many axes and categories to show.
#' @return `print()` returns the fit. `summary()` returns a list, which prints as described:
#'   `selection`, `points` and `threshold` as in the fit; `performance`, a data frame with a row for
#'   each sample; and `confusion`, a list of tables of observed by predicted groups.
#' @examples
#' fit <- DISQUAL(Survived ~ ., Titanic, folds = 5)
#' fit
#' summary(fit)$performance
#' @export
summary.correspond_disqual <- function(object, newdata = NULL, row.w = NULL,
                                       unseen = c("error", "missing"), nb.dec = 3,
                                       nbelements = 100, ...,
                                       weight.type = c("auto", "frequency", "sampling")) {
  object <- check_fit(object, "DISQUAL")
  warn_unused_arguments(...)
  samples <- judged_samples(object, newdata, row.w, unseen, parent.frame(), weight.type)
  rule <- disqual_rule(object)
  confusion <- lapply(samples, confusion_table, rule$cost)
  structure(
    list(
      heading = fit_heading(object), call = fit_call(object), selection = tidy(object, "axes"),
      points = tidy(object), threshold = rule$threshold, groups = group_table(object),
      performance = performance_table(object, samples, confusion), confusion = confusion,
      steps = rule$steps
    ),
    notes = notes_section(object),
    decimals = min(check_count(nb.dec, min = 0), 15),
    most = check_count(nbelements, infinite = TRUE), class = "correspond_disqual_summary"
  )
}

#' @export
method_heading.correspond_disqual <- function(fit) {
  rule <- disqual_rule(fit)
  axes <- tidy(fit, "axes")
  aside <- sum(axes$status == "set aside")
  total <- round(rule$weight, 1)
  c(
    "Discriminant analysis on MCA axes (DISQUAL)",
    paste0(
      counted(rule$rows, "row"),
      if (total != rule$rows) paste(" of total weight", big_number(total)),
      " in ", counted(length(rule$groups), "group"), " of ", rule$response, "."
    ),
    paste0(
      counted(rule$predictors, "predictor"), " with ",
      counted(nrow(tidy(fit)), "category", "categories"), ", on ",
      counted(nrow(axes), "axis", "axes"), if (aside > 0) paste0(" (", aside, " set aside)"), "."
    ),
    sprintf(
      "%s kept%s: %s of the power, %s of the inertia.",
      counted(rule$ncp, "axis", "axes"), if (rule$chosen_by_cv) " by cross-validation" else "",
      percent_text(100 * sum(axes$eta2[seq_len(rule$ncp)]) / sum(axes$eta2)),
      percent_text(100 * axes$cumulative.inertia[rule$ncp])
    ),
    simplifying_sentences(rule)
  )
}

simplifying_sentences <- function(rule) {
  cells <- if (NROW(rule$cells) > 0) split(rule$cells$cell, rule$cells$variable)
  c(
    sprintf(
      "The %d cells of %s are merged into %d.", lengths(cells), names(cells), vapply(cells, max, 0)
    ),
    if (rule$shrunk) "Points that rest on few rows are shrunk.",
    if (!is.null(rule$steps)) {
      paste0("The predictors were selected in ", counted(nrow(rule$steps), "step"), ".")
    },
    if (!is.null(rule$monotone)) {
      directions <- paste0(names(rule$monotone), " (", rule$monotone, ")")
      paste0("Monotone points: ", toString(directions), ".")
    }
  )
}

rule_threshold <- function(rule) threshold_line(rule$threshold, rule$groups)

threshold_line <- function(threshold, groups, digits = 4) {
  if (!is.null(threshold)) {
    paste0(
      "Threshold: ", some(groups[2]), " above ", format(threshold, digits = digits),
      ", otherwise ", some(groups[1]), "."
    )
  }
}

# Counts keep their own decimals; the other numbers get `decimals`.
print_figures <- function(table, decimals, row.names = FALSE) {
  table <- as.data.frame(table)
  figures <- vapply(table, is.double, NA) & names(table) != "n"
  table[figures] <- lapply(table[figures], fixed_decimals, decimals)
  if ("n" %in% names(table)) table$n <- big_number(round(table$n, 1))
  left <- which(names(table) %in% c("variable", "category", "sample", "group"))
  cells <- matrix(flatten(lapply(table, as.character)), nrow(table), ncol(table))
  writeLines(matrix_lines(with_names(cells, if (row.names) rownames(table), names(table)), left))
}

#' @rdname summary.correspond_disqual
#' @export
print.correspond_disqual <- function(x, ...) {
  x <- check_fit(x)
  cat(to_width(fit_heading(x)), "", sep = "\n")
  print_figures(group_table(x), 3, row.names = TRUE)
  threshold <- rule_threshold(disqual_rule(x))
  judged <- best_judgement(x)
  skill <- paste0(judged$sample, " AUC: ", fixed_decimals(judged$AUC, 3), ".", recycle0 = TRUE)
  writeLines(c("", to_width(threshold), skill, "See summary(), scorecard(), predict() and plot()."))
  invisible(x)
}

#' @export
print.correspond_disqual_summary <- function(x, ...) {
  decimals <- attr(x, "decimals")
  section <- function(title, table, most = attr(x, "most")) {
    if (most < nrow(table)) title <- paste0(title, " (the first ", most, " of ", nrow(table), ")")
    cat("\n", title, "\n", sep = "")
    print_figures(utils::head(table, min(most, nrow(table))), decimals)
  }
  writeLines(c(to_width(x$heading), "", "Call:", call_lines(x$call), attr(x, "notes")))
  if (!is.null(x[["steps"]])) {
    steps <- x$steps
    steps$p.value <- format_column(steps$p.value, "p.value", 3, NULL)
    section("Stepwise selection", steps)
  }
  selection <- x$selection[c(1, 2, 5:9)]
  names(selection)[c(4, 6)] <- c("cum. power", "cum. inertia")
  shown <- min(attr(x, "most"), sum(selection$status == "kept") + 3)
  section("Axes by discriminant power", selection, shown)
  points <- x$points
  points$variable[duplicated(points$variable)] <- ""
  section("Points", points)
  cat("\nGroups\n")
  print_figures(x$groups, decimals, row.names = TRUE)
  writeLines(to_width(threshold_line(x$threshold, rownames(x$groups), decimals + 1)))
  samples <- c(
    Resubstitution = "resubstitution", `Cross-validated` = "cross-validated",
    `New data` = "new data"
  )
  for (name in names(x$confusion)) {
    cat("\nConfusion table: ", samples[[name]], "\n", sep = "")
    print(round(x$confusion[[name]], 1))
  }
  if (nrow(x$performance) > 0) {
    section("Performance", x$performance, Inf)
  } else {
    cat("\nCounts do not show how well rows are classified: give summary() some newdata.\n")
  }
  invisible(x)
}

#' @export
print.correspond_scorecard <- function(x, ...) {
  x <- upgrade(x)
  groups <- attr(x, "model")$groups
  if (is.null(groups) || !is.numeric(x[["points"]]) || nrow(x) == 0) {
    return(NextMethod())
  }
  decimals <- if (is_whole(x$points)) 0 else max(1, 3 - floor(log10(max(abs(x$points), 1e-9))))
  writeLines("Scorecard")
  print_figures(x, decimals)
  writeLines(to_width(card_sentences(x)))
  invisible(x)
}

# Of two `groups`, the second has the high totals.
card_rule <- function(threshold, groups) {
  if (length(groups) > 2) {
    return("The group with the highest total wins.")
  }
  threshold_line(threshold, groups, 6) %||% paste0("High totals mean ", some(groups[2]), ".")
}

# What a scorecard's totals mean.
card_sentences <- function(fit) {
  card <- attr(fit, "model")
  scale <- lapply(card[["scale"]], format)
  odds <- if (length(scale) > 0) {
    paste0(
      "At ", scale$base, " points the odds of ", some(card$good), " are ", scale$odds,
      " to 1, and every ", scale$pdo, " points double them."
    )
  }
  c(odds, if (!is.null(card)) card_rule(attr(fit, "threshold"), rising_groups(card)))
}
