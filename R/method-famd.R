#' Factor analysis of mixed data
#'
#' Maps individuals described by both numbers and categories. On numbers alone it is a scaled
#' [PCA()]; on factors alone it is [MCA()], with eigenvalues multiplied by the number of variables.
#'
#' It is the unscaled PCA of the standardised numbers beside \eqn{(z_k - p_k) / \sqrt{p_k}}, for the
#' indicator \eqn{z_k} and share \eqn{p_k} of each category. Each axis maximises the sum of its
#' squared correlations with the numbers and its correlation ratios \eqn{\eta^2} with the factors.
#' Missing answers form a category. A missing number takes its weighted mean, with a note. If a
#' label occurs in two variables, all the categories of those variables are named `variable_label`.
#'
#' @param base A data frame with one row per individual; see [correspond-input]. Numeric columns are
#'   numbers, so make codes into factors. Data that are not in memory (see [correspond-lazy]) give
#'   everything but the individuals.
#' @param sup.var Column numbers or names: the supplementary variables, of either kind.
#' @param tab.disj A numeric matrix that replaces the data, such as an imputation makes. It has
#'   every row, and one column per number and per level, in data order.
#' @inheritParams MCA
#' @return A list of class `c("correspond_famd", "correspond_axes", "FAMD", "list")`:
#' * `eig`: eigenvalues and percentages of inertia; all of them if there are at most 1,000 rows or
#'   columns, else `ncp`.
#' * `ind`: `coord`, `cos2`, `contrib` and `dist` (from the centre) of the individuals.
#' * `var`: for every variable, `coord` (its squared correlation or \eqn{\eta^2}), `contrib` and
#'   `cos2`; `coord.sup` and `cos2.sup` for supplementary ones.
#' * `quali.var`: `coord` (the mean of its individuals), `cos2`, `contrib` and `v.test` of each
#'   category.
#' * `quanti.var`: `coord` (the correlation), `cos2` and `contrib` of each number.
#' * `ind.sup`, `quanti.sup`, `quali.sup`, `svd`, `call`: as for [PCA()].
#' @seealso [plot.correspond_famd()], [summary.correspond_axes()], [predict.correspond_axes()].
#' @examples
#' fit <- FAMD(iris, graph = FALSE)
#' fit
#' fit$var$coord
#' @export
FAMD <- function(base, ncp = 5, graph = TRUE, sup.var = NULL, ind.sup = NULL, axes = c(1, 2),
                 row.w = NULL, tab.disj = NULL, ...,
                 as.is = getOption("correspond.as.is", FALSE),
                 weight.type = c("auto", "frequency", "sampling"),
                 route = getOption("correspond.route", "auto")) {
  check_required()
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  data <- encode_source(
    open_source(base, as.is, row.w, weight.type, "base", route = route), "either",
    ind.sup,
    sup.var = sup.var, missing = if (is.null(tab.disj)) "level" else "active centre",
    keep_constant = as.is, keep_blank = identical(NROW(tab.disj), NROW(base)), arg = "base",
    for_rows = list(tab.disj = tab.disj)
  )
  note_one_kind(data)
  data$given_categories <- given_categories(data, sorted = FALSE)
  data <- fill_missing_numbers(label_missing_levels(data), quietly = !is.null(tab.disj))
  refuse_indicators(data)
  check_table_size(lengths(data$levels[data$active[data$is_factor]]))
  if (!is.null(tab.disj)) data <- with_fuzzy_columns(data, tab.disj)
  fit <- famd_of_rows(data, ncp)
  fit <- with_call(fit, match.call(), "FAMD")
  finish_fit(fit, graph, axes, ...)
}

