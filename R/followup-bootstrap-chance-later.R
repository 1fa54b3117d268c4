# What the variables hold on their own, and how much room for noise the earlier axes leave to a
# later one. `margins` are made by new_unrelated_columns().

# The covariances of the weighted columns `at`, if different variables were unrelated.
own_covariance <- function(margins, at = seq_along(margins$block)) {
  root <- sqrt(replace(margins$share[at], is.na(margins$share[at]), 0))
  unit <- margins$weight[at] * sqrt(margins$answered[at])
  same <- outer(margins$block[at], margins$block[at], "==")
  (diag(length(at)) - outer(root, root) * same) * outer(unit, unit)
}

# The eigenvalues of own_covariance(), greatest first.
own_spectrum <- function(margins) {
  is_number <- is.na(margins$share)
  variances <- margins$weight^2 * margins$answered
  factors <- lapply(split(which(!is_number), margins$block[!is_number]), function(at) {
    if (diff(range(variances[at])) <= 1e-12 * variances[at[1]]) {
      return(variances[at[-1]])
    }
    eigen(own_covariance(margins, at), symmetric = TRUE, only.values = TRUE)$values
  })
  sort(c(variances[is_number], flatten(factors)), decreasing = TRUE)
}

# How far the first eigenvalue of a sample of `size` lies above that of a population with this
# `spectrum`, by the law of Marchenko and Pastur.
sampling_gap <- function(spectrum, size) {
  top <- max(spectrum)
  if (top <= 0) {
    return(0)
  }
  spectrum <- spectrum / top
  edge <- function(gap) (1 + gap) * (1 + sum(spectrum / (1 + gap - spectrum)) / size)
  widest <- sqrt(sum(spectrum^2) / size)
  top * (stats::optimize(edge, c(0, 1.01 * widest), tol = 1e-6 * widest)$objective - 1)
}

# The spectrum of what the variables still hold on their own once some axes, with these `vectors`
# and `values`, have taken what the variables share.
leftover_spectrum <- function(margins, vectors, values) {
  variances <- margins$weight^2 * margins$answered
  # With many columns each is taken alone, which leaves a little more.
  if (nrow(vectors) > 400) {
    shared <- pmax(values - colSums(vectors^2 * variances), 0)
    return(pmax(variances - c(vectors^2 %*% shared), 0))
  }
  own <- own_covariance(margins)
  shared <- pmax(values - colSums(vectors * (own %*% vectors)), 0)
  same <- outer(margins$block, margins$block, "==")
  left <- own - tcrossprod(scale_columns(vectors, shared), vectors) * same
  off_axes <- function(x) x - vectors %*% crossprod(vectors, x)
  pmax(eigen(off_axes(t(off_axes(left))), symmetric = TRUE, only.values = TRUE)$values, 0)
}

# The `later` of a new_chance(). A draw keeps its distance above the population's first eigenvalue,
# counted in sampling gaps.
later_column_draws <- function(margins, axes, own, size) {
  first_gap <- sampling_gap(own, size)
  known <- ncol(axes$vectors)
  last <- NULL
  function(first, axis) {
    if (axis - 1 > known) {
      return(last)
    }
    earlier <- seq_len(axis - 1)
    vectors <- axes$vectors[, earlier, drop = FALSE]
    left <- leftover_spectrum(margins, vectors, axes$spectrum[earlier])
    gaps <- divide(first - own[1], first_gap)
    # Where one variable outweighs the rest the first eigenvalue hardly varies, but later ones do.
    gaps <- gaps + max(0, 1 - stats::quantile(gaps, 0.95, names = FALSE))
    last <<- max(left) + gaps * sampling_gap(left, max(1, size - axis))
    last
  }
}
