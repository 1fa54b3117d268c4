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
#' the MCA has eigenvalues above \eqn{1 / Q}. The active variables can have 5,000 categories in
#' all.
#'
#' With few variables the best fit may not exist: one variable's categories drift outwards without
#' end, as in a Heywood case of factor analysis. The fit then starts again with the rule that no
#' diagonal block may exceed the Burt table's own, and says so.
#'
#' Percentages are of the inertia off the diagonal, of which axis \eqn{a} accounts for
#' \eqn{\sqrt{\lambda_a} \sum s_{kl} v_{ka} v_{la}}. That is less than its eigenvalue, which
#' includes the fitted diagonal blocks. An individual lies at the mean of its categories' standard
#' coordinates, and a supplementary category at the mean of its individuals.
#'
#' @inheritParams MCA
#' @param ncp A whole number: how many axes to fit.
#' @param threshold A number: iteration stops when no fitted residual changes by more.
#' @param maxiter A whole number: the most iterations. They stop sooner once their pace shows that
#'   so many will not be enough.
#' @return A list of class `c("correspond_jca", "correspond_axes", "JCA", "list")`, laid out as
#' that of [MCA()]:
#' * `eig`: the `ncp` eigenvalues, and the percentages of the off-diagonal inertia.
#' * `var`: the categories' principal `coord`, with `contrib` and `cos2` in the Burt table whose
#'   diagonal blocks are fitted, and the `v.test` and `eta2` of the individuals' coordinates.
#' * `joint`: for each category over all the axes and off the diagonal only, its `contrib` to the
#'   fit in percent and its `quality`, one minus the share of its inertia that is left unexplained.
#' * `ind`, `ind.sup`, `quali.sup`, `quanti.sup`, `call`: as for [MCA()].
#' * `svd`: `vs`, the standard coordinates `U` and `V`, and the off-diagonal inertia `sumvp`.
#' * `iterations`, `converged`, and the variables whose block was `bounded`, if any.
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
                as.is = getOption("correspond.as.is", FALSE),
                weight.type = c("auto", "frequency", "sampling")) {
  check_required()
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  control <- list(
    ncp = ncp, threshold = check_number(threshold, 0, 1), maxiter = check_count(maxiter)
  )
  data <- encode_source(
    open_source(X, as.is, row.w, weight.type), "categories", ind.sup, quanti.sup, quali.sup
  )
  fit <- jca_of_data(label_mca_data(data), control)
  fit <- with_call(fit, match.call(), "JCA")
  finish_fit(fit, graph, axes, ...)
}

jca_method <- function() {
  new_method(
    "JCA", "Joint correspondence analysis",
    sets = c(individual_sets(), list(
      point_set("var", "category", placed = "fitted"),
      supplementary_categories(c("coord", "v.test", "eta2")),
      supplementary_numbers(c("coord", "cos2"))
    )),
    views = category_map_views(), refit = new_refit(solver = "joint", ceiling = 1), nested = FALSE,
    layout = new_result_layout(
      c("eig", "call", "ind", "var", "joint", "svd", "ind.sup", "quali.sup", "quanti.sup"),
      naming = "labels", distances = FALSE
    )
  )
}

jca_of_data <- function(data, control) {
  data$given_categories <- given_categories(data)
  space <- mca_space(data)
  widths <- lengths(space$levels)
  if (length(widths) < 2) fail("no_data", "A joint analysis needs two active variables that vary.")
  check_table_size(widths)
  if (has_rows(data)) {
    most <- min(control$ncp, sum(widths - 1))
    check_cells(data$size, most, "The coordinates", "Ask for fewer axes with {.arg ncp}.")
  }
  solver <- function(model, ncp, covariance, rows) joint_model(model, covariance, space, control)
  solved <- fit_columns(data, space, space$scale, control$ncp, conventions$categories, TRUE, solver)
  fields <- jca_result(data, space, solved)
  solved$model <- c(solved$model[names(solved$model) != "joint"], space$model)
  complete_fit(jca_method(), fields, solved, data)
}

