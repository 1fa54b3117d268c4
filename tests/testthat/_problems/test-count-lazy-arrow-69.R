# Extracted from test-count-lazy-arrow.R:69

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "correspond", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
skip_without_arrow()
skip_if_not_installed("dplyr")
withr::local_options(correspond.batch = 70)

# test -------------------------------------------------------------------------
data <- as_text(simulate_answers(900, 3))
faults <- list(
    function(file) unlink(file),
    function(file) writeBin(readBin(file, "raw", file.size(file) / 2), file),
    function(file) writeBin(replace(readBin(file, "raw", 1e6), 5:200, as.raw(255)), file)
  )
for (fault in faults) {
    dataset <- local_parquet(in_parts(data))
    source <- open_lazy(dataset)
    fault(dataset$files[3])
    expect_fails(MCA(dataset, graph = FALSE), "read", "no result")
    expect_fails(MCA(source, graph = FALSE), "read", "no result")
  }
