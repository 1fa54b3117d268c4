# Runs lintr on the files named on the command line; tools/lint calls it.
# Names are not linted, because the public ones follow FactoMineR (MCA, row.w).
suppressPackageStartupMessages({
  library(testthat)
  library(correspond)
})
# Tests and benchmarks call shared helpers, which lintr must be able to find.
helpers <- c(Sys.glob("tests/testthat/helper-*.R"), Sys.glob("inst/bench/[dhw]*.R"))
for (code in unlist(lapply(helpers, function(file) as.list(parse(file))))) {
  if (is.call(code) && identical(code[[1]], quote(`<-`)) && is.name(code[[2]])) {
    assign(as.character(code[[2]]), function(...) NULL)
  }
}

# lintr cannot see that a variable is used inside the braces of a message.
is_used_in_message <- function(lint) {
  name <- sub("^local variable .(.+). assigned but may not be used$", "\\1", lint$message)
  below <- readLines(lint$filename)[lint$line_number + 1:15]
  name != lint$message && any(grepl(paste0("\\{[^\"]*\\b", name, "\\b[^\"]*\\}"), below))
}

# Measuring complexity takes as long as all other linters together, so only the package gets it.
lint <- function(file) {
  if (startsWith(file, "R/")) return(lintr::lint(file))
  linters <- eval(str2lang(read.dcf(".lintr", "linters")), asNamespace("lintr"))
  lintr::lint(file, linters[names(linters) != "cyclocomp_linter"])
}

cores <- if (.Platform$OS.type == "unix") 2 else 1
results <- parallel::mclapply(commandArgs(trailingOnly = TRUE), lint, mc.cores = cores)
for (failure in Filter(function(result) !is.list(result), results)) stop(failure)
found <- Filter(Negate(is_used_in_message), unlist(results, recursive = FALSE))
for (one in found) {
  cat(one$filename, ":", one$line_number, ": [", one$linter, "] ", one$message, "\n", sep = "")
}
quit(status = length(found) > 0)
