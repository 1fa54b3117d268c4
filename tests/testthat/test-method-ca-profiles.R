withr::local_options(rlib_message_verbosity = "quiet")

test_that("the distance between people follows its formula", {
  X <- data.frame(
    pet = c("cat", "cat", "cat", "yak", "cat"),
    home = factor(c("flat", "flat", "farm", "farm", "flat"))
  )
  squares <- as.matrix(chisq_dist(X))^2
  expect_identical(squares[1, 2], 0)
  expect_equal(squares[1, 3], (5 / 3 + 5 / 2) / 2)
  expect_equal(squares[3, 4], (5 / 4 + 5 / 1) / 2)
  expect_equal(squares[1, 4], squares[1, 3] + squares[3, 4])
})

test_that("the distances of answers are those of an MCA, however the answers come", {
  plain <- withr::with_seed(1, with_gaps(simulate_answers(40, 4)))
  tables <- list(
    plain, expenditure, cbind(name = paste("person", 1:40), plain),
    data.frame(lapply(plain, as.character), tall = rep(c(TRUE, FALSE), 20))
  )
  for (X in tables) {
    fit <- suppressWarnings(MCA(X, ncp = Inf, graph = FALSE))
    expect_equal(as.matrix(chisq_dist(X)), as.matrix(stats::dist(fit$ind$coord)))
    expect_equal(as.matrix(chisq_dist(X, "columns")), as.matrix(stats::dist(fit$var$coord)))
  }
})

test_that("weights give the answers their shares", {
  X <- as.data.frame(HairEyeColor)
  fit <- MCA(X, ncp = Inf, row.w = "Freq", graph = FALSE)
  between <- function(margin) as.matrix(chisq_dist(X, margin, row.w = "Freq"))
  expect_equal(between("rows"), as.matrix(stats::dist(fit$ind$coord)))
  expect_equal(between("columns"), as.matrix(stats::dist(fit$var$coord)))
  expect_fails(chisq_dist(languages, row.w = 1:5), "argument")
})

test_that("counts with labels, or as text, are still counts", {
  counts <- data.frame(languages)
  expected <- chisq_dist(counts)
  expect_equal(chisq_dist(data.frame(place = rownames(counts), counts, row.names = NULL)), expected)
  expect_false(holds_answers(data.frame(lapply(counts, as.character))))
})

test_that("distances keep their digits between close rows, in a dense or a sparse table", {
  withr::local_seed(1)
  counts <- matrix(stats::rpois(300 * 40, 2), 300) * 1e6
  # Rows 1 and 2 are the same, and the next ones differ from them by one count in 80 million.
  counts[2:9, ] <- rep(counts[1, ], each = 8)
  counts[cbind(3:9, 3:9)] <- counts[cbind(3:9, 3:9)] + 1
  scaled <- t(t(counts / rowSums(counts)) / sqrt(colSums(counts) / sum(counts)))
  expected <- c(stats::dist(scaled))
  for (x in list(counts, Matrix::Matrix(counts, sparse = TRUE))) {
    distances <- c(chisq_dist(x, as.is = TRUE))
    expect_identical(distances[1], 0)
    expect_near(distances[-1] / expected[-1], rep(1, length(expected) - 1), 1e-11)
  }
})
