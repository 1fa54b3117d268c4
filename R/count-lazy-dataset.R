# Reading an Arrow dataset in little memory. Arrow's query engine reads ahead without limit, and its
# scanner by several row groups in each of four files.

# Functions that each open a reader of the `columns`, on a part of the rows. `X` is a dataset or a
# query, and a batch has `size` rows.
dataset_readers <- function(X, columns, size) {
  is_query <- inherits(X, "arrow_dplyr_query")
  if (is_query && !is_scan(X)) {
    return(list(function() arrow::as_record_batch_reader(X[columns])))
  }
  scanner <- function(dataset) {
    arrow::Scanner$create(if (is_query) `$<-`(X, ".data", dataset) else dataset, columns)
  }
  whole <- if (is_query) X$.data else X
  parts <- file_groups(whole, size)
  # The parts lack the columns that only the folders' names hold.
  if (length(parts) < 2 || inherits(try(scanner(parts[[1]]()), silent = TRUE), "try-error")) {
    parts <- list(function() whole)
  }
  lapply(parts, function(part) function() scanner(part())$ToRecordBatchReader())
}

# Whether a query only selects, computes and filters the rows of a dataset.
is_scan <- function(query) {
  steps <- names(Filter(length, unclass(query)[names(unclass(query)) != ".data"]))
  inherits(unclass(query)$.data, "Dataset") &&
    all(steps %in% c("selected_columns", "filtered_rows", "group_by_vars", "drop_empty_groups"))
}

# Functions that each open some Parquet files of a dataset: one, or enough for a batch.
file_groups <- function(dataset, size) {
  if (!is_parquet(dataset) || length(dataset$files) < 2) {
    return(list())
  }
  factory <- function(files) {
    arrow::FileSystemDatasetFactory$create(
      dataset$filesystem, paths = files, format = dataset$format
    )
  }
  files <- dataset$files
  in_folders <- function(name) any(grepl(paste0("/", name, "="), files, fixed = TRUE))
  stored <- intersect(names(dataset), names(factory(files[1])$Inspect()))
  schema <- dataset$schema[Filter(Negate(in_folders), stored)]
  # The metadata hold the labels of the columns.
  if (dataset$schema$HasMetadata) schema$metadata <- dataset$schema$metadata
  together <- ceiling(size * length(files) / max(dataset$num_rows, 1))
  lapply(batches(length(files), together), function(at) {
    function() factory(files[at])$Finish(schema)
  })
}

is_parquet <- function(X) {
  inherits(X, "FileSystemDataset") && inherits(X$format, "ParquetFileFormat")
}
