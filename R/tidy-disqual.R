#' Tidy a DISQUAL fit
#'
#' Gives the points, the axes, the headline figures or the scored rows as plain data frames.
#'
#' @param x A result of [DISQUAL()] or, for `tidy()`, of [scorecard()].
#' @param matrix A string: `"points"` for one row per category, `"axes"` for one per axis.
#' @param data The data frame that was fitted, to add the results to.
#' @param newdata A data frame of other rows to score.
#' @param ... For `augment()`, passed to [predict.correspond_disqual()].
#' @return A data frame. `glance()` has one row; its `accuracy`, `AUC`, `Gini` and `KS` are from the
#'   `sample` that it names, which is the cross-validated one if there is one. `augment()` adds
#'   `.class`, `.score` (or `.LD1`, `.LD2` and so on) and a `.posterior_` column for each group.
#' @examples
#' fit <- DISQUAL(Species ~ ., iris, folds = 5)
#' head(tidy(fit))
#' glance(fit)
#' head(augment(fit, iris), 3)
#' @export
tidy.correspond_disqual <- function(x, matrix = c("points", "axes"), ...) {
  check_fit(x, "DISQUAL")
  if (check_choice(matrix, c("points", "axes")) == "points") x$points else x$selection
}

#' @rdname tidy.correspond_disqual
#' @export
tidy.correspond_scorecard <- function(x, ...) new_data_frame(as.list(x), nrow(x))

#' @rdname tidy.correspond_disqual
#' @export
glance.correspond_disqual <- function(x, ...) {
  check_fit(x, "DISQUAL")
  figures <- performance_table(x, utils::tail(judged_samples(x), 1))
  kept <- x$selection[x$ncp, ]
  data.frame(
    nobs = x$model$rows, groups = length(x$prior), ncp = x$ncp, power = kept$cumulative.power,
    inertia = kept$cumulative.inertia, threshold = x[["threshold"]] %||% NA_real_,
    lapply(figures[c("sample", "accuracy", "AUC", "Gini", "KS")], `[`, 1)
  )
}

#' @rdname tidy.correspond_disqual
#' @export
augment.correspond_disqual <- function(x, data = NULL, newdata = NULL, ...) {
  rows <- if (!is.null(newdata)) as_plain_frame(newdata, "newdata")
  scores <- as.matrix(stats::predict(x, rows, "score", ...))
  groups <- names(x$prior)
  posterior <- posteriors(group_evidence(x, scores))
  columns <- c(
    list(.class = as_response(assign_groups(x, scores), groups, x$model$response)),
    matrix_columns(
      with_names(scores, NULL, if (length(groups) == 2) ".score" else paste0(".", colnames(scores)))
    ),
    matrix_columns(with_names(posterior, NULL, paste0(".posterior_", groups)))
  )
  add_columns(rows %||% data %||% new_data_frame(list(), nrow(scores)), columns)
}

#' @exportS3Method knitr::knit_print correspond_disqual
knit_print.correspond_disqual <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_scorecard
knit_print.correspond_scorecard <- function(x, ..., nbelements = Inf) {
  knit_fit(x, nbelements = nbelements)
}

#' @export
knit_blocks.correspond_disqual <- function(fit, options) {
  parts <- summary(fit)
  c(
    doc_text(fit_heading(fit)[-1], threshold_line(fit[["threshold"]], names(fit$prior))),
    doc_table(parts$groups, "Groups"), doc_table(parts$points, "Points", options$most),
    doc_table(parts$performance, "Performance")
  )
}

#' @export
report_blocks.correspond_disqual <- function(fit, options) {
  parts <- summary(fit)
  two <- length(fit$prior) == 2
  confusion <- lapply(parts$confusion, unclass)
  names(confusion) <- sprintf("%s: observed groups in rows, predicted in columns", names(confusion))
  rule <- if (two) {
    threshold_line(fit$threshold, names(fit$prior))
  } else {
    "It goes to the group whose mean scores are nearest, allowing for priors and costs."
  }
  c(
    doc_section(
      "The data", doc_text(fit_heading(fit)[-1]), doc_table(parts$groups, "Groups"), call_block(fit)
    ),
    doc_section(
      "The points", doc_text("A row's score is the sum of the points of its answers.", rule),
      doc_figure(plot(fit), "The points of each category.", height = if (two) 6.5 else 9),
      doc_table(parts$points, "Points", max(options$most, 200))
    ),
    doc_section(
      "The axes",
      doc_text("The points come from the axes of an MCA that best separate the groups."),
      doc_figure(plot(fit, "power"), "The power of each axis.", height = 4),
      doc_table(parts$selection, "Axes by discriminant power", options$most),
      if (!is.null(fit[["cv"]])) doc_figure(plot(fit, "cv"), "The held-out error.", height = 4)
    ),
    if (length(confusion) > 0) {
      doc_section(
        "How well it classifies",
        doc_text("Resubstitution judges the rule on the rows that made it, and so flatters it."),
        doc_table(parts$performance, "Performance"), doc_tables(confusion),
        doc_figure(plot(fit, "roc"), "Hits against false alarms, at every cut.", height = 5),
        doc_figure(plot(fit, "scores"), "The scores of each group.", height = 4.5)
      )
    }
  )
}

#' @export
fit_heading.correspond_scorecard <- function(fit) {
  groups <- attr(fit, "model")$groups
  c("Scorecard", if (!is.null(groups)) card_rule(attr(fit, "threshold"), groups))
}

#' @export
knit_blocks.correspond_scorecard <- function(fit, options) {
  table <- tidy.correspond_scorecard(fit)
  c(doc_table(table, "Points", options$most), doc_text(fit_heading(fit)[-1]))
}

#' @export
report_blocks.correspond_scorecard <- function(fit, options) {
  c(doc_figure(plot(fit), "The points of each category."), knit_blocks(fit, list(most = Inf)))
}
