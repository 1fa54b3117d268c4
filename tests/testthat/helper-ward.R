# Ward's method from its definition, sharing nothing with the package.

ward_losses <- function(x, mass, cluster, touching = NULL) {
  ids <- sort(unique(cluster))
  m <- drop(rowsum(mass, cluster))
  loss <- as.matrix(dist(rowsum(x * mass, cluster) / m))^2 * outer(m, m) / outer(m, m, "+")
  if (!is.null(touching)) {
    allowed <- rowsum(t(rowsum(touching, cluster)), cluster) > 0
    diag(allowed) <- FALSE
    if (any(allowed)) loss[!allowed] <- Inf
  }
  diag(loss) <- Inf
  dimnames(loss) <- list(ids, ids)
  loss
}

naive_ward <- function(x, weights = rep(1, nrow(x)), touching = NULL) {
  cluster <- -seq_len(nrow(x))
  merge <- matrix(0L, nrow(x) - 1, 2)
  height <- numeric(nrow(merge))
  for (step in seq_along(height)) {
    loss <- ward_losses(x, weights / sum(weights), cluster, touching)
    height[step] <- min(loss)
    merge[step, ] <- as.integer(rownames(loss)[arrayInd(which.min(loss), dim(loss))])
    cluster[cluster %in% merge[step, ]] <- step
  }
  list(merge = merge, height = height)
}

expect_same_tree <- function(tree, reference) {
  unordered <- function(merge) cbind(pmin(merge[, 1], merge[, 2]), pmax(merge[, 1], merge[, 2]))
  testthat::expect_identical(unordered(tree$merge), unordered(reference$merge))
  ratio <- (if (is.null(tree$loss)) tree$height else tree$loss) / reference$height
  testthat::expect_lt(max(abs(ratio - 1)), 1e-9)
}

# Where losses tie there are many right trees: each merge must be one of the cheapest on offer.
expect_greedy <- function(tree, x, weights = rep(1, nrow(x)), touching = NULL) {
  cluster <- -seq_len(nrow(x))
  made <- least <- numeric(nrow(tree$merge))
  for (step in seq_along(made)) {
    loss <- ward_losses(x, weights / sum(weights), cluster, touching)
    pair <- as.character(tree$merge[step, ])
    made[step] <- loss[pair[1], pair[2]]
    least[step] <- min(loss)
    cluster[cluster %in% pair] <- step
  }
  testthat::expect_equal(made, least, tolerance = 1e-12)
  testthat::expect_equal(if (is.null(tree$loss)) tree$height else tree$loss, made)
}

expect_same_partition <- function(a, b) {
  testthat::expect_identical(match(a, unique(a)), match(b, unique(b)))
}

cloud_inertia <- function(x, weights = rep(1, NROW(x))) {
  sum(diag(stats::cov.wt(as.matrix(x), weights, method = "ML")$cov))
}

gaussian_cloud <- function(n, axes) matrix(stats::rnorm(n * axes), n)
