skip_on_cran()

test_that("results are FactoMineR's", {
  skip_if(system.file(package = "FactoMineR") == "")
  stored <- readRDS(test_path("fixtures", "hcpc.rds"))
  data <- factominer_data()
  # The two rows of a pair are equally far from its centre.
  untied <- function(x) if (length(x) == 2) x[order(names(x))] else x
  for (name in names(hcpc_cases)) {
    # These answers are from FactoMineR 2.7.
    case <- `$<-`(hcpc_cases[[name]], "rule", "inertia-ratio")
    ours <- run_case(case, data, "correspond")
    theirs <- stored[[name]]
    expect_named(ours$data.clust, theirs$columns)
    expect_named(ours$call$X, theirs$axes)
    clust <- ours$data.clust[names(theirs$clust), "clust"]
    expect_identical(as.integer(clust), unname(theirs$clust))
    expect_equal(ours$call$t[names(theirs$t)], theirs$t)
    # With other linkages FactoMineR gives a sum of heights as the inertia between clusters.
    other_tree <- name %in% c("average", "manhattan")
    fields <- setdiff(names(Filter(length, theirs$call)), if (other_tree) "bw.before.consol")
    expect_equal(ours$call[fields], theirs$call[fields])
    if (name == "children") {
      expect_equal(ours$desc.var[1:5], theirs$desc.var, ignore_attr = "class")
      next
    }
    expect_equal(lapply(ours$desc.ind, lapply, untied), lapply(theirs$desc.ind, lapply, untied))
    # FactoMineR 2.7 wrote "Dim.1" for "Dim 1".
    axes <- ours$desc.axes$quanti.var
    expect_equal(with_names(axes, make.names(rownames(axes))), theirs$desc.axes$quanti.var)
    # The table of 21 wines is too thin for the chi-square distribution, which FactoMineR uses.
    fields <- c(if (name != "wine") "test.chi2", "category", "quanti.var")
    for (field in intersect(fields, names(theirs$desc.var))) {
      expect_equal(ours$desc.var[[field]], theirs$desc.var[[field]])
    }
  }
})

test_that("each rule chooses as its release of FactoMineR does", {
  skip_if(system.file(package = "FactoMineR") == "")
  data <- factominer_data()
  fits <- list(
    PCA(data$decathlon[1:10], graph = FALSE), PCA(iris[1:4], graph = FALSE),
    MCA(data$tea[1:18], graph = FALSE), CA(data$children[1:14, 1:5], graph = FALSE),
    FAMD(data$wine, graph = FALSE)
  )
  chosen <- function(...) vapply(fits, function(fit) max(clusters_of(fit, ...)), 0)
  expect_identical(chosen(rule = "inertia-ratio"), c(4, 3, 3, 5, 3))
  expect_identical(chosen(rule = "height-ratio"), c(6, 5, 5, 8, 4))
  expect_identical(chosen(nb.clust = -1), c(6, 5, 3, 5, 4))
  for (rule in names(cut_rules)) expect_identical(chosen(min = 3, max = 3, rule = rule), rep(3, 5))
})

test_that("nb.clust = -1 gives the clusters of FactoMineR 2.18, described under its names", {
  skip_if(system.file(package = "FactoMineR") == "")
  stored <- readRDS(test_path("fixtures", "hcpc-cuts.rds"))
  data <- factominer_data()
  for (name in names(hcpc_cut_cases)) {
    ours <- suppressMessages(run_case(hcpc_cut_cases[[name]], data, "correspond"))
    theirs <- stored[[name]]
    clust <- ours$data.clust[names(theirs$clust), "clust"]
    expect_identical(as.integer(clust), unname(theirs$clust))
    categories <- lapply(ours$desc.var$category, rownames)
    expect_identical(lapply(categories, sort), lapply(theirs$categories, sort))
  }
})

test_that("a PCA's numbered levels are described by name, and handed back as they came", {
  cars <- transform(mtcars, cyl = factor(cyl))
  fit <- PCA(cars, quali.sup = "cyl", graph = FALSE)
  for (result in list(quiet_hcpc(fit, 3), quiet_hcpc(fit, 3, data = cars))) {
    expect_true("cyl=cyl_4" %in% flatten(lapply(result$desc.var$category, rownames)))
    expect_setequal(stats::na.omit(tidy(result, "variables")$category), c("4", "8"))
  }
  expect_identical(augment(quiet_hcpc(fit, 3))$cyl, cars$cyl)
})

test_that("the fit's own rows keep its weights when they are given as data", {
  answers <- simulate_answers(120)
  rownames(answers) <- paste0("p", 1:120)
  weights <- ifelse(answers$q1 == answers$q1[1], 9.5, 1)
  fit <- suppressMessages(MCA(answers, row.w = weights, ind.sup = 5, graph = FALSE))
  expected <- quiet_hcpc(fit, 3)$clusters
  for (data in list(answers, answers[120:1, ], answers[-5, ])) {
    expect_equal(quiet_hcpc(fit, 3, data = data)$clusters, expected)
  }
  others <- simulate_answers(120, seed = 2)
  expect_fails(quiet_hcpc(fit, 3, data = others), "weights", "row.w = 1")
  expect_silent(alike <- quiet_hcpc(fit, 3, data = others, row.w = 1))
  expect_equal(sum(alike$clusters$weight), 120)
  expect_message(quiet_hcpc(fit, 3, data = others[1:80, ]), "without any")
})

