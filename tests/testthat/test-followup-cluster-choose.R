# inst/bench/clusters.R measures how often the choice is right. These are single cases of each kind.

skip_on_cran()

verdict <- function(...) unclass(choose_clusters(...))[c("nb.clust", "separated")]
groups_found <- function(count) list(nb.clust = as.integer(count), separated = TRUE)
planted <- function(count, size = 400) simulated("classes", size, count, seed = 100 + count)

test_that("planted classes are found, two of them too, and HCPC() takes that choice", {
  for (count in 2:5) {
    answers <- planted(count)
    result <- quiet_hcpc(MCA(answers, graph = FALSE))
    expect_identical(nrow(result$centres), count)
    expect_true(result$separated)
    expect_identical(result$choice$axes[["used"]], count - 1L)
    crossed <- table(result$data.clust$clust, attr(answers, "class.of"))
    expect_gt(sum(apply(crossed, 1, max)) / 400, 0.93)
    expect_gt(min(result$stability), 0.9)
  }
  expect_identical(result$choice, choose_clusters(MCA(answers, graph = FALSE)))
})

test_that("normal groups are found: unequal, on a line, uncorrelated, few, and over ten", {
  expect_identical(verdict(plain_pca(normal_groups(diag(3) * 6, c(200, 60, 15)))), groups_found(3))
  expect_identical(verdict(plain_pca(normal_groups(4 * cbind(1:4, 1:4, 1:4), 50))), groups_found(4))
  square <- plain_pca(normal_groups(7 * cbind(c(0, 0, 1, 1), c(0, 1, 0, 1)), 50))
  expect_identical(choose_axes(square)$ncp, 0L)
  expect_identical(verdict(square), groups_found(4))
  expect_identical(verdict(normal_groups(20 * diag(3), 5), as.is = TRUE), groups_found(3))
  many <- normal_groups(as.matrix(30 * expand.grid(1:4, 1:3)), 15)
  expect_identical(verdict(many, as.is = TRUE), groups_found(12))
  expect_lte(verdict(many, max = 10, as.is = TRUE)$nb.clust, 10)
})

test_that("known groups of real data are found", {
  flowers <- quiet_hcpc(PCA(iris[1:4], graph = FALSE))
  expect_true(flowers$separated)
  expect_same_partition(flowers$data.clust$clust, iris$Species == "setosa")
  expect_identical(verdict(PCA(faithful, graph = FALSE)), groups_found(2))
})

test_that("noise and continua are one cloud, however stable their cuts", {
  withr::local_seed(101)
  trait <- rnorm(400)
  noise <- as.data.frame(matrix(sample(letters[1:3], 1200, TRUE), 400))
  ratings <- data.frame(pmin(pmax(round(trait + gaussian_cloud(400, 4)), -2), 2))
  gradient <- plain_pca(20 * runif(400) + gaussian_cloud(400, 3))
  fits <- list(
    MCA(noise, graph = FALSE), plain_pca(gaussian_cloud(400, 4)), gradient, plain_pca(ratings),
    MCA(simulated("survey", 400, 10, 4, seed = 101), graph = FALSE),
    MCA(as.data.frame(trait + gaussian_cloud(400, 4) > 0), graph = FALSE),
    plain_pca(exp(trait + gaussian_cloud(400, 3) / 2))
  )
  for (fit in fits) {
    expect_false(any(choose_clusters(fit)$table$separated))
    expect_false(quiet_hcpc(fit, 3, description = FALSE)$separated)
  }
  expect_gt(choose_clusters(gradient)$table$stability[1], 0.85)
  expect_false(choose_clusters(plain_pca(ratings), data = ratings)$separated)
})

test_that("a stray row is no group, and does not hide those that there are", {
  cloud <- rbind(normal_groups(rbind(c(0, 0)), 100), c(60, 60))
  expect_false(choose_clusters(cloud, as.is = TRUE)$separated)
  result <- quiet_hcpc(rbind(normal_groups(10 * diag(2), 50), c(200, 200)), as.is = TRUE)
  expect_identical(sort(result$clusters$size), c(1L, 50L, 50L))
  expect_output(print(result), "Cluster 3 is a single row")
})

