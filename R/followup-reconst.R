#' Rebuild the data from the first axes
#'
#' Gives the table that a fit's first axes describe. With every axis it is the active data; with
#' none it is the table of independence, or the column means.
#'
#' For a CA the cell is \eqn{N r_i c_j (1 + \sum_s F_{is} G_{js} / \sqrt{\lambda_s})}, with row and
#' column coordinates \eqn{F} and \eqn{G}. For a PCA it is the projection of each row on the axes,
#' in the original units. An MCA gives a fuzzy indicator matrix, and a FAMD its numbers followed by
#' one. An MFA does the same for each active group, with counts as its `call$X` holds them.
#'
#' @param res A result of [CA()], [MCA()], [PCA()], [FAMD()] or [MFA()].
#' @param ncp A whole number: how many axes to use. By default, and at most, all that `res` keeps.
#' @return A matrix with one row per active row.
#' @examples
#' fit <- CA(languages, graph = FALSE)
#' round(reconst(fit, 2))
#' @export
reconst <- function(res, ncp = NULL) {
  check_required()
  if (is_factominer_result(res)) {
    return(hand_over("reconst"))
  }
  check_fit(res, c("CA", "MCA", "PCA", "FAMD", "MFA"))
  if (!is.null(ncp)) check_count(ncp, min = 0, infinite = TRUE)
  axes <- seq_len(min(ncp, res$call$ncp))
  coord <- fit_rows(res)$coord
  columns <- original_units(res)
  check_cells(nrow(coord), length(columns$centre), "The rebuilt table")
  loadings <- cbind(
    columns$centre, (res[["global.pca"]] %||% res)$svd$V[, axes, drop = FALSE] * columns$unit
  )
  table <- tcrossprod(cbind(1, coord[, axes, drop = FALSE]), loadings)
  if (inherits(res, "CA")) table <- table * (res$call$N * res$call$marge.row)
  with_names(table, rownames(coord), columns$names)
}

# For each row of svd$V: its name, its mean, and what one standard unit of it is worth.
original_units <- function(fit) {
  model <- fit$model
  call <- fit$call
  if (inherits(fit, c("CA", "MCA"))) {
    return(list(names = names(call$marge.col), centre = model$centre, unit = model$centre))
  }
  coding <- model[["coding"]]
  if (!is.null(coding)) {
    at <- in_coded_order(coding, coding$active)
    return(list(names = coding$name[at], centre = coding$mean[at], unit = coding$unit[at]))
  }
  numbers <- model$blueprint$numbers
  share <- call[["prop"]] %||% numeric()
  list(
    names = c(numbers, names(share)), centre = call$centre,
    unit = c(call$ecart.type[seq_along(numbers)], sqrt(share))
  )
}