test_that("the automatic cut copes with few rows and few distinct rows", {
  for (rule in names(cut_rules)) {
    expect_identical(clusters_of(c(5, 1), rule = rule), 2:1)
    expect_identical(clusters_of(c(0, 1, 9), rule = rule), c(1L, 1L, 2L))
    expect_identical(clusters_of(rep(c(0, 1, 5, 7), 9), rule = rule), rep(1:4, 9))
    expect_identical(max(clusters_of(USArrests, max = 2, rule = rule)), 2L)
  }
  expect_identical(max(clusters_of(USArrests, min = 12)), 12L)
})

test_that("consolidation is stats::kmeans on the repeated rows", {
  for (seed in 1:6) {
    fit <- MCA(simulate_answers(300, seed = seed), graph = FALSE)
    result <- quiet_hcpc(fit, 2 + seed, description = FALSE)
    sorted <- order(fit$ind$coord[, 1])
    x <- fit$ind$coord[sorted, ]
    cut <- result$partitions$tree[sorted]
    reference <- kmeans(x, rowsum(x, cut) / tabulate(cut))
    expect_identical(as.integer(result$data.clust$clust[sorted]), unname(reference$cluster))
    expect_equal(result$centres, reference$centers, ignore_attr = TRUE)
    expect_equal(result$clusters$within, reference$withinss / 300)
    expect_equal(result$call$bw.after.consol, reference$betweenss / 300)
    expect_same_partition(result$partitions$tree, cutree(as.hclust(result), 2 + seed))
  }
  withr::local_seed(1)
  expect_warning(clusters_of(gaussian_cloud(2000, 4), 9, iter.max = 1), "iter.max")
})

test_that("weights act as repeated rows, and row order is irrelevant", {
  withr::local_seed(2)
  x <- data.frame(gaussian_cloud(80, 3))
  weights <- sample(2:6, 80, TRUE)
  copies <- sample(rep(1:80, weights))
  settings <- list(
    list(), list(method = "average"), list(metric = "manhattan"), list(kk = 20, consol = FALSE)
  )
  for (setting in settings) {
    run <- function(...) do.call(quiet_hcpc, c(list(PCA(..., graph = FALSE), 5), setting))
    weighted <- run(x, row.w = weights)
    repeated <- run(x[copies, ])
    expect_identical(repeated$data.clust$clust, weighted$data.clust$clust[copies])
    expect_equal(repeated$centres, weighted$centres)
    expect_equal(repeated$call$t$inert.gain[1:19], weighted$call$t$inert.gain[1:19])
    expect_equal(repeated$desc.var$quanti.var, weighted$desc.var$quanti.var)
    expect_identical(run(x, row.w = weights / 1e4)$partitions, weighted$partitions)
  }
})

test_that("weights count in consolidation, in the inertias and in the descriptions", {
  line <- PCA(data.frame(x = c(0, 1, 3, 4, 6, 8)), row.w = c(9, 9, 1, 1, 9, 9), graph = FALSE)
  expect_identical(clusters_of(line, 2), rep(1:2, each = 3))
  for (rows in list(1:8, 8:1)) {
    fit <- PCA(tiny_numbers[rows, ], row.w = tiny_weights[rows], graph = FALSE)
    result <- quiet_hcpc(fit, 2)
    expect_near(c(result$call$bw.before.consol, result$call$bw.after.consol), c(1.232, 1.232), 5e-4)
    expect_near(result$desc.axes$quanti[[1]]["Dim.1", "Overall mean"], 0, 1e-12)
  }
})

test_that("a cut among tied heights has the number of clusters asked for", {
  x <- c(0, 1, 10, 11, 100, 101, 110, 111)
  for (count in 2:8) expect_identical(sort(unique(clusters_of(x, count))), seq_len(count))
})

test_that("identical rows and proportional profiles are never parted", {
  expect_fails(quiet_hcpc(c(1, 1, 2, 2, 7), 4), "too_many_clusters", "only 3")
  fit <- CA(rbind(tiny_table, tiny_table * 0.7, tiny_table / 3), graph = FALSE)
  expect_same_partition(clusters_of(fit, 4), rep(1:4, 3))
  expect_fails(quiet_hcpc(fit, 5), "too_many_clusters")
})

test_that("kk keeps the inertia and the weights, and leaves the seed alone", {
  fit <- CA(tiny_table, graph = FALSE)
  expect_warning(result <- quiet_hcpc(fit, 2, kk = 3), "not consolidated")
  expect_near(result$call$t$within[1], 0.419, 5e-4)
  expect_equal(sum(result$clusters$weight), sum(tiny_table))
  expect_identical(clusters_of(fit, 2, kk = 4), clusters_of(fit, 2))

  withr::local_seed(3)
  truth <- rep(1:3, 2000)
  x <- gaussian_cloud(6000, 2) + 20 * truth
  seed <- .Random.seed
  result <- quiet_hcpc(x, kk = 40, consol = FALSE, method = "complete")
  expect_identical(.Random.seed, seed)
  expect_same_partition(result$data.clust$clust, truth)
  expect_length(as.hclust(result)$order, 40)
  expect_identical(result$call$X$clust[result$call$t$leaf], result$data.clust$clust)
})

