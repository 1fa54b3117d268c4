skip_on_cran()

report_page <- function(fit, ...) {
  path <- report(fit, withr::local_tempfile(fileext = ".html"), ...)
  paste(readLines(path, encoding = "UTF-8"), collapse = "\n")
}

# The words of a report, without drawing its figures.
report_text <- function(fit, axes = NULL) {
  blocks <- report_blocks(fit, list(axes = axes, most = 12, interactive = FALSE))
  paste(unlist(lapply(blocks, `[`, c("text", "caption", "cells"))), collapse = "\n")
}

test_that("a report is one page in which labels stay text", {
  skip_if_not_installed("xml2")
  fit <- MCA(awkward_answers(), ncp = 2, quali.sup = 3, graph = FALSE)
  clusters <- HCPC(fit, 2, graph = FALSE)
  page <- xml2::read_html(report_page(clusters, title = "<script>A & B", interactive = FALSE))
  find <- function(path) xml2::xml_text(xml2::xml_find_all(page, path))
  expect_equal(find("//h1"), "<script>A & B")
  expect_equal(find("//h2"), c(
    "Findings", "The data", "Clusters", "How many axes to keep", "What makes each axis",
    "Supplementary variables", "More maps"
  ))
  expect_length(find("//b | //i | //script | //link"), 0)
  for (answers in awkward_answers()[1:2]) {
    counts <- paste0(levels(answers), " (", table(answers), ")", collapse = "; ")
    expect_true(counts %in% find("//td"))
  }
  expect_length(find("//img"), 6)
  expect_true(all(startsWith(find("//@src"), "data:image/png;base64,iVBORw0KGgo")))
  expect_equal(find("//@href"), paste0("#", find("//h2/@id")))
})

test_that("nothing that is Markdown, HTML or a part of the template acts as such", {
  skip_if_not_installed("xml2")
  texts <- c(
    awkward_labels, "{{body}}", "# a", "1. a", "- a", "> a", "===", "---", "```", "~~~", "    a",
    "*a*", "__a__", "[a](b)", "![a](b)", "<http://a.b>", "www.a.b", "&amp;", "a\\", "a|b", "<h2>",
    "<table>", "<!--", "</script>", "Table: a", "[a]: b", "a #", "+ a", "1) a", "\u00e9\u662f"
  )
  texts <- one_line(texts)
  blocks <- join_blocks(lapply(texts, function(text) {
    table <- matrix(text, dimnames = list(text, text))
    c(doc_heading(text), doc_text(text), doc_table(table, text), doc_code(c("x", text)))
  }))
  page <- xml2::read_html(utf8_bytes(html_page(blocks, "{{body}} </title>")), encoding = "UTF-8")
  find <- function(path) trimws(xml2::xml_text(xml2::xml_find_all(page, path)))
  places <- c("//h2", "//nav//a", "//main/p", "//figcaption", "//th[2]", "//td[1]")
  for (path in places) expect_equal(find(path), trimws(texts), label = path)
  expect_equal(find("//pre"), paste0("x\n", texts))
  expect_equal(find("//title | //h1"), rep("{{body}} </title>", 2))
  expect_setequal(
    xml2::xml_name(xml2::xml_find_all(page, "//main//*")),
    c("h2", "p", "figure", "figcaption", "div", "table", "thead", "tbody", "tr", "th", "td", "pre",
      "code")
  )
})

test_that("a report's sentences follow from the fit", {
  text <- report_text(CA(land_use, graph = FALSE), 1)
  expect_match(text, "^Findings.*The table has 22 rows.*The first 2 axes beat chance.*The data")
  expect_match(
    text, "Axis 1 \\(38.9% of the inertia\\) sets [^(]*\\(with .CERE. and .AGRG.\\) against .*MILK"
  )
  expect_match(text, "Axes 1 and 2 hold 62.6% of the inertia")
  expect_match(text, "Axis 1: 38.9% of the inertia")
  text <- report_text(PCA(iris, quali.sup = 5, graph = FALSE), 1)
  expect_match(text, ".Species. explains 93.5% of axis 1, which runs from .setosa. to .virginica.")
  expect_match(
    report_text(catdes(iris, 5)), "Lower here than overall: .Petal.Length. \\(1.46 against 3.76\\)"
  )
  expect_match(report_text(condes(mtcars, "mpg")), "It falls with .wt., .cyl. and .disp.")
  expect_match(
    report_text(descfreq(languages)),
    "More common here than overall: .Italian. \\(94.4% against 23.0%"
  )
})

test_that("a report says nothing of a supplementary variable that explains nothing", {
  x <- cbind(iris[1:4], noise = rep(c(1, -1, -1, 1), length.out = 150), size = iris[[3]] + 1)
  fit <- PCA(x, quanti.sup = 5:6, graph = FALSE)
  expect_lt(abs(fit$quanti.sup$cor["noise", 1]), 0.05)
  blocks <- report_blocks(fit, list(axes = 1, most = 12, interactive = FALSE))
  sentences <- unlist(lapply(blocks, `[[`, "text"))
  expect_match(sentences, "size. explains 98.3% of axis 1", all = FALSE)
  expect_false(any(grepl(".noise.", sentences[!grepl("PCA\\(", sentences)])))
})

