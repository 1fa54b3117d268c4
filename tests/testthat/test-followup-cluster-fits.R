# HCPC() on the fits that FactoMineR does not have.

expect_clusters_rows <- function(fit, newdata, weights, described, active = seq_along(weights)) {
  result <- quiet_hcpc(fit, 3)
  clust <- result$data.clust$clust
  testthat::expect_identical(rownames(result$data.clust), rownames(fit$ind$coord))
  testthat::expect_equal(result$clusters$weight, c(rowsum(weights, clust)))
  testthat::expect_equal(sum(ward(fit)$height), cloud_inertia(fit$ind$coord, weights))
  testthat::expect_identical(predict(result, newdata)$cluster[active], clust)
  testthat::expect_true(described %in% rownames(result$desc.var$test.chi2))
}

test_that("the rows of PRINCALS() are clustered", {
  answers <- simulate_answers(120)
  weights <- rep(1:4, 30)
  fit <- PRINCALS(answers, ind.sup = 1:2, row.w = weights, graph = FALSE)
  expect_clusters_rows(fit, answers, weights[-(1:2)], "q1", 3:120)
})

test_that("the histories of QHA() are clustered", {
  withr::local_seed(1)
  path <- rep(c("early", "late"), 30)
  change <- runif(60, 1, 4) + 5 * (path == "late")
  spells <- data.frame(
    id = 1:60, start = c(numeric(60), change), end = c(change, rep(10, 60)),
    state = rep(c("school", "work"), each = 60), path = path
  )
  weights <- rep(1:3, 20)
  fit <- QHA(spells, breaks = 5, row.w = weights, quali.sup = "path", ind.sup = 60, graph = FALSE)
  expect_clusters_rows(fit, spells, weights[-60], "path", 1:59)
})

test_that("the rows of JCA() and of class_specific() are clustered", {
  answers <- simulate_answers(120)
  weights <- rep(1:4, 30)
  expect_clusters_rows(JCA(answers, row.w = weights, graph = FALSE), answers, weights, "q1")
  class <- class_specific(MCA(answers, row.w = weights, graph = FALSE), 31:120)
  expect_clusters_rows(class, answers, weights[31:120], "q1", 31:120)
})