famd_method <- function() {
  new_method(
    "FAMD", "Factor analysis of mixed data",
    sets = mixed_point_sets(point_set("var", "variable")),
    views = list(report = mixed_views()$report, graph = list(
      new_view(choix = "ind", needs = list("ind", "quali.var")),
      new_view(choix = "ind", invisible = "quali", needs = "ind"), new_view(choix = "var"),
      new_view(choix = "quali", needs = "quali.var"),
      new_view(choix = "quanti", needs = "quanti.var")
    )),
    layout = new_result_layout(c(
      "eig", "ind", "ind.sup", "var", "quali.var", "quanti.var", "quanti.sup", "quali.sup", "svd",
      "call"
    ))
  )
}

famd_of_rows <- function(data, ncp) {
  space <- column_space(data)
  spreads <- sqrt(space$variance[space$numbers])
  share <- space$mean[space$categories]
  scale <- reciprocal(c(sqrt(share), spreads))
  solved <- fit_columns(data, space, scale, ncp, tabled = !is.null(data$fuzzy))

  solved$model$categories <- active_category_index(data)
  names(share) <- solved$model$categories$name
  call <- pca_call(
    data, rep(1, length(scale)), FALSE, length(solved$axes), c(space$mean[space$numbers], share),
    c(spreads, 0 * space$categories)
  )
  V <- solved$model$vectors[c(space$numbers, space$categories), , drop = FALSE]
  fields <- famd_blocks(data, solved)
  fields[c("svd", "call")] <- list(list(V = V), c(call, list(prop = share)))
  fit <- complete_fit(famd_method(), fields, solved, data)
  record_variables(fit, data, seq_along(data$names))
}

note_one_kind <- function(data) {
  factors <- data$is_factor[data$active]
  if (!data$log$as.is && length(unique(factors)) == 1) {
    note(data$log, if (factors[[1]]) "no_number" else "no_factor", names(factors))
  }
}

# `var` sums up the numbers and the factors by the share of each axis that they explain.
famd_blocks <- function(data, solved) {
  levels <- solved$model$blueprint$levels
  blocks <- column_points(data, solved, solved$model$categories$name)
  numbers <- blocks$quanti.var
  links <- rbind(numbers$cos2, blocks$quali.var$eta2)
  contrib <- if (length(levels) > 0) sum_by_variable(blocks$quali.var$contrib, owners(levels))
  blocks$quali.var$eta2 <- NULL
  c(blocks, list(var = list(
    coord = links, contrib = rbind(numbers$contrib, contrib),
    cos2 = divide(links^2, c(rep(1, NROW(numbers$coord)), lengths(levels) - 1))
  )))
}

# FactoMineR names the axes of new rows as an MCA does, and their distance `dist2`.
#' @export
place_new_rows.correspond_famd <- function(fit, newdata, unseen, as.is) {
  rows <- read_new_points(fit, newdata, unseen, as.is)
  placed <- project(rows, fit$model, rows$labels, axis_names(axis_count(fit)), distance = TRUE)
  c(placed[c("coord", "cos2")], list(dist2 = placed$dist, dist = placed$dist))
}

# Brings the tables that list every variable up to date with call$X.
#' @export
record_variables.correspond_famd <- function(fit, data, positions) {
  fit <- record_pca_variables(fit, data, positions)
  call <- fit$call
  is_factor <- unname(by_type(call$X, is.factor))
  blueprint <- fit$model$blueprint
  extra <- !names(call$X) %in% c(names(blueprint$levels), blueprint$numbers)
  call$quali.sup$quali.sup <- call$X[is_factor]
  call$type <- ifelse(is_factor, "n", "s")
  call$nature.var <- paste0(ifelse(is_factor, "quali", "quanti"), ifelse(extra, ".sup", ""))
  if (any(extra)) {
    call$sup.var <- which(extra)
    links <- rbind(fit[["quanti.sup"]]$cos2, fit[["quali.sup"]]$eta2)
    fit$var$coord.sup <- links
    fit$var$cos2.sup <- links^2 / c(rep(1, sum(extra & !is_factor)), call$quali.sup$modalite - 1)
  }
  last <- intersect(c("type", "nature.var", "prop", "sup.var"), names(call))
  fit$call <- call[c(setdiff(names(call), last), last)]
  fit
}
