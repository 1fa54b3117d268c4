#' Write results to a file for a spreadsheet
#'
#' Writes a table, or every table of a result, as an Excel workbook or as delimited text.
#'
#' A name that ends in `.xlsx` gets a workbook, which needs the 'openxlsx' package. It has a sheet
#' for each table, after one that lists them. Numbers are numbers, with 15 significant digits, and
#' labels are text, even those that start with `=`.
#'
#' Any other name gets text in UTF-8, in which each entry of a list has its name on a line of its
#' own. Text that a spreadsheet would run as a formula gets an apostrophe before it. The names of
#' other workbooks are refused, except `.xls` with a tab as `sep`, which Excel opens.
#'
#' A result is written without the data that it keeps, so the file holds no person's answers. Left
#' out are `call`, the `data.clust` of [HCPC()], the completed data of [impute_mca()], and the
#' `transformed` data, fitted values and residuals of [PRINCALS()] and [MORALS()]. The
#' coordinates and clusters of the rows are results, and are written under their names.
#'
#' If the file cannot be written whole, that is an error, and the old file stays as it was.
#'
#' @param X A result, list, data frame, matrix or vector.
#' @param file A string: the path of the file.
#' @param sep A string: the separator of fields in text.
#' @param append `TRUE` or `FALSE`: add to the end of a file of text, if it exists?
#' @param nb.dec A whole number: the decimals to keep in tables of numbers, or to show in a
#'   workbook.
#' @param records `TRUE` or `FALSE`: also write the data that a result keeps?
#' @return `NULL`, invisibly.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' write.infile(CA(languages, graph = FALSE), file)
#' head(readLines(file))
#' @export
write.infile <- function(X, file, sep = ";", append = FALSE, nb.dec = 4, records = FALSE) {
  check_required()
  if (!nzchar(check_string(sep)) || grepl("[\"\r\n]", sep)) fail_argument("sep", "a separator", sep)
  decimals <- check_count(nb.dec, min = 0)
  check_flag(records)
  check_flag(append)
  content <- if (wants_workbook(check_path_to_write(file), sep, append)) {
    result_workbook(X, decimals, records)
  } else {
    sheet_lines(X, sep, decimals, records)
  }
  write_file(content, file, append)
  invisible()
}

wants_workbook <- function(path, sep, append) {
  extension <- ascii_lower(sub("^[^.]*$|^.*[.]", "", basename(path)))
  if (extension %in% c("xlsm", "xlsb", "ods", if (sep != "\t") "xls")) {
    fail("file", c(
      "A {.file .{extension}} workbook cannot be written.",
      i = "End {.arg file} in .xlsx for a workbook, or in .csv for text."
    ))
  }
  if (extension == "xlsx" && append && file.exists(path)) {
    fail("file", c(
      "Nothing can be appended to the workbook {.file {path}}.",
      i = "Write all the results at once: {.code write.infile(list(a = a, b = b), file)}."
    ))
  }
  extension == "xlsx"
}

# The fields of results that hold the data, or from which the data can be read back.
record_fields <- c(
  "call", "data.clust", "completeObs", "tab.disj", "imputed", "transformed", "fitted.values",
  "residuals"
)

# What may be written of `x`: a table, a vector, or a list of entries.
sheet_content <- function(x, records) {
  # FactoMineR's results, and those of as_factominer(), keep their data in the same fields.
  if (is_fit(x) || (is.object(x) && inherits(x, "list"))) {
    hidden <- c("model", "format_version", if (!records) record_fields)
    x <- unclass(x)[!rlang::names2(x) %in% hidden]
  }
  if (inherits(x, "Matrix")) {
    check_cells(nrow(x), ncol(x), "The dense table")
    x <- as.matrix(x)
  }
  last <- length(dim(x))
  if (is.array(x) && last > 2) x <- stats::setNames(c(asplit(x, last)), dimnames(x)[[last]])
  if (!is.list(x) && !is.atomic(x) && !is.null(x)) deparse1(x) else x
}

sheet_lines <- function(x, sep, decimals, records) {
  x <- sheet_content(x, records)
  if (inherits(x, "dist")) x <- as.vector(x) # Some packages give it dimensions.
  if (length(dim(x)) == 2) {
    return(c(sheet_table(x, sep, decimals), ""))
  }
  if (is.list(x)) {
    entry <- function(x, name) c(sheet_cells(name, sep), sheet_lines(x, sep, decimals, records))
    return(as.character(flatten(Map(entry, unclass(x), rlang::names2(x)))))
  }
  paste0(sheet_cells(if (is.double(x)) signif(x, 7) else x, sep), sep[length(x) > 0], collapse = "")
}

sheet_table <- function(x, sep, decimals) {
  columns <- if (is.data.frame(x)) as.list(x) else matrix_columns(unclass(x))
  if (all(vapply(columns, is.numeric, NA))) columns <- lapply(columns, round, decimals)
  labels <- sheet_cells(rownames(x) %||% character(nrow(x)), sep)
  cells <- c(list(labels), lapply(unname(columns), sheet_cells, sep), list(""))
  c(
    paste0(c("", sheet_cells(colnames(x), sep)), sep, collapse = ""),
    if (nrow(x) > 0) do.call(paste, c(cells, sep = sep))
  )
}

sheet_cells <- function(x, sep) {
  text <- if (is.numeric(x)) as.character(x) else as_sheet_text(as.character(x))
  quoted <- grepl(sep, text, fixed = TRUE) | grepl("[\"\r\n]", text)
  # A spreadsheet may split at another separator than ours.
  quoted <- quoted | grepl("[,;\t] *[=+@-]", text)
  text[quoted] <- paste0("\"", gsub("\"", "\"\"", text[quoted], fixed = TRUE), "\"")
  replace(text, is.na(text), "NA")
}

# Quotes alone do not stop a spreadsheet from running a formula.
as_sheet_text <- function(text) {
  text <- as_utf8(text)
  active <- grepl("^[[:space:]]*[=+@-]|^[\t\r]", text) & !grepl("^-[0-9]*[.]?[0-9]+$", text)
  replace(text, active, paste0("'", text[active]))
}