test_that("a web page holds the interactive map, and fetches nothing", {
  skip_if_not_installed("xml2")
  skip_if_not(can_explore())
  page <- xml2::read_html(report_page(MCA(awkward_answers(), graph = FALSE), axes = 1:2))
  expect_length(xml2::xml_find_all(page, "//div[@class = 'explorer']"), 1)
  expect_length(xml2::xml_find_all(page, "//script[@src] | //link | //b | //i"), 0)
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
  expect_fails(report(fit, paste0(path, ".odt")), "file")
  expect_false(file.exists(paste0(path, ".odt")))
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
  cells <- c(awkward_labels[-3], paste0("t|wo=", awkward_labels[5:8]), "<1e-300")
  expect_equal(setdiff(cells, find("//td")), character())
  expect_match(paste(find("//p"), collapse = ""), paste("t|wo =", awkward_labels[7]), fixed = TRUE)
  expect_true(sprintf("%.3f", fit$var$coord["a|b", 2]) %in% find("//td"))
  expect_length(find("//pre | //code | //b | //i | //em | //a | //span | //ol | //ul"), 0)
})

test_that("a .docx report is a Word file, with its figures and with labels as text", {
  skip_without_pandoc()
  fit <- MCA(awkward_answers(), graph = FALSE)
  path <- report(fit, withr::local_tempfile(fileext = ".DOCX"), title = "It's *A* & B", axes = 1:2)
  parts <- utils::unzip(path, exdir = withr::local_tempdir())
  expect_gt(sum(endsWith(parts, ".png")), 2)
  document <- xml2::read_xml(parts[endsWith(parts, "word/document.xml")])
  paragraphs <- xml2::xml_text(xml2::xml_find_all(document, "//w:p"))
  expect_equal(paragraphs[1:2], c("It's *A* & B", "Findings"))
  for (label in awkward_labels) expect_match(paragraphs, label, fixed = TRUE, all = FALSE)
})

test_that("a .pdf report is a PDF, or names what it needs", {
  skip_without_pandoc()
  path <- withr::local_tempfile(fileext = ".pdf")
  fit <- MCA(awkward_answers(), graph = FALSE)
  if (has_xelatex()) {
    expect_equal(readChar(report(fit, path, axes = 1:2), 5, useBytes = TRUE), "%PDF-")
  } else {
    expect_fails(report(fit, path), "package")
    expect_false(file.exists(path))
  }
})

test_that("a PDF is made by a TinyTeX that is off the PATH", {
  skip_on_os(c("windows", "mac"))
  skip_without_pandoc()
  skip_if(nzchar(Sys.which("xelatex")), "XeLaTeX is on the PATH.")
  # A stand-in with the layout of TinyTeX, whose XeLaTeX writes a file that is known by its text.
  home <- withr::local_tempdir()
  bin <- file.path(home, ".TinyTeX", "bin", "x86_64-linux")
  programs <- file.path(bin, c("../../texmf-dist/scripts/texlive/tlmgr.pl", "xelatex"))
  for (folder in c(bin, dirname(programs[1]))) dir.create(folder, recursive = TRUE)
  writeLines("#!/bin/sh", programs[1])
  writeLines(c("#!/bin/sh", "echo '%PDF-stand-in' >report.pdf", "echo >report.log"), programs[2])
  Sys.chmod(programs, "755")
  file.symlink(programs[1], file.path(bin, "tlmgr"))
  withr::local_options(tinytex.tlmgr.path = file.path(bin, "tlmgr"))
  path <- report(descfreq(languages[1:2, ]), file.path(home, "a.pdf"))
  expect_equal(readLines(path), "%PDF-stand-in")
  # R reads the home folder only once, so its usual place is tried in a new process.
  skip_if_not_installed("callr")
  found <- callr::r(function() correspond:::has_xelatex(), env = c(HOME = home, R_TESTS = ""))
  expect_true(found)
})

test_that("a PDF keeps signs and other alphabets, and names the characters that it cannot", {
  skip_without_pandoc()
  skip_if_not(all(nzchar(Sys.which(c("xelatex", "pdftotext")))), "XeLaTeX or poppler is absent.")
  skip_if_not(l10n_info()[["UTF-8"]])
  path <- withr::local_tempfile(fileext = ".pdf")
  answers <- simulate_answers(60, 3)
  labels <- c("\u226565", "\u0434\u0430", "\u03b1\u03b2")
  levels(answers$q1) <- labels
  expect_no_warning(report(MCA(answers, graph = FALSE), path))
  text <- system2("pdftotext", c(shQuote(path), "-"), stdout = TRUE)
  for (label in labels) expect_match(text, label, fixed = TRUE, all = FALSE)

  levels(answers$q1)[1] <- "\u662f"
  fit <- MCA(answers, graph = FALSE)
  expect_warning(report(fit, path), "\u662f", class = "correspond_warning_lost_characters")
})

test_that("the template renders", {
  skip_without_pandoc()
  path <- file.path(withr::local_tempdir(), "survey.Rmd")
  rmarkdown::draft(path, "survey", package = "correspond", edit = FALSE)
  page <- xml2::read_html(rmarkdown::render(path, quiet = TRUE, envir = new.env()))
  expect_length(xml2::xml_find_all(page, "//img"), 3)
  expect_gt(length(xml2::xml_find_all(page, "//table")), 8)
})

test_that("the findings say once what a cluster is high or low in", {
  text <- report_text(HCPC(PCA(iris[1:4], graph = FALSE), 3, graph = FALSE))
  expect_match(text, "1 \\(33.3%\\) is low in .Petal.Length., .Petal.Width. and .Sepal.Length.")
})

test_that("a forked worker writes its report after the parent has, or refuses", {
  skip_on_os(c("windows", "mac"))
  write <- function(x) file.size(report(x, withr::local_tempfile(fileext = ".html")))
  write(descfreq(languages))
  job <- parallel::mcparallel(tryCatch(write(condes(iris, 1)), correspond_error_device = identity))
  result <- parallel::mccollect(job, wait = FALSE, timeout = 120)[[1]]
  if (is.null(result)) tools::pskill(job$pid)
  if (requireNamespace("ragg", quietly = TRUE)) {
    expect_gt(result, 1000)
  } else {
    expect_s3_class(result, "correspond_error_device")
  }
})
