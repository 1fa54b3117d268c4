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
#'   counts with one dimension per variable, a [burt()] table, or data that are not in memory (see
#'   [correspond-lazy]). From the last two the result has everything but the individuals.
#' @param ncp A whole number, or `Inf`: how many axes to keep.
#' @param ind.sup Row numbers or names: the supplementary individuals, which are placed on the axes
#'   but do not shape them.
#' @param quanti.sup,quali.sup Column numbers or names: the supplementary numeric and categorical
#'   variables.
#' @param excl The categories to leave out of the distances (specific MCA), as names or as positions
#'   among the active categories of `X` as it is given. What is no category's name is an answer, to
#'   be left out of every question: `"NA"` for the missing answers, or `c("NA", "Don't know")`.
#' @param graph `TRUE` or `FALSE`: draw the maps?
#' @param level.ventil A number from 0 to 1. The rows of a category with a smaller share are given
#'   another level at random; this follows [set.seed()].
#' @param axes Two axis numbers: the plane that `graph = TRUE` draws.
#' @param row.w Numeric weights, one per active row or one per row, or the name of their column.
#'   See [correspond-input].
#' @param weight.type A string: what the weights stand for. `"frequency"` weights are repeated rows,
#'   and `"sampling"` weights leave each row one observation. `"auto"` takes the first only if the
#'   data look counted. See [correspond-weights], also for survey designs.
#' @param method `"Indicator"` or `"Burt"`. The latter squares the eigenvalues and puts each
#'   category at the mean of its individuals.
#' @param na.method `"NA"` makes missing answers a category. `"Average"` gives a row without an
#'   answer the variable's shares of each level.
#' @param tab.disj A numeric matrix, such as [impute_mca()] makes: a fuzzy indicator table that
#'   replaces the data if an active variable has missing answers. It has every row, and one column
#'   per level and per `quanti.sup`, in data order.
#' @param ... Passed to `plot()` when `graph = TRUE`.
#' @param route A string: for data that are not in memory, whether to `"stream"` the rows in batches
#'   or `"push"` the counting to their engine. `"auto"` chooses; see [correspond-lazy].
#' @param as.is `TRUE`, `FALSE` or column names: analyse all the data, or these columns, exactly as
#'   they are, with no guess about labels, totals or identifiers. See [correspond-input].
#' @return A list of class `c("correspond_mca", "correspond_axes", "MCA", "list")`:
#' * `eig`: eigenvalues and percentages of inertia; all of them if there are at most 1,000 rows or
#'   categories, else `ncp`. With `excl`, a data frame that adds Benzécri's modified rates.
#' * `ind`: `coord`, `contrib` (percentages) and `cos2` of the individuals.
#' * `var`: the same for the categories, with `v.test`, and `eta2` for the variables.
#' * `ind.sup`, `quali.sup`, `quanti.sup`, `excl`: for the items asked for.
#' * `svd`: singular values `vs`, standard coordinates `U` and `V`, and the total inertia `sumvp`.
#' * `call`: the recoded data `X`, the masses, the weights and the positions of each role in `X`.
#' @seealso [plot.correspond_mca()], [summary.correspond_axes()], [predict.correspond_axes()],
#'   [supplement()], and [rows_set_apart()] for axes that non-response or a few rows make.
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
                as.is = getOption("correspond.as.is", FALSE),
                weight.type = c("auto", "frequency", "sampling"),
                route = getOption("correspond.route", "auto")) {
  check_required()
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  check_number(level.ventil, 0, 1)
  as_burt <- check_choice(method, c("Indicator", "Burt")) == "Burt"
  averaged <- check_choice(na.method, c("NA", "Average")) == "Average"
  data <- encode_source(
    open_source(X, as.is, row.w, weight.type, route = route), "categories", ind.sup, quanti.sup,
    quali.sup,
    missing = if (averaged || !is.null(tab.disj)) "active centre" else "level",
    keep_constant = as.is, keep_blank = !is.null(tab.disj) && NROW(tab.disj) == NROW(X),
    for_rows = list(
      tab.disj = tab.disj, level.ventil = if (level.ventil > 0) TRUE, na.method = if (averaged) TRUE
    )
  )
  data <- ventilate(label_mca_data(data), level.ventil)
  if (!is.null(tab.disj) && anyNA(data$columns[data$active], recursive = TRUE)) {
    data <- with_fuzzy_columns(data, tab.disj)
  }
  fit <- mca_of_data(data, ncp, excl, as_burt)
  fit <- with_call(fit, match.call(), "MCA")
  finish_fit(fit, graph, axes, ...)
}

mca_of_data <- function(data, ncp, excl, as_burt) {
  data$given_categories <- given_categories(data)
  space <- mca_space(data, excl)
  if (as_burt) check_table_size(lengths(space$levels))
  solved <- fit_columns(data, space, space$scale, ncp, conventions$categories, tabled = as_burt)
  solved$model <- c(solved$model, space$model, as_burt = as_burt, burt_inertias(space, solved))
  complete_fit(mca_method(as_burt), mca_result(data, space, solved), solved, data)
}
