skip_on_cran()

mixed <- withr::with_seed(1, {
  trait <- matrix(stats::rnorm(240), 120)
  X <- trait %*% rbind(c(2, 2, 1, 0, 1), c(0, 1, -1, 2, 1)) + stats::rnorm(600)
  data.frame(X, f = cut(trait[, 1] + stats::rnorm(120), 3), g = cut(trait[, 2], c(-9, 0, 9)))
})

# The standard errors of a bootstrap that calls `refit` on resampled rows, with the same draws.
refitted_errors <- function(fit, refit, points, masses, size) {
  target <- points(fit)
  squares <- replicate(20, {
    again <- suppressMessages(refit(sort(sample.int(size, replace = TRUE))))
    coord <- points(again)
    turn <- svd(crossprod(coord, target * masses))
    (coord %*% turn$u %*% t(turn$v) - target)^2
  })
  sqrt(apply(squares, 1:2, mean))
}

expect_refitted <- function(refit, blocks, masses, size = 120) {
  fit <- refit(seq_len(size))
  stacked <- function(x, field) do.call(rbind, lapply(unname(unclass(x)[blocks]), `[[`, field))
  points <- function(fit) stacked(fit, "coord")[, 1:2]
  expected <- withr::with_seed(5, refitted_errors(fit, refit, points, masses(fit), size))
  found <- withr::with_seed(5, bootstrap_axes(fit, 20, permutations = 0))
  expect_equal(stacked(found, "se"), expected, tolerance = 1e-7, ignore_attr = "dimnames")
}

test_that("the bootstrap of a PCA is that of fitting each sample afresh", {
  for (scaled in c(TRUE, FALSE)) {
    expect_refitted(function(rows) {
      PCA(mixed[rows, -6], scaled, quanti.sup = 5, quali.sup = 6, col.w = 1:4, graph = FALSE)
    }, c("var", "quali.sup", "quanti.sup"), function(fit) c(1:4, 0, 0, 0))
  }
})

test_that("so is that of a FAMD", {
  expect_refitted(
    function(rows) FAMD(mixed[rows, ], sup.var = c(1, 7), graph = FALSE),
    c("quanti.var", "quali.var", "quali.sup", "quanti.sup"),
    function(fit) c(rep(1, 4), fit$call$prop / mean(fit$eig[1:2, 1]), 0, 0, 0)
  )
})

test_that("so is that of a QHA", {
  wide <- data.frame(lapply(mixed[1:4], function(x) cut(rank(x), 3, letters[1:3])))
  expect_refitted(
    function(rows) QHA(wide[rows, ], graph = FALSE), "var", function(fit) fit$call$cells$mass
  )
  fit <- QHA(wide, graph = FALSE)
  expect_fails(bootstrap_axes(fit, type = "partial"), "argument")
  expect_equal(bootstrap_axes(fit, 20)$choice, choose_axes(fit))
})

test_that("eigenvalues of numbers are not held below 1, and the test counts the planted axes", {
  withr::local_seed(2)
  X <- mixed[rep(1:5, 2)] + stats::rnorm(1200, sd = 0.8)
  fit <- PCA(X, graph = FALSE)
  stability <- bootstrap_axes(fit, 100, permutations = 39)
  expect_equal(stability$significant, 2)
  limits <- stability$intervals
  expect_true(all(limits[, "lower"] < limits[, 1] & limits[, 1] < limits[, "upper"]))
  expect_equal(tidy(stability)$variable[1:10], names(X))
})

test_that("each kind of point has its plot", {
  withr::local_seed(3)
  local_page()
  famd <- bootstrap_axes(FAMD(mixed, graph = FALSE), 20, "partial", permutations = 19)
  expect_equal(plot(famd)$data$name, rownames(famd$quali.var$coord))
  expect_equal(plot(famd, choix = "circle")$data$name, names(mixed)[1:5])
  pca <- bootstrap_axes(PCA(mixed[1:5], graph = FALSE), 20, permutations = 0)
  expect_equal(length(unique(drawn(plot(pca), "GeomPolygon", "group")$group)), 5)
  histories <- bootstrap_axes(QHA(simulate_spells(60), breaks = 2, graph = FALSE), 20)
  expect_equal(plot(histories)$data$name, rownames(histories$var$coord))
})

test_that("a survey design's replicates serve a PCA", {
  skip_if_not_installed("survey")
  withr::local_seed(4)
  copies <- cbind(mixed[rep(1:120, 4), 1:5], household = 1:120, w = 1.5)
  design <- survey::svydesign(~household, weights = ~w, data = copies)
  clustered <- suppressMessages(bootstrap_axes(PCA(design, graph = FALSE), 300, permutations = 39))
  plain <- bootstrap_axes(PCA(mixed[1:5], graph = FALSE), 300, permutations = 0)
  expect_equal(clustered$var$se, plain$var$se, tolerance = 0.15)
  expect_gte(clustered$significant, 1)
})
