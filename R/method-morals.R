#' Regression with optimal scaling
#'
#' Transforms the response and each predictor, as far as its level of measurement allows, so that a
#' linear regression fits as well as it can.
#'
#' With transformations \eqn{g} and \eqn{f_j} of mean 0 and variance 1, alternating least squares
#' minimises the loss
#' \deqn{1 - R^2 = \mathrm{mean} \, (g(y) - \sum_j \beta_j f_j(x_j))^2.}{1 - R^2 =
#' mean((g(y) - sum_j beta_j f_j(x_j))^2).}
#'
#' | Response | Predictors | Also known as |
#' |---|---|---|
#' | numeric | nominal or numeric | [lm()] |
#' | ordinal | nominal | MONANOVA, or conjoint analysis |
#' | any | nominal or ordinal | ADDALS |
#' | nominal | nominal or numeric | the first canonical correlation |
#'
#' Rows without a response are left out. Ordered transformations rise, and \eqn{\beta_j} carries the
#' direction; a nominal predictor is turned so that its \eqn{\beta_j} is positive. Collinear
#' predictors share their effect. An interaction `a:b` is one more variable, with a category for
#' each combination.
#'
#' The scores are chosen to fit these rows, so \eqn{R^2} flatters them, most of all under primary
#' ties or with many values to score. Judge a model on other rows, through `predict()`.
#'
#' @inheritSection PRINCALS Levels of measurement
#' @inheritSection PRINCALS Starts and cost
#' @inheritSection PRINCALS Limits
#' @param formula A formula, such as `y ~ a + b` or `y ~ .`.
#' @param data A data frame (see [correspond-input]) or a table of counts. Also a [burt()] table or
#'   a lazy table of categories: the formula can then only name columns, and the result has no
#'   `transformed`, `fitted.values` or `residuals`.
#' @param level A character vector of levels of measurement, named by variable, the response
#'   included. Others follow their column's type. One unnamed value applies to all.
#' @param ncp `NULL`, or a whole number: regress only on this many axes of an [MCA()] of the
#'   predictors ([FAMD()] if some are numbers).
#'   Axes with equal eigenvalues have no direction of their own, and count as one. No predictor may
#'   then be ordinal or monotone, or have primary ties.
#' @param row.w Numeric weights, one per row, or the name of their column. See [correspond-input].
#' @param graph `TRUE` or `FALSE`: draw the transformations?
#' @param select A string: which `ncp` axes to use. `"best"` takes those best correlated with the
#'   transformed response, and `"first"` those of greatest inertia.
#' @inheritParams PRINCALS
#' @return A list of class `c("correspond_morals", "MORALS", "list")`:
#' * `r.squared`: the squared multiple correlation of the transformed variables.
#' * `quantifications`, `intervals`, `level`, `transformed`, `cor`: as for [PRINCALS()], the
#'   response first.
#' * `beta`: the standardised coefficients \eqn{\beta_j}.
#' * `importance`: each predictor's share \eqn{\beta_j r_j / R^2} of the fit, \eqn{r_j} being its
#'   correlation with the response. The shares add up to 1; one can be negative.
#' * `coefficients`, `effects`, `fitted.values`, `residuals`: see [coef.correspond_morals()].
#' * `axes`: with `ncp`, the `eigenvalue` of each axis used, and the `r.squared` that it brings.
#' * `loss` after each iteration, the number of `iterations`, whether they `converged`, and the
#'   final loss of all the `starts`.
#' @seealso [coef.correspond_morals()], [plot.correspond_morals()], and
#'   `vignette("optimal-scaling")`.
#' @examples
#' fit <- MORALS(breaks ~ wool + tension, warpbreaks, level = c(breaks = "ordinal"))
#' fit
#' coef(fit, "effects")
#'
#' MORALS(Ozone ~ Wind + Temp, airquality, level = "monotone")$r.squared
#' @export
MORALS <- function(formula, data, level = NULL, ties = "secondary", ncp = NULL, degree = 2,
                   knots = 3, row.w = NULL, na.method = "NA", starts = NULL, maxit = 5000,
                   tol = 1e-12, graph = FALSE, ...,
                   as.is = getOption("correspond.as.is", FALSE),
                   weight.type = c("auto", "frequency", "sampling"), order = NULL,
                   select = c("best", "first")) {
  check_required()
  graph <- check_flag(graph)
  if (!is.null(ncp)) check_count(ncp, infinite = TRUE)
  in_order <- check_choice(select, c("best", "first")) == "first"
  if (in_order && is.null(ncp)) fail("argument", "{.arg select} needs {.arg ncp}: how many axes.")
  control <- check_scaling_control(degree, starts, maxit, tol)
  input <- regression_input(formula, data, row.w, missing_rule(na.method), as.is, weight.type)
  choices <- scaling_choices(input$data, input$known, level, ties, knots, order, positional = FALSE)
  check_text_not_ordered(input$columns, choices$level, names(choices$order))
  data <- fill_linear_numbers(input$data, choices$level)
  plans <- plan_variables(data, choices, degree, input$given)
  problem <- scaling_problem(plans, data, if (!has_rows(data)) column_covariance(data))
  solve <- function(problem, plans) scale_for_regression(problem, plans, ncp, in_order, control)
  run <- solve(with_tied_start(problem, plans, data, solve), plans)
  fit <- morals_result(data, plans, problem, run)
  fit$call <- list(ncp = ncp, row.w = data$given_weights, call = plain_call(match.call(), "MORALS"))
  fit$model[c("design", "without_response")] <- input[c("design", "absent")]
  fit <- set_fields(with_input(fit, input_record(data)), list())
  if (fit$r.squared > 1 - 1e-6 && fit$level[[1]] != "numeric") inform_perfect_fit()
  warn_dominated(axis_makers(fit))
  if (graph) print(plot(fit, ...)) else warn_stray_arguments(fit, ...)
  fit
}

