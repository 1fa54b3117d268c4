test_that("predict() gives training rows their own clusters, from their original coding", {
  answers <- simulate_answers()
  answers$q1[1:9] <- NA
  cases <- list(
    list(MCA(answers, graph = FALSE), rev(answers)), list(PCA(USArrests, graph = FALSE), USArrests),
    list(FAMD(iris, row.w = rep(1:3, 50), graph = FALSE), iris), list(iris, iris[1:4]),
    list(CA(land_use, graph = FALSE), land_use), list(precip, precip)
  )
  for (case in cases) {
    result <- unserialize(serialize(quiet_hcpc(case[[1]], 4), NULL))
    found <- predict(result, case[[2]])
    expect_identical(found$cluster, result$data.clust$clust)
    expect_equal(found, predict(result))
    para <- result$desc.ind$para[[2]]
    expect_equal(found[names(para), "distance"], unname(para))
  }
})

test_that("predict() takes one row, and passes on what it cannot place", {
  result <- quiet_hcpc(c(0, 2, 10, 12), 2)
  expected <- data.frame(cluster = factor(2, 1:2), distance = 3, row.names = "new")
  expect_equal(predict(result, c(new = 8)), expected)
  expect_fails(predict(result, 1e200), "extreme")
  result <- quiet_hcpc(MCA(tiny, graph = FALSE), 2)
  novel <- data.frame(A = "z", B = "u", C = "p")
  expect_fails(predict(result, novel), "unseen_level")
  expect_true(is.finite(predict(result, novel, unseen = "missing")$distance))
  expect_fails(predict(result, tiny[1:2]), "missing_column")
})

test_that("the summary accounts for the inertia and names what marks each cluster", {
  result <- quiet_hcpc(PCA(iris, quali.sup = 5, graph = FALSE), 3)
  overview <- summary(result, nbelements = 2)
  expect_equal(overview$inertia[["total"]], 4)
  expect_equal(overview$inertia[["tree"]], sum(result$call$t$inert.gain[1:2]))
  expect_identical(overview$moved, sum(result$partitions$tree != result$partitions$consolidated))
  expect_identical(overview$features$feature[1:2], c("Species=setosa", "Petal.Length"))
  expect_output(print(overview), "More \\(v.test\\): Species=setosa")
  expect_output(print(result), "150 rows on 4 axes.*3 clusters are convenient cuts")
  bare <- quiet_hcpc(CA(land_use, graph = FALSE), 2, consol = FALSE, description = FALSE)
  fields <- c("data.clust", "call", "partitions", "centres", "clusters", "stability", "separated")
  expect_named(bare, c(fields, "format_version"))
  expect_output(print(summary(bare)), "The krzanowski-lai rule suggests")
  expect_true("VINE" %in% summary(quiet_hcpc(CA(land_use, graph = FALSE), 5))$features$feature)
})

test_that("a call through do.call() stores neither the function nor the data", {
  groups <- do.call(HCPC, list(USArrests, 3, graph = FALSE))
  expect_identical(groups$call$call, quote(HCPC(res = res, nb.clust = 3, graph = FALSE)))
  expect_identical(do.call(ward, list(USArrests))$call, quote(ward(x = x)))
})