test_that("a CA is described by its active counts, in input order", {
  table <- data.frame(tiny_table, extra = c(90, 0, 0, 1), size = c(1, 2, 8, 9))
  plain <- quiet_hcpc(CA(table[1:3], graph = FALSE), 2)
  expect_identical(rownames(plain$data.clust), as.character(1:4))
  expected <- descfreq(table[1:3], plain$data.clust$clust)
  expect_equal(plain$desc.var, expected, ignore_attr = c("call", "ranking"))
  wider <- quiet_hcpc(CA(table[1:4], col.sup = 4, graph = FALSE), 2)
  expect_identical(wider$desc.var, plain$desc.var)
  full <- quiet_hcpc(CA(table, col.sup = 4, quanti.sup = 5, graph = FALSE), 2)
  expect_identical(full$desc.var$frequency, plain$desc.var)
  expect_identical(rownames(full$desc.var$quanti.var), "size")
})

test_that("columns of a table cluster as the rows of its transpose, dense or sparse", {
  counts <- round(as.matrix(land_use))
  fields <- c("data.clust", "desc.var", "partitions", "clusters")
  expected <- quiet_hcpc(CA(t(counts), graph = FALSE), 2)
  for (table in list(counts, Matrix::Matrix(counts, sparse = TRUE))) {
    result <- quiet_hcpc(CA(table, graph = FALSE), 2, cluster.CA = "cols")
    # The axes, and so the clusters' numbers, may be reversed.
    expect_same_partition(result$data.clust$clust, expected$data.clust$clust)
    expect_equal(result$data.clust[1:22], expected$data.clust[1:22])
    expect_equal(sort(result$clusters$within), sort(expected$clusters$within))
    expect_equal(predict(result, table[22:1, ]), predict(result))
    expect_same_fields(
      quiet_hcpc(CA(table, graph = FALSE)), quiet_hcpc(CA(counts, graph = FALSE)), fields
    )
  }
  expect_fails(predict(result, counts[-1, ]), "missing_row", "ILDF")
})

test_that("matrices, vectors, mixed frames and one-axis fits are clustered", {
  expected <- clusters_of(iris[1:4], 3)
  expect_identical(clusters_of(as.matrix(iris[1:4]), 3), expected)
  mixed <- quiet_hcpc(iris, 3)
  expect_identical(as.integer(mixed$data.clust$clust), expected)
  expect_identical(rownames(mixed$desc.var$test.chi2), "Species")
  expect_named(quiet_hcpc(mixed$data.clust, 2)$data.clust, c(names(iris), "clust.1", "clust"))
  expect_message(named <- quiet_hcpc(data.frame(state.name, unname(state.x77))), "row labels")
  expect_identical(rownames(named$data.clust), state.name)
  expect_identical(dim(quiet_hcpc(MCA(tiny, ncp = 1, graph = FALSE), 2)$centres), c(2L, 1L))
})

test_that("order turns the branches and nothing else", {
  x <- c(7, 0, 20, 1, 8.5, 23)
  expect_identical(as.hclust(quiet_hcpc(x, 3))$order, order(x))
  expect_identical(as.hclust(quiet_hcpc(x, 3, order = FALSE))$order, ward(x)$order)
  expect_identical(clusters_of(x, 3, order = FALSE), clusters_of(x, 3))
})

test_that("bad input is refused with its cause", {
  bad <- list(
    nb.clust = 2.5, nb.clust = NA, consol = "yes", iter.max = 0, min = 0, max = 1, kk = 1,
    metric = "cosine", method = "mean", nb.par = 0, proba = 2, cluster.CA = "both", rule = "best"
  )
  for (i in seq_along(bad)) {
    expect_fails(do.call(quiet_hcpc, c(list(USArrests), bad[i])), "argument", names(bad)[i])
  }
  expect_fails(quiet_hcpc(USArrests, min = 5, max = 4), "argument", "max")
  expect_fails(quiet_hcpc(tiny), "not_numeric", "MCA")
  expect_fails(quiet_hcpc(dist(1:5)), "input_type")
  expect_fails(quiet_hcpc(MCA(burt(tiny), graph = FALSE)), "no_rows")
  expect_fails(quiet_hcpc(sqrt(1:20001), method = "single"), "too_large", "kk")
  expect_fails(quiet_hcpc(sqrt(1:6000), 5001), "too_large", "description = FALSE")
  for (x in list(NULL, 1, c(2, 2, 2), list(1), quiet_hcpc(1:9))) {
    expect_error(quiet_hcpc(x), class = "correspond_error")
  }
  expect_warning(quiet_hcpc(USArrests, nb.cluster = 3), "nb.cluster")
  expect_silent(quiet_hcpc(USArrests, nstart = 5))
})