regression_input <- function(formula, data, row.w, missing, as.is, weight.type) {
  model <- open_model(formula, data, row.w, as.is, weight.type)
  source <- model$frame
  response <- model$design$response
  absent <- NULL
  if (has_rows(source)) {
    absent <- unfitted_rows(source)
    if (length(absent) == source$size) {
      fail("no_data", "The response {.val {response}} is always missing.")
    }
    if (length(absent) > 0) source$weights <- source$weights[-absent]
    source <- term_frame(model$design, drop_rows(source, absent))
  }
  data <- encode_source(
    source, scaled_kinds(source),
    missing = missing, keep = union(response, intersect(model$design$named, column_names(source))),
    keep_rows = TRUE, label_rows = FALSE, describing = TRUE, own = FALSE, arg = "data",
    for_rows = list(na.method = if (missing != "level") TRUE)
  )
  check_counted_response(data)
  # A predictor that the formula names is never taken for an identifier, but may be constant.
  idle <- value_counts(data) < 2 & data$names != response
  note(data$log, "constant", data$names[idle])
  data <- select_columns(data, !idle)
  spread <- if (data$is_factor[[1]]) length(data$levels[[1]]) - 1 else data$moments$variance[[1]]
  if (!isTRUE(spread > 0)) fail("no_data", "The response {.val {response}} does not vary.")
  if (length(data$names) == 1) fail("no_data", "No predictor varies.")
  design <- keep_terms(model$design, data$names)
  c(scaling_input(data), list(design = design, absent = absent))
}

scale_for_regression <- function(problem, plans, ncp, in_order, control) {
  predictors <- names(plans)[-1]
  bounded <- is_bounded(problem)
  tabled <- predictors[!problem$long[-1]]
  free <- tabled[!bounded[tabled]]
  if (!is.null(ncp)) check_axes_allowed(plans[-1], bounded, problem$long)
  space <- if (length(free) > 0) relaxed_axes(problem, free)
  if (is.null(ncp) && length(free) > 1) inform_if_collinear(problem, free, space)
  group <- cumsum(-diff(c(Inf, space$values)) > 1e-9 * space$values)
  goal <- list(response = 0L, joint = list(
    members = match(free, names(plans)) - 1L, axes = space$axes %||% matrix(0, 0, 0),
    group_sizes = rle(group)$lengths, kept = min(ncp, max(0, group)), in_order = in_order
  ))
  relaxed <- problem$linear
  if (!problem$long[[1]] && length(tabled) > 0) {
    whole <- if (identical(free, tabled)) space else relaxed_axes(problem, tabled)
    relaxed <- canonical_start(problem, tabled, whole)
    # Without orders or a choice of axes, that start is the solution.
    if (identical(free, predictors) && !bounded[[1]] && is.null(ncp)) control$starts <- 1
  }
  run <- best_scaling(problem, plans, goal, relaxed, control)
  if (!is.null(ncp)) run$axes <- axes_used(problem, run, space, group, goal$joint)
  run
}

check_axes_allowed <- function(plans, bounded, long) {
  predictors <- names(plans)
  intervals <- predictors[vapply(plans, has_free_order, NA)]
  if (length(intervals) > 0) {
    fail("argument", "{.arg ncp} needs secondary {.arg ties} for {some(intervals)}.")
  }
  if (any(bounded[predictors])) {
    fail("argument", c(
      "{.arg ncp} cannot keep the order of {some(predictors[bounded[predictors]])}.",
      i = "Set their {.arg level} to {.val nominal}, or leave {.arg ncp} out."
    ))
  }
  if (any(long[predictors])) {
    fail(
      "too_large", "{some(predictors[long[predictors]])} has too many categories for {.arg ncp}."
    )
  }
}

inform_if_collinear <- function(problem, free, space) {
  dimensions <- vapply(problem$variables[free], function(cone) {
    if (is.null(cone$basis)) length(cone$masses) - 1 else qr(cone$gram, tol = 1e-9)$rank
  }, 1)
  if (sum(dimensions) > length(space$values)) {
    inform("collinear", "Some predictors are collinear, so other coefficients would fit as well.")
  }
}

# The first pair of canonical variables of the response and the `predictors`, whose axes are
# `space`.
canonical_start <- function(problem, predictors, space) {
  response <- relaxed_axes(problem, names(problem$places)[1])
  covariance <- problem$covariance[space$at, response$at, drop = FALSE]
  pair <- svd(crossprod(space$axes, covariance) %*% response$axes, 1, 1)
  start_with(
    problem, c(names(problem$places)[1], predictors),
    c(response$axes %*% pair$v, space$axes %*% pair$u)
  )
}

axes_used <- function(problem, run, space, group, joint) {
  predictors <- problem$places[-1]
  effects <- flatten(
    Map(function(at, slope) run$coefficients[at] * slope, predictors, run$slopes[-1])
  )
  along <- crossprod(space$axes, problem$covariance[space$at, space$at, drop = FALSE] %*% effects)
  explained <- drop(rowsum(along^2, group))
  best <- (if (joint$in_order) seq_along(explained) else order(-explained))[seq_len(joint$kept)]
  first <- match(best, group)
  table <- cbind(eigenvalue = space$values[first] / length(predictors), r.squared = explained[best])
  with_names(table, paste("Dim", first))
}
