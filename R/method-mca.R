#' Multiple correspondence analysis
#'
#' Maps the individuals and the categories of a table of categorical variables. It is the
#' correspondence analysis of their indicator matrix, which is never built: the axes come from the
#' Burt table, and each row is then read once more to place it.
#'
#' With \eqn{Q} variables, \eqn{K} categories, indicators \eqn{z_{ik}} and shares \eqn{p_k}, the
#' squared distance of an individual from the centre is
#' \eqn{\frac{1}{Q} \sum_k (z_{ik} - p_k)^2 / p_k}, and the total inertia is \eqn{K / Q - 1}. A
#' category's coordinate is the mean of its individuals' divided by \eqn{\sqrt{\lambda}}. Its test
#' value is that coordinate times \eqn{\sqrt{n_k (W - 1) / (W - n_k)}}, where \eqn{n_k} and \eqn{W}
#' are the weights of the category and of all rows. Raw percentages of inertia understate what the
#' first axes show: see [adjusted_inertia()].
#'
#' If a label occurs in two variables, all the categories of those variables are named
#' `variable_label`. The category of missing answers is `variable.NA`, and its presence sorts the
#' levels of all active (or all supplementary) variables by name. A bare `y` or `n` becomes
#' `variable.y` or `variable.n`.
#'
#' @param X A data frame or matrix with one row per individual (see [correspond-input]), a table of
#'   counts with one dimension per variable, or anything that [burt()] makes or counts. From counts
#'   alone the result has everything but the individuals.
#' @param ncp A whole number, or `Inf`: how many axes to keep.
#' @param ind.sup Row numbers or names: the supplementary individuals, which are placed on the axes
#'   but do not shape them.
#' @param quanti.sup,quali.sup Column numbers or names: the supplementary numeric and categorical
#'   variables.
#' @param excl Category names, or positions among the active categories of `X` as it is given:
#'   those to leave out of the distances (specific MCA).
#' @param graph `TRUE` or `FALSE`: draw the maps?
#' @param level.ventil A number from 0 to 1. The rows of a category with a smaller share are given
#'   another level at random; this follows [set.seed()].
#' @param axes Two axis numbers: the plane that `graph = TRUE` draws.
#' @param row.w Numeric weights, one per active row or one per row, or the name of their column.
#'   See [correspond-input].
#' @param method `"Indicator"` or `"Burt"`. The latter squares the eigenvalues and puts each
#'   category at the mean of its individuals.
#' @param na.method `"NA"` makes missing answers a category. `"Average"` gives a row without an
#'   answer the variable's shares of each level.
#' @param tab.disj A numeric matrix, such as [impute_mca()] makes: a fuzzy indicator table that
#'   replaces the data if an active variable has missing answers. It has every row, and one column
#'   per level and per `quanti.sup`, in data order.
#' @param ... Passed to `plot()` when `graph = TRUE`.
#' @param as.is `TRUE` or `FALSE`: analyse the data exactly as they are, with no guess about labels,
#'   totals, identifiers or misreading? See [correspond-input].
#' @return A list of class `c("correspond_mca", "MCA", "list")`:
#' * `eig`: eigenvalues and percentages of inertia; all of them if there are at most 1,000 rows or
#'   categories, else `ncp`. With `excl`, a data frame that adds Benzécri's modified rates.
#' * `ind`: `coord`, `contrib` (percentages) and `cos2` of the individuals.
#' * `var`: the same for the categories, with `v.test`, and `eta2` for the variables.
#' * `ind.sup`, `quali.sup`, `quanti.sup`, `excl`: for the items asked for.
#' * `svd`: singular values `vs`, standard coordinates `U` and `V`, and the total inertia `sumvp`.
#' * `call`: the recoded data `X`, the masses, the weights and the positions of each role in `X`.
#' @seealso [plot.correspond_mca()], [summary.correspond_mca()], [predict.correspond_mca()],
#'   [supplement()].
#' @examples
#' fit <- MCA(expenditure, graph = FALSE)
#' fit
#' head(fit$var$coord)
#'
#' # A supplementary variable, and a category left out of the distances
#' fit <- MCA(dutch_farms, quali.sup = "manure", excl = "M4", graph = FALSE)
#' fit$quali.sup$v.test
#' @export
MCA <- function(X, ncp = 5, ind.sup = NULL, quanti.sup = NULL, quali.sup = NULL, excl = NULL,
                graph = TRUE, level.ventil = 0, axes = c(1, 2), row.w = NULL, method = "Indicator",
                na.method = "NA", tab.disj = NULL, ...,
                as.is = getOption("correspond.as.is", FALSE)) {
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  check_number(level.ventil, 0, 1)
  as_burt <- check_choice(method, c("Indicator", "Burt")) == "Burt"
  averaged <- check_choice(na.method, c("NA", "Average")) == "Average"
  if (is_counted(X)) {
    check_no_row_arguments(
      ind.sup = ind.sup, quanti.sup = quanti.sup, tab.disj = tab.disj,
      level.ventil = if (level.ventil > 0) level.ventil, na.method = if (averaged) na.method
    )
    names <- counted_names(X)
    quali.sup <- names[check_selection(quali.sup, names)]
    table <- burt(X, row.w = row.w, as.is = as.is)
    fit <- mca_of_counts(table, ncp, quali.sup, excl, as_burt, as.is)
  } else {
    missing <- if (averaged || !is.null(tab.disj)) "active centre" else "level"
    data <- inspect_data(
      read_frame(X, as.is, row.w), "categories", ind.sup, quanti.sup, quali.sup,
      missing = missing, keep_constant = as.is, keep_blank = NROW(tab.disj) == NROW(X)
    )
    data <- ventilate(label_mca_data(data), level.ventil)
    fit <- mca_of_rows(data, ncp, excl, as_burt, tab.disj)
  }
  fit$call$call <- plain_call(match.call(), "MCA")
  finish_fit(fit, graph, axes, ...)
}

