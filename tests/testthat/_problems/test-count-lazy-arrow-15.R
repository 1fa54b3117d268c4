# Extracted from test-count-lazy-arrow.R:15

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "correspond", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
skip_without_arrow()
skip_if_not_installed("dplyr")
withr::local_options(correspond.batch = 70)

# test -------------------------------------------------------------------------
data <- gappy_answers()
data[c(5, 200), 1:5] <- NA
data$q1[5] <- " "
dataset <- local_parquet(in_parts(data), chunk_size = 40)
kinds <- list(
    dataset, arrow::arrow_table(data), arrow::record_batch(data), dplyr::filter(dataset, w >= 0),
    arrow::as_record_batch_reader(data), nanoarrow::as_nanoarrow_array_stream(data),
    arrow::arrow_table(rbind(data[1:13, ], data))$Slice(13)
  )
for (kind in kinds) expect_equal(quiet_burt(kind, "w"), quiet_burt(data, "w"), tolerance = 1e-13)
