skip_on_cran()
skip_if_not_installed("callr")

test_that("a time limit reached in the core is an error, after which the core still works", {
  result <- callr::r(function() {
    points <- matrix(stats::rnorm(1e7), 2e5)
    correspond::ward(points[1:50, ])
    stopped <- tryCatch(
      {
        setTimeLimit(elapsed = 0.5, transient = TRUE)
        correspond::ward(points)
      },
      error = conditionMessage
    )
    list(stopped = stopped, merges = nrow(correspond::ward(points[1:5000, 1:2])$merge))
  }, env = c(LANGUAGE = "en"))
  expect_match(result$stopped, "time limit")
  expect_identical(result$merges, 4999L)
})

test_that("unloading ends the threads, and leaves the fits in memory whole", {
  skip_if_not(dir.exists("/proc/self/task"))
  result <- callr::r(function() {
    threads <- function() length(list.files("/proc/self/task"))
    x <- matrix(stats::rnorm(1e6), 1e5)
    loadNamespace("cli") # It has a thread of its own.
    before <- threads()
    pca <- correspond::PCA(x, graph = FALSE)
    mfa <- correspond::MFA(USArrests, c(2, 2), name.group = c("a", "b"), graph = FALSE)
    working <- threads()
    path <- find.package("correspond")
    unloadNamespace("correspond")
    library.dynam.unload("correspond", path)
    Sys.sleep(0.1)
    list(
      started = working - before, left = threads() - before,
      whole = identical(pca$call$X[[2]], x[, 2]), name = rownames(mfa$ind$coord.partiel)[2],
      again = all.equal(correspond::PCA(x, graph = FALSE)$eig, pca$eig)
    )
  })
  expect_equal(result, list(started = 1, left = 0, whole = TRUE, name = "Alabama.b", again = TRUE))
})
