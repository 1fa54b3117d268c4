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
#' Missing values form a category whose score is free of any order. The exception is a column of
#' numbers at the numeric level, where they take its mean, with a warning.
#'
#' On new rows, ordinal numbers are interpolated; they and splines are constant beyond the range
#' that the fit saw. Under primary ties a new answer gets the mean score of its category.
#'
#' @section Starts and cost:
#' The loss never rises, but it can stop at a local minimum. The first start is the best
#' one-dimensional solution with every order lifted, the second is the variables as they came, and
#' any others are scattered. They neither read nor change the random seed. `$starts` shows the loss
#' that each one reached.
#'
#' Iterations use only the table of cross-products, which can have 5,000 columns. They go through
#' the rows if ties are primary, or if a variable has many hundreds of distinct values to score.
#'
#' @param X A data frame or matrix with one row per individual (see [correspond-input]), a table of
#'   counts, a Burt table from [burt()], or a lazy database table.
#' @param ncp A whole number: how many axes the transformations are to serve.
#' @param level A character vector: one level of measurement for all variables, one for each, or
#'   some named by variable. Others follow their column's type.
#' @param ties `"secondary"` gives one score to each category of an ordinal variable. `"primary"`
#'   gives it an interval, within which each row finds its own score. Can be named by variable.
#' @param degree A whole number from 1 to 5: the degree of the splines.
#' @param knots A whole number: how many interior knots each spline has, at quantiles. Can be named
#'   by variable. Or a list, named by variable, of the knots' positions.
#' @param na.method `"NA"` gives missing values a score of their own. `"Average"` gives them the
#'   mean score, 0.
#' @param starts A whole number: how many starts to try. The best result is kept. `NULL` means 10,
#'   or 2 where the iterations go through more than 2,000 rows.
#' @param maxit A whole number: the most iterations of a run. Reaching it gives a warning.
#' @param tol A number. A run stops when an iteration lowers the loss by no more than this.
#' @inheritParams FAMD
#' @return A list of class `c("correspond_princals", "PRINCALS", "list")`:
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
#' @seealso [plot.correspond_princals()], [summary.correspond_princals()], [MORALS()], and
#'   `vignette("optimal-scaling")`.
#' @examples
#' fit <- PRINCALS(mtcars[1:7], level = c(cyl = "ordinal", hp = "monotone"), graph = FALSE)
#' fit
#' fit$quantifications$cyl
#' predict(fit, mtcars[1:2, ])$coord
#' @export
PRINCALS <- function(X, ncp = 2, level = NULL, ties = "secondary", degree = 2, knots = 3,
                     sup.var = NULL, ind.sup = NULL, row.w = NULL, na.method = "NA", starts = NULL,
                     maxit = 5000, tol = 1e-12, graph = TRUE, axes = c(1, 2), ...) {
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  control <- check_scaling_control(degree, starts, maxit, tol)
  missing <- missing_rule(na.method)
  input <- if (is_counted(X)) {
    check_no_row_arguments(ind.sup = ind.sup, na.method = if (missing != "level") na.method)
    counted_scaling_input(X, row.w, sup.var)
  } else {
    data <- inspect_data(X, "either", ind.sup, row.w, sup.var = sup.var, missing = missing)
    scaling_input(data, as_frame(X, cases = TRUE)$columns)
  }
  choices <- scaling_choices(input$data, input$known, level, ties, knots)
  warn_if_text_is_ordered(input$columns, choices$level)
  data <- fill_linear_numbers(input$data, choices$level)
  plans <- plan_variables(data, choices, degree, input$given)
  active <- rep(data$active[data$is_factor], lengths(data$levels))
  problem <- scaling_problem(plans, data, input$covariance[active, active, drop = FALSE])
  ncp <- max(1, min(ncp, length(plans), data$size - length(data$extra) - 1))
  run <- scale_for_components(problem, plans, ncp, control)
  fit <- princals_result(data, problem, run, finish_scaling(plans, problem, run), ncp, input)
  fit$call$call <- match.call()
  rank <- min(length(plans), fit$model$rows - 1)
  if (ncp < rank && fit$eig[ncp, 3] > 100 - 1e-4 && any(fit$level != "numeric")) {
    inform_perfect_fit()
  }
  finish_fit(fit, graph, axes, ...)
}

# The encoded `data`, the `given` levels of its factors, and the input's `columns` and `known`
# names.
scaling_input <- function(data, columns) {
  given <- lapply(data$columns[data$is_factor], levels)
  data$labels <- name_missing_levels(data$levels)
  list(
    data = apply_levels(data, data$labels), given = given, columns = columns, known = names(columns)
  )
}

