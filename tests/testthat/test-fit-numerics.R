# The cases on which a careless solver goes wrong.

# The singular values of the standardised residuals, squared, by LAPACK.
reference_values <- function(x) {
  p <- as.matrix(x) / sum(x)
  expected <- outer(rowSums(p), colSums(p))
  svd((p - expected) / sqrt(expected), 0, 0)$d^2
}

# Simulated sparse counts with no empty line.
sparse_counts <- function(rows, columns, cells, seed = 1) {
  withr::local_seed(seed)
  lines <- max(rows, columns)
  draw <- function(size) c(rep_len(seq_len(size), lines), sample.int(size, cells, TRUE))
  Matrix::sparseMatrix(draw(rows), draw(columns), x = rpois(lines + cells, 2) + 1)
}

# The transition formula holds only for true axes.
expect_ca_axes <- function(fit, x) {
  barycentres <- as.matrix(Matrix::crossprod(x, fit$svd$U)) / Matrix::colSums(x)
  expect_equal(barycentres, fit$col$coord, ignore_attr = TRUE, tolerance = 1e-7)
  expect_equal(
    crossprod(fit$svd$U * sqrt(fit$call$marge.row)), diag(fit$call$ncp), tolerance = 1e-7
  )
}

test_that("sparse and dense tables give the same result, in either shape", {
  for (x in list(sparse_counts(60, 25, 500), sparse_counts(25, 60, 500))) {
    run <- function(x) {
      CA(
        x, row.sup = 1:2, col.sup = 3, quanti.sup = 4, quali.sup = 5, excl = 2,
        row.w = rep_len(1:3, nrow(x)), graph = FALSE
      )
    }
    fields <- c(
      "eig", "row", "col", "svd", "row.sup", "col.sup", "quanti.sup", "quali.sup", "chisq"
    )
    expect_same_fields(run(x), run(as.matrix(x)), fields)
    expect_s4_class(run(x)$call$X, "dgCMatrix")
    expect_equal(as.matrix(profiles(x, 2)), profiles(as.matrix(x), 2))
    expect_equal(chisq_dist(x), chisq_dist(as.matrix(x)))
  }
})

test_that("every kind of sparse matrix is read", {
  x <- sparse_counts(30, 30, 300)
  for (kind in list(methods::as(x, "TsparseMatrix"), x > 0, Matrix::forceSymmetric(x))) {
    expect_equal(CA(kind, graph = FALSE)$eig, CA(as.matrix(kind) + 0, graph = FALSE)$eig)
  }
})

test_that("a disconnected table has all its eigenvalues of 1", {
  x <- Matrix::bdiag(lapply(1:4, function(seed) sparse_counts(270, 300, 4000, seed)))
  fit <- hushed(CA(x, graph = FALSE))
  rest <- unlist(lapply(1:4, function(seed) reference_values(sparse_counts(270, 300, 4000, seed))))
  expect_equal(unname(fit$eig[, 1]), c(1, 1, 1, sort(rest, TRUE)[1:2]), tolerance = 1e-9)
  expect_ca_axes(fit, x)
  expect_equal(fit$svd$sumvp, 3 + sum(rest))
})

test_that("repeated eigenvalues below 1 are all found", {
  block <- sparse_counts(350, 380, 5000)
  fit <- hushed(CA(Matrix::bdiag(block, block, block), ncp = 6, graph = FALSE))
  expect_equal(
    unname(fit$eig[, 1]), c(1, 1, reference_values(block)[c(1, 1, 1, 2)]), tolerance = 1e-9
  )
})

test_that("a table close to independence keeps its digits", {
  rows <- c(1, -1, 2, -2, 0, 0)
  columns <- c(1, 1, -1, -1)
  x <- 2^24 + outer(rows, columns)
  exact <- mean(rows^2) * mean(columns^2) / 2^48
  for (table in list(x, t(x), Matrix::Matrix(x, sparse = TRUE))) {
    fit <- CA(table, graph = FALSE)
    expect_equal(fit$eig[1, 1] / exact, 1, tolerance = 1e-7)
    expect_identical(unname(fit$eig[2:3, 1]), c(0, 0))
    expect_equal(fit$eig[1, 2], 100, tolerance = 1e-7)
  }
})

