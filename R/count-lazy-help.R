#' Data that are not in memory
#'
#' A lazy table of dbplyr, or an Arrow dataset, table, query or reader, can stand in for a data
#' frame. The rows are never collected, memory does not grow with them, and the source is only read.
#'
#' | Function | Given such data |
#' |---|---|
#' | [MCA()], [PCA()], [FAMD()], [MFA()] | everything but the individuals |
#' | [catdes()], [condes()] | every table |
#' | [CA()] | reads a long table: row, column and, optionally, count |
#' | [JCA()], [PRINCALS()], [DISQUAL()], [burt()] | categorical columns only |
#' | [HCPC()] | clusters its `data` on the axes of a fit |
#' | [population_stability()] | compares them with the rows of a fit |
#' | `predict()` | gives those rows with more columns, still lazily |
#'
#' Weights are a column, named in `row.w`. Whatever needs single rows is refused: `ind.sup`,
#' `tab.disj`, `MFA()`'s groups of counts, cross-validation, [dimdesc()] and [supplement()].
#'
#' @section Routes:
#' | Source | `route = "auto"` | Also | Tested with |
#' |---|---|---|---|
#' | Arrow, Parquet | `"stream"` | | arrow and nanoarrow |
#' | DuckDB | `"stream"`, if arrow and nanoarrow are installed | `"push"` | duckdb |
#' | SQLite, MariaDB, MySQL | `"stream"` | | RSQLite, RMariaDB |
#' | PostgreSQL, with RPostgres | `"stream"` | `"push"` | RPostgres |
#' | PostgreSQL, with another driver | `"push"` | `"stream"` | RPostgreSQL |
#' | ClickHouse | `"push"` | `"stream"`, but RClickhouse fetches all rows at once | RClickhouse |
#' | Spark | `"push"` | | sparklyr |
#'
#' duckdb 2.0.0 streams. Version 1.5.1 holds a whole result before it gives the first batch, so
#' there only `"push"`, which is slower, needs little memory.
#'
#' Arrow reads Parquet a file at a time. It holds parts of several if the folders' names are a
#' variable, and more for a join or an aggregate.
#'
#' Both routes give the same result. Ask for `"push"` if the network is slow, or if the table should
#' not cross it. Any other DBI driver is streamed, and a pool serves as a connection.
#' `options(correspond.route)` sets the default, and `options(correspond.batch)` a batch's rows.
#'
#' Streaming reads the rows once, and shows a progress bar. Pushing looks at the first rows, and
#' then takes two scans: one for each column's values, and one for all the cross-tables. Weights add
#' a scan, numbers three, a total column one, and thousands of categories a few. An interrupt takes
#' effect between batches or statements.
#'
#' @section Columns:
#' The rules are those of [correspond-input]. What each column is gets decided on the first 10,000
#' rows. If later rows contradict that, or hold a total, the source is read again; an Arrow reader
#' cannot be, and is refused. To have [catdes()] take integer codes as categories, give it the
#' [burt()] of the source. Labels are compared byte by byte, whatever the collation, and `NaN` is
#' missing. Dates, times and durations are the numbers that they are in memory, and Arrow data keep
#' the labels and missing codes that `collect()` would restore. Numbers are summed about their
#' means, so they stay accurate far from zero. There can be 5,000 categories.
#'
#' @section Predictions:
#' The new columns are named by axis, or `cluster`, or after the `type` of prediction. The values
#' and the errors are those of `predict()` in memory.
#'
#' In a database they are the expressions of [score_sql()]. One query first looks for answers that
#' the fit never saw, new spellings and unusable numbers; such a row added later gets `NULL`.
#'
#' Arrow data are predicted at once, into a compressed file in [tempdir()] that goes when the result
#' does. The result is a reader, which can be read once, for instance by `arrow::write_dataset()` or
#' through `arrow::to_duckdb()`.
#'
#' @section Faults:
#' There is never a partial result.
#'
#' | What happens | Class of the error |
#' |---|---|
#' | A query fails, or a connection or shard is lost | `correspond_error_database` |
#' | A file is truncated or gone | `correspond_error_read` |
#' | The table differs between two looks at it | `correspond_error_changed` |
#' | A weight is missing, negative or infinite | `correspond_error_weights` |
#'
#' Spark repeats the work of a lost executor. A change that leaves every margin as it was cannot be
#' seen; to push the counting of a table that is being written to, use one snapshot, as with
#' PostgreSQL's `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY`.
#'
#' @seealso `vignette("large-data")`.
#' @examplesIf all(vapply(c("RSQLite", "dbplyr", "dplyr"), requireNamespace, NA, quietly = TRUE))
#' con <- DBI::dbConnect(RSQLite::SQLite())
#' DBI::dbWriteTable(con, "iris", iris)
#' flowers <- dplyr::tbl(con, "iris")
#' fit <- PCA(flowers, ncp = 2, quali.sup = "Species", graph = FALSE)
#' groups <- HCPC(fit, 3, graph = FALSE, data = flowers)
#' dplyr::count(predict(groups, flowers), Species, cluster)
#' DBI::dbDisconnect(con)
#' @name correspond-lazy
NULL
