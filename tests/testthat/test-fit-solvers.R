# Every way to the axes against base R's, on sizes that reach each.

skip_on_cran()

traits <- function(n, p) {
  withr::with_seed(1, {
    matrix(rnorm(n * 8), n) %*% (matrix(rnorm(8 * p), 8) / 1:8) + rnorm(n * p) + 1e3
  })
}

expect_axes <- function(fit, scaled, count = ncol(fit$svd$V)) {
  expected <- eigen(tcrossprod(scaled), symmetric = TRUE)
  expect_equal(unname(fit$eig[1:count, 1]), expected$values[1:count], tolerance = 1e-10)
  coord <- scale_columns(expected$vectors[, 1:count], sqrt(nrow(scaled) * expected$values[1:count]))
  expect_near(abs(fit$ind$coord[, 1:count]), abs(coord), 1e-7)
  expect_near(crossprod(fit$svd$V[, 1:count]), diag(count), 1e-10)
}

test_that("products, either table and the dense solver give one PCA", {
  for (shape in list(c(1030, 1250, 3), c(1290, 1010, 6), c(1250, 1300, 130), c(203, 3001, 60))) {
    x <- traits(shape[1], shape[2])
    expect_axes(PCA(x, ncp = shape[3], graph = FALSE), scale(x) / sqrt(nrow(x) - 1))
  }
})

test_that("every kernel and the BLAS give the same, and threads change nothing", {
  x <- traits(1230, 1301)
  weights <- rep(1:3, 410)
  run <- function(ncp, ...) {
    withr::with_options(
      list(...), PCA(x, ncp = ncp, row.w = weights, graph = FALSE)
    )[c("eig", "ind")]
  }
  for (ncp in c(4, 125)) {
    expected <- run(ncp, correspond.blas = FALSE)
    expect_identical(run(ncp, correspond.blas = FALSE, correspond.threads = 1), expected)
    expect_equal(run(ncp, correspond.blas = TRUE, correspond.kernel = "portable"), expected)
    expect_equal(run(ncp, correspond.blas = FALSE, correspond.kernel = "portable"), expected)
  }
})

test_that("an iteration that stalls on noise falls back on the table", {
  x <- withr::with_seed(1, matrix(rnorm(1100 * 1050), 1100))
  expect_axes(PCA(x, ncp = 2, graph = FALSE), scale(x) / sqrt(1099))
})

test_that("products find more copies of a value than a block has columns, and stop at a low rank", {
  basis <- withr::with_seed(
    1, lapply(1:2, function(side) qr.Q(qr(scale(matrix(rnorm(18000), 1500)))))
  )
  values <- c(9, rep(4, 9), 2, 1)
  x <- sqrt(1500) * basis[[1]] %*% (sqrt(values) * t(basis[[2]]))
  fit <- PCA(x, FALSE, 15, graph = FALSE)
  expect_equal(unname(fit$eig[, 1]), c(values, 0, 0, 0))
  expect_near(tcrossprod(fit$svd$V[, 2:10]), tcrossprod(basis[[2]][, 2:10]), 1e-9)
})

test_that("a large dense CA equals the sparse one, whole counts or not", {
  counts <- withr::with_seed(1, matrix(rpois(1100 * 1200, exp(traits(1100, 1200) / 3 - 334)), 1100))
  for (table in list(counts, counts / 7)) {
    sparse <- CA(Matrix::Matrix(table, sparse = TRUE), graph = FALSE)
    expect_same_fields(CA(table, graph = FALSE), sparse, c("eig", "row", "col"))
  }
})

test_that("a wide FAMD has the distances of its indicator matrix", {
  data <- cbind(simulate_answers(70, 60, 3), traits(70, 40))
  weights <- rep(1:2, 35)
  fit <- FAMD(data, row.w = weights, graph = FALSE)
  repeated <- FAMD(data[rep(1:70, 4 * weights), ], graph = FALSE)
  expect_equal(fit$quali.var[c("coord", "cos2")], repeated$quali.var[c("coord", "cos2")])
})

test_that("progress is a bar only while it rises", {
  totals <- function(fractions, measured = TRUE) {
    report <- progress_reporter("Working", measured, environment())
    for (fraction in fractions) report(fraction)
    environment(report)$measured
  }
  expect_true(totals(c(0.1, 0.5, 0.5)))
  expect_false(totals(c(0.1, 0.5, 0.2, 0.6)))
  expect_false(totals(0))
  expect_false(environment(solver_runtime()$progress)$measured)
})
