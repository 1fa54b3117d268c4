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
    chosen_by_cv = identical(fit$call$ncp, "cv")
  )
}

# A scorecard's `categories` with their weights `n`, its `points`, `groups` and `threshold`.
scorecard_points <- function(card) {
  card <- read_scorecard(card)
  categories <- c(category_columns(card$reader$blueprint$levels), list(n = card$weights))
  c(card, list(categories = categories))
}
