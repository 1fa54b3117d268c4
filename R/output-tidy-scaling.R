#' Tidy a regression with optimal scaling
#'
#' Plain data frames from [MORALS()], for further work with the tidyverse.
#'
#' @param x A result of [MORALS()].
#' @param matrix A string. `"coefficients"` gives one row per predictor. `"quantifications"` gives
#'   one row per category or value, with its `score`, and under primary ties its `lower` and `upper`
#'   score.
#' @param data A data frame: the rows of the fit, to which the results are added. Other rows are
#'   refused.
#' @param newdata A data frame of other rows, to be used instead.
#' @param ... Passed to `predict()` with `newdata`.
#' @return A data frame. `glance()` gives one row, with the final `loss`. `augment()` adds
#'   `.fitted`, and on the fit's rows `.resid`; without `data` it adds them to the transformed
#'   variables.
#' @seealso [tidy.correspond_axes()] for [PRINCALS()].
#' @examples
#' fit <- MORALS(breaks ~ wool + tension, warpbreaks)
#' tidy(fit)
#' glance(fit)
#' head(augment(fit, warpbreaks))
#' @export
tidy.correspond_morals <- function(x, matrix = c("coefficients", "quantifications"), ...) {
  x <- check_fit(x)
  if (check_choice(matrix, c("coefficients", "quantifications")) == "quantifications") {
    return(quantification_frame(x))
  }
  data.frame(variable = names(x$beta), predictor_table(x), row.names = NULL)
}

quantification_frame <- function(fit) {
  stack_frames(Map(function(rule, name) {
    columns <- list(
      variable = name, level = rule$level, category = rule_labels(rule), score = rule$scores,
      lower = rule[["lower"]], upper = rule[["upper"]]
    )
    data.frame(Filter(length, columns))
  }, fit$model$rules, names(fit$model$rules)))
}

#' @export
own_tables.correspond_princals <- function(fit) list(quantifications = quantification_frame)

#' @export
own_statistics.correspond_princals <- function(fit) c(list(loss = last_loss(fit)), NextMethod())

#' @rdname tidy.correspond_morals
#' @export
glance.correspond_morals <- function(x, ...) {
  data.frame(
    nobs = check_fit(x)$model$rows, r.squared = x$r.squared, loss = last_loss(x),
    iterations = x$iterations, converged = x$converged
  )
}

#' @rdname tidy.correspond_morals
#' @export
augment.correspond_morals <- function(x, data = NULL, newdata = NULL, ...) {
  x <- check_fit(x)
  # The formula's functions are looked up from where the user is.
  caller <- parent.frame()
  if (!is.null(newdata)) {
    fitted <- rlang::exec(stats::predict, x, newdata, ..., .env = caller)
    return(add_columns(newdata, list(.fitted = unname(fitted))))
  }
  columns <- list(.fitted = unname(stats::fitted(x)), .resid = unname(stats::residuals(x)))
  if (is.null(data)) {
    return(add_columns(x$transformed, columns))
  }
  places <- seq_along(x$residuals)
  absent <- x$model$without_response
  if (NROW(data) == length(places) + length(absent)) {
    places <- match(seq_len(NROW(data)), without(seq_len(NROW(data)), absent))
  }
  check_regression_rows(x, data, places, caller)
  add_columns(data, lapply(columns, `[`, places))
}

# The fit's own rows have its transformed predictors, and its transformed response.
check_regression_rows <- function(fit, data, places, env) {
  found <- read_as_own(cbind(
    transform_response(fit, data, env), transform_predictors(fit, data, "missing", NULL, env)
  ))
  check_same_results(found, fit$transformed[places, , drop = FALSE], interval_widths(fit, found))
}

# Under primary ties, the rows of a category have any score within its interval. This gives its
# width for each of the `transformed` values of new rows.
interval_widths <- function(fit, transformed) {
  widths <- Map(function(rule, scores) {
    widths <- if (isTRUE(rule$primary)) (rule$upper - rule$lower)[match(scores, rule$scores)]
    rep_len(replace(widths %||% 0, is.na(widths), 0), length(scores))
  }, scaling_rules(fit), matrix_columns(transformed))
  matrix(flatten(widths), nrow(transformed))
}

transform_response <- function(fit, data, env) {
  model <- fit$model
  name <- model$design$response
  rule <- model$rules[[1]]
  column <- replay_formula(model$design, data, env, response = TRUE)$columns[name]
  if (is.null(rule[["labels"]])) {
    return(score_numbers(rule, read_numbers(column)[[1]], name, "missing"))
  }
  answers <- as_categories(column[[1]], isTRUE(model$blueprint$as.is))
  rule$scores[match(as.character(answers), rule$labels)]
}

# Each variable's rule of scoring, the response of a MORALS() first.
scaling_rules <- function(fit) fit$model$rules

loss_history <- function(fit) data.frame(iteration = seq_along(fit$loss), loss = fit$loss)

# What a unit of each predictor's score adds to the response.
effect_sizes <- function(fit) fit$beta * rule_units(scaling_rules(fit)[[1]])[["spread"]]

predictor_table <- function(fit) {
  data.frame(
    level = fit$level[-1], coefficient = fit$coefficients[-1], beta = fit$beta,
    correlation = fit$cor[1, -1], importance = fit$importance, row.names = names(fit$beta)
  )
}
