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
#'   numbers, so make codes into factors.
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
                 as.is = getOption("correspond.as.is", FALSE)) {
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  data <- inspect_data(
    read_frame(base, as.is, row.w, "base"), "either", ind.sup,
    sup.var = sup.var, missing = if (is.null(tab.disj)) "level" else "active centre",
    keep_constant = as.is, keep_blank = NROW(tab.disj) == NROW(base), arg = "base"
  )
  note_one_kind(data)
  data$given_categories <- given_categories(data, sorted = FALSE)
  data$labels <- name_missing_levels(data$levels)
  data <- fill_missing_numbers(apply_levels(data, data$labels), quietly = !is.null(tab.disj))
  active <- data$active[data$is_factor]
  levels <- data$levels[active]
  check_table_size(lengths(levels))
  fuzzy <- if (!is.null(tab.disj)) fuzzy_columns(tab.disj, data)
  space <- famd_space(data, fuzzy)
  categories <- seq_len(sum(lengths(levels)))
  numbers <- setdiff(seq_along(space$mean), categories)
  scale <- reciprocal(sqrt(c(space$mean[categories], space$variance[numbers])))
  solved <- solve_numbers(
    data, space$mean, scale, sum(scale^2 * space$variance), length(scale) - length(levels), ncp,
    fuzzy
  )

  model <- solved$model
  names <- as.character(distinct_names(data$labels[active], model$blueprint$numbers))
  model$categories <- new_category_index(data, active, names, "active")
  share <- stats::setNames(space$mean[categories], names)
  call <- pca_call(
    data, rep(1, length(scale)), FALSE, length(model$values), c(space$mean[numbers], share),
    c(sqrt(space$variance[numbers]), 0 * categories)
  )
  call$call <- plain_call(match.call(), "FAMD")
  fit <- new_fit(c(solved[c("eig", "ind", "ind.sup")], famd_blocks(data, model, share), list(
    svd = append(solved$svd, list(V = model$vectors[c(numbers, categories), , drop = FALSE]), 2),
    call = c(call, list(prop = share)), model = model
  )), "FAMD")
  fit <- record_pca_variables(add_supplementary(fit, data), data, seq_along(data$columns))
  finish_fit(with_input(fit, input_record(data)), graph, axes, ...)
}

note_one_kind <- function(data) {
  factors <- data$is_factor[data$active]
  if (!data$log$as.is && length(unique(factors)) == 1) {
    note(data$log, if (factors[[1]]) "no_number" else "no_factor", names(factors))
  }
}

# The `mean` and `variance` of every active column, in the core's order.
famd_space <- function(data, fuzzy) {
  share <- as.double(flatten(data$counts[data$active[data$is_factor]])) / data$total
  if (!is.null(fuzzy)) {
    return(fuzzy_moments(model_rows(data, list(fuzzy = fuzzy)), length(share)))
  }
  numbers <- data$active & !data$is_factor
  list(
    mean = unname(c(share, data$moments$mean[numbers[!data$is_factor]])),
    variance = unname(c(share * (1 - share), if (any(numbers)) number_spreads(data, numbers)^2))
  )
}

famd_blocks <- function(data, model, share) {
  levels <- model$blueprint$levels
  numbers <- length(share) + seq_along(model$blueprint$numbers)
  loadings <- variable_coordinates(model$vectors, model, c(names(share), model$blueprint$numbers))
  contrib <- `dimnames<-`(100 * model$vectors^2, dimnames(loadings))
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
        coord = means, cos2 = divide(means^2, famd_distances(data, model, share)),
        contrib = part(contrib, seq_along(share)),
        v.test = standard * test_factor(share, data$total)
      )
    },
    quanti.var = if (length(numbers) > 0) {
      correlations <- part(loadings, numbers)
      list(coord = correlations, cos2 = correlations^2, contrib = part(contrib, numbers))
    }
  )
}

famd_distances <- function(data, model, share) {
  rows <- model_rows(data, model)
  if (is.null(model$fuzzy)) {
    return(barycentre_distances(rows, share * data$total, rows, model, data$total))
  }
  covariance <- row_covariance(rows, data$total, model$centre)[seq_along(share), , drop = FALSE]
  rowSums(scale_columns(covariance, model$scale)^2) / share^2
}

#' @export
field_order.correspond_famd <- function(fit) {
  c(
    "eig", "ind", "ind.sup", "var", "quali.var", "quanti.var", "quanti.sup", "quali.sup", "svd",
    "call"
  )
}

#' @export
supplementary_names.correspond_famd <- function(fit, levels, labels) {
  supplementary_names.correspond_pca(fit, levels, labels)
}

#' @export
category_block.correspond_famd <- function(fit, groups) category_block.correspond_pca(fit, groups)

#' @export
number_block.correspond_famd <- function(fit, correlations, spreads) {
  number_block.correspond_pca(fit, correlations, spreads)
}

#' @rdname predict.correspond_ca
#' @export
predict.correspond_famd <- function(object, newdata, unseen = c("error", "missing"), ...,
                                    as.is = NULL) {
  warn_unused_arguments(...)
  placed <- project_new(check_fit(object), newdata, unseen, as.is, distance = TRUE)
  c(placed[c("coord", "cos2")], list(dist2 = placed$dist, dist = placed$dist))
}
