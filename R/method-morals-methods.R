#' Coefficients, predictions and summaries of a regression with optimal scaling
#'
#' A column of numbers at the numeric level keeps its own units, as in [lm()]. Every other variable
#' is measured by its scores, which have mean 0 and variance 1. Fitted values and residuals are on
#' the response's scale in that sense, and cover every row that has a response. [formula()] and
#' [update()] work as they do for `lm()`.
#'
#' @param object,x A result of [MORALS()].
#' @param type A string. For `coef()`: `"slopes"` for the intercept and one coefficient per
#'   predictor; `"standardised"` for the coefficients of `$transformed`; `"effects"` for a list of
#'   what each category or value adds to the mean response.
#'
#'   For `predict()`: `"scaled"` for the scale of `fitted()`; `"original"` to undo the response's
#'   transformation, which gives an interpolated number or date, or the likeliest category by a
#'   linear discriminant analysis of the fitted values; `"transformed"` for the matrix of the
#'   predictors' scores.
#' @param newdata A data frame with the predictors, matched by name, or `NULL` for the fit's rows.
#' @param nbelements A whole number, or `Inf`: how many scores to show for each variable.
#' @param newdata A data frame or matrix with the fit's predictors, matched by name.
#' @param unseen `"error"` stops at a category that the fit never saw; `"missing"` gives it the mean
#'   score, 0.
#' @inheritParams summary.correspond_axes
#' @inheritParams predict.correspond_axes
#' @return `coef()`, `fitted()`, `residuals()` and `predict()` return what `type` says, with names.
#'   `print()` returns the fit, and `summary()` the named list of what it printed, both invisibly.
#' @examples
#' fit <- MORALS(mpg ~ wt + cyl, mtcars, level = c(mpg = "monotone", cyl = "ordinal"))
#' summary(fit, nbelements = 5)
#' coef(fit)
#' predict(fit, data.frame(wt = 3, cyl = c(4, 8)), type = "original")
#' @export
coef.correspond_morals <- function(object, type = c("slopes", "standardised", "effects"), ...) {
  fields <- c(slopes = "coefficients", standardised = "beta", effects = "effects")
  if (identical(type, "standardized")) type <- "standardised"
  check_fit(object)[[fields[[check_choice(type, names(fields))]]]]
}

#' @rdname coef.correspond_morals
#' @export
fitted.correspond_morals <- function(object, ...) regression_rows(object, "fitted.values")

#' @rdname coef.correspond_morals
#' @export
residuals.correspond_morals <- function(object, ...) regression_rows(object, "residuals")

#' @exportS3Method stats::formula correspond_morals
formula.correspond_morals <- function(x, ...) design_formula(check_fit(x)$model$design)

#' @rdname coef.correspond_morals
#' @export
predict.correspond_morals <- function(object, newdata = NULL,
                                      type = c("scaled", "original", "transformed"),
                                      unseen = c("error", "missing"), ..., as.is = NULL) {
  object <- check_fit(object)
  type <- check_choice(type, c("scaled", "original", "transformed"))
  unseen <- check_choice(unseen, c("error", "missing"))
  warn_unused_arguments(...)
  if (is_lazy(newdata)) {
    return(predict_lazily(object, newdata, type = type, unseen = unseen, as.is = as.is))
  }
  transformed <- if (is.null(newdata)) {
    regression_rows(object, "transformed")[, -1, drop = FALSE]
  } else {
    transform_predictors(object, newdata, unseen, as.is, parent.frame())
  }
  if (type == "transformed") {
    return(transformed)
  }
  scores <- fitted_scores(object, transformed, object$beta)
  if (type == "scaled") {
    return(scores)
  }
  values <- original_response(object, scores)
  if (!is.factor(values)) values <- on_clock(values, object$model$rules[[1]][["clock"]])
  stats::setNames(values, names(scores))
}

transform_predictors <- function(fit, newdata, unseen, as.is, env) {
  model <- fit$model
  frame <- replay_formula(model$design, newdata, env, blueprint_log(model$blueprint, as.is))
  rows <- encode_new(model$blueprint, as_data_frame(term_frame(model$design, frame)), unseen, as.is)
  rows <- scored_rows(rows, model$rules, unseen = unseen)
  score_matrix(rows, model$rules[-1], rows$labels)
}

original_response <- function(fit, scores) {
  rule <- fit$model$rules[[1]]
  if (!is.null(rule[["labels"]]) || rule$level == "nominal") {
    chosen <- likeliest_category(rule, scores, fit$r.squared)
    if (is.null(rule[["labels"]])) {
      return(rule$positions[chosen])
    }
    return(new_factor(chosen, rule$labels, rule$level != "nominal"))
  }
  if (rule$level == "numeric") {
    return(scores)
  }
  if (rule$level == "spline") {
    fail("argument", c(
      "The spline of the response can rise and fall, so it cannot be undone.",
      i = "Fit it at the {.val monotone} level."
    ))
  }
  if (rule$level == "monotone") {
    rule$positions <- seq(min(rule$knots), max(rule$knots), length.out = 2001)
    rule$scores <- score_smoothly(rule, rule$positions)
  }
  # Where the transformation is flat, a score stands for the middle of the step.
  interpolate(round(rule$scores, 12), rule$positions, scores)
}

# Linear discriminant analysis of the fitted `scores`. In a category of score s they have the mean
# R^2 s and the variance R^2 (1 - R^2), so its log posterior is a straight line in them.
likeliest_category <- function(rule, scores, r.squared) {
  total <- sum(rule$counts)
  unbiased <- if (total > length(rule$counts)) total / (total - length(rule$counts)) else 1
  slopes <- round(rule$scores, 10)
  heights <- max(1 - r.squared, 1e-12) * unbiased * log(rule$counts) - r.squared * slopes^2 / 2
  best <- highest_lines(slopes, heights)
  best[findInterval(scores, -diff(heights[best]) / diff(slopes[best])) + 1]
}

# The lines that are the highest somewhere, from left to right.
highest_lines <- function(slopes, heights) {
  lines <- order(slopes, -heights)
  lines <- lines[!duplicated(slopes[lines]) & is.finite(heights[lines])]
  repeat {
    crossings <- -diff(heights[lines]) / diff(slopes[lines])
    hidden <- which(diff(crossings) <= 0) + 1
    if (length(hidden) == 0) {
      return(lines)
    }
    lines <- lines[-hidden]
  }
}
