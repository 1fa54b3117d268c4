#' Reverse axes
#'
#' Which end of an axis is positive has no meaning. Reverse one to put "more" on the right, or to
#' match a published map or another sample's.
#'
#' Every coordinate, correlation and test value on those axes changes sign, and so does whatever is
#' later made from the fit: `predict()`, [score_sql()], [supplement()], plots and reports.
#' Eigenvalues, contributions and `cos2` stay. `update()` fits afresh, so reverse its axes again.
#'
#' @param fit A fit that has axes: see [correspond-axes].
#' @param axes Whole numbers: the axes to reverse.
#' @return The fit, of the same class.
#' @examples
#' fit <- PCA(USArrests, graph = FALSE)
#' flipped <- flip_axes(fit, 1)
#' cbind(before = fit$var$coord[, 1], after = flipped$var$coord[, 1])
#' predict(flipped, USArrests[1:2, ])$coord
#' @export
flip_axes <- function(fit, axes) {
  check_required()
  fit <- check_axes(fit)
  if (is.null(axes)) fail_argument("axes", "the numbers of the axes to reverse", axes)
  signs <- replace(rep(1, axis_count(fit)), chosen_axes(axes, axis_count(fit)), -1)
  sets <- point_sets(fit, copies = TRUE)
  signed_sets <- Filter(function(field) set_of(fit, field)$placed != "square", sets)
  for (field in c(signed_sets, "svd", "model")) {
    signed <- intersect(signed_matrices, names(fit[[field]]))
    fit[[field]][signed] <- lapply(fit[[field]][signed], scale_columns, signs)
  }
  for (field in fit_method(fit)$linked) {
    part <- fit[[field]]
    fit[[field]] <- if (is_axes(part)) flip_axes(part, axes) else part * signs
  }
  if (!is.null(fit[["tests"]])) {
    reversed <- fit$tests$test == "correlation" & fit$tests$axis %in% fit_axes(fit)[axes]
    fit$tests[reversed, c("effect", "statistic")] <- -fit$tests[reversed, c("effect", "statistic")]
  }
  fit
}

# The matrices that have a column for each axis and take its sign: those of a set of points, those
# of `svd`, and those of the model.
signed_matrices <- c(
  "coord", "cor", "v.test", "coord.partiel", "lag", "loading", "U", "V",
  "vectors", "standard", "means", "coefficients", "rotation"
)