counted_scaling_input <- function(X, row.w, sup.var) {
  names <- counted_names(X)
  sup.var <- names[check_selection(sup.var, names)]
  table <- burt(X, row.w = row.w)
  data <- burt_data(table, sup.var)
  data$labels <- name_missing_levels(data$levels)
  given <- lapply(attr(table, "variables"), function(levels) levels[!is.na(levels)])
  list(
    data = data, given = given, known = names(given),
    covariance = core_covariance(burt_cells(table, data), lengths(data$levels), data$total)
  )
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

princals_result <- function(data, problem, run, scaling, ncp, input) {
  rules <- scaling$rules
  count <- length(rules)
  correlations <- turned_correlations(run, scaling)
  size <- data$size - length(data$extra)
  model <- principal_model(
    list(size = max(2, size)), numeric(count), rep(1, count), count, count, ncp, correlations,
    projected = is.null(input$covariance)
  )
  active <- data$active[data$is_factor]
  model <- c(model[c("vectors", "values", "spectrum")], list(
    rules = rules, blueprint = new_blueprint(data), rows = size,
    categories = new_category_index(data, active, category_names(data, active), "active")
  ))
  coord <- variable_coordinates(model$vectors, model, names(rules))
  fit <- new_fit(c(
    list(eig = eigenvalue_table(model$spectrum, count, "comp")), quantification_fields(rules),
    list(cor = correlations, var = list(
      coord = coord, cor = coord, cos2 = coord^2,
      contrib = with_names(100 * model$vectors^2, names(rules), colnames(coord))
    )),
    iteration_fields(run),
    list(
      svd = list(vs = sqrt(model$spectrum), V = model$vectors, sumvp = count),
      call = list(scale.unit = TRUE, ncp = ncp), model = model
    )
  ), "PRINCALS")
  if (is.null(input$covariance)) {
    fit <- add_supplementary(add_individuals(fit, data, scaling$answers), data)
  } else if (!all(data$active)) {
    fit <- add_counted_categories(fit, data, input$covariance)
  }
  set_fields(
    fit, list(quali.var = active_categories(fit, data, problem, scaling, run)), field_order(fit)
  )
}

category_names <- function(data, chosen) display_names(stored_labels(data$levels[chosen]))

add_individuals <- function(fit, data, answers) {
  rules <- fit$model$rules
  labels <- row_labels(data, active_rows(data))
  rows <- scored_rows(data_rows(data), rules, answers)
  ind <- place_scored(fit, rows, labels, data$total)
  extra <- if (length(data$extra) > 0) {
    place_scored(
      fit, scored_rows(data_rows(data, extra = TRUE), rules), row_labels(data, data$extra)
    )
  }
  ones <- rep(1, length(rules))
  call <- pca_call(data, ones, TRUE, fit$call$ncp, 0 * ones, ones, quote(PRINCALS()))
  set_fields(record_columns(set_fields(fit, list(call = call)), data), list(
    transformed = score_matrix(rows, rules, labels),
    ind = ind[c("coord", "cos2", "contrib", "dist")],
    ind.sup = extra, svd = append(fit$svd, list(U = ind$standard), 1)
  ))
}

record_columns <- function(fit, data) {
  fit$call$quali.sup <- supplementary_columns(data, TRUE)
  fit$call$quanti.sup <- supplementary_columns(data, FALSE)
  fit
}

place_scored <- function(fit, rows, labels, total = 0) {
  model <- scored_model(rows, fit$model$rules, fit$model$vectors, fit$model$values)
  project(rows, model, labels, colnames(fit$var$coord), total, distance = TRUE)
}

# The means of the transformed variables in categories, given the `covariance` of these with the
# columns of the table, whose `coefficients` lie at `places`.
tabled_means <- function(covariance, places, coefficients, share) {
  means <- vapply(seq_along(places), function(j) {
    drop(covariance[, places[[j]], drop = FALSE] %*% coefficients[[j]])
  }, share)
  matrix(means, length(share)) / share
}

transformed_means <- function(fit, rows, counts) {
  core_centred_sums(rows, numeric(length(counts)), fit$transformed, runtime()) / counts
}

active_categories <- function(fit, data, problem, scaling, run) {
  factors <- names(fit$model$blueprint$levels)
  if (length(factors) == 0) {
    return(NULL)
  }
  counts <- flatten(data$counts[factors])
  share <- counts / data$total
  means <- if (problem$by_rows) {
    transformed_means(fit, data_rows(data, data$active & data$is_factor), counts)
  } else {
    coefficients <- Map(
      function(at, sign) sign * run$coefficients[at], problem$places, scaling$signs
    )
    covariance <- problem$covariance[flatten(problem$places[factors]), , drop = FALSE]
    tabled_means(covariance, problem$places, coefficients, share)
  }
  names <- fit$model$categories$name[seq_along(share)]
  coord <- with_names(means %*% fit$model$vectors, names, colnames(fit$var$coord))
  standard <- scale_columns(coord, reciprocal(sqrt(fit$model$values)))
  list(
    coord = coord, cos2 = divide(coord^2, rowSums(means^2)),
    v.test = standard * test_factor(share, data$total)
  )
}

add_counted_categories <- function(fit, data, covariance) {
  places <- relist_like(seq_len(nrow(covariance)), data$levels)
  share <- flatten(data$counts[!data$active]) / data$total
  means <- tabled_means(
    covariance[flatten(places[!data$active]), , drop = FALSE], places[data$active],
    fit$quantifications, share
  )
  coord <- with_names(means %*% fit$model$vectors, NULL, colnames(fit$var$coord))
  groups <- c(new_groups(fit, data, coord), list(distances = rowSums(means^2)))
  fit <- index_supplementary(fit, data, groups$names)
  set_fields(fit, list(quali.sup = category_block(fit, groups)))
}
