# The ways of counting that only wide or long data reach, against plainer ones.

skip_on_cran()

with_each_kernel <- function(check) {
  for (kernel in c("portable", "avx2", "avx512")) {
    results <- lapply(1:2, function(threads) {
      withr::with_options(list(correspond.kernel = kernel, correspond.threads = threads), check())
    })
    expect_identical(results[[1]], results[[2]])
  }
}

with_gaps <- function(x) replace(x, seq(1, length(x), by = 7), NA)

sparse_indicators <- function(factors) {
  do.call(rbind, lapply(unname(factors), Matrix::fac2sparse, drop.unused.levels = FALSE))
}

test_that("a table of over 2,000 categories is counted exactly, across blocks of rows", {
  withr::local_seed(1)
  size <- 4096 + 1100
  factors <- lapply(rep(c(2, 3, 8), 157), function(levels) {
    with_gaps(factor(sample(levels, size, TRUE)))
  })
  expected <- unname(as.matrix(Matrix::tcrossprod(sparse_indicators(factors))))
  expect_gt(nrow(expected), 2000)
  with_each_kernel(function() {
    counts <- core_cross_products(new_rows(size, factors), numeric(), runtime())
    expect_true(identical(counts, expected))
    counts
  })
})

test_that("many numbers are summed by category, with weights, gaps and unused levels", {
  withr::local_seed(2)
  size <- 2 * 4096 + 5
  factors <- list(
    with_gaps(factor(sample(3, size, TRUE))), factor(sample(6000, size, TRUE), 1:6000),
    factor(rep(1, size))
  )
  weights <- stats::runif(size)
  for (count in c(31, 32, 37)) {
    numbers <- matrix(with_gaps(stats::rnorm(size * count)), size)
    centres <- stats::rnorm(count)
    gaps <- replace(sweep(numbers, 2, centres), is.na(numbers), 0)
    expected <- unname(as.matrix(sparse_indicators(factors) %*% (gaps * weights)))
    rows <- new_rows(size, factors, matrix_columns(numbers), weights)
    with_each_kernel(function() {
      sums <- core_category_sums(rows, centres, runtime())
      expect_equal(sums, expected, tolerance = 1e-12)
      sums
    })
  }
})

test_that("a long frame is counted as it lies, with the table and the notes of its factors", {
  withr::local_seed(3)
  size <- long_frame + 11
  draw <- function(...) sample(c(...), size, TRUE)
  late <- function(x, ...) replace(x, c(2001, 70000, size), c(...))
  answers <- data.frame(
    text = late(draw("yes", "no", " yes", ""), "maybe", NA, "also"),
    codes = late(draw(3, 1, NA), NaN, 2, -0), ticked = draw(TRUE, FALSE, NA),
    grade = factor(draw("low", "high"), c("low", "unused", "high"), ordered = TRUE),
    many = draw(paste0("place", 1:40))
  )
  for (weights in list(NULL, stats::runif(size))) {
    counted <- quiet_burt(answers, weights)
    expect_equal(
      counted["maybe", "maybe"], (weights %||% rep(1, size))[2001], ignore_attr = TRUE
    )
    expect_equal(counted, withr::with_options(
      list(correspond.kernel = "portable", correspond.threads = 1), quiet_burt(answers, weights)
    ))
    frame <- list(columns = as.list(answers), size = size, log = new_log(FALSE))
    plan <- decide(profile_frame(frame), new_plan(frame, "categories"))
    powers <- list(weights = weights)
    fields <- c("variables", "ordered", "sorting", "products", "values")
    expect_equal(
      count_as_given(frame, plan, powers)[fields],
      count_as_factors(frame, plan, powers, list(columns = list()))[fields]
    )
  }
  answers$codes <- late(draw(1, 2), 1, 1, 2.5)
  expect_fails(suppressMessages(burt(answers)), "not_categorical")
  answers$codes <- stats::runif(size)
  expect_fails(suppressMessages(burt(answers)), "not_categorical")
})
