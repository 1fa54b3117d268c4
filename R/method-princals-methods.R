#' @rdname summary.correspond_princals
#' @export
predict.correspond_princals <- function(object, newdata, unseen = c("error", "missing"), ...,
                                        as.is = NULL) {
  check_fit(object)
  if (missing(newdata)) fail("argument", "{.arg newdata} is needed: the rows to place.")
  unseen <- check_choice(unseen, c("error", "missing"))
  warn_unused_arguments(...)
  if (is_lazy(newdata)) {
    return(predict_lazily(object, newdata, unseen = unseen, as.is = as.is))
  }
  rules <- object$model$rules
  rows <- encode_new(object$model$blueprint, newdata, unseen, as.is)
  rows <- scored_rows(rows, rules, unseen = unseen)
  transformed <- score_matrix(rows, rules, rows$labels)
  c(place_scored(object, rows, rows$labels), list(transformed = transformed))
}

#' @export
supplementary_names.correspond_princals <- function(fit, levels, labels) prefixed_names(fit, levels)

#' @export
category_block.correspond_princals <- function(fit, groups) {
  mean_point_block(groups, rowSums(transformed_means(fit, groups$data, groups$chosen)^2))
}

#' @export
fit_traits.correspond_princals <- function(fit) {
  new_traits(indexed = FALSE, c(
    "eig", "quantifications", "intervals", "level", "transformed", "cor", "var", "ind", "ind.sup",
    "quali.var", "quanti.sup", "quali.sup", "loss", "iterations", "converged", "starts", "svd",
    "call"
  ))
}

#' @export
analysed_categories.correspond_princals <- function(fit) {
  counts <- lapply(fit$model$rules[names(fit$model$blueprint$levels)], `[[`, "counts")
  share <- flatten(lapply(counts, function(x) x / sum(x)))
  new_mean_points(fit[["quali.var"]]$coord, share)
}
