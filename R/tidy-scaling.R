#' Tidy the results of optimal scaling
#'
#' Plain data frames from [PRINCALS()] and [MORALS()], for further work with the tidyverse.
#'
#' @param x A result of [PRINCALS()] or [MORALS()].
#' @param matrix A string. `"quantifications"` gives one row per category or value, with its
#'   `score`, and under primary ties its `lower` and `upper` score. `"coefficients"` gives one row
#'   per predictor. The others are as for [tidy.correspond_mca()].
#' @param data A data frame: the rows of the fit, to which the results are added.
#' @param newdata A data frame of other rows, to be used instead.
#' @param ... Passed to `predict()` with `newdata`.
#' @return A data frame. `glance()` gives one row, with the final `loss`. `augment()` adds the
#'   coordinates `.dim1`, `.dim2` and so on for `PRINCALS()`. For `MORALS()` it adds `.fitted`, and
#'   on the fit's rows `.resid`; without `data` it adds them to the transformed variables.
#' @examples
#' fit <- MORALS(breaks ~ wool + tension, warpbreaks)
#' tidy(fit)
#' glance(fit)
#' head(augment(fit, warpbreaks))
#' @export
tidy.correspond_princals <- function(x, matrix = c(
                                       "variables", "individuals", "eigenvalues", "eta2",
                                       "quantifications"
                                     ), ...) {
  matrix <- check_choice(matrix, eval(formals(tidy.correspond_princals)$matrix))
  if (matrix == "quantifications") quantification_frame(check_fit(x)) else tidy_axes(x, matrix)
}

#' @rdname tidy.correspond_princals
#' @export
tidy.correspond_morals <- function(x, matrix = c("coefficients", "quantifications"), ...) {
  check_fit(x)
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

#' @rdname tidy.correspond_princals
#' @export
glance.correspond_princals <- function(x, ...) {
  glance_axes(x, loss = last_loss(x), iterations = x$iterations, converged = x$converged)
}

#' @rdname tidy.correspond_princals
#' @export
glance.correspond_morals <- function(x, ...) {
  data.frame(
    nobs = check_fit(x)$model$rows, r.squared = x$r.squared, loss = last_loss(x),
    iterations = x$iterations, converged = x$converged
  )
}

#' @rdname tidy.correspond_princals
#' @export
augment.correspond_princals <- function(x, data = NULL, newdata = NULL, ...) {
  augment_axes(x, data, newdata, ...)
}

#' @rdname tidy.correspond_princals
#' @export
augment.correspond_morals <- function(x, data = NULL, newdata = NULL, ...) {
  check_fit(x)
  if (!is.null(newdata)) {
    return(add_columns(newdata, list(.fitted = unname(stats::predict(x, newdata, ...)))))
  }
  columns <- list(.fitted = unname(x$fitted.values), .resid = unname(x$residuals))
  absent <- x$model$without_response
  if (length(absent) > 0 && NROW(data) == length(x$residuals) + length(absent)) {
    columns <- lapply(columns, function(values) replace(rep(NA_real_, NROW(data)), -absent, values))
  }
  add_columns(data %||% x$transformed, columns)
}

#' @exportS3Method knitr::knit_print correspond_princals
knit_print.correspond_princals <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_morals
knit_print.correspond_morals <- function(x, ...) knit_fit(x, ...)

#' @export
knit_blocks.correspond_morals <- function(fit, options) {
  c(doc_text(fit_heading(fit)[-1]), doc_table(predictor_table(fit), "Predictors", options$most))
}

#' @export
report_maps.correspond_princals <- function(fit, axes) {
  c(
    map_figure(fit, axes, "Transformed variables", choix = "var"),
    if (!is.null(fit[["quali.var"]])) map_figure(fit, axes, "Categories", choix = "quali"),
    if (!is.null(fit[["ind"]])) map_figure(fit, axes, "Individuals", invisible = "quali")
  )
}

#' @export
report_blocks.correspond_princals <- function(fit, options) {
  c(axes_report(fit, options), quantification_section(fit, options))
}

#' @export
report_blocks.correspond_morals <- function(fit, options) {
  c(
    doc_section("The model", knit_blocks(fit, options), call_block(fit)),
    quantification_section(fit, options),
    doc_section(
      "Effects and fit",
      doc_figure(plot(fit, "effects"), "What each category or value adds to the mean response."),
      doc_figure(plot(fit, "fit"), "The response against the fitted values.")
    )
  )
}

quantification_section <- function(fit, options) {
  # The figure says all there is to say about a long run of numbers.
  short <- Filter(
    function(rule) !is.null(rule[["labels"]]) || length(rule$scores) <= most_codes, fit$model$rules
  )
  scores <- quantification_frame(fit)
  doc_section(
    "Quantifications",
    doc_text("Each variable's scores have mean 0 and variance 1."),
    doc_figure(plot(fit, "quantifications"), "The score of each category or value.", height = 7.5),
    doc_table(scores[scores$variable %in% names(short), ], "Scores", max(options$most, 200))
  )
}
