#' Singular value decomposition with weights
#'
#' Decomposes a table as it is, without centring, as \eqn{X = U D V'}, where the columns of \eqn{U}
#' have unit length under the row weights and those of \eqn{V} under the column weights. Signs are
#' chosen as in [PCA()].
#'
#' @param X A numeric matrix or data frame, without missing values.
#' @param row.w,col.w Positive numeric weights, one per row and one per column, in order or named.
#'   Those of the rows are rescaled to sum to 1, and may be the name of a column.
#' @param ncp A whole number, or `Inf`: how many vectors to keep. As in FactoMineR, there is at most
#'   one fewer than there are rows.
#' @return A list of all the singular values `vs`, the vectors `U` and `V`, and the sum of the
#'   squared values `sumvp`.
#' @examples
#' svd.triplet(scale(USArrests), ncp = 2)$V
#' @export
svd.triplet <- function(X, row.w = NULL, col.w = NULL, ncp = Inf) {
  check_required()
  given <- split_weights(X, row.w)
  X <- number_matrix(given$x, "X")
  row.w <- by_name(given$row.w, rownames(given$x), "row.w") %||% given$row.w
  col.w <- by_name(col.w, colnames(given$x)) %||% col.w
  ncp <- min(check_count(ncp, infinite = TRUE), max(nrow(X) - 1, 1), ncol(X))
  row.w <- check_positive_weights(row.w %||% rep(1, nrow(X)), nrow(X), "row.w", "row")
  col.w <- check_positive_weights(col.w %||% rep(1, ncol(X)), ncol(X), "col.w", "column")
  roots <- sqrt(row.w / sum(row.w))
  parts <- singular_parts(scale_columns(X * roots, sqrt(col.w)), ncp)
  signs <- ifelse(colSums(parts$v) < 0, -1, 1)
  list(
    vs = utils::head(parts$d, max(nrow(X) - 1, 1)), U = scale_columns(parts$u, signs) / roots,
    V = scale_columns(parts$v, signs) / sqrt(col.w), sumvp = sum(parts$d^2)
  )
}

# As svd(), with `count` vectors on each side, but the user can interrupt it.
singular_parts <- function(X, count) {
  parts <- check_converged(core_svd(X, solver_runtime()))
  kept <- seq_len(count)
  list(d = parts$d, u = parts$u[, kept, drop = FALSE], v = parts$v[, kept, drop = FALSE])
}

#' How many axes a PCA should keep
#'
#' Approximates, for each number of axes \eqn{S}, the error with which they would predict a cell
#' that was left out (Josse and Husson, 2012).
#'
#' With residuals \eqn{e_{ij}} from \eqn{S} axes of \eqn{n} rows and \eqn{p} columns, `"GCV"` is the
#' mean square of \eqn{n p e_{ij} / ((n - 1 - S)(p - S))}. `"Smooth"` divides each residual by one
#' minus the leverage of its row, and by one minus that of its column.
#'
#' @inheritParams svd.triplet
#' @param ncp.min,ncp.max Whole numbers: the fewest and the most axes to try. There are at most
#'   \eqn{n - 2} and \eqn{p - 1}.
#' @param scale `TRUE` or `FALSE`: give every column unit variance?
#' @param method `"GCV"` or `"Smooth"`.
#' @return A list of the `criterion` for each number of axes from `ncp.min`, and `ncp`, the number
#'   at its first local minimum.
#' @references Josse, J. and Husson, F. (2012). Selecting the number of components in principal
#'   component analysis using cross-validation approximations. *Computational Statistics and Data
#'   Analysis*, 56, 1869-1879.
#' @examples
#' estim_ncp(mtcars)
#' @export
estim_ncp <- function(X, ncp.min = 0, ncp.max = NULL, scale = TRUE, method = "GCV") {
  check_required()
  smooth <- check_choice(method, c("GCV", "Smooth")) == "Smooth"
  X <- minus_means(number_matrix(X, "X"))
  variances <- colSums(X^2) / max(nrow(X) - 1, 1)
  if (check_flag(scale)) X <- scale_columns(X, reciprocal(sqrt(variances)))
  most <- min(check_count(ncp.max %||% Inf, 0, TRUE, "ncp.max"), nrow(X) - 2, ncol(X) - 1)
  if (check_count(ncp.min, min = 0) > most) {
    fail("argument", "{.arg ncp.min} is {ncp.min}, and at most {max(most, 0)} axes can be tried.")
  }
  criterion <- c(sum(X^2) / ((nrow(X) - 1) * ncol(X)), prediction_errors(X, most, smooth))
  criterion <- criterion[ncp.min:most + 1]
  list(ncp = ncp.min - 1 + match(TRUE, c(diff(criterion) >= 0, TRUE)), criterion = criterion)
}

# For 1 to `most` axes.
prediction_errors <- function(X, most, smooth) {
  if (smooth && most > 0) {
    return(core_left_out_errors(X, singular_parts(X, most), runtime()))
  }
  n <- as.double(nrow(X))
  p <- ncol(X)
  axes <- seq_len(most)
  residual <- rev(cumsum(rev(singular_parts(X, 0)$d^2)))[axes + 1]
  n * p * residual / ((n - 1 - axes) * (p - axes))^2
}
