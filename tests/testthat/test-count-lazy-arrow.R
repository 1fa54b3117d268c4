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

# The batches of some Arrow data, put together again.
streamed_columns <- function(X, size = 3) {
  source <- open_lazy(X)
  parts <- list()
  read_batches(source, source$names, size, function(batch) parts[[length(parts) + 1]] <<- batch)
  lapply(stats::setNames(nm = source$names), function(name) {
    do.call(c, lapply(parts, `[[`, name))
  })
}

test_that("a slice of any type is read from its own rows", {
  skip_without_arrow()
  values <- c(1:4, NA, 6:12, NA, 14:20)
  whole <- arrow::Array$create(values)
  types <- list(
    arrow::int8(), arrow::uint8(), arrow::int16(), arrow::uint16(), arrow::int32(), arrow::uint32(),
    arrow::int64(), arrow::uint64(), arrow::float32(), arrow::float64(), arrow::decimal128(12, 0),
    arrow::decimal128(14, 2), arrow::utf8(), arrow::large_utf8(), arrow::date32()
  )
  long_types <- list(arrow::timestamp("s", "UTC"), arrow::duration("s"))
  columns <- c(
    lapply(types, whole$cast), lapply(long_types, whole$cast(arrow::int64())$cast),
    whole$cast(arrow::time32("s")), arrow::Array$create(factor(values)),
    arrow::call_function("dictionary_encode", whole$cast(arrow::int64()))
  )
  names(columns) <- paste0("v", seq_along(columns))
  batch <- do.call(arrow::record_batch, c(columns, list(flag = values %% 3 == 0)))
  # A struct keeps its offset to itself, where a table hands it to its columns.
  struct <- nanoarrow::nanoarrow_array_modify(
    nanoarrow::as_nanoarrow_array(batch$Slice(2)), list(offset = 7, length = 9)
  )
  sources <- list(
    arrow::as_arrow_table(batch)[10:18, ], nanoarrow::basic_array_stream(list(struct))
  )
  for (X in sources) {
    read <- streamed_columns(X)
    expect_identical(read$flag, values[10:18] %% 3 == 0)
    for (name in names(columns)) {
      x <- if (is.factor(read[[name]])) as.character(read[[name]]) else read[[name]]
      expect_identical(plain_numbers(x), as.double(values[10:18]), label = name)
    }
  }
})

test_that("long codes of every type stay distinct", {
  skip_without_arrow()
  near <- paste0("900719925474099", 2:4)
  far <- c("12", "9223372036854775809", "18446744073709551609", "18446744073709551615")
  cases <- list(
    list(near, arrow::int64()), list(near, arrow::uint64()), list(near, arrow::decimal128(38, 0)),
    list(far, arrow::uint64()), list(far, arrow::decimal128(38, 0))
  )
  for (case in cases) {
    table <- arrow::arrow_table(k = arrow::Array$create(c(case[[1]], NA))$cast(case[[2]]))
    expect_identical(as.character(streamed_columns(table)$k), c(case[[1]], NA))
  }
})

test_that("columns have the attributes that collect() restores", {
  skip_without_arrow()
  skip_if_not_installed("haven")
  data <- data.frame(
    income = haven::labelled_spss(c(10.5, 9999, 31, 24), c(Refused = 9999), 9999, label = "Income"),
    region = haven::labelled(c(1L, 2L, 2L, 1L), c(North = 1L, South = 2L)),
    sex = haven::labelled_spss(c("f", "m", "x", "f"), c(Woman = "f", Man = "m"), "x"),
    age = structure(c(20.5, 31, 47, 38), label = "Age in years"),
    size = structure(factor(c("s", "l", "l", "s"), c("s", "l"), ordered = TRUE), label = "Size"),
    wait = as.difftime(c(1, 2, 4, 3), units = "days"),
    when = as.POSIXct("2020-01-01", tz = "Europe/Paris") + 1:4
  )
  dataset <- local_parquet(list(data, data))
  sources <- list(
    arrow::arrow_table(data), dataset, dplyr::filter(dataset, age > 0),
    dplyr::select(dataset, pay = income, age), dplyr::arrange(dataset, age)
  )
  by_name <- function(x) attributes(x)[sort(names(attributes(x)))]
  for (X in sources) {
    expected <- as.data.frame(dplyr::collect(X))
    read_batches(open_lazy(X), names(expected), 3, function(rows) {
      expect_identical(lapply(rows, by_name), lapply(expected, by_name))
    })
  }
  fit <- function(X) unwarned(FAMD(X, graph = FALSE))
  expect_same_fields(fit(dataset), fit(dplyr::collect(dataset)), c("eig", "quali.var", "var"))
})

test_that("DuckDB's intervals are the seconds that its driver gives", {
  con <- local_engine("DuckDB")
  query <- "SELECT CASE WHEN i <> 2 THEN to_months(CAST(i AS INTEGER) * 7) + to_days(3) +
    to_microseconds(i * 1500000) END AS wait FROM range(5) t(i)"
  expected <- DBI::dbGetQuery(con, query)$wait
  source <- open_lazy(dplyr::tbl(con, dbplyr::sql(query)), "stream")
  expect_identical(streamed_columns(source)$wait, expected)
  pushed <- fetch_query(source, paste("SELECT", column_values(source, "wait"), "FROM", source$from))
  expect_identical(pushed[[1]], as.double(expected))
})

test_that("predictions can be read by another engine, and leave no file", {
  skip_if_not_installed("duckdb")
  data <- transform(simulate_answers(90), line = 1:90)
  fit <- MCA(data[1:5], 2, graph = FALSE)
  dataset <- local_parquet(in_parts(data))
  result <- predict(fit, dataset)
  expect_s3_class(result, "RecordBatchReader")
  if (.Platform$OS.type == "unix") expect_length(list.files(tempdir(), "^predictions"), 0)
  rows <- dplyr::collect(dplyr::arrange(arrow::to_duckdb(result), line))
  expect_near(as.matrix(rows[c("Dim 1", "Dim 2")]), fit$ind$coord, 1e-12)
})

test_that("an unseen answer in a late batch is refused as in memory", {
  data <- as_text(simulate_answers(90))
  fit <- MCA(data, 2, graph = FALSE)
  data$q2[85] <- "never seen"
  dataset <- local_parquet(in_parts(data))
  expect_fails(predict(fit, dataset), "unseen_level", "q2.*never seen.*85")
  rows <- as.data.frame(predict(fit, dataset, unseen = "missing"))
  expect_near(as.matrix(rows[6:7]), predict(fit, data, unseen = "missing")$coord, 1e-12)
})
