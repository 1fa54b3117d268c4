#' Principal components with optimal scaling
#'
#' Gives every category a number so that the first `ncp` principal components sum up the variables
#' as well as they can. The method is also known as PRINCIPALS, PRINQUAL, categorical PCA and
#' nonlinear PCA. With `ncp = 1` and nominal variables it finds the first axis of [MCA()]; with
#' numeric ones it is [PCA()].
#'
#' Each of the \eqn{Q} variables gets one transformation, of mean 0 and variance 1, among those that
#' its `level` allows. With \eqn{\lambda_s} the eigenvalues of the correlation matrix of the
#' transformed variables and \eqn{p} = `ncp`, alternating least squares minimises the loss
#' \deqn{1 - \frac{1}{pQ} \sum_{s \le p} \lambda_s.}{1 - (\lambda_1 + ... + \lambda_p) / (p Q).}
#' Solutions for different `ncp` are therefore not nested. With as many axes as variables all
#' transformations are equally good, and those for one axis fewer are used.
#'
#' @section Levels of measurement:
#' * `"nominal"`: any score for each category. The default for factors and text.
#' * `"ordinal"`: scores that never fall from one category to the next, found by weighted monotone
#'   regression. The default for ordered factors.
#' * `"numeric"`: a straight line. The default for numbers.
#' * `"spline"`: a smooth curve, made of polynomials of the given `degree` that meet at the `knots`.
#' * `"monotone"`: such a curve that never falls.
#'
#' Any level suits any column. At the first two, each distinct number is a category. At the last
#' three, a factor stands for its labels if all are numbers, and else for 1, 2, 3 and so on.
#'
#' `order` sets the order of an ordinal variable's categories, and leaves free those that it does
#' not name, such as "don't know". Several vectors give an order that branches: with
#' `list(c("none", "school", "degree"), c("school", "trade"))`, a trade ranks above school but is
#' not compared with a degree.
#'
#' Under primary `ties` the intervals of a variable's categories do not overlap. Those of an ordinal
#' variable keep its order. For a nominal one the order is searched for, starting from that of its
#' scores under secondary ties.
#'
#' Missing values form a category whose score is free of any order. The exception is a column of
#' numbers at the numeric level, where they take its mean, with a note.
#'
#' On new rows, ordinal numbers without an `order` are interpolated; they and splines are constant
#' beyond the range that the fit saw. Under primary ties a new answer gets the mean score of its
#' category.
#'
#' @section Starts and cost:
#' The loss never rises, but it can stop at a local minimum. The first start is the best
#' one-dimensional solution with every order lifted, the second is the variables as they came, and
#' any others are scattered. They neither read nor change the random seed. `$starts` shows the loss
#' that each one reached.
#'
#' Iterations use only the table of cross-products. They go through the rows if ties are primary, or
#' if a variable has many hundreds of distinct values to score.
#'
#' @section Limits:
#' There can be 5,000 variables. The table of cross-products can have 5,000 columns: one for each
#' category, and `degree + knots` for a spline. A variable that is scored on the rows, as one with
#' primary ties or over 200 columns is where the table would be large, takes none of them. Rows
#' times variables can be 250,000,000, and so can rows times the columns of the splines.
#'
#' @param X A data frame or matrix with one row per individual (see [correspond-input]), a table of
#'   counts, a Burt table from [burt()], or data that are not in memory (see [correspond-lazy]).
#' @param ncp A whole number: how many axes the transformations are to serve.
#' @param level A character vector: one level of measurement for all variables, one for each, or
#'   some named by variable. Others follow their column's type.
#' @param ties `"secondary"` gives one score to each category. `"primary"` gives it an interval,
#'   within which each row finds its own score. Can be named by variable. One unnamed value concerns
#'   the ordinal variables or, if there are none, the nominal ones.
#' @param degree A whole number from 1 to 5: the degree of the splines.
#' @param knots A whole number: how many interior knots each spline has, at quantiles. Can be named
#'   by variable. Or a list, named by variable, of the knots' positions.
#' @param na.method `"NA"` gives missing values a score of their own. `"Average"` gives them the
#'   mean score, 0.
#' @param starts A whole number: how many starts to try. The best result is kept. `NULL` means 10,
#'   or 2 where the iterations go through more than 2,000 rows.
#' @param maxit A whole number: the most iterations of a run. Reaching it gives a warning.
#' @param tol A number. A run stops when an iteration lowers the loss by no more than this.
#' @param order A vector of labels from low to high, or a list of such vectors, for every variable
#'   that has them. Or a list of either, named by variable. Such variables are ordinal.
#' @inheritParams FAMD
#' @return A list of class `c("correspond_princals", "correspond_axes", "PRINCALS", "list")`:
#' * `eig`: the eigenvalues of the correlation matrix `cor` of the transformed variables.
#' * `quantifications`: for each variable, the scores named by category. For a line or a spline of
#'   numbers with more than 101 values, they are taken on a grid.
#' * `intervals`: under primary ties, the `lower` and `upper` score of each category.
#' * `level`: each variable's level of measurement.
#' * `transformed`: the matrix of the active rows' scores.
#' * `var`, `ind`, `ind.sup`, `quanti.sup`, `quali.sup`, `svd`, `call`: as for a [PCA()] of
#'   `transformed`.
#' * `quali.var`: `coord` (the mean of its individuals), `cos2` and `v.test` of each category.
#' * `loss` after each iteration, the number of `iterations`, whether they `converged`, and the
#'   final loss of all the `starts`.
#'
#' A fit of a Burt table has no `transformed` and no `ind`; `predict()` gives both.
#' @seealso [plot.correspond_princals()], [summary.correspond_axes()], [MORALS()], and
#'   `vignette("optimal-scaling")`.
#' @examples
#' fit <- PRINCALS(mtcars[1:7], level = c(cyl = "ordinal", hp = "monotone"), graph = FALSE)
#' fit
#' fit$quantifications$cyl
#' predict(fit, mtcars[1:2, ])$coord
#' @export
PRINCALS <- function(X, ncp = 2, level = NULL, ties = "secondary", degree = 2, knots = 3,
                     sup.var = NULL, ind.sup = NULL, row.w = NULL, na.method = "NA", starts = NULL,
                     maxit = 5000, tol = 1e-12, graph = TRUE, axes = c(1, 2), ...,
                     as.is = getOption("correspond.as.is", FALSE),
                     weight.type = c("auto", "frequency", "sampling"), order = NULL) {
  check_required()
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  control <- check_scaling_control(degree, starts, maxit, tol)
  missing <- missing_rule(na.method)
  input <- scaling_input(encode_source(
    open_source(X, as.is, row.w, weight.type), "either", ind.sup,
    sup.var = sup.var, missing = missing, for_rows = list(na.method = if (missing != "level") TRUE)
  ))
  choices <- scaling_choices(input$data, input$known, level, ties, knots, order)
  check_text_not_ordered(input$columns, choices$level, names(choices$order))
  refuse_indicators(input$data)
  data <- fill_linear_numbers(input$data, choices$level)
  plans <- plan_variables(data, choices, degree, input$given)
  problem <- scaling_problem(plans, data, if (!has_rows(data)) column_covariance(data))
  ncp <- max(1, min(ncp, length(plans), data$size - length(data$extra) - 1))
  solve <- function(problem, plans) scale_for_components(problem, plans, ncp, control)
  run <- solve(with_tied_start(problem, plans, data, solve), plans)
  fit <- princals_result(data, problem, run, finish_scaling(plans, problem, run), ncp)
  fit <- with_call(fit, match.call(), "PRINCALS")
  rank <- min(length(plans), fit$model$rows - 1)
  if (ncp < rank && fit$eig[ncp, 3] > 100 - 1e-4 && any(fit$level != "numeric")) {
    inform_perfect_fit()
  }
  finish_fit(with_input(fit, input_record(data)), graph, axes, ...)
}

scale_for_components <- function(problem, plans, ncp, control) {
  tabled <- names(problem$tabled)
  relaxed <- problem$linear
  if (all(vapply(problem$variables, function(cone) length(cone$ranks) == 1, NA))) {
    control$starts <- 1
  } else if (length(tabled) > 1) {
    relaxed <- start_with(problem, tabled, relaxed_axes(problem, tabled, first_only = TRUE)$axes)
  }
  dimensions <- max(1, min(ncp, length(plans) - 1))
  run <- best_scaling(problem, plans, list(dimensions = dimensions), relaxed, control)
  # All the eigenvalues add up to the number of variables, whatever the scores.
  if (dimensions < ncp) run$loss[] <- run$start_losses[] <- 1 - 1 / ncp
  run
}
