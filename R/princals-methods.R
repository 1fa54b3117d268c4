#' Print, summarise and predict from principal components with optimal scaling
#'
#' `print()` says what was analysed and lists the results. `summary()` adds the first items of every
#' block and the quantifications. `predict()` scores new rows and places them on the axes.
#'
#' @param object,x A result of [PRINCALS()].
#' @inheritParams summary.correspond_ca
#' @param newdata A data frame or matrix with the fit's active variables, matched by name.
#' @param unseen `"error"` stops at a category that the fit never saw; `"missing"` gives it the mean
#'   score, 0.
#' @inheritParams predict.correspond_ca
#' @return `print()` returns the fit, and `summary()` the named list of what it printed, both
#'   invisibly. `predict()` returns a list: the rows' `coord`, `cos2` and `dist` from the centre,
#'   and their `transformed` variables.
#' @examples
#' fit <- PRINCALS(expenditure, level = "ordinal", graph = FALSE)
#' summary(fit, nbelements = 3)
#' predict(fit, expenditure[1:2, ])$transformed
#' @export
summary.correspond_princals <- function(object, nb.dec = 3, nbelements = 10, nbind = nbelements,
                                        ncp = 3, align.names = TRUE, file = "", ...,
                                        signed = FALSE) {
  tables <- summarise_fit(object, nb.dec, nbelements, nbind, ncp, align.names, file, signed)
  if (nbelements > 0) {
    lines <- c("", "Quantifications", quantification_lines(object, min(nb.dec, 15), nbelements))
    cat(if (nzchar(file)) enc2utf8(lines) else lines, file = file, sep = "\n", append = TRUE)
  }
  invisible(c(tables, list(Quantifications = object$quantifications)))
}

#' @rdname summary.correspond_princals
#' @export
print.correspond_princals <- function(x, file = NULL, sep = ";", ...) {
  print_fit(x, file, sep)
  fields <- intersect(c("quantifications", "transformed"), names(x))
  cat("\nThe scores are in ", paste0("$", fields, collapse = " and "), ".\n", sep = "")
  invisible(x)
}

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
fit_heading.correspond_princals <- function(fit) {
  c(
    "Principal components with optimal scaling",
    paste0(
      counted(fit$model$rows, "individual"), " and ", counted(length(fit$level), "variable"), " (",
      level_sentence(fit$level), "), scaled for ", counted(fit$call$ncp, "axis", "axes"), "."
    ),
    iteration_sentence(fit)
  )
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
