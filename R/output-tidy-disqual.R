#' Tidy a DISQUAL fit
#'
#' Gives the points, the axes, the headline figures or the scored rows as plain data frames.
#'
#' With two groups, each category has its weight of evidence, `woe`: the log of its share of the
#' second group over its share of the first, so that it rises with the points. Its `iv` is that
#' times the difference of the shares, and these add up to the variable's information value. A
#' category that lacks a group has half a row added to both its counts. Both figures
#' describe one variable alone, on the fitted rows, and are not shrunk. `spread` is the standard
#' deviation of a variable's points, which does allow for the others. A fit that was stored by
#' release 0.2.0 or earlier has neither `woe` nor `iv`.
#'
#' @param x A result of [DISQUAL()] or of [scorecard()].
#' @param matrix A string: `"points"` for one row per category, `"axes"` for one per axis,
#'   `"variables"` for one per predictor, and for a fit that has them, the `"steps"` of its
#'   selection or its merged `"cells"`.
#' @param data The data frame that was fitted, in the same order, to add the results to. A fit
#'   refuses other rows here; a scorecard scores any.
#' @param newdata A data frame of other rows to score.
#' @param ... For `augment()`, passed to [predict.correspond_disqual()].
#' @return A data frame. `glance()` has one row; its `accuracy`, `AUC`, `Gini` and `KS` are from the
#'   `sample` that it names, which is the cross-validated one if there is one. `augment()` adds
#'   `.class`, `.score` (or `.LD1`, `.LD2` and so on) and for each group a `.posterior_` column
#'   and, if the fit is calibrated, a `.probability_` column.
#'
#'   For a scorecard, `glance()` gives its size, its `lowest` and `highest` total and its
#'   `threshold`. `augment()` adds `.class`, `.score` and, if the card is calibrated,
#'   `.probability`; with more than two groups the last two have a column for each.
#' @examples
#' fit <- DISQUAL(Species ~ ., iris, folds = 5)
#' head(tidy(fit))
#' tidy(DISQUAL(Survived ~ ., Titanic), "variables")
#' glance(fit)
#' head(augment(fit, iris), 3)
#' @export
tidy.correspond_disqual <- function(x, matrix = c("points", "axes", "steps", "cells", "variables"),
                                    ...) {
  x <- check_fit(x, "DISQUAL")
  matrix <- check_choice(matrix, eval(formals()$matrix))
  table <- switch(matrix,
    points = with_evidence(x$points, x$model[["counts"]]),
    variables = spread_table(with_evidence(x$points, x$model[["counts"]]), x$model$points),
    axes = x$selection,
    x[[matrix]]
  )
  table %||% fail(
    "argument", "This fit has no {matrix}: see {.arg stepwise} and {.arg merge} in {.fn DISQUAL}."
  )
}

# `counts` has the categories of the `table` in rows and the groups in columns, if they are known.
with_evidence <- function(table, counts) {
  if (NCOL(counts) != 2) {
    return(table)
  }
  sizes <- colSums(counts[table$variable == table$variable[1], , drop = FALSE])
  filled <- scale_columns(counts + 0.5 * (counts[, 1] == 0 | counts[, 2] == 0), 1 / sizes)
  table$woe <- log(filled[, 2] / filled[, 1])
  table$iv <- (filled[, 2] - filled[, 1]) * table$woe
  table
}

# One row per variable of a table of `categories`, by falling spread of their `points`.
spread_table <- function(categories, points) {
  variable <- categories$variable
  names <- unique(variable)
  average <- average_points(points, categories$n, variable)
  squares <- (points - average[match(variable, names), , drop = FALSE])^2
  table <- data.frame(
    variable = names, categories = tabulate(match(variable, names)),
    spread = unname(sqrt(rowSums(average_points(squares, categories$n, variable))))
  )
  if (!is.null(categories[["iv"]])) table$iv <- c(sum_by_variable(categories$iv, variable))
  `rownames<-`(table[order(-table$spread), ], NULL)
}

#' @rdname tidy.correspond_disqual
#' @export
tidy.correspond_scorecard <- function(x, ...) new_data_frame(as.list(x), nrow(x))

