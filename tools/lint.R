# Runs lintr on the files named on the command line; tools/lint calls it.
# Names are not linted, because the public ones follow FactoMineR (MCA, row.w).
suppressPackageStartupMessages({
  library(testthat)
  library(correspond)
})
# Tests and benchmarks call shared helpers, which lintr must be able to find.
helpers <- c(Sys.glob("tests/testthat/helper-*.R"), Sys.glob("inst/bench/[hw]*.R"))
for (code in unlist(lapply(helpers, function(file) as.list(parse(file))))) {
  if (is.call(code) && identical(code[[1]], quote(`<-`)) && is.name(code[[2]])) {
    assign(as.character(code[[2]]), function(...) NULL)
  }
}

cores <- if (.Platform$OS.type == "unix") 2 else 1
lints <- parallel::mclapply(commandArgs(trailingOnly = TRUE), lintr::lint, mc.cores = cores)
found <- Filter(length, lints)
for (file in found) print(file)
quit(status = length(found) > 0)
