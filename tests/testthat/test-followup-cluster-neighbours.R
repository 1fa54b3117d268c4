grid_touching <- function(side) 1 * (as.matrix(dist(expand.grid(1:side, 1:side))) == 1)
pairs_of <- function(touching) unname(which(touching * upper.tri(touching) > 0, arr.ind = TRUE))
quiet_ward <- function(...) suppressMessages(ward(...))

test_that("constrained trees are those of the definition", {
  withr::local_seed(1)
  star <- matrix(0, 49, 49)
  star[1, -1] <- star[-1, 1] <- 1
  for (touching in list(grid_touching(7), 1 * (as.matrix(dist(1:49)) == 1), star)) {
    x <- gaussian_cloud(49, 2)
    weights <- rexp(49)
    tree <- quiet_ward(x, weights, pairs_of(touching))
    expect_same_tree(tree, naive_ward(x, weights, touching))
    expect_equal(sum(tree$loss), cloud_inertia(x, weights))
    tied <- round(x)
    expect_greedy(quiet_ward(tied, neighbours = touching), tied, touching = touching)
  }
})

test_that("when all rows touch, the constraint changes nothing", {
  x <- scale(USArrests)
  expect_silent(tree <- ward(x, neighbours = matrix(TRUE, 50, 50)))
  expect_same_tree(tree, ward(x))
  expect_identical(tree$inversions, integer())
})

test_that("identical rows that do not touch stay apart", {
  tree <- quiet_ward(c(0, 0, 9, 9, 0, 0), neighbours = cbind(1:5, 2:6))
  expect_identical(cutree(tree, 3), rep(1:3, each = 2))
})

test_that("an inversion is levelled, reported and kept", {
  expect_message(
    tree <- ward(c(0, 10, 1), neighbours = cbind(1:2, 2:3)),
    class = "correspond_message_inversions"
  )
  expect_equal(tree$loss, c(81 / 2, 5.5^2 * 2 / 3) / 3)
  expect_equal(tree$height, c(13.5, 13.5))
  expect_identical(tree$inversions, 2L)
  expect_identical(cutree(tree, h = 13), 1:3)
  expect_identical(cutree(tree, 2), c(1L, 2L, 2L))
})

test_that("the parts of a disconnected map are joined last", {
  withr::local_seed(2)
  part <- rep(1:4, c(10, 10, 9, 1))
  touching <- (as.matrix(dist(1:30)) == 1) * outer(part, part, "==")
  x <- gaussian_cloud(30, 2)
  expect_warning(
    tree <- quiet_ward(x, neighbours = touching), "4 parts",
    class = "correspond_warning_disconnected"
  )
  expect_identical(tree$components, 4L)
  expect_identical(cutree(tree, 4), part)
  expect_same_tree(tree, naive_ward(x, touching = touching))
  expect_warning(alone <- ward(x, neighbours = matrix(0L, 0, 2)), "30 parts")
  expect_same_tree(alone, ward(x))
})

test_that("a region of weight zero still links its neighbours", {
  tree <- quiet_ward(c(0, 50, 1, 7), c(1, 0, 1, 1), cbind(1:3, 2:4))
  expect_equal(tree$loss, c(0, ward(c(0, 1, 7))$height))
  expect_identical(cutree(tree, 2), c(1L, 1L, 1L, 2L))
})

test_that("a large map, uniform or not, keeps its inertia", {
  withr::local_seed(3)
  cell <- matrix(1:40000, 200)
  pairs <- rbind(cbind(c(cell[-1, ]), c(cell[-200, ])), cbind(c(cell[, -1]), c(cell[, -200])))
  for (x in list(rnorm(40000), rep(0:1, each = 20000))) {
    expect_equal(sum(quiet_ward(x, neighbours = pairs)$loss), cloud_inertia(x))
  }
})

test_that("every way of giving neighbours gives the same tree", {
  withr::local_seed(4)
  x <- matrix(rnorm(32), 16, dimnames = list(letters[1:16], NULL))
  touching <- unname(grid_touching(4))
  pairs <- pairs_of(touching)
  shuffle <- sample(16)
  forms <- list(
    touching, touching > 0, touching / rowSums(touching), touching * upper.tri(touching),
    touching + diag(16), as.data.frame(touching), Matrix::Matrix(touching, sparse = TRUE),
    Matrix::sparseMatrix(pairs[, 1], pairs[, 2], dims = c(16, 16)),
    structure(touching[shuffle, shuffle], dimnames = list(letters[shuffle], letters[shuffle])),
    rbind(pairs, pairs[, 2:1]), pairs + 0, matrix(letters[pairs], ncol = 2),
    data.frame(from = factor(letters[pairs[, 1]]), to = letters[pairs[, 2]]),
    structure(lapply(1:16, function(i) which(touching[i, ] > 0)), class = "nb")
  )
  expected <- quiet_ward(x, neighbours = pairs)$merge
  for (form in forms) expect_identical(quiet_ward(x, neighbours = form)$merge, expected)
  for (form in list(1 - diag(2), cbind(1, 2), cbind(1:2, 2:1), list(2L, 0L))) {
    expect_identical(ward(1:2, neighbours = form)$components, 1L)
  }
})

test_that("faulty neighbours are refused by name", {
  x <- c(a = 1, b = 2, c = 4, c = 8)
  refused <- function(neighbours, text) {
    expect_error(ward(x, neighbours = neighbours), text, class = "correspond_error")
  }
  refused(cbind(1, 5), "does not exist: 5")
  refused(cbind(0, 1), "does not exist: 0")
  refused(cbind(1.5, 2), "1.5")
  refused(cbind(1, NA), "NA")
  refused(cbind("a", "{z}"), "\\{z\\}")
  refused(cbind("a", "c"), "several rows")
  refused(cbind(TRUE, FALSE), "row numbers")
  refused(diag(3), "3 rows and 3 columns")
  refused(1:4, "two-column")
  refused(list(2, 1), "2 elements for 4 rows")
  refused(matrix(NA, 4, 4), "none missing")
  refused(matrix("1", 4, 4), "numbers or logical")
})