test_that("min binds only when it is given", {
  fit <- PCA(faithful, graph = FALSE)
  expect_identical(max(clusters_of(fit)), 2L)
  forced <- quiet_hcpc(fit, min = 3)
  expect_identical(forced$choice$table$clusters, 3:10)
  expect_false(forced$separated)
  expect_identical(choose_clusters(fit, max = 4)$table$clusters, 2:4)
  expect_fails(choose_clusters(fit, min = 5, max = 4), "argument", "max")
  expect_identical(clusters_of(c(5, 1)), 2:1)
  expect_identical(clusters_of(c(0, 1, 9)), c(1L, 1L, 2L))
})

test_that("the table's measures are those of their definitions", {
  skip_if_not_installed("cluster")
  fit <- plain_pca(normal_groups(6 * diag(3), 30), ncp = 2)
  chosen <- glance(choose_clusters(fit))
  result <- quiet_hcpc(fit, 3)
  widths <- cluster::silhouette(as.integer(result$data.clust$clust), dist(fit$ind$coord))[, 3]
  expect_equal(chosen$silhouette, mean(widths))
  expect_equal(augment(result)$.silhouette, widths)
  expect_equal(chosen$percent.between, glance(result)$percent.between)
  expect_equal(chosen$percent.smallest, 100 * min(result$clusters$size) / 90)

  # Of the 36 pairs, 14 are together in the first, 18 in the second and 10 in both.
  found <- core_compare_partitions(rep(1:3, c(3, 1, 2)), rep(1:2, c(3, 3)), rep(1, 6), 3L)
  expect_equal(found$rand, (14 - 14 * 18 / 36) / ((14 + 18) / 2 - 14 * 18 / 36))
  expect_equal(c(found$overlaps), c(1, 1 / 3, 2 / 3))
})

test_that("a silhouette counts frequencies, places new rows, and is close for many", {
  skip_if_not_installed("cluster")
  x <- normal_groups(4 * diag(2), 20)
  counts <- rep(1:4, 10)
  result <- quiet_hcpc(plain_pca(x, row.w = counts, weight.type = "frequency"), 2)
  copies <- rep(1:40, counts)
  coord <- result$call$t$res$ind$coord[copies, ]
  widths <- cluster::silhouette(as.integer(result$data.clust$clust)[copies], dist(coord))[, 3]
  expect_equal(augment(result)$.silhouette, widths[!duplicated(copies)])
  new <- augment(result, newdata = data.frame(X1 = 3, X2 = 0.5))
  distances <- sqrt(colSums((t(coord) - c(predict(result$call$t$res, new)$coord))^2))
  means <- tapply(distances, result$data.clust$clust[copies], mean)
  expect_equal(new$.silhouette, 1 - min(means) / max(means))

  large <- quiet_hcpc(normal_groups(4 * diag(2), 6000), 2, description = FALSE, as.is = TRUE)
  coord <- t(large$call$t$res$ind$coord)
  means <- tapply(sqrt(colSums((coord - coord[, 1])^2))[-1], large$data.clust$clust[-1], mean)
  expect_near(augment(large)$.silhouette[1], 1 - min(means) / max(means), 0.02)
})

test_that("frequencies are repeated rows, and sampling weights make no larger a sample", {
  x <- normal_groups(5 * cbind(1:2, 1:2), 30)
  counts <- rep(1:3, 20)
  weighted <- choose_clusters(plain_pca(x, row.w = counts, weight.type = "frequency"))
  expect_equal(weighted$table, choose_clusters(plain_pca(x[rep(1:60, counts), ]))$table)
  sampled <- function(scale) {
    choose_clusters(plain_pca(x, row.w = scale * counts, weight.type = "sampling"))
  }
  expect_equal(sampled(1000), sampled(1))
  expect_identical(sampled(1000)$observations[["all"]], 60)

  # Weights that fill the gap between two groups make them one cloud.
  line <- data.frame(x = seq(0, 1, length.out = 300))
  thinned <- ifelse(abs(line$x - 0.5) < 0.2, 0.02, 1)
  expect_true(verdict(plain_pca(line, row.w = thinned, weight.type = "sampling"))$separated)
  expect_false(verdict(plain_pca(line))$separated)
})

