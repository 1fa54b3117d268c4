# Ratings lie on a lattice, where many merges tie.

tied_ratings <- function(seed, columns = 4, size = 300) {
  withr::local_seed(seed)
  signs <- rep_len(c(1, -1), columns)
  data.frame(pmin(pmax(round(outer(rnorm(size), signs) + gaussian_cloud(size, columns)), -2), 2))
}

cuts_of <- function(fit, ...) {
  result <- quiet_hcpc(fit, ..., description = FALSE)
  c(as.list(result$partitions), as.data.frame(cutree(as.hclust(result), c(3, 8, 15))))
}

expect_same_cuts <- function(cuts, expected, rows = TRUE) {
  for (name in names(cuts)) expect_same_partition(cuts[[name]], expected[[name]][rows])
}

test_that("clusters of ratings ignore the order of rows and of columns", {
  settings <- list(list(-1), list(5, method = "average"), list(4, metric = "manhattan"))
  for (seed in 1:4) {
    ratings <- tied_ratings(seed, columns = 2 + seed %% 3)
    rows <- withr::with_seed(seed, sample(300))
    for (setting in settings) {
      cuts <- function(x) do.call(cuts_of, c(list(plain_pca(x)), setting))
      expect_same_cuts(cuts(rev(ratings[rows, ])), cuts(ratings), rows)
    }
  }
})

test_that("so do the default choice, the stability and the clusters of answers", {
  answers <- simulate_answers(200, 4)
  one <- quiet_hcpc(MCA(answers, graph = FALSE))
  other <- quiet_hcpc(MCA(rev(answers[200:1, ]), graph = FALSE))
  expect_identical(rev(other$data.clust$clust), one$data.clust$clust)
  expect_equal(other$choice, one$choice)
  expect_equal(tidy(other), tidy(one))
})

test_that("the tree ignores rounding, the processor, and the signs of the axes", {
  coord <- plain_pca(tied_ratings(5))$ind$coord
  cuts <- function(x) as.data.frame(cutree(ward(x), 2:40))
  expected <- cuts(coord)
  withr::local_seed(1)
  expect_same_cuts(cuts(coord * (1 + 1e-15 * rnorm(length(coord)))), expected)
  expect_same_cuts(cuts(-coord), expected)
  expect_same_cuts(withr::with_options(list(correspond.kernel = "portable"), cuts(coord)), expected)
})

test_that("regions ignore the order of the rows", {
  ratings <- tied_ratings(6, 3, 144)
  cells <- matrix(1:144, 12)
  pairs <- rbind(cbind(c(cells[-1, ]), c(cells[-12, ])), cbind(c(cells[, -1]), c(cells[, -12])))
  rows <- withr::with_seed(1, sample(144))
  expect_same_cuts(
    cuts_of(plain_pca(ratings[rows, ]), 6, neighbours = matrix(match(pairs, rows), ncol = 2)),
    cuts_of(plain_pca(ratings), 6, neighbours = pairs), rows
  )
})

test_that("rows that were left out still link their neighbours", {
  sites <- cbind(
    a = c(9, 8, 0, 0, 0, 9, 8, 1, 0, 1), b = c(1, 1, 0, 0, 0, 0, 1, 8, 9, 9),
    c = c(2, 1, 0, 0, 0, 1, 2, 1, 2, 1)
  )
  fit <- suppressMessages(CA(`rownames<-`(sites, 1:10), graph = FALSE))
  expect_same_partition(clusters_of(fit, 2, neighbours = cbind(1:9, 2:10)), rep(1:2, c(4, 3)))
  expect_identical(suppressMessages(ward(fit, neighbours = cbind(1:9, 2:10)))$components, 1L)
  # A gap links what lies around it, and nothing further off.
  active <- !1:9 %in% c(3, 4, 7)
  expect_setequal(apply(bridging_pairs(cbind(1:8, 2:9), active), 1, toString), c("2, 5", "6, 8"))
})