#' @rdname tidy.correspond_disqual
#' @export
glance.correspond_disqual <- function(x, ...) {
  x <- check_fit(x, "DISQUAL")
  figures <- best_judgement(x)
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
  # The formula's functions are looked up from where the user is.
  caller <- parent.frame()
  score <- function(...) {
    as.matrix(rlang::exec(stats::predict, x, type = "score", ..., .env = caller))
  }
  scores <- score(rows, ...)
  if (is.null(newdata) && !is.null(data)) {
    check_same_results(read_as_own(score(data, unseen = "missing")), scores)
  }
  groups <- names(x$prior)
  posterior <- posteriors(group_evidence(x, scores))
  columns <- c(
    list(.class = as_response(assign_groups(x, scores), groups, x$model$response)),
    matrix_columns(
      with_names(scores, NULL, if (length(groups) == 2) ".score" else paste0(".", colnames(scores)))
    ),
    matrix_columns(with_names(posterior, NULL, paste0(".posterior_", groups))),
    if (can_calibrate(x)) {
      probability <- calibrated(scores, score_calibration(x))
      matrix_columns(with_names(probability, NULL, paste0(".probability_", groups)))
    }
  )
  add_columns(rows %||% data %||% new_data_frame(list(), nrow(scores)), columns)
}

#' @rdname tidy.correspond_disqual
#' @export
glance.correspond_scorecard <- function(x, ...) {
  card <- scorecard_points(x)
  variable <- card$categories$variable
  totals <- function(end) {
    apply(card$points, 2, function(points) sum(tapply(points, variable, end))) + card$constant
  }
  data.frame(
    groups = length(card$groups), variables = length(unique(variable)),
    categories = length(variable), lowest = min(totals(min)), highest = max(totals(max)),
    threshold = card$threshold %||% NA_real_, calibrated = !is.null(card$calibration)
  )
}

#' @rdname tidy.correspond_disqual
#' @export
augment.correspond_scorecard <- function(x, data = NULL, newdata = NULL, ...) {
  card <- read_scorecard(x)
  rows <- newdata %||% data %||% fail("argument", "{.arg newdata} is needed: the rows to score.")
  rows <- as_plain_frame(rows, "newdata")
  scored <- function(type) unname(stats::predict(x, rows, type, ...))
  by_group <- function(type) {
    columns <- matrix_columns(as.matrix(scored(type)))
    if (length(card$groups) == 2) {
      return(stats::setNames(columns[length(columns)], paste0(".", type)))
    }
    stats::setNames(columns, paste0(".", type, "_", card$groups))
  }
  add_columns(rows, c(
    if (length(card$groups) > 2 || !is.null(card$threshold)) list(.class = scored("class")),
    by_group("score"),
    if (!is.null(card$calibration)) by_group("probability")
  ))
}

group_table <- function(fit) {
  stakes <- group_stakes(fit$cost)
  centres <- fit$centres
  if (length(fit$prior) == 2) colnames(centres) <- "mean score"
  cbind(n = fit$groups, prior = fit$prior, cost = stakes, centres)
}

# How a fit classifies, without the rows that it was judged on. With `two` groups it has a
# `threshold`; `cv` is there if it was cross-validated.
disqual_rule <- function(fit) {
  design <- fit$model$reader$design
  list(
    response = design$response, predictors = length(design$terms), rows = fit$model$rows,
    weight = sum(fit$groups), groups = names(fit$prior), two = length(fit$prior) == 2,
    threshold = fit[["threshold"]], cost = fit$cost, centres = fit$centres,
    correlations = fit$correlations, ncp = fit$ncp, cv = fit[["cv"]],
    chosen_by_cv = identical(fit$call$ncp, "cv"), shrunk = isTRUE(fit$call[["shrink"]]),
    cells = fit[["cells"]], steps = fit[["steps"]], monotone = fit[["monotone"]]
  )
}

# A scorecard's `categories` with their weights `n`, its `points` without the `constant`, and the
# other fields of read_scorecard(). Of two `groups`, the second has the high points.
scorecard_points <- function(card) {
  card <- read_scorecard(card)
  categories <- c(category_columns(card$reader$blueprint$levels), list(n = card$weights))
  card$points <- card$points - card$constant * (categories$variable == categories$variable[1])
  card$groups <- rising_groups(card)
  c(card, list(categories = categories))
}
