#' Factor analysis of mixed data
#'
#' Maps individuals described by both numbers and categories. On numbers alone it is a scaled
#' [PCA()]; on factors alone it is [MCA()], with eigenvalues multiplied by the number of variables.
#'
#' It is the unscaled PCA of the standardised numbers beside \eqn{(z_k - p_k) / \sqrt{p_k}}, for the
#' indicator \eqn{z_k} and share \eqn{p_k} of each category. Each axis maximises the sum of its
#' squared correlations with the numbers and its correlation ratios \eqn{\eta^2} with the factors.
#' Missing answers form a category. A missing number takes its weighted mean, with a warning. If a
#' label occurs in two variables, all the categories of those variables are named `variable_label`.
#'
#' @param base A data frame with one row per individual; see [correspond-input]. Numeric columns are
#'   numbers, so make codes into factors. Data that are not in memory (see [correspond-lazy]) give
#'   everything but the individuals.
#' @param sup.var Column numbers or names: the supplementary variables, of either kind.
#' @param tab.disj A numeric matrix that replaces the data, such as an imputation makes. It has
#'   every row, and one column per number and per level, in data order.
#' @inheritParams MCA
#' @return A list of class `c("correspond_famd", "FAMD", "list")`:
#' * `eig`: eigenvalues and percentages of inertia; all of them if there are at most 1,000 rows or
#'   columns, else `ncp`.
#' * `ind`: `coord`, `cos2`, `contrib` and `dist` (from the centre) of the individuals.
#' * `var`: for every variable, `coord` (its squared correlation or \eqn{\eta^2}), `contrib` and
#'   `cos2`; `coord.sup` and `cos2.sup` for supplementary ones.
#' * `quali.var`: `coord` (the mean of its individuals), `cos2`, `contrib` and `v.test` of each
#'   category.
#' * `quanti.var`: `coord` (the correlation), `cos2` and `contrib` of each number.
#' * `ind.sup`, `quanti.sup`, `quali.sup`, `svd`, `call`: as for [PCA()].
#' @seealso [plot.correspond_famd()], [summary.correspond_famd()], [predict.correspond_famd()].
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
    open_source(base, as.is, row.w, weight.type, "base", route = route, numbers = TRUE), "either",
    ind.sup,
    sup.var = sup.var, missing = if (is.null(tab.disj)) "level" else "active centre",
    keep_constant = as.is, keep_blank = NROW(tab.disj) == NROW(base), arg = "base",
    for_rows = list(tab.disj = tab.disj)
  )
  note_one_kind(data)
  data$given_categories <- given_categories(data, sorted = FALSE)
  data <- fill_missing_numbers(label_missing_levels(data), quietly = !is.null(tab.disj))
  check_table_size(lengths(data$levels[data$active[data$is_factor]]))
  if (!is.null(tab.disj)) data <- with_fuzzy_columns(data, tab.disj)
  fit <- famd_of_rows(data, ncp)
  fit$call$call <- plain_call(match.call(), "FAMD")
  finish_fit(fit, graph, axes, ...)
}

famd_of_rows <- function(data, ncp) {
  space <- column_space(data)
  spreads <- sqrt(space$variance[space$numbers])
  share <- space$mean[space$categories]
  scale <- reciprocal(c(sqrt(share), spreads))
  solved <- fit_columns(data, space, scale, ncp, tabled = !is.null(data$fuzzy))

  active <- data$active[data$is_factor]
  names(share) <- distinct_names(data$labels[active], solved$model$blueprint$numbers)
  solved$model$categories <- new_category_index(data, active, as.character(names(share)), "active")
  call <- pca_call(
    data, rep(1, length(scale)), FALSE, length(solved$axes), c(space$mean[space$numbers], share),
    c(spreads, 0 * space$categories)
  )
  V <- solved$model$vectors[c(space$numbers, space$categories), , drop = FALSE]
  fields <- famd_blocks(data, solved, share)
  fields[c("svd", "call")] <- list(list(V = V), c(call, list(prop = share)))
  record_variables(complete_fit("FAMD", fields, solved, data), data, seq_along(data$columns))
}

note_one_kind <- function(data) {
  refuse_indicators(data)
  factors <- data$is_factor[data$active]
  if (!data$log$as.is && length(unique(factors)) == 1) {
    note(data$log, if (factors[[1]]) "no_number" else "no_factor", names(factors))
  }
}

famd_blocks <- function(data, solved, share) {
  model <- solved$model
  levels <- model$blueprint$levels
  numbers <- length(share) + seq_along(model$blueprint$numbers)
  loadings <- column_coordinates(solved, c(names(share), model$blueprint$numbers))
  contrib <- column_contributions(solved, rownames(loadings))
  part <- function(x, rows) x[rows, , drop = FALSE]
  by_variable <- function(x) {
    rbind(part(x, numbers), sum_by_variable(part(x, seq_along(share)), owners(levels)))
  }
  links <- by_variable(loadings^2)
  list(
    var = list(
      coord = links, contrib = by_variable(contrib),
      cos2 = divide(links^2, c(numbers > 0, lengths(levels) - 1))
    ),
    quali.var = if (length(share) > 0) {
      standard <- part(loadings, seq_along(share)) / sqrt(share)
      means <- scale_columns(standard, sqrt(model$values))
      list(
        coord = means, cos2 = divide(means^2, famd_distances(data, solved, share)),
        contrib = part(contrib, seq_along(share)),
        v.test = active_test_values(standard, data, solved, share)
      )
    },
    quanti.var = if (length(numbers) > 0) {
      correlations <- part(loadings, numbers)
      list(coord = correlations, cos2 = correlations^2, contrib = part(contrib, numbers))
    }
  )
}

famd_distances <- function(data, solved, share) {
  if (is.null(solved$covariance)) {
    return(category_distances(data, data$active & data$is_factor, solved$model, solved$rows))
  }
  gaps <- solved$covariance[seq_along(share), , drop = FALSE] / share
  rowSums(scale_columns(gaps, solved$model$scale)^2)
}

#' @rdname predict.correspond_ca
#' @export
predict.correspond_famd <- function(object, newdata, unseen = c("error", "missing"), ...,
                                    as.is = NULL) {
  warn_unused_arguments(...)
  if (is_lazy(newdata)) {
    return(predict_lazily(object, newdata, unseen = unseen, as.is = as.is))
  }
  placed <- project_new(check_fit(object), newdata, unseen, as.is, distance = TRUE)
  c(placed[c("coord", "cos2")], list(dist2 = placed$dist, dist = placed$dist))
}

#' @export
fit_traits.correspond_famd <- function(fit) {
  new_traits(c(
    "eig", "ind", "ind.sup", "var", "quali.var", "quanti.var", "quanti.sup", "quali.sup", "svd",
    "call"
  ))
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

#' @export
analysed_categories.correspond_famd <- function(fit) {
  new_mean_points(fit[["quali.var"]]$coord, fit$call[["prop"]])
}
