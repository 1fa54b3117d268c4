skip_on_cran()

# Simulated data with awkward spectra against svd(), on both sides of each switch between solvers.
# Set CORRESPOND_SEEDS to search further than the first few seeds.
seeds <- seq_len(as.integer(Sys.getenv("CORRESPOND_SEEDS", "25")))
# These give a square table with one tiny column, and graded axes that share a stage.
seeds <- union(seeds, c(344, 483, 86, 535))

pick <- function(...) list(...)[[sample.int(...length(), 1)]]

# A few seeds are about the size at which iteration takes over, and more about that at which numbers
# stop being tabled. Either side may be the longer.
is_large <- function(seed) seed %% 100 == 25

simulated_shape <- function(seed) {
  side <- if (is_large(seed)) {
    sample(998:1004, 1)
  } else if (seed %% 20 == 0) {
    sample(298:303, 1)
  } else {
    sample(3:60, 1)
  }
  sample(c(side, side + pick(0, 1, 2, 40, 150)))
}

# Pivoting first gives the small values of unequal columns their relative accuracy.
squared_values <- function(x) svd(t(qr.R(qr(x, LAPACK = TRUE))), 0, 0)$d^2

# `floor` is the share of the first value below which the data do not determine the others.
expect_values <- function(fit, expected, floor, label) {
  values <- unname(fit$eig[, 1])
  expected <- expected[seq_along(values)]
  expect_lt(max(abs(values - expected) / (expected + floor * expected[1])), 1e-7, label = label)
}

# With the right values, only true axes have orthonormal loadings and uncorrelated unit scores.
expect_orthonormal <- function(x, fit, label) {
  real <- as.double(fit$eig[seq_len(ncol(x)), 1] > 0)
  expect_lt(max(abs(crossprod(x) - diag(real, ncol(x)))), 1e-6, label = label)
}

with_singular_values <- function(shape, values) {
  count <- length(values)
  left <- qr.Q(qr(minus_means(matrix(rnorm(shape[1] * count), shape[1]))))
  left %*% (values * t(qr.Q(qr(matrix(rnorm(shape[2] * count), shape[2])))))
}

test_that("a PCA finds tied, crowded, graded and null values", {
  for (seed in seeds) {
    withr::local_seed(seed)
    shape <- simulated_shape(seed)
    rank <- min(shape[1] - 1, shape[2], pick(2, 7, 40, 150))
    values <- pick(
      sample(3, rank, TRUE), rep(1, rank), 1 + 10^-sample(3:13, 1) * seq_len(rank),
      10^-runif(rank, 0, 6), c(10^runif(1, 2, 6), runif(rank - 1, 1, 2))
    )
    x <- with_singular_values(shape, values)
    fit <- PCA(x, FALSE, pick(1, 2, 5, 5, 12, 110), graph = FALSE, as.is = TRUE)
    label <- paste("seed", seed)
    expect_values(fit, svd(minus_means(x), 0, 0)$d^2 / nrow(x), 1e-15, label)
    expect_orthonormal(fit$svd$V, fit, label)
    expect_orthonormal(fit$svd$U / sqrt(nrow(x)), fit, label)
  }
})

test_that("an unscaled PCA keeps the digits of every axis beside dominant columns", {
  for (seed in seeds) {
    withr::local_seed(seed)
    shape <- simulated_shape(seed)
    x <- matrix(rnorm(prod(shape)), shape[1]) + rnorm(shape[1])
    chosen <- sample(ncol(x), min(ncol(x), pick(1, 1, 2, 7, Inf)))
    most <- pick(3, 7, 12, 40)
    powers <- pick(most, -most, runif(length(chosen), -most, most))
    x[, chosen] <- scale_columns(x[, chosen, drop = FALSE], rep_len(10^powers, length(chosen)))
    fit <- PCA(x, FALSE, pick(2, 5, 5, 12), graph = FALSE, as.is = TRUE)
    label <- paste("seed", seed)
    expect_values(fit, squared_values(minus_means(x)) / nrow(x), 0, label)
    expect_orthonormal(fit$svd$V, fit, label)
    expect_orthonormal(fit$svd$U / sqrt(nrow(x)), fit, label)
    expect_lt(max(abs(fit$var$cor - cor(x, fit$ind$coord))), 1e-6, label = label)
  }
})

residual_values <- function(x) {
  expected <- outer(rowSums(x), colSums(x)) / sum(x)
  svd((x - expected) / sqrt(expected), 0, 0)$d^2 / sum(x)
}

