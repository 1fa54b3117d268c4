#' Rotate axes by varimax
#'
#' Turns the axes of a PCA, an MCA or a FAMD within the space that they span, so that each variable
#' goes with as few of them as it can. Rotated axes are often easier to name.
#'
#' Varimax maximises the variance of the variables' squared loadings, summed over the axes. A
#' number's squared loading is its squared coordinate, and a factor's is its correlation ratio. The
#' rotated axes are sorted by variance. Together they hold as much as before, and the rows'
#' coordinates on them are still uncorrelated. The result depends on how many axes are rotated:
#' [choose_axes()] tells how many exceed chance.
#'
#' @section What changes:
#' * `eig` has the variances of the rotated axes, which are not eigenvalues. There are no adjusted
#'   rates, and [choose_axes()] and [bootstrap_axes()] take the fit as it was before.
#' * Coordinates, correlations, contributions, correlation ratios and tests are those of the new
#'   axes. So are the results of `predict()`, [supplement()] and [score_sql()].
#' * Distances between rows are not kept, since the standardised coordinates are what is rotated.
#'   [HCPC()] clusters the new coordinates.
#' * A point's `cos2` over all the rotated axes is kept, and is shared among them in proportion to
#'   its squared coordinates.
#'
#' `update()` fits afresh, so rotate its axes again.
#'
#' @param fit A result of [PCA()], [FAMD()], or [MCA()] with `method = "Indicator"`.
#' @param axes Whole numbers: two or more axes to rotate together. `NULL` takes all that the fit
#'   keeps.
#' @param normalize Logical. Whether every variable has the same say, however well the axes show it
#'   (Kaiser's normalisation). The default follows `stats::varimax()` for a PCA, and
#'   `PCAmixdata::PCArot()` otherwise.
#' @return The fit, with the further class `correspond_rotated`. The orthogonal matrix
#'   `svd$rotation` takes the old standardised coordinates to the new.
#' @examples
#' fit <- rotate_axes(PCA(mtcars, ncp = 3, graph = FALSE))
#' round(fit$var$cor, 2)
#' plot(fit, choix = "var")
#' @export
rotate_axes <- function(fit, axes = NULL, normalize = inherits(fit, "PCA")) {
  check_required()
  fit <- check_rotatable(check_axes(fit))
  check_flag(normalize)
  values <- axis_variances(fit)
  varying <- which(values > 1e-12 * values[1])
  axes <- sort(chosen_axes(axes %||% varying, length(values)))
  if (length(axes) < 2 || !all(axes %in% varying)) {
    fail("axes", "A rotation needs two or more axes that have some variance.")
  }
  levels <- fit$model$blueprint$levels
  variables <- c(owners(levels), fit$model$blueprint$numbers)
  loadings <- scale_columns(fit$model$vectors, sqrt(values))[, axes, drop = FALSE]
  turn <- new_turn(varimax_rotation(loadings, variables, normalize), loadings, axes, values)
  with_rotated_tests(with_turned_axes(fit, turn))
}

check_rotatable <- function(fit) {
  refuse <- function(reason) fail_unsupported("rotate_axes", reason)
  if (is_rotated(fit)) refuse("Its axes are rotated already. Rotate the fit that it came from.")
  if (!class(fit)[1] %in% c("correspond_pca", "correspond_mca", "correspond_famd")) {
    refuse("Varimax is for the axes of a PCA, an MCA or a FAMD.")
  }
  if (isTRUE(fit$model[["as_burt"]])) refuse("Fit the MCA with method = \"Indicator\".")
  if (has_weighted_tests(fit) && length(row_sets(fit)) == 0) {
    refuse("With sampling weights its test values need the rows. Fit it on a data frame.")
  }
  fit
}

has_weighted_tests <- function(fit) {
  is_sampled(fit_input(fit)$weighting) && length(point_sets(fit, "category")) > 0
}

