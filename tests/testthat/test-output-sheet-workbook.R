skip_on_cran()

# Workbooks are written by openxlsx, and read back here by readxl.
for (package in c("openxlsx", "readxl")) skip_if_not_installed(package)

read_workbook <- function(path) {
  sheets <- stats::setNames(nm = readxl::excel_sheets(path))
  lapply(sheets, function(sheet) {
    as.data.frame(readxl::read_excel(path, sheet, trim_ws = FALSE, .name_repair = "minimal"))
  })
}

written <- function(x, ...) {
  path <- withr::local_tempfile(fileext = ".XLSX")
  write.infile(x, path, ...)
  read_workbook(path)
}

test_that("a result has a sheet for each table, in which numbers are numbers", {
  fit <- CA(languages, graph = FALSE)
  book <- withr::with_options(list(OutDec = ","), written(fit))
  expect_equal(book$Contents$Sheet, names(book)[-1])
  for (field in c("coord", "contrib", "cos2")) {
    sheet <- book[[paste("row", field)]]
    expect_equal(sheet$name, rownames(languages))
    expect_equal(as.matrix(sheet[-1]), `rownames<-`(fit$row[[field]], NULL), tolerance = 1e-13)
  }
  expect_equal(book$`svd vs`$value, fit$svd$vs)
  singles <- written(list(n = 3L, note = "=x", kept = TRUE))[[1]]
  expect_equal(singles$number, c(3, NA, NA))
  expect_equal(singles$text, c(NA, "=x", "TRUE"))
  distances <- chisq_dist(languages)
  expect_equal(as.matrix(written(distances)[[1]][-1]), as.matrix(distances), ignore_attr = TRUE)
})

test_that("the slices of an array keep their names, and a column of columns its cells", {
  expect_equal(written(Titanic)$`Yes Child`$Female, unname(c(Titanic[, "Female", "Child", "Yes"])))
  nested <- data.frame(a = 1:2, m = I(cbind(x = 3:4, y = 5:6)))
  expect_equal(as.list(written(nested)[[1]]), list(a = 1:2, `m x` = 3:4, `m y` = 5:6))
})

test_that("labels stay the text that they are, and none is a formula", {
  labels <- c("=1+1", "-2", "@x", "+cmd", "007", "<a & b>", "_x0041_", "\u00e9\u662f", "NA", "'a")
  table <- data.frame(
    `=A1` = c(1e-300, NA, 1:8), code = structure(labels, class = c("formula", "character")),
    day = as.Date("2020-01-01") + 0:9, group = factor(c(NA, labels[-1])),
    row.names = labels, check.names = FALSE
  )
  path <- withr::local_tempfile(fileext = ".xlsx")
  write.infile(table, path)
  back <- read_workbook(path)[[1]]
  expect_named(back, c("name", names(table)))
  expect_equal(back[c("name", "code")], data.frame(name = labels, code = labels))
  expect_equal(log(back$`=A1`), log(table$`=A1`))
  expect_equal(as.Date(back$day), table$day)
  expect_equal(back$group, as.character(table$group))
  parts <- utils::unzip(path, exdir = withr::local_tempdir())
  sheet <- readLines(parts[endsWith(parts, "sheet1.xml")], warn = FALSE)
  expect_no_match(paste(sheet, collapse = ""), "<f[ >]")
})

test_that("any names make sheets that Excel accepts", {
  names <- c(
    paste(strrep("long ", 10), 1:2), "a/b:c*d?[e]\\", "'quoted'", "Same", "SAME", "history",
    "Contents", "???", "\u00c9t\u00e9", "\u00e9t\u00e9", "a & <b>"
  )
  book <- written(stats::setNames(lapply(seq_along(names), function(i) cbind(i)), names))
  expect_equal(book$Contents$Contents, names)
  expect_equal(unname(unlist(book[book$Contents$Sheet])), seq_along(names))
  expect_lte(max(nchar(names(book))), 31)
  expect_no_match(names(book), "[][*:?/\\\\']|^history$")
  expect_equal(anyDuplicated(folded_case(names(book))), 0)
})

test_that("every kind of result has tables for a workbook, by both routes", {
  cases <- lapply(every_class(), `[[`, "object")
  for (x in cases[!duplicated(lapply(cases, class))]) {
    entries <- result_entries(x, records = FALSE)
    expect_gt(length(entries), 0)
    expect_equal(lapply(entries, function(x) lengths(sheet_frame(x))[[1]]), lapply(entries, NROW))
    blocks <- report_blocks(upgrade(x), list(most = Inf, interactive = FALSE))
    for (block in Filter(function(block) block$kind == "table", blocks)) {
      values <- sheet_frame(block$values, !is.null(block$row_names))
      texts <- as.character(unlist(Filter(is.character, values[-1])))
      expect_equal(grep("^[0-9.,]+%$", texts, value = TRUE), character(), label = block$caption)
      expect_equal(unname(vapply(values, is.numeric, NA)), block$numeric, label = block$caption)
    }
  }
})

test_that("a report's workbook has its sentences, and its tables with every digit", {
  fit <- PCA(mtcars, quanti.sup = 1:8, graph = FALSE)
  book <- read_workbook(report(fit, withr::local_tempfile(fileext = ".xlsx"), "=Cars", axes = 1:2))
  expect_equal(names(book$Contents), c("=Cars", "Sheet"))
  expect_true("Findings" %in% book$Contents[[1]])
  expect_equal(stats::na.omit(book$Contents$Sheet), names(book)[-1], ignore_attr = TRUE)
  sheet <- book[["Correlations with the axes"]]
  expect_equal(sheet[[2]], unname(fit$quanti.sup$cor[sheet[[1]], 1]), tolerance = 1e-13)
})

test_that("what a workbook cannot be is refused, and the old file stays", {
  path <- withr::local_tempfile(fileext = ".xlsx")
  write.infile(languages, path, append = TRUE)
  expect_fails(write.infile(iris, path, append = TRUE), "file")
  expect_fails(write.infile(matrix(0, 1, 2^14 + 1), path), "too_large")
  expect_fails(write.infile(seq_len(2^20), path), "too_large")
  expect_equal(read_workbook(path)[[1]]$name, rownames(languages))
  for (end in c(".xls", ".ods")) expect_fails(write.infile(iris, tempfile(fileext = end)), "file")
})
