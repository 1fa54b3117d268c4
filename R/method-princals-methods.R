#' @rdname summary.correspond_princals
#' @export
predict.correspond_princals <- function(object, newdata, unseen = c("error", "missing"), ...,
                                        as.is = NULL) {
  check_fit(object)
  if (missing(newdata)) fail("argument", "{.arg newdata} is needed: the rows to place.")
  unseen <- check_choice(unseen, c("error", "missing"))
  warn_unused_arguments(...)
  rules <- object$model$rules
  rows <- encode_new(object$model$blueprint, newdata, unseen, as.is)
  rows <- scored_rows(rows, rules, unseen = unseen)
  transformed <- score_matrix(rows, rules, rows$labels)
  c(place_scored(object, rows, rows$labels), list(transformed = transformed))
}

#' @export
field_order.correspond_princals <- function(fit) {
  c(
    "eig", "quantifications", "intervals", "level", "transformed", "cor", "var", "ind", "ind.sup",
    "quali.var", "quanti.sup", "quali.sup", "loss", "iterations", "converged", "starts", "svd",
    "call"
  )
}

#' @export
supplementary_names.correspond_princals <- function(fit, levels, labels) {
  supplementary_names.default(fit, levels, NULL)
}

#' @export
category_block.correspond_princals <- function(fit, groups) {
  distances <- groups[["distances"]] %||% rowSums(
    transformed_means(fit, groups$rows, groups$counts)^2
  )
  list(
    coord = groups$means, cos2 = divide(groups$means^2, distances),
    v.test = groups$standard * groups$test_factor,
    dist = stats::setNames(sqrt(distances), groups$names), eta2 = groups$eta2
  )
}

#' @export
number_block.correspond_princals <- function(fit, correlations, spreads) {
  number_block.correspond_pca(fit, correlations, spreads)
}
