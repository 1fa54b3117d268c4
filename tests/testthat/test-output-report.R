report_page <- function(fit, ...) {
  path <- report(fit, withr::local_tempfile(fileext = ".html"), ...)
  paste(readLines(path, encoding = "UTF-8"), collapse = "\n")
}

# The words of a report, without drawing its figures.
report_text <- function(fit, axes = NULL) {
  blocks <- report_blocks(fit, list(axes = axes, most = 12))
  paste(unlist(lapply(blocks, `[`, c("text", "caption", "cells"))), collapse = "\n")
}

test_that("a report is one page in which labels stay text", {
  skip_if_not_installed("xml2")
  fit <- MCA(awkward_answers(), ncp = 2, quali.sup = 3, graph = FALSE)
  page <- xml2::read_html(report_page(HCPC(fit, 2, graph = FALSE), title = "<script>A & B"))
  find <- function(path) xml2::xml_text(xml2::xml_find_all(page, path))
  expect_equal(find("//h1"), "<script>A & B")
  expect_equal(find("//h2"), c(
    "The data", "Inertia", "Maps", "What makes each axis", "Supplementary variables", "Clusters"
  ))
  expect_length(find("//b | //i | //script | //link"), 0)
  expect_true(paste(awkward_labels[1:4], collapse = "; ") %in% find("//td"))
  expect_true(paste(awkward_labels[5:8], collapse = "; ") %in% find("//td"))
  expect_length(find("//img"), 6)
  expect_true(all(startsWith(find("//@src"), "data:image/png;base64,iVBORw0KGgo")))
  expect_equal(find("//@href"), paste0("#", find("//h2/@id")))
})

test_that("a report's sentences follow from the fit", {
  text <- report_text(CA(land_use, graph = FALSE), 1)
  expect_match(text, "The first two axes hold 62.6% of it")
  expect_match(text, "Axis 1: 38.9% of the inertia")
  expect_match(
    text, "columns, this axis sets .CERE. and .AGRG. on its negative side against .MILK. on"
  )
  text <- report_text(PCA(iris, quali.sup = 5, graph = FALSE), 1)
  expect_match(text, "Axis 1 has .Species = setosa. on the negative side")
  expect_match(
    report_text(catdes(iris, 5)), "Lower here than overall: .Petal.Length. \\(1.46 against 3.76\\)"
  )
  expect_match(report_text(condes(mtcars, "mpg")), "It falls with .wt., .cyl. and .disp.")
  expect_match(
    report_text(descfreq(languages)),
    "More common here than overall: .Italian. \\(94.4% against 23.0%"
  )
})

test_that("unusual fits have reports", {
  counts <- Matrix::Matrix(as.matrix(land_use), sparse = TRUE)
  expect_match(report_text(MCA(burt(tiny), quali.sup = 3, graph = FALSE), 1), "Axis 1")
  expect_match(report_text(FAMD(iris, ncp = 1, sup.var = 1, graph = FALSE)), "Categories on axis 1")
  collinear <- cbind(a = 1:7 / 2, b = 2:8 / 2)
  expect_match(report_text(PCA(collinear, graph = FALSE)), "This axis has no inertia")
  expect_match(
    report_text(HCPC(CA(counts, graph = FALSE), 5, graph = FALSE), 1:2), "Cluster 1: 2 rows"
  )
  expect_match(
    report_text(HCPC(c(1, 2, 9, 10), 2, description = FALSE, graph = FALSE)), "2 clusters"
  )
  expect_match(report_text(catdes(tiny, 1, proba = 0)), "Nothing sets it apart")
  expect_match(report_text(dimdesc(CA(tiny_table, graph = FALSE))), "Dim 2: columns")
})

test_that("report() leaves the devices and the seed alone", {
  withr::local_pdf(NULL)
  withr::local_pdf(NULL)
  grDevices::dev.set(grDevices::dev.prev())
  withr::local_seed(1)
  state <- function() list(grDevices::dev.cur(), grDevices::dev.list(), .Random.seed)
  before <- state()
  fit <- CA(tiny_table[, 1:2], graph = FALSE)
  expect_message(path <- report(fit), class = "correspond_message_report")
  expect_true(file.remove(path))
  expect_identical(state(), before)
})

test_that("report() checks its arguments before it writes", {
  fit <- CA(tiny_table, graph = FALSE)
  path <- withr::local_tempfile()
  expect_fails(report(iris, path), "argument")
  expect_fails(report(fit, file.path(path, "{x}.html")), "file")
  expect_fails(report(fit, tempdir()), "file")
  expect_fails(report(fit, path, axes = 3), "axes")
  expect_fails(report(fit, path, title = 1), "argument")
  expect_false(file.exists(path))
})

test_that("base64 gives the test vectors of RFC 4648", {
  encoded <- vapply(1:6, function(n) base64(charToRaw(substr("foobar", 1, n))), "")
  expect_equal(encoded, c("Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"))
  expect_equal(base64(as.raw(c(251, 255, 191))), "+/+/")
})

skip_without_pandoc <- function() {
  skip_if_not_installed("xml2")
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available("2.0"))
}

test_that("results become tables in R Markdown, and labels stay text", {
  skip_without_pandoc()
  data <- awkward_answers()
  fit <- MCA(data, graph = FALSE)
  path <- file.path(withr::local_tempdir(), "results.Rmd")
  writeLines(c(
    "---", "title: Results", "output: html_fragment", "---", "```{r, echo = FALSE}", "fit",
    "catdes(data, 1, 1)",
    "dimdesc(fit)", "condes(iris, 1)", "descfreq(languages)", "HCPC(fit, graph = FALSE)",
    "CA(languages, graph = FALSE)", "PCA(iris[1:4], graph = FALSE)", "FAMD(iris, graph = FALSE)",
    "```"
  ), path)
  page <- xml2::read_html(rmarkdown::render(path, quiet = TRUE), encoding = "UTF-8")
  find <- function(path) gsub("\\s+", " ", xml2::xml_text(xml2::xml_find_all(page, path)))
  expect_true(
    all(c(awkward_labels, paste0("t|wo=", awkward_labels[5:8]), "<1e-300") %in% find("//td"))
  )
  expect_match(paste(find("//p"), collapse = ""), paste("t|wo =", awkward_labels[7]), fixed = TRUE)
  expect_true(sprintf("%.3f", fit$var$coord["a|b", 2]) %in% find("//td"))
  expect_length(find("//pre | //code | //b | //i | //em | //a | //span | //ol | //ul"), 0)
})

test_that("the template renders", {
  skip_on_cran()
  skip_without_pandoc()
  path <- file.path(withr::local_tempdir(), "survey.Rmd")
  rmarkdown::draft(path, "survey", package = "correspond", edit = FALSE)
  page <- xml2::read_html(rmarkdown::render(path, quiet = TRUE, envir = new.env()))
  expect_length(xml2::xml_find_all(page, "//img"), 3)
  expect_gt(length(xml2::xml_find_all(page, "//table")), 8)
})
