#' Joint correspondence analysis
#'
#' Maps the categories so as to fit the tables that cross two different variables. [MCA()] also fits
#' each variable crossed with itself, which inflates its inertia and says nothing.
#'
#' With \eqn{Q} variables, shares \eqn{p_k} and joint shares \eqn{p_{kl}}, the residuals of the Burt
#' table are \eqn{s_{kl} = (p_{kl} - p_k p_l) / (Q \sqrt{p_k p_l})}. Greenacre's method finds the
#' matrix \eqn{\hat{S} = \sum_a \sqrt{\lambda_a} v_a v_a'} of rank `ncp` that is closest to them, in
#' least squares, over the pairs of categories from different variables. It starts from the adjusted
#' MCA and replaces the diagonal blocks by their fit until they settle. With two variables the
#' result is the [CA()] of their cross-table.
#'
#' Solutions are not nested: the first axis changes with `ncp`. There are at most as many axes as
#' the MCA has eigenvalues above \eqn{1 / Q}. With too many axes for the data a few categories can
#' drift outwards without end; the fit then stops at `maxiter` with a warning. The active variables
#' can have 5,000 categories in all.
#'
#' Percentages are of the inertia off the diagonal, of which axis \eqn{a} accounts for
#' \eqn{\sqrt{\lambda_a} \sum s_{kl} v_{ka} v_{la}}. That is less than its eigenvalue, which
#' includes the fitted diagonal blocks. An individual lies at the mean of its categories' standard
#' coordinates, and a supplementary category at the mean of its individuals.
#'
#' @inheritParams MCA
#' @param ncp A whole number: how many axes to fit.
#' @param threshold A number: iteration stops when no fitted residual changes by more.
#' @param maxiter A whole number: the most iterations.
#' @return A list of class `c("correspond_jca", "JCA", "list")`, laid out as that of [MCA()]:
#' * `eig`: the `ncp` eigenvalues, and the percentages of the off-diagonal inertia.
#' * `var`: the categories' principal `coord`, with `contrib` and `cos2` in the Burt table whose
#'   diagonal blocks are fitted, and the `v.test` and `eta2` of the individuals' coordinates.
#' * `joint`: for each category over all the axes and off the diagonal only, its `contrib` to the
#'   fit in percent and its `quality`, one minus the share of its inertia that is left unexplained.
#' * `ind`, `ind.sup`, `quali.sup`, `quanti.sup`, `call`: as for [MCA()].
#' * `svd`: `vs`, the standard coordinates `U` and `V`, and the off-diagonal inertia `sumvp`.
#' * `iterations`, `converged`.
#' @seealso [plot.correspond_jca()], [adjusted_inertia()].
#' @examples
#' fit <- JCA(expenditure, graph = FALSE)
#' fit
#' head(fit$joint)
#' predict(fit, expenditure[1:2, ])$coord
#'
#' JCA(burt(expenditure), graph = FALSE)$eig
#' @export
JCA <- function(X, ncp = 2, ind.sup = NULL, quanti.sup = NULL, quali.sup = NULL, graph = TRUE,
                axes = c(1, 2), row.w = NULL, threshold = 1e-10, maxiter = 5000, ...,
                as.is = getOption("correspond.as.is", FALSE)) {
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  control <- list(
    ncp = ncp, threshold = check_number(threshold, 0, 1), maxiter = check_count(maxiter)
  )
  if (is_counted(X)) {
    check_no_row_arguments(ind.sup = ind.sup, quanti.sup = quanti.sup)
    names <- counted_names(X)
    quali.sup <- names[check_selection(quali.sup, names)]
    fit <- jca_of_counts(burt(X, row.w = row.w, as.is = as.is), quali.sup, control, as.is)
  } else {
    data <- inspect_data(read_frame(X, as.is, row.w), "categories", ind.sup, quanti.sup, quali.sup)
    fit <- jca_of_rows(label_mca_data(data), control)
  }
  fit$call$call <- plain_call(match.call(), "JCA")
  finish_fit(fit, graph, axes, ...)
}

jca_of_rows <- function(data, control) {
  rows <- data_rows(data)
  check_table_size(level_counts(rows))
  most <- min(control$ncp, sum(level_counts(rows) - 1))
  check_cells(rows$size, most, "The coordinates", "Ask for fewer axes with {.arg ncp}.")
  fit <- jca_result(data, row_covariance(rows, data$total), control)
  axes <- axis_names(fit$call$ncp)
  individuals <- project(rows, fit$model, row_labels(data, active_rows(data)), axes, data$total)
  fit$svd <- append(fit$svd, list(U = individuals$standard), 1)
  fit$call <- mca_call(fit, data)
  fit <- set_fields(fit, list(
    ind = individuals[c("coord", "contrib", "cos2")], ind.sup = project_extra(data, fit$model, axes)
  ), field_order(fit))
  data$given_categories <- given_categories(data)
  with_input(add_supplementary(fit, data), input_record(data))
}

jca_of_counts <- function(table, quali.sup, control, as.is) {
  data <- name_mca_levels(burt_data(table, as.is, quali.sup))
  data$given_categories <- given_categories(data)
  whole <- core_covariance(burt_cells(table, data), lengths(data$levels), data$total)
  active <- rep(data$active, lengths(data$levels))
  fit <- with_input(jca_result(data, whole[active, active], control), input_record(data))
  if (all(active)) {
    return(fit)
  }
  share <- flatten(data$counts[!data$active]) / data$total
  means <- mean_points(whole[!active, active, drop = FALSE], share, fit$model)
  groups <- new_groups(fit, data, with_names(means, NULL, axis_names(ncol(means))))
  fit <- index_supplementary(fit, data, groups$names)
  set_fields(fit, list(quali.sup = category_block(fit, groups)), field_order(fit))
}