test_that("null axes are exactly 0, and nothing is NaN", {
  fit <- CA(cbind(tiny_table[, 1:2], 2 * tiny_table[, 1:2]), graph = FALSE)
  expect_identical(unname(fit$eig[2:3, 1]), c(0, 0))
  expect_true(all(fit$row$coord[, 2:3] == 0, fit$col$contrib[, 2:3] == 0))
  independent <- CA(outer(1:4, c(3, 7, 11)), graph = FALSE)
  expect_identical(unname(independent$eig[, 1]), c(0, 0))
  twins <- MCA(cbind(tiny, D = tiny$A), ncp = Inf, graph = FALSE)
  expect_identical(unname(twins$eig[5:6, 1]), c(0, 0))
  expect_true(
    all(
      is.finite(
        unlist(c(fit[c("row", "col")], independent[c("eig", "row", "col")], twins[c("ind", "var")]))
      )
    )
  )
})

test_that("more categories than rows", {
  x <- simulate_answers(30, 70, 4)
  x$q1[1:2] <- NA
  weights <- rep(1:3, 10)
  fit <- MCA(x, row.w = weights, graph = FALSE)
  z <- tab.disjonctif(fit$call$X)
  expected <- CA(z, row.w = weights, graph = FALSE)
  expect_equal(fit$eig, expected$eig)
  expect_equal(fit$ind, expected$row[1:3])
  expect_equal(
    adjusted_inertia(fit), adjusted_inertia(MCA(burt(x, row.w = weights), graph = FALSE))
  )
})

test_that("a factor of 20,000 levels needs no table", {
  x <- simulate_answers(60000, 3)
  x$place <- factor(withr::with_seed(1, rank(as.integer(x$q1) + 3 * runif(60000)) %% 60000 %/% 3))
  fit <- MCA(x, ncp = 3, graph = FALSE)
  z <- do.call(
    cbind, lapply(x, function(v) Matrix::sparseMatrix(seq_along(v), as.integer(v), x = 1))
  )
  expected <- CA(z, ncp = 3, graph = FALSE)
  expect_ca_axes(expected, z)
  expect_equal(fit$eig, expected$eig, tolerance = 1e-8)
  expect_equal(fit$ind$coord, expected$row$coord, tolerance = 1e-6)
  expect_equal(fit$svd$sumvp, 20009 / 4 - 1)
  expect_fails(MCA(x, method = "Burt"), "too_large", "place")
  expect_fails(burt(x), "too_large", "place")
  expect_fails(MCA(x, ncp = Inf), "too_large", "ncp")
})

test_that("an iteration that stops short goes on to the table, or gives no result if too large", {
  restarts <- get("max_restarts", asNamespace("correspond"))
  utils::assignInNamespace("max_restarts", function() 1, "correspond")
  withr::defer(utils::assignInNamespace("max_restarts", restarts, "correspond"))
  expect_fails(CA(sparse_counts(10100, 10200, 200000), graph = FALSE), "not_converged")
  x <- sparse_counts(1100, 1200, 60000)
  expect_ca_axes(CA(x, graph = FALSE), x)
})

test_that("large means and unequal scales cost no digits", {
  x <- round(as.matrix(iris[1:4]) * 16) / 16
  fields <- c("eig", "var", "quali.sup")
  shifted <- function(by) data.frame(x + by, iris[5])
  expect_same_fields(
    PCA(shifted(2^30), quali.sup = 5, graph = FALSE), PCA(shifted(0), quali.sup = 5, graph = FALSE),
    fields, 1e-6
  )
  expect_same_fields(
    FAMD(shifted(2^30), graph = FALSE), FAMD(shifted(0), graph = FALSE), c("eig", "var"), 1e-10
  )
  graded <- x %*% diag(c(1e8, 1, 1, 1e-4))
  values <- PCA(graded, scale.unit = FALSE, graph = FALSE)$eig[, 1]
  expect_equal(
    unname(values) / (svd(scale(graded, scale = FALSE))$d^2 / 150), rep(1, 4), tolerance = 1e-6
  )
})

