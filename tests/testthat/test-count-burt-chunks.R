# These start other R processes, which need the package installed.
skip_if_not(file.exists(system.file("Meta", "package.rds", package = "correspond")))

test_that("a file several times larger than the memory cap is streamed", {
  skip_on_cran()
  skip_if_not_installed("callr")
  skip_if_not_installed("readr")
  block <- as_text(simulate_answers(1000, 4))
  block[] <- lapply(block, paste, strrep("a long answer ", 15))
  file <- withr::local_tempfile(fileext = ".csv")
  cap <- 32
  lines <- charToRaw(paste0(do.call(paste, c(block, sep = ",")), "\n", collapse = ""))
  out <- file(file, "wb")
  writeLines(paste(names(block), collapse = ","), out)
  for (copy in 1:150) writeBin(lines, out)
  close(out)
  expect_gt(file.size(file) / 2^20, 3 * cap)

  result <- callr::r(function(file, cap) {
    enforced <- mem.maxVSize(cap)
    add <- readr::AccumulateCallback$new(function(chunk, at, total) total + correspond::burt(chunk))
    list(
      cap = enforced, table = readr::read_csv_chunked(file, add, 10000, col_types = "cccc"),
      whole = try(readr::read_file_raw(file), silent = TRUE)
    )
  }, list(file, cap), env = c(callr::rcmd_safe_env(), R_VSIZE = "8M"))
  expect_equal(result$cap, cap)
  expect_s3_class(result$whole, "try-error")
  expect_identical(as.matrix(result$table), 150 * as.matrix(burt(block)))
  expect_identical(attr(result$table, "rows"), 150000)
})

test_that("partitions are counted on the workers of a cluster", {
  skip_on_cran()
  data <- gappy_answers()[1:4]
  parts <- split(data, is.na(data$q1) | data$q1 == "q1a")
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  expect_identical(Reduce(`+`, parallel::parLapply(cluster, parts, burt)), burt(data))
})

test_that("a level or a missing answer is counted wherever its only row lies", {
  for (row in c(1, 3, 258, 259, 514, 515, 600)) {
    x <- factor(rep(c("a", "b"), 300), c("a", "b", "c"))
    data <- data.frame(late = replace(x, row, "c"), gap = replace(droplevels(x), row, NA), x)
    counts <- lapply(data, function(x) table(droplevels(x), useNA = "ifany"))
    expect_equal(diag(as.matrix(suppressMessages(burt(data)))), flatten(counts), ignore_attr = TRUE)
  }
})