# The mean points of categories, from their `covariance` with the active ones.
mean_points <- function(covariance, share, model) {
  divide(covariance %*% (model$vectors * model$scale), share)
}

# The axes of the low-rank matrix that best fits `residuals`, whose cells `within` a variable are 0.
joint_axes <- function(residuals, within, questions, control) {
  unit <- rep(1, nrow(residuals))
  settings <- runtime("Finding the axes")
  leading <- function(x, count) {
    axes <- check_converged(core_covariance_axes(x, unit, solver_request(count), settings))
    list(roots = axes$values[seq_len(count)], vectors = axes$vectors)
  }
  # The shift makes the matrix positive semi-definite, as the solver for large ones needs.
  ncp <- min(control$ncp, length(unit) - questions)
  axes <- leading(residuals + diag(unit / questions), ncp)
  excess <- axes$roots - 1 / questions
  ncp <- sum(excess > 1e-12)
  if (ncp == 0) {
    fail("no_data", "The variables are exactly independent, so there is nothing to map.")
  }
  axes <- list(
    roots = excess[seq_len(ncp)] * questions / (questions - 1),
    vectors = axes$vectors[, seq_len(ncp), drop = FALSE]
  )
  cli::cli_progress_bar("Fitting the diagonal blocks", total = NA)
  for (iteration in seq_len(control$maxiter)) {
    fitted <- joint_fitted(axes)[within]
    change <- max(abs(fitted - residuals[within]))
    residuals[within] <- fitted
    axes <- leading(residuals, ncp)
    if (change <= control$threshold) break
    cli::cli_progress_update()
  }
  c(axes, list(table = residuals, iterations = iteration, converged = change <= control$threshold))
}

joint_fitted <- function(axes) tcrossprod(scale_columns(axes$vectors, axes$roots), axes$vectors)

jca_result <- function(data, covariance, control) {
  space <- mca_space(data, NULL)
  questions <- length(space$levels)
  if (questions < 2) fail("no_data", "A joint analysis needs two active variables that vary.")
  variable <- owners(space$levels)
  between <- outer(variable, variable, "!=")
  scale <- 1 / sqrt(questions * space$share)
  residuals <- scale_columns(covariance * scale, scale) * between
  axes <- joint_axes(residuals, which(!between), questions, control)
  warn_unsettled(axes, "The fit")
  model <- list(centre = space$share, scale = scale, vectors = axes$vectors)
  named <- function(x) with_names(x, space$names, axis_names(ncol(x)))
  means <- named(mean_points(covariance, space$share, model))
  model <- c(model, list(
    values = unname(colSums(means * space$share * scale * axes$vectors)), means = means,
    questions = questions, rows = data$size - length(data$extra), blueprint = new_blueprint(data),
    categories = new_category_index(data, data$active[data$is_factor], space$names, "active")
  ))
  mass <- space$share / questions
  standard <- axes$vectors / sqrt(mass)
  coord <- named(scale_columns(standard, axes$roots))
  standard_means <- scale_columns(means, reciprocal(sqrt(model$values)))
  explained <- axes$roots * colSums(axes$vectors * residuals %*% axes$vectors)
  eig <- eigenvalue_table(explained, sum(residuals^2))
  eig[, 1] <- axes$roots^2
  new_fit(list(
    eig = eig,
    call = list(
      marge.col = stats::setNames(mass, space$names), ncp = ncol(coord), excl = NULL, call = NA,
      N = questions * (data$given_total %||% sum(data$given_weights %||% data$total))
    ),
    var = list(
      coord = coord, contrib = named(100 * axes$vectors^2),
      cos2 = divide(mass * coord^2, rowSums(axes$table^2)),
      v.test = standard_means * test_factor(space$share, data$total),
      eta2 = sum_by_variable(space$share * standard_means^2, variable)
    ),
    joint = joint_quality(residuals, joint_fitted(axes) * between, space$names),
    svd = list(vs = axes$roots, V = standard, sumvp = sum(residuals^2)),
    iterations = axes$iterations, converged = axes$converged, model = model
  ), "JCA")
}

joint_quality <- function(residuals, fitted, names) {
  inertia <- rowSums(residuals^2)
  with_names(cbind(
    contrib = 100 * rowSums(fitted^2) / sum(fitted^2),
    quality = divide(inertia - rowSums((residuals - fitted)^2), inertia)
  ), names)
}

#' @export
field_order.correspond_jca <- function(fit) {
  c("eig", "call", "ind", "var", "joint", "svd", "ind.sup", "quali.sup", "quanti.sup")
}

warn_unsettled <- function(result, what) {
  if (!result$converged) {
    warn("not_converged", c(
      "{what} has not settled after {counted(result$iterations, 'iteration')}.",
      i = "Lower {.arg ncp}, as the data may not determine so many axes, or raise {.arg maxiter}."
    ))
  }
}

#' @rdname predict.correspond_ca
#' @export
predict.correspond_jca <- function(object, newdata, unseen = c("error", "missing"), ...,
                                   as.is = NULL) {
  project_new(check_fit(object), newdata, unseen, as.is)
}
