# The axes of a constrained analysis. Both kinds have their `vectors` in the fit's scaled columns,
# and the `spectrum` of the eigenvalues that are not null.

# The axes of the fitted values. There are no more of them than explanatory columns.
explained_axes <- function(regression) {
  parts <- svd(scaled_effects(regression, !regression$given), nu = 0)
  real <- are_real_axes(parts$d^2, parts$v, regression) & parts$d > 1e-14 * parts$d[1]
  if (!any(real)) fail("no_data", "The terms of {.arg formula} explain nothing at all.")
  vectors <- parts$v[, real, drop = FALSE]
  # As in the core, an axis has a positive sum, or else a positive first entry.
  leading <- apply(rbind(colSums(vectors), vectors), 2, function(x) x[abs(x) >= 1e-8][1])
  list(vectors = scale_columns(vectors, sign(leading)), spectrum = parts$d[real]^2)
}

# The first `count` axes of what the given terms leave.
leftover_axes <- function(regression, products, cloud, count) {
  inertia <- sum(regression$left * regression$scale^2)
  if (count < 1 || inertia == 0) fail("no_data", "The terms of {.arg given} leave nothing to map.")
  check_axis_count(count, length(regression$scale), length(regression$scale))
  request <- solver_request(count)
  axes <- check_converged(if (is.null(products$table)) {
    core_residual_axes(cloud, scaled_effects(regression), inertia, request, solver_runtime())
  } else {
    left <- products$table - crossprod(regression$effects)
    core_covariance_axes(left, regression$scale * (regression$left > 0), request, solver_runtime())
  })
  real <- are_real_axes(axes$values[seq_len(count)], axes$vectors, regression)
  later <- if (all(real)) axes$values[-seq_len(count)]
  list(
    vectors = axes$vectors[, real, drop = FALSE],
    spectrum = c(axes$values[which(real)], later[later > rounding_share * axes$values[count]])
  )
}

# Each axis is judged against the variances of the columns that make it, which may be far apart.
are_real_axes <- function(values, vectors, regression) {
  values > rounding_share * colSums(vectors^2 * regression$variances * regression$scale^2)
}

residual_rank <- function(fit, regression) {
  rows <- fit$model[["rows"]] %||% nrow(fit_rows(fit)$coord)
  min(fit$model[["rank"]] %||% (length(regression$scale) - 1), rows - 1 - sum(regression$given))
}

# The points of a `cloud` along some `vectors`, as cloud_points() gives them, once the part is taken
# out that goes with `scores` on a basis. That basis has these scaled `effects`.
residual_points <- function(cloud, vectors, scores, effects) {
  if (nrow(effects) == 0) {
    return(cloud_points(cloud, vectors))
  }
  whole <- cloud_points(cloud, cbind(vectors, t(effects)))
  own <- seq_len(ncol(whole$coord)) <= ncol(vectors)
  gaps <- scores %*% tcrossprod(effects) - 2 * whole$coord[, !own, drop = FALSE]
  distances <- whole$distances + rowSums(scores * gaps)
  list(
    coord = whole$coord[, own, drop = FALSE] - scores %*% (effects %*% vectors),
    distances = distances * (distances > rounding_share * whole$distances)
  )
}

# The observed scores of the rows of a `cloud`, whose given terms are in `terms`.
observed_points <- function(model, cloud, terms, dimnames) {
  regression <- model$regression
  given <- regression$given
  scores <- if (any(given)) term_scores(terms, regression, regression$basis[, given, drop = FALSE])
  points <- residual_points(cloud, model$vectors, scores, scaled_effects(regression, given))
  coord <- `dimnames<-`(points$coord, dimnames)
  list(coord = coord, cos2 = divide(coord^2, points$distances))
}

# The coefficients that take the explanatory columns to the fitted scores.
fitted_coefficients <- function(model) {
  free <- !model$regression$given
  along <- scaled_effects(model$regression, free) %*% model$vectors
  model$regression$basis[, free, drop = FALSE] %*% along
}