# The axes, whose `values` are the variances of the rows on them, with the categories' `means` there
# and the `joint` fit behind them. The MCA at its `start` is what choose_axes() tests.
joint_model <- function(model, covariance, space, control) {
  variable <- owners(space$levels)
  between <- outer(variable, variable, "!=")
  residuals <- scale_columns(covariance * model$scale, model$scale) * between
  blocks <- relist_like(seq_along(variable), space$levels)
  joint <- joint_axes(residuals, blocks, control)
  warn_unsettled(joint, "The fit")
  if (length(joint[["bounded"]]) > 0) {
    inform("bounded", c(
      "The categories of {some(joint$bounded)} drifted outwards, and are held at a bound.",
      i = "The data may not determine so many axes: try a lower {.arg ncp}."
    ))
  }
  means <- mean_points(covariance, space$mean, c(model, joint["vectors"]))
  list(
    vectors = joint$vectors, values = colSums(means * space$mean * model$scale * joint$vectors),
    start = principal_axes(model, length(joint$roots), covariance),
    spectrum = joint$roots^2, means = with_names(means, space$names, axis_names(ncol(means))),
    joint = c(joint, list(residuals = residuals, fitted = joint_fitted(joint) * between))
  )
}

# The axes of the low-rank matrix that best fits `residuals`, whose diagonal `blocks` are 0.
joint_axes <- function(residuals, blocks, control) {
  questions <- length(blocks)
  unit <- rep(1, nrow(residuals))
  ncp <- min(control$ncp, length(unit) - questions)
  # The shift makes the matrix positive semi-definite, as the solver for large ones needs.
  shifted <- residuals + diag(unit / questions)
  axes <- core_covariance_axes(shifted, unit, solver_request(ncp), solver_runtime())
  check_converged(axes)
  excess <- axes$values[seq_len(ncp)] - 1 / questions
  ncp <- sum(excess > 1e-12)
  if (ncp == 0) {
    fail("no_data", "The variables are exactly independent, so there is nothing to map.")
  }
  start <- list(
    roots = excess[seq_len(ncp)] * questions / (questions - 1),
    vectors = axes$vectors[, seq_len(ncp), drop = FALSE]
  )
  joint <- fill_blocks(residuals, blocks, start, Inf, control)
  if (joint$converged || length(excessive_blocks(joint, blocks)) == 0) {
    return(joint)
  }
  joint <- fill_blocks(residuals, blocks, start, 1 / questions, control)
  c(joint, list(bounded = excessive_blocks(joint, blocks)))
}

# Replaces the diagonal blocks by their fit, with no eigenvalue above `bound`, until they settle.
fill_blocks <- function(table, blocks, start, bound, control) {
  settings <- runtime("Fitting the diagonal blocks", measured = FALSE)
  filled <- core_fill_blocks(table, lengths(blocks), start, bound, control, settings)
  axes <- check_converged(filled$axes)
  list(
    roots = axes$values, vectors = axes$vectors, table = filled$table,
    iterations = filled$iterations, converged = filled$settled
  )
}

# Every eigenvalue of the Burt table's own blocks is one over the number of variables.
excessive_blocks <- function(axes, blocks) {
  fitted <- joint_fitted(axes)
  names(Filter(function(at) norm(fitted[at, at, drop = FALSE], "2") > 1 / length(blocks), blocks))
}

joint_fitted <- function(axes) tcrossprod(scale_columns(axes$vectors, axes$roots), axes$vectors)

jca_result <- function(data, space, solved) {
  model <- solved$model
  joint <- model$joint
  residuals <- joint$residuals
  mass <- space$mean / length(space$levels)
  V <- model$vectors / sqrt(mass)
  coord <- with_names(scale_columns(V, joint$roots), space$names, solved$axes)
  standard <- scale_columns(model$means, reciprocal(sqrt(model$values)))
  explained <- joint$roots * colSums(model$vectors * residuals %*% model$vectors)
  eig <- eigenvalue_table(explained, sum(residuals^2))
  eig[, 1] <- model$spectrum
  list(
    eig = eig, call = mca_call(data, space, mass, ncol(V)),
    var = list(
      coord = coord, contrib = column_contributions(solved, space$names),
      cos2 = divide(mass * coord^2, rowSums(joint$table^2)),
      v.test = active_test_values(standard, data, solved, space$mean),
      eta2 = sum_by_variable(space$mean * standard^2, owners(space$levels))
    ),
    joint = joint_quality(residuals, joint$fitted, space$names),
    svd = list(vs = joint$roots, V = V, sumvp = sum(residuals^2)),
    iterations = joint$iterations, converged = joint$converged, bounded = joint[["bounded"]]
  )
}

joint_quality <- function(residuals, fitted, names) {
  inertia <- rowSums(residuals^2)
  with_names(cbind(
    contrib = 100 * rowSums(fitted^2) / sum(fitted^2),
    quality = divide(inertia - rowSums((residuals - fitted)^2), inertia)
  ), names)
}
