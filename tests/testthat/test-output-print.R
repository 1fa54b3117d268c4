test_that("print() shows the test of independence and can export the tables", {
  fit <- CA(languages, graph = FALSE)
  file <- withr::local_tempfile()
  expect_output(print(fit, file = file), "7338.936 on 16 df, p < 2.2e-16")
  lines <- readLines(file)
  stored <- read.table(
    text = lines[match("col.coord", lines) + 1:6], sep = ";", header = TRUE, row.names = 1
  )
  expect_equal(as.matrix(stored), fit$col$coord, ignore_attr = TRUE)
  expect_fails(capture.output(print(fit, file = file.path(file, "no", "such"))), "file")
})

test_that("summary() shows the first items, with signed contributions on request", {
  fit <- CA(land_use, graph = FALSE)
  expect_output(summary(fit, nbelements = 2, ncp = 1), "CERE \\| +175.382 \\| -0.799 27.826 0.645")
  expect_output(tables <- summary(fit, nbelements = Inf, ncp = 1, signed = TRUE), "-0.799 -27.826")
  expect_equal(tables$Columns[, "ctr"], sign(fit$col$coord[, 1]) * fit$col$contrib[, 1])
  file <- withr::local_tempfile()
  expect_silent(summary(fit, file = file))
  expect_identical(readLines(file), capture.output(summary(fit)))
})

test_that("the summary of an MCA has adjusted rates and every block, within the console's width", {
  fit <- MCA(
    cbind(dutch_farms, size = 1:20 / 3), ind.sup = 1, quali.sup = 4, quanti.sup = 5, graph = FALSE
  )
  lines <- capture.output(tables <- summary(fit, nbind = 0))
  expect_match(lines, "benzecri +greenacre", all = FALSE)
  expect_false(any(grepl("individuals", names(tables), ignore.case = TRUE)))
  expect_equal(
    unname(tables[["Supplementary variables, eta2"]][1, ]), unname(fit$quali.sup$eta2[1, 1:3])
  )
  expect_lte(max(nchar(lines)), getOption("width"))
})

test_that("profiles sum to 1, and a CA with every axis has their distances", {
  expect_equal(profiles(languages), prop.table(as.matrix(languages), 1))
  expect_equal(profiles(languages, "columns"), prop.table(as.matrix(languages), 2))
  fit <- CA(land_use, ncp = Inf, graph = FALSE)
  expect_equal(as.matrix(chisq_dist(land_use)), as.matrix(dist(fit$row$coord)))
  expect_equal(as.matrix(chisq_dist(land_use, 2)), as.matrix(dist(fit$col$coord)))
  expect_fails(profiles(languages, 3), "argument")
})

test_that("loading the package loads neither ggplot2 nor Matrix", {
  skip_if_not_installed("callr")
  loaded <- callr::r(function() {
    correspond::MCA(correspond::expenditure, graph = FALSE)
    correspond::CA(correspond::land_use, graph = FALSE)
    loadedNamespaces()
  })
  expect_identical(intersect(loaded, c("ggplot2", "Matrix", "correspond")), "correspond")
})