test_that("an MCA and a FAMD find the tied axes of lopsided questions", {
  for (seed in seeds) {
    withr::local_seed(seed)
    many <- if (is_large(seed)) sample(985:1005, 1) else sample(10:100, 1)
    size <- many + pick(5, many %/% 2, if (many < 900) 1000 else 200)
    few <- sample(2:5, pick(1, 1, 2, 3), TRUE)
    x <- as.data.frame(lapply(c(few, many), function(levels) {
      factor(sample(c(seq_len(levels), sample(levels, size - levels, TRUE))))
    }), col.names = letters[0:length(few) + 1])
    ncp <- pick(2, 5, 5, 8, 30)
    expected <- residual_values(do.call(cbind, lapply(x, function(v) diag(nlevels(v))[v, ])))
    label <- paste("seed", seed)
    fit <- hushed(MCA(x, ncp, graph = FALSE, as.is = TRUE))
    expect_values(fit, expected, 1e-6, label)
    expect_orthonormal(fit$svd$U / sqrt(size), fit, label)
    fit <- hushed(FAMD(x, ncp, graph = FALSE, as.is = TRUE))
    expect_values(fit, expected * ncol(x), 1e-6, label)
    expect_orthonormal(fit$svd$U / sqrt(size), fit, label)
  }
})

test_that("a CA finds the axes of gradients and of repeated blocks, dense or sparse", {
  for (seed in seeds) {
    withr::local_seed(seed)
    side <- min(simulated_shape(seed))
    sizes <- 10^runif(side, -1.5, 1.5)
    band <- abs(outer(seq_len(side), seq_len(side), "-")) <= 1
    copies <- pick(2, 5, 9)
    block <- matrix(rpois(ceiling(side / copies)^2, 2) + 1, ceiling(side / copies))
    x <- pick(band * ceiling(1000 * outer(sizes, sizes)), kronecker(diag(copies), block))
    table <- pick(x, methods::as(Matrix::Matrix(x, sparse = TRUE, doDiag = FALSE), "generalMatrix"))
    fit <- suppressWarnings(CA(table, pick(2, 5, 12), graph = FALSE, as.is = TRUE))
    label <- paste("seed", seed)
    expect_values(fit, residual_values(x), 1e-6, label)
    expect_orthonormal(fit$svd$U * sqrt(fit$call$marge.row), fit, label)
    expect_orthonormal(fit$svd$V * sqrt(fit$call$marge.col), fit, label)
  }
})

test_that("a small survey with one question of many answers has a fit", {
  skip_if_not_installed("FactoMineR")
  tea <- get(utils::data("tea", package = "FactoMineR", envir = environment()))
  x <- data.frame(tea = tea$Tea, age = factor(tea$age))
  expected <- (1 + sqrt(residual_values(unclass(table(x)))[1:2])) / 2
  expect_near(MCA(x, graph = FALSE)$eig[1:5, 1], c(expected, 0.5, 0.5, 0.5), 1e-12)
  expect_near(FAMD(x, graph = FALSE)$eig[1:5, 1], c(2 * expected, 1, 1, 1), 1e-12)
})

test_that("dominant columns that repeat each other hide no axis and invent none", {
  x <- withr::with_seed(1, matrix(rnorm(2000), 200))
  big <- 1e8 * x[, 1]
  for (table in list(cbind(big, x[, -1], big + x[, 1]^2), x + big)) {
    fit <- PCA(unname(table), FALSE, graph = FALSE, as.is = TRUE)
    expected <- squared_values(minus_means(table)) / 200
    expect_near(fit$eig[, 1] / expected, rep(1, ncol(table)), 1e-6)
  }
  alone <- PCA(cbind(sqrt(2) * big, x[, -1]), FALSE, graph = FALSE)$eig[, 1]
  twice <- PCA(unname(cbind(big, x[, -1], big)), FALSE, graph = FALSE, as.is = TRUE)$eig[, 1]
  expect_near(twice[1:10] / alone, rep(1, 10), 1e-10)
  expect_identical(twice[[11]], 0)
})

test_that("a table alone keeps the axes beside a dominant column", {
  for (columns in c(20, 400, 1010)) {
    x <- withr::with_seed(1, matrix(rnorm(1100 * columns), 1100))
    x[, 3:4] <- scale_columns(x[, 3:4], c(1e20, 1e7))
    x <- minus_means(x) / sqrt(1100)
    axes <- core_covariance_axes(crossprod(x), rep(1, columns), solver_request(5), runtime())
    expected <- squared_values(x)[seq_along(axes$values)]
    expect_near(axes$values / expected, rep(1, length(expected)), 1e-9)
    expect_near(cor(x %*% axes$vectors), diag(5), 1e-8)
  }
})

test_that("a few tiny values at the end of a spectrum keep their digits", {
  withr::local_seed(1)
  for (shape in list(c(320, 320), c(320, 330), c(340, 320))) {
    rank <- min(shape[1] - 1, shape[2])
    values <- c(seq(1, 0.1, length.out = rank - 5), 2e-3, 5e-4, 1e-5, 1e-5, 1e-6)
    fit <- PCA(with_singular_values(shape, values), FALSE, graph = FALSE, as.is = TRUE)
    expect_near(fit$eig[1:rank, 1] * shape[1] / values^2, rep(1, rank), 1e-8)
  }
})
