test_that("the tree is fastcluster's, on few axes and on many", {
  skip_if_not_installed("fastcluster")
  withr::local_seed(1)
  shapes <- list(c(2, 1), c(3, 2), c(16, 3), c(17, 3), c(257, 1), c(4200, 2), c(900, 5), c(500, 40))
  for (shape in shapes) {
    x <- gaussian_cloud(shape[1], shape[2])
    reference <- fastcluster::hclust.vector(x, "ward")
    reference$height <- reference$height^2 / (2 * nrow(x))
    expect_same_tree(ward(x), reference)
  }
})

test_that("merges and leaves are laid out as stats::hclust lays them out", {
  x <- scale(USArrests)
  fields <- c("merge", "order", "labels")
  expect_identical(ward(x)[fields], hclust(dist(x), "ward.D2")[fields])
})

test_that("weighted trees are those of the definition", {
  withr::local_seed(2)
  for (spread in c(0.5, 2, 8)) {
    for (axes in c(1, 3, 12)) {
      x <- gaussian_cloud(70, axes)
      weights <- exp(rnorm(70, sd = spread))
      expect_same_tree(ward(x, weights), naive_ward(x, weights))
    }
  }
})

test_that("larger weighted trees and chains follow the Lance-Williams recurrence", {
  withr::local_seed(3)
  n <- 900
  inputs <- list(
    list(gaussian_cloud(n, 4), exp(rnorm(n, sd = 6))),
    list(gaussian_cloud(n, 3), c(1e-12, rep(1, n - 1))),
    list(gaussian_cloud(n, 2), 1.05^(1:n)),
    list(cbind((1:n)^1.5, runif(n) / 100), rep(1, n))
  )
  for (input in inputs) {
    mass <- input[[2]] / sum(input[[2]])
    losses <- as.dist(ward_losses(input[[1]], mass, seq_len(n)))
    expect_same_tree(ward(input[[1]], mass), hclust(losses, "ward.D", members = mass))
  }
})

test_that("lattices and repeated rows give a right tree, whatever the row order", {
  withr::local_seed(4)
  inputs <- list(
    cbind(1:70), as.matrix(expand.grid(1:9, 1:9)), as.matrix(expand.grid(rep(list(0:1), 6))),
    diag(40), matrix(sample(3, 270, TRUE), 90), as.matrix(expand.grid(1:8 / 10, 1:8 / 10))
  )
  for (x in inputs) {
    tree <- ward(x)
    expect_greedy(tree, x)
    shuffle <- sample(nrow(x))
    shuffled <- ward(x[shuffle, , drop = FALSE])
    expect_identical(shuffled$height, tree$height)
    for (k in c(2, 5, 13)) expect_same_partition(cutree(shuffled, k), cutree(tree, k)[shuffle])
  }
  expect_identical(cutree(ward(1:8), 4), rep(1:4, each = 2))
})

test_that("long chains, large lattices and crowds of copies keep their inertia", {
  inputs <- list(
    cbind((1:5e4)^1.5), as.matrix(expand.grid(1:220, 1:220)), cbind(rep(1:3, 5e4), 1)
  )
  for (x in inputs) {
    tree <- ward(x)
    expect_equal(sum(tree$height), cloud_inertia(x))
    expect_false(is.unsorted(tree$height))
    expect_identical(sort(tree$order), seq_len(nrow(x)))
  }
})

test_that("whole weights are repeated rows, and their scale is irrelevant", {
  withr::local_seed(5)
  x <- gaussian_cloud(60, 3)
  weights <- sample(4, 60, TRUE)
  copies <- rep(1:60, weights)
  tree <- ward(x, weights)
  repeated <- ward(x[copies, ])
  expect_identical(repeated$height, c(numeric(length(copies) - 60), tree$height))
  expect_same_partition(cutree(repeated, 7), cutree(tree, 7)[copies])
  for (scale in c(1e-90, 1e90)) expect_same_tree(ward(x, weights * scale), tree)
})

test_that("a row of weight zero follows its nearest row and changes nothing", {
  x <- c(0, 1, 10, 12, 5.4, 1000)
  tree <- ward(x, c(1, 1, 1, 1, 0, 0))
  expect_identical(tree$height, c(0, 0, ward(x[1:4])$height))
  expect_identical(cutree(tree, 4), c(1L, 2L, 3L, 4L, 2L, 4L))
})

test_that("a distant origin costs no accuracy", {
  withr::local_seed(6)
  x <- round(gaussian_cloud(200, 2) * 2^12) / 2^12
  expect_equal(ward(x + 2^40)$height, ward(x)$height, tolerance = 1e-13)
})

