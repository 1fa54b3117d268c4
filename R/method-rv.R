#' The RV coefficient of two tables, and its test
#'
#' Measures how alike two tables of numbers place the same rows, from 0 to 1, and tests that against
#' every permutation of the rows of one.
#'
#' With centred tables, \eqn{RV = \|X'Y\|^2 / (\|X'X\| \|Y'Y\|)}. The first three moments over all
#' permutations are exact (Kazi-Aoual and others, 1995), and the p-value is that of the gamma
#' distribution that shares them. With fewer than six rows it is the share of the permutations that
#' give a greater value.
#'
#' @param X,Y Numeric matrices or data frames with the same rows in the same order, and no missing
#'   values. They are centred, but not scaled.
#' @return A list: `rv`; its standardised value `rvstd`; its `mean`, `variance` and `skewness` under
#'   permutation; and the `p.value`.
#' @references Kazi-Aoual, F., Hitier, S., Sabatier, R. and Lebreton, J.-D. (1995). Refined
#'   approximations to permutation tests for multivariate inference. *Computational Statistics and
#'   Data Analysis*, 20, 643-656.
#' @examples
#' coeffRV(iris[1:2], iris[3:4])
#' @export
coeffRV <- function(X, Y) {
  check_required()
  tables <- Map(unit_configuration, list(X, Y), c("X", "Y"))
  n <- vapply(tables, nrow, 0)
  if (n[1] != n[2]) fail("row_mismatch", "{.arg X} has {n[1]} rows, and {.arg Y} has {n[2]}.")
  rv <- sum(crossprod(tables[[1]], tables[[2]])^2)
  null <- if (n[1] < 6) enumerated_rv(tables) else rv_moments(tables)
  rvstd <- divide(rv - null$mean, sqrt(null$variance))
  p <- if (n[1] < 6) mean(null$values > rv + 1e-12) else skewed_tail(rvstd, null$skewness)
  c(list(rv = rv, rvstd = rvstd), null[c("mean", "variance", "skewness")], list(p.value = p))
}

# Centred, with the products between its rows at unit norm, in no more columns than it has rows.
unit_configuration <- function(x, arg) {
  x <- minus_means(number_matrix(x, arg))
  if (all(x == 0)) fail("no_data", "{.arg {arg}} does not vary.")
  x <- x / max(abs(x))
  if (ncol(x) > nrow(x)) {
    parts <- eigen(tcrossprod(x), symmetric = TRUE)
    x <- scale_columns(parts$vectors, sqrt(pmax(parts$values, 0)))
  }
  x / sum(crossprod(x)^2)^0.25
}

enumerated_rv <- function(tables) {
  n <- nrow(tables[[1]])
  orders <- as.matrix(expand.grid(rep(list(seq_len(n)), n)))
  orders <- orders[apply(orders, 1, anyDuplicated) == 0, ]
  values <- apply(orders, 1, function(rows) sum(crossprod(tables[[1]][rows, ], tables[[2]])^2))
  list(
    values = values, mean = mean(values), variance = mean((values - mean(values))^2), skewness = NA
  )
}

# The sums, over the matrix A of products between rows, on which the moments depend.
product_invariants <- function(x) {
  cross <- crossprod(x)
  diagonal <- rowSums(x^2)
  trace <- sum(diagonal)
  cubes <- if (ncol(x)^2 < nrow(x)) {
    vapply(seq_len(ncol(x)), function(j) sum(crossprod(x * x[, j], x)^2), 0)
  } else {
    vapply(batches(nrow(x), 256), function(at) sum(tcrossprod(x[at, , drop = FALSE], x)^3), 0)
  }
  list(trace = trace, diagonal = sum(diagonal^2), third = c(
    S3 = sum(diagonal^3), U = sum(cubes), B = sum(crossprod(x, diagonal)^2),
    R = sum(diagonal * (x %*% cross) * x), TS2 = trace * sum(diagonal^2), TTT = trace^3,
    TT2 = trace, T3 = sum(cross * (cross %*% cross))
  ))
}

rv_moments <- function(tables) {
  n <- as.double(nrow(tables[[1]]))
  sums <- lapply(tables, product_invariants)
  both <- function(term) term(sums[[1]]) * term(sums[[2]])
  mean <- both(function(a) a$trace) / (n - 1)
  variance <- 2 * both(function(a) n - 1 - a$trace^2) / ((n - 1)^2 * (n + 1) * (n - 2)) +
    both(function(a) n * (n + 1) * a$diagonal - (n - 1) * (a$trace^2 + 2)) / prod(n + 1 - 0:4)
  third <- drop(sums[[1]]$third %*% third_moment_weights(n) %*% sums[[2]]$third) / prod(n - 0:5)
  variance <- if (variance > 1e-12 * mean^2) variance else 0
  list(
    mean = mean, variance = variance,
    skewness = divide(third - 3 * mean * variance - mean^3, variance^1.5)
  )
}

# The symmetric matrix of polynomials in n that takes two tables' invariants to the third moment.
third_moment_weights <- function(n) {
  at_n <- function(...) sum(c(...) * n^(rev(seq_len(...length())) - 1))
  own <- n * (n - 1)
  upper <- c(
    n^2 * (n + 1) * at_n(1, 15, -4), -own * at_n(1, -1, 4) * c(4, 6),
    -own * (n - 1) * (n + 4) * c(12, 3), own * (n - 2) * c(2, 12, 16),

    4 * at_n(1, -8, 19, -4, -16), 24 * at_n(1, -1, -4), 24 * at_n(1, -3, -2, 8),
    12 * at_n(1, -1, 4), -16, -6 * at_n(2, -10, 16), -8 * at_n(3, -15, 16),

    6 * at_n(1, -8, 21, -6, -24), 24 * at_n(1, -2, -3, 12), 6 * at_n(2, -7, -3, 12),
    -at_n(6, -30, 24), -6 * at_n(4, -20, 24), -8 * at_n(3, -15, 24),

    12 * at_n(1, -1, -8, 36, -48), 12 * at_n(1, -2, 9, -12),
    -(n - 2) * c(24, 6 * at_n(2, -10, 24), 8 * at_n(3, -15, 24)),

    3 * at_n(1, -4, -2, 9, -12), -(n - 2) * c(at_n(3, -15, 6), 6 * at_n(1, -5, 6), 48),

    at_n(1, -9, 23, -14), 6 * (n - 4), 8,

    6 * at_n(1, -9, 24, -14), 24 * (n - 3),

    8 * at_n(1, -9, 26, -22)
  )
  weights <- matrix(0, 8, 8)
  weights[lower.tri(weights, diag = TRUE)] <- upper
  weights + t(weights) - diag(diag(weights))
}

# The upper tail, beyond `z`, of a standardised gamma distribution with this skewness.
skewed_tail <- function(z, skewness) {
  if (abs(skewness) < 1e-6) {
    return(stats::pnorm(z, lower.tail = FALSE))
  }
  shape <- 4 / skewness^2
  stats::pgamma(shape + 2 * z / skewness, shape, lower.tail = skewness < 0)
}