# Multiples of 1 / 32 are exact at 1e14, but their means are not.
remote_numbers <- function(by) {
  withr::local_seed(1)
  group <- gl(3, 100)
  x <- round(32 * (matrix(rnorm(1200), 300) + as.integer(group) / 2)) / 32
  data.frame(group, other = factor(sample(letters[1:4], 300, TRUE)), x + by)
}

remote_statistics <- list(
  catdes = function(x, ...) {
    result <- catdes(x, 1, ...)
    list(result$quanti.var, lapply(result$quanti, function(table) table[, -(2:3)]))
  },
  condes = function(x, ...) {
    unclass(condes(x, 3, proba = 1, ...))[c("quanti", "quali", "category")]
  },
  pca = function(x) {
    fit <- PCA(x, quali.sup = 1:2, quanti.sup = 6, graph = FALSE)
    unclass(fit)[c("eig", "var", "quali.sup", "quanti.sup")]
  },
  famd = function(x) unclass(FAMD(x, graph = FALSE))[c("eig", "var", "quali.var", "quanti.var")],
  mfa = function(x) MFA(x, c(2, 2, 2), c("n", "s", "c"), graph = FALSE)$eig
)

test_that("statistics of numbers far from zero keep their digits", {
  weights <- rep(c(0.7, 1.1, 2.3), 100)
  statistics <- c(remote_statistics, list(
    weighted_catdes = function(x) remote_statistics$catdes(x, row.w = weights),
    weighted_condes = function(x) remote_statistics$condes(x, weights = weights),
    wide = function(x) PCA(unname(matrix(unlist(x[3:6]), 10)), graph = FALSE)$eig,
    princals = function(x) {
      PRINCALS(x, level = rep(c("nominal", "numeric"), c(2, 4)), graph = FALSE)$eig
    },
    bootstrap = function(x) {
      withr::with_seed(1, tidy(bootstrap_axes(PCA(x[3:6], graph = FALSE), 20), "eigenvalues"))
    }
  ))
  for (name in names(statistics)) {
    statistic <- statistics[[name]]
    expect_equal(
      statistic(remote_numbers(1e14)), statistic(remote_numbers(0)), tolerance = 1e-9, label = name
    )
  }
})

test_that("so do those of a database, whose rows come in batches", {
  skip_if_not_installed("RSQLite")
  skip_if_not_installed("dbplyr")
  withr::local_options(correspond.batch = 70)
  connection <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  lazy <- function(by) dplyr::copy_to(connection, remote_numbers(by), "numbers", overwrite = TRUE)
  unscaled <- function(x) PCA(x, FALSE, quali.sup = 1:2, graph = FALSE)$eig[, 1]
  for (statistic in remote_statistics) {
    expect_equal(statistic(lazy(1e14)), statistic(lazy(0)), tolerance = 1e-9)
  }
  dominant <- transform(remote_numbers(0), X2 = X2 * 1e30)
  expect_near(
    unscaled(dplyr::copy_to(connection, dominant)) / unscaled(dominant), rep(1, 4), 1e-10
  )
})

test_that("a wide PCA equals prcomp()", {
  x <- withr::with_seed(1, matrix(rnorm(20 * 1500), 20))
  fit <- PCA(x, graph = FALSE)
  expected <- prcomp(x, scale. = TRUE)
  expect_equal(unname(fit$eig[, 1]), expected$sdev[1:19]^2)
  expect_equal(abs(fit$svd$V), abs(unname(expected$rotation[, 1:5])))
})