mca_of_rows <- function(data, ncp, excl, as_burt, tab.disj) {
  data$given_categories <- given_categories(data)
  space <- mca_space(data, excl)
  fuzzy <- if (!is.null(tab.disj) && anyNA(data$columns[data$active], recursive = TRUE)) {
    fuzzy_columns(tab.disj, data)
  }
  rows <- model_rows(data, list(fuzzy = fuzzy))
  if (!is.null(fuzzy)) {
    moments <- fuzzy_moments(rows, length(fuzzy))
    space[c("share", "variance", "answered")] <- list(moments$mean, moments$variance, NA)
  }
  if (as_burt) check_table_size(lengths(space$levels))
  covariance <- if (as_burt || fits_in_table(rows)) {
    row_covariance(rows, data$total, if (!is.null(fuzzy)) space$share)
  }
  model <- mca_model(data, space, rows, ncp, covariance, as_burt)
  model$fuzzy <- fuzzy
  axes <- axis_names(length(model$values))
  individuals <- project(rows, model, row_labels(data, active_rows(data)), axes, data$total)
  covariances <- if (!all(space$included)) {
    core_centred_sums(rows, model$centre, individuals$coord, runtime()) / data$total
  }
  fit <- mca_result(data, space, model, covariance, covariances)
  fit$svd <- append(fit$svd, list(U = individuals$standard), 1)
  fit$call <- mca_call(fit, data)
  fit <- set_fields(fit, list(
    ind = individuals[c("coord", "contrib", "cos2")], ind.sup = project_extra(data, model, axes)
  ), field_order(fit))
  with_input(add_supplementary(fit, data), input_record(data))
}

mca_of_counts <- function(table, ncp, quali.sup, excl, as_burt, as.is) {
  data <- name_mca_levels(burt_data(table, as.is, quali.sup, keep_constant = as.is))
  data$given_categories <- given_categories(data)
  space <- mca_space(data, excl)
  whole <- core_covariance(burt_cells(table, data), lengths(data$levels), data$total)
  active <- rep(data$active, lengths(data$levels))
  covariance <- whole[active, active]
  model <- mca_model(
    data, space, list(size = data$size), ncp, covariance, as_burt, projected = FALSE
  )
  scaled <- scale_columns(whole[, active, drop = FALSE], model$scale)
  covariances <- scaled %*% model$vectors
  fit <- mca_result(data, space, model, covariance, covariances[active, , drop = FALSE])
  if (!all(active)) {
    share <- flatten(data$counts[!data$active]) / data$total
    means <- covariances[!active, , drop = FALSE] / share
    groups <- new_groups(fit, data, with_names(means, NULL, axis_names(ncol(means))))
    groups$distances <- rowSums(scaled[!active, , drop = FALSE]^2) / share^2
    fit <- index_supplementary(fit, data, groups$names)
    fit <- set_fields(fit, list(quali.sup = category_block(fit, groups)), field_order(fit))
  }
  with_input(fit, input_record(data))
}

#' @rdname predict.correspond_ca
#' @export
predict.correspond_mca <- function(object, newdata, unseen = c("error", "missing"), ...,
                                   as.is = NULL) {
  warn_unused_arguments(...)
  project_new(check_fit(object), newdata, unseen, as.is)
}