test_that("many rows are sampled, wherever they lie, and R's seed is left alone", {
  answers <- planted(3, 6000)
  fit <- MCA(answers, graph = FALSE)
  withr::local_seed(1)
  seed <- .Random.seed
  choice <- choose_clusters(fit)
  expect_identical(.Random.seed, seed)
  expect_identical(choice$observations, c(used = 2000, all = 6000))
  expect_identical(unclass(choice)[c("nb.clust", "separated")], groups_found(3))
  skip_if_not_installed("RSQLite")
  skip_if_not_installed("dbplyr")
  con <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  table <- dplyr::copy_to(con, as.data.frame(lapply(answers, as.character)), "answers")
  expect_identical(verdict(MCA(table, graph = FALSE), data = table), groups_found(3))
})

test_that("regions need a gap only with those that they touch", {
  transect <- normal_groups(rbind(c(0, 0), c(8, 8), c(0, 0)), 20)
  expect_identical(verdict(transect, as.is = TRUE), groups_found(2))
  regions <- quiet_hcpc(transect, neighbours = cbind(1:59, 2:60), as.is = TRUE)
  expect_same_partition(regions$data.clust$clust, rep(1:3, each = 20))
  expect_true(regions$separated)
})

test_that("a weak axis makes the clusters that rest on it unstable", {
  withr::local_seed(102)
  fit <- plain_pca(cbind(3 * rnorm(300) + gaussian_cloud(300, 2), gaussian_cloud(300, 8)), ncp = 2)
  refitted <- quiet_hcpc(fit, 4)$stability
  on_fixed_axes <- quiet_hcpc(fit$ind$coord, 4, as.is = TRUE)$stability
  expect_lt(mean(refitted), mean(on_fixed_axes) - 0.1)
})

test_that("print, plot and report say what kind of clusters they are", {
  said <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))
  caption <- function(plot) gsub("\\s+", " ", plot$labels$caption)
  opening <- function(x) report_blocks(x, list(most = 12))[[2]]$text
  real <- quiet_hcpc(PCA(faithful, graph = FALSE))
  cloud <- quiet_hcpc(PCA(USArrests, graph = FALSE))
  for (case in list(list(real, "are separated groups"), list(cloud, "cuts of one cloud"))) {
    expect_match(said(case[[1]]), case[[2]])
    expect_match(opening(case[[1]]), paste0("^The . clusters[^.]*", case[[2]]))
    for (choice in c("map", "tree", "bar", "3D.map")) {
      expect_match(caption(plot(case[[1]], choice = choice)), case[[2]])
    }
  }
  expect_match(said(real$choice), "2 separated clusters")
  expect_match(caption(plot(cloud$choice)), "one cloud")
  narrow <- MCA(planted(5), ncp = 2, graph = FALSE)
  for (x in list(choose_clusters(narrow), quiet_hcpc(narrow), quiet_hcpc(narrow, 3))) {
    expect_match(said(x), "kept 2 axes, but 4 beat chance")
  }
})

test_that("the findings call one row that, and say how many clusters they pass over", {
  sites <- rbind(a = c(9, 1, 0), b = c(8, 2, 1), c = c(1, 9, 0), d = c(2, 8, 1), odd = c(0, 0, 9))
  colnames(sites) <- c("oak", "pine", "reed")
  text <- sentences_of(cluster_findings(quiet_hcpc(CA(sites, graph = FALSE), 3)))
  expect_match(text, "(a single row) has more of \u201creed", fixed = TRUE, all = FALSE)
  expect_match(text, "is \u201codd\u201d", all = FALSE)
  expect_no_match(text, "%")
  portraits <- function(count) sentences_of(cluster_findings(quiet_hcpc(USArrests, count)))
  expect_length(grep("^Cluster", portraits(10)), 10)
  expect_match(utils::tail(portraits(15), 1), "12 largest of the 15 clusters")
})
