skip_without_arrow()
skip_if_not_installed("dplyr")
withr::local_options(correspond.batch = 70)

test_that("every kind of Arrow data gives the counts made in memory", {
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
  expect_identical(quiet_burt(dataset, columns = c(4, 2)), quiet_burt(data[c(2, 4)]))
  expect_fails(burt(dataset, route = "push"), "route")
})

test_that("dictionaries may differ between batches, and keep their order", {
  part <- function(x, y, levels) data.frame(x = factor(x, levels, ordered = TRUE), y = factor(y))
  parts <- list(
    part(c("low", "high", NA), c("b", "c", "c"), c("low", "high")),
    part(c("mid", "high", "low"), c("a", "c", "a"), c("low", "mid", "high", "never"))
  )
  whole <- part(
    c("low", "high", NA, "mid", "high", "low"), c("b", "c", "c", "a", "c", "a"),
    c("low", "mid", "high")
  )
  for (batch in c(2, 100)) {
    withr::local_options(correspond.batch = batch)
    table <- quiet_burt(local_parquet(parts))
    expect_identical(attr(table, "variables")$x, c("low", "mid", "high", NA))
    expect_identical(attr(table, "ordered"), c(TRUE, FALSE))
    expect_identical(table[rownames(burt(whole)), rownames(burt(whole))], as.matrix(burt(whole)))
  }
})

test_that("text of any length and every width of index is coded", {
  withr::local_seed(1)
  labels <- c(
    "", strrep("a", c(1, 7:9, 16, 17)), paste0(strrep("a", 8), 1:400), "\u00e9t\u00e9", NA
  )
  data <- data.frame(x = sample(labels, 5000, TRUE), y = sample(labels[1:9], 5000, TRUE))
  expected <- quiet_burt(data)
  table <- arrow::arrow_table(data)
  large <- table$cast(arrow::schema(x = arrow::large_utf8(), y = arrow::utf8()))
  expect_identical(quiet_burt(large, columns = 1:2), expected)
  for (index in list(arrow::int16(), arrow::int32(), arrow::int64())) {
    coded <- arrow::arrow_table(x = factor(data$x), y = data$y)
    coded <- coded$cast(arrow::schema(x = arrow::dictionary(index), y = arrow::utf8()))
    expect_identical(as.matrix(quiet_burt(coded, columns = 1:2)), as.matrix(expected))
  }
})

test_that("the folders of a partitioned dataset are a variable", {
  data <- as_text(simulate_answers(200, 3))
  folder <- withr::local_tempdir()
  arrow::write_dataset(data, folder, partitioning = "q3")
  expect_identical(burt(arrow::open_dataset(folder)), burt(data))
  expect_identical(burt(arrow::open_dataset(folder), columns = 1:2), burt(data[1:2]))
  plain <- withr::local_tempdir()
  arrow::write_dataset(data, plain, partitioning = "q3", hive_style = FALSE)
  expect_identical(burt(arrow::open_dataset(plain, partitioning = "q3")), burt(data))
})

test_that("a query on several files is counted as it stands", {
  data <- as_text(simulate_answers(400, 3))
  folder <- withr::local_tempdir()
  arrow::write_dataset(data, folder, partitioning = "q3")
  first <- data[1, ]
  queries <- list(
    function(x) dplyr::select(x, b = q2, a = q1),
    function(x) dplyr::select(dplyr::filter(x, q3 != first$q3), q1, q2),
    function(x) dplyr::transmute(dplyr::filter(x, q2 != first$q2), q2, same = q1 == first$q1),
    function(x) dplyr::distinct(x, q1, q2),
    function(x) utils::head(dplyr::arrange(x, q1, q2, q3), 150),
    function(x) dplyr::semi_join(x, first["q1"], by = "q1")
  )
  for (dataset in list(arrow::open_dataset(folder), local_parquet(in_parts(data)))) {
    for (query in queries) expect_identical(quiet_burt(query(dataset)), quiet_burt(query(data)))
  }
})

test_that("a column that some files lack is missing there", {
  data <- as_text(simulate_answers(200, 3))
  data$q3[1:100] <- NA
  folder <- dirname(local_parquet(list(data[1:100, 1:2], data[-(1:100), ]))$files[1])
  expect_identical(burt(arrow::open_dataset(folder, unify_schemas = TRUE)), burt(data))
})

test_that("a truncated, altered or vanished file is an error", {
  data <- as_text(simulate_answers(900, 3))
  faults <- list(
    function(file) unlink(file),
    function(file) writeBin(readBin(file, "raw", 100), file),
    function(file) writeBin(replace(readBin(file, "raw", 1e6), 5:200, as.raw(255)), file)
  )
  for (fault in faults) {
    dataset <- local_parquet(in_parts(data))
    source <- open_lazy(dataset)
    fault(dataset$files[3])
    expect_fails(MCA(dataset, graph = FALSE), "read", "no result")
    expect_fails(MCA(source, graph = FALSE), "read", "no result")
  }
})

test_that("a reader is read once", {
  reader <- arrow::as_record_batch_reader(tiny)
  fit <- MCA(reader, graph = FALSE)
  expect_same_fields(fit, MCA(tiny, graph = FALSE), c("eig", "var"))
  expect_error(suppressWarnings(MCA(reader, graph = FALSE)), class = "correspond_error")
  expect_fails(HCPC(fit, data = arrow::as_record_batch_reader(tiny)), "input_type", "twice")
})
