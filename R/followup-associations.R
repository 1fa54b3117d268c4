#' How strongly each pair of categorical variables is associated
#'
#' Gives, for every two variables, the inertia of their cross-table, \eqn{\phi^2 = \chi^2 / n}, and
#' Cramér's \eqn{V = \sqrt{\phi^2 / (\min(J, K) - 1)}}, where \eqn{J} and \eqn{K} are their numbers
#' of categories. \eqn{V} runs from 0 for independence to 1. Missing answers are a category. For
#' tests, see [catdes()].
#'
#' @inheritParams MCA
#' @param x,object A result of `associations()`.
#' @param measure A string: `"cramer.v"` or `"phi2"`.
#' @param ... For `plot()`, see [correspond-plots]. Otherwise not used.
#' @return A data frame of `variable1`, `variable2`, `phi2` and `cramer.v`, strongest first.
#'   `as.matrix()` makes a square table of one measure, and `plot()` a heat map.
#' @examples
#' links <- associations(dutch_farms)
#' links
#' round(as.matrix(links), 2)
#' @export
associations <- function(X, row.w = NULL, as.is = getOption("correspond.as.is", FALSE),
                         weight.type = c("auto", "frequency", "sampling")) {
  check_required()
  data <- apply_levels(encode_source(open_source(X, as.is, row.w, weight.type), "categories"))
  if (length(data$levels) < 2) fail("no_data", "Associations need two variables that vary.")
  check_table_size(lengths(data$levels))
  sizes <- unname(lengths(data$levels))
  variable <- rep(seq_along(sizes), sizes)
  phi2 <- sum_by_variable(t(sum_by_variable(category_residuals(data)^2, variable)), variable)
  phi2 <- phi2 / data$total
  cramer <- sqrt(phi2 / (outer(sizes, sizes, pmin) - 1))
  pairs <- which(upper.tri(phi2), arr.ind = TRUE)
  pairs <- pairs[order(-signif(cramer[pairs], 12)), , drop = FALSE]
  names <- names(data$levels)
  with_notes(record = input_record(data), structure(
    data.frame(
      variable1 = names[pairs[, 1]], variable2 = names[pairs[, 2]], phi2 = phi2[pairs],
      cramer.v = cramer[pairs]
    ),
    variables = names, format_version = format_version,
    class = c("correspond_associations", "data.frame")
  ))
}

# The Pearson residuals of the Burt table.
category_residuals <- function(data) {
  counts <- cross_products(data)
  expected <- tcrossprod(diag(counts)) / data$total
  (counts - expected) / sqrt(expected)
}

#' @rdname associations
#' @export
as.matrix.correspond_associations <- function(x, measure = c("cramer.v", "phi2"), ...) {
  x <- upgrade(x)
  measure <- check_choice(measure, c("cramer.v", "phi2"))
  if (!all(c("variable1", "variable2", measure) %in% names(x))) {
    return(NextMethod())
  }
  names <- unique(c(x$variable1, x$variable2))
  names <- names[order(match(names, attr(x, "variables")))]
  table <- matrix(NA_real_, length(names), length(names), dimnames = list(names, names))
  table[cbind(c(x$variable1, x$variable2), c(x$variable2, x$variable1))] <- x[[measure]]
  table
}