test_that("single precision loses no neighbour on many axes", {
  withr::local_seed(8)
  n <- 400
  noise <- gaussian_cloud(n, 12)
  # Floats cannot tell apart the points of a tight group far from the mean, nor hold these scales.
  inputs <- list(
    list(noise * 1e-5 + 1e3 * (seq_len(n) %% 3), rep(1, n)),
    list(noise * 10^rep(c(-30, 0), c(n - 20, 20)), rep(1, n)),
    list(noise * 1e90, rep(1, n)), list(noise * 1e-90, rep(1, n)),
    list(noise, exp(rnorm(n, sd = 25)))
  )
  for (input in inputs) {
    mass <- input[[2]] / sum(input[[2]])
    losses <- as.dist(ward_losses(input[[1]], mass, seq_len(n)))
    expected <- sort(hclust(losses, "ward.D", members = mass)$height)
    for (kernel in c("portable", "avx2", "avx512")) {
      tree <- withr::with_options(list(correspond.kernel = kernel), ward(input[[1]], mass))
      expect_near(tree$height / expected, rep(1, n - 1), 1e-6)
    }
  }
  corners <- as.matrix(expand.grid(rep(list(0:1), 8)))
  expect_greedy(ward(corners), corners)
})

test_that("threads change nothing, and vector instructions only the rounding", {
  withr::local_seed(7)
  gaussian <- gaussian_cloud(9000, 4)
  with <- function(x, ...) withr::with_options(list(...), ward(x))
  for (x in list(gaussian, round(gaussian * 3))) {
    expect_identical(with(x, correspond.threads = 1), with(x, correspond.threads = 2))
  }
  for (kernel in c("portable", "avx2")) {
    expect_same_tree(with(gaussian, correspond.kernel = kernel), ward(gaussian))
  }
})

test_that("base R's tools accept the tree, even of many identical rows", {
  withr::local_pdf(NULL)
  for (x in list(scale(USArrests), matrix(rep(0:1, 1000)), matrix(1, 5, 2))) {
    tree <- ward(x)
    dendrogram <- as.dendrogram(tree)
    expect_identical(order.dendrogram(dendrogram), tree$order)
    expect_silent(plot(tree))
    expect_silent(plot(dendrogram))
    expect_identical(unname(cutree(tree, h = max(tree$height) + 1)), rep(1L, nrow(x)))
  }
})

test_that("the published trees of land use and of expenditure come out", {
  fit <- CA(land_use, ncp = Inf, graph = FALSE)
  tree <- ward(fit)
  expect_near(rev(tree$height)[1:4], c(0.3191, 0.1971, 0.1111, 0.0958), 5e-5)
  expect_near(sum(tree$height), 1.044591, 5e-7)
  regions <- strsplit(c(
    "ILDF CENT", "CHAM PICA HNOR NORD", "BNOR LORR FRCO LOIR BRET RHON AUVE", "LANG PROV",
    "BOUR ALSA POIT AQUI MIDI LIMO CORS"
  ), " ")
  expect_same_partition(cutree(tree, 5)[unlist(regions)], rep(1:5, lengths(regions)))
  expect_same_partition(clusters_of(fit, 5, consol = FALSE), cutree(tree, 5))

  fit <- MCA(expenditure, ncp = Inf, graph = FALSE)
  north <- rownames(expenditure) %in% c("Denmark", "Sweden", "Switzerland")
  south <- rownames(expenditure) %in% c("Spain", "Greece", "Ireland", "Italy", "Portugal")
  expect_same_partition(cutree(ward(fit), 3), north - south)
  expect_same_partition(clusters_of(fit, 3, consol = FALSE), north - south)
  expect_equal(sum(ward(fit)$height), 2)
})

test_that("a fit brings its weights, which others can replace", {
  fit <- PCA(tiny_numbers, row.w = tiny_weights, graph = FALSE)
  expect_same_tree(ward(fit), naive_ward(fit$ind$coord, tiny_weights))
  expect_same_tree(ward(fit, rep(1, 8)), naive_ward(fit$ind$coord))
})

test_that("any container of coordinates gives the same tree and labels", {
  x <- as.matrix(USArrests[2:3])
  fields <- c("merge", "height", "labels")
  expected <- ward(x + 0)[fields]
  expect_identical(expected$labels, state.name)
  for (form in list(x, USArrests[2:3], as.table(x))) expect_identical(ward(form)[fields], expected)
  expect_message(tree <- ward(data.frame(state.name, unname(x))), "row labels")
  expect_identical(tree[fields], expected)
  expect_identical(ward(x[, 1])[fields], ward(x[, 1, drop = FALSE])[fields])
})

test_that("what cannot be clustered is refused with its cause", {
  expect_fails(ward(1), "too_few_rows")
  expect_fails(ward(matrix(0, 0, 2)), "too_few_rows")
  expect_fails(ward(matrix(0, 3, 0)), "no_data")
  expect_fails(ward(dist(1:5)), "input_type", "not distances")
  for (x in list(NULL, list(1, 2), sum)) expect_fails(ward(x), "input_type")
  expect_fails(ward(iris), "not_numeric", "Species")
  expect_fails(ward(c(a = 1, b = NA, c = 2)), "not_finite", '"b"')
  expect_fails(ward(cbind(c(1, 2, -Inf))), "not_finite", "Row 3")
  for (scale in c(1e-200, 1e200)) expect_fails(ward(1:3 * scale), "extreme")
  for (weights in list(1:2, c(1, -1, 1), c(1, NA, 1), numeric(3), c(1, 1, 1e300))) {
    expect_fails(ward(1:3, weights), "weights")
  }
  expect_identical(ward(1:3, c(0, 1, 0))$height, c(0, 0))
})