# The orthogonal matrix that gives the `loadings` their simplest structure. The rows that belong to
# one of the `variables` count together. Each pair of axes in turn is given its best angle, which
# has a closed form, until none moves.
varimax_rotation <- function(loadings, variables, normalize) {
  shown <- stats::ave(rowSums(loadings^2), variables, FUN = sum)
  counts <- shown > 1e-24 * max(shown)
  loadings <- loadings[counts, , drop = FALSE] / sqrt(if (normalize) shown[counts] else max(shown))
  variables <- match(variables[counts], variables)
  rotation <- diag(ncol(loadings))
  pairs <- utils::combn(ncol(loadings), 2, simplify = FALSE)
  for (sweep in seq_len(1000)) {
    widest <- 0
    for (pair in pairs) {
      angle <- varimax_angle(loadings[, pair[1]], loadings[, pair[2]], variables)
      plane <- matrix(c(cos(angle), sin(angle), -sin(angle), cos(angle)), 2)
      loadings[, pair] <- loadings[, pair] %*% plane
      rotation[, pair] <- rotation[, pair] %*% plane
      widest <- max(widest, abs(angle))
    }
    if (widest < 1e-10) {
      return(rotation)
    }
  }
  warn("not_converged", c(
    "The rotation has not settled after 1,000 rounds.",
    i = "Rotate fewer {.arg axes}, as the data may not determine so many."
  ))
  rotation
}

varimax_angle <- function(x, y, variables) {
  sums <- rowsum(cbind(x^2 - y^2, 2 * x * y), variables, reorder = FALSE)
  spread <- crossprod(sums) - tcrossprod(colSums(sums)) / nrow(sums)
  sides <- c(2 * spread[1, 2], spread[1, 1] - spread[2, 2])
  # Rounding must not choose between angles that are equally good.
  sides[abs(sides) < 1e-13 * sum(rowsum(x^2 + y^2, variables)^2)] <- 0
  atan2(sides[1], sides[2]) / 4
}

# How the `axes` of a fit are turned.
#   rotation        the orthogonal matrix for standardised coordinates, over all the fit's axes
#   principal       the matrix for coordinates that have their axes' variances
#   before, after   the variances of all the axes
# The new axes are sorted, and point the way that makes their loadings add up to more than 0.
new_turn <- function(rotation, loadings, axes, before) {
  rotation <- rotation[, order(-signif(colSums((loadings %*% rotation)^2), 10))]
  loadings <- loadings %*% rotation
  signs <- apply(loadings, 2, function(x) {
    sizes <- c(sum(x), x)
    sign(sizes[abs(sizes) > 1e-8 * sqrt(sum(x^2))][1])
  })
  after <- replace(before, axes, colSums(loadings^2))
  whole <- principal <- diag(length(before))
  whole[axes, axes] <- scale_columns(rotation, signs)
  principal[axes, axes] <- scale_columns(whole[axes, axes] / sqrt(before[axes]), sqrt(after[axes]))
  list(axes = axes, rotation = whole, principal = principal, before = before, after = after)
}

# The core and supplement() take a squared coordinate over a squared distance for a cos2, which is
# right only for axes at right angles in the space of the variables.
with_shared_cos2 <- function(block, fit, points = TRUE) {
  axes <- fit$model$rotated_axes
  coord <- block$coord[points, axes, drop = FALSE]
  directions <- scale_columns(fit$model$rotation[axes, axes], 1 / sqrt(axis_variances(fit)[axes]))
  unrotated <- tcrossprod(coord, directions * sqrt(fit$model$spectrum[axes]))
  shrinkage <- divide(rowSums(unrotated^2), rowSums(coord^2))
  block$cos2[points, axes] <- block$cos2[points, axes] * shrinkage
  block
}

#' @export
place_new_rows.correspond_rotated <- function(fit, newdata, unseen, as.is) {
  with_shared_cos2(NextMethod(), fit)
}

#' @export
supplement.correspond_rotated <- function(fit, data, ...) {
  result <- NextMethod()
  added <- seq_len(NROW(result[["quali.sup"]]$coord)) > NROW(fit[["quali.sup"]]$coord)
  if (any(added) && set_of(fit, "quali.sup")$placed == "mean") {
    result$quali.sup <- with_shared_cos2(result$quali.sup, result, added)
  }
  result
}
