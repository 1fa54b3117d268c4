folder_files <- function(folder) list.files(folder, all.files = TRUE, no.. = TRUE)

test_that("a file is replaced or extended, and nothing is left beside it", {
  folder <- withr::local_tempdir()
  path <- file.path(folder, "a*.txt")
  write_file("one", path, append = TRUE)
  write_file(c("two", "\u00e9"), path)
  write_file("three", path, append = TRUE)
  expect_identical(readBin(path, "raw", 99), charToRaw("two\n\u00e9\nthree\n"))
  write_file(character(), path)
  expect_equal(file.size(path), 0)
  expect_equal(folder_files(folder), "a*.txt")
})

test_that("a file keeps its permissions, and a link stays a link", {
  skip_on_os("windows")
  folder <- withr::local_tempdir()
  path <- file.path(folder, "private.txt")
  link <- file.path(folder, "link.txt")
  file.symlink("private.txt", link)
  write_file("old", link)
  Sys.chmod(path, "600")
  write_file("new", link)
  expect_equal(readLines(path), "new")
  expect_equal(Sys.readlink(link), "private.txt")
  expect_equal(format(file.mode(path)), "600")

  file.symlink("loop", file.path(folder, "loop"))
  expect_fails(write_file("new", file.path(folder, "loop")), "file")
  Sys.chmod(path, "400")
  skip_if(file.access(path, 2) == 0, "This user may write to any file.")
  expect_fails(write_file("newer", path), "file")
  expect_equal(readLines(path), "new")
})

test_that("a pipe is written to, not replaced", {
  skip_on_os("windows")
  path <- withr::local_tempfile()
  reader <- withr::local_connection(fifo(path, "w+"))
  write_file("through", path)
  expect_equal(readLines(reader), "through")
})

test_that("when the disk fills, every writer raises an error and leaves the old file", {
  skip_on_cran()
  skip_on_os("windows")
  folder <- withr::local_tempdir()
  script <- withr::local_tempfile()
  writers <- expression(
    a.html = report(CA(languages[1:3], graph = FALSE), path, axes = 1),
    b.csv = write.infile(fit, path),
    c.csv = write.infile(fit, path, append = TRUE),
    d.csv = utils::capture.output(print(fit, file = path)),
    e.txt = summary(fit, nbelements = Inf, file = path)
  )
  if (requireNamespace("openxlsx", quietly = TRUE)) {
    writers <- c(writers, expression(f.xlsx = write.infile(fit, path)))
  }
  for (name in names(writers)) writeLines("old", file.path(folder, name))
  code <- bquote({
    library(correspond)
    fit <- PCA(USArrests, graph = FALSE)
    for (name in names(writers)) {
      path <- file.path(.(folder), name)
      cat(class(tryCatch(eval(writers[[name]]), error = identity))[1], "\n", sep = "")
    }
  })
  writeLines(c("writers <-", deparse(writers), deparse(code)), script)
  # No file may pass 2 kB, so that writes fail as they do on a full disk.
  rscript <- file.path(R.home("bin"), "Rscript")
  command <- paste("trap '' XFSZ; ulimit -f 2;", shQuote(rscript), shQuote(script))
  withr::local_envvar(R_LIBS = paste(.libPaths(), collapse = ":"), R_TESTS = "")
  said <- system2("bash", c("-c", shQuote(command)), stdout = TRUE, stderr = FALSE)
  expect_equal(said, rep("correspond_error_file", length(writers)))
  expect_equal(folder_files(folder), names(writers))
  for (name in names(writers)) expect_equal(readLines(file.path(folder, name)), "old")
})
