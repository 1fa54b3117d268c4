# How many expressions in the help examples of FactoMineR and factoextra run with correspond: alone,
# with FactoMineR's data sets supplied, and attached after FactoMineR. Only expressions that run
# with FactoMineR itself count. The examples are read from the installed packages, those marked "not
# run" included. An argument picks help pages by a regular expression. Needs fork(), so not Windows.
pattern <- c(commandArgs(trailingOnly = TRUE), "")[1]
setups <- list(peer = "FactoMineR", alone = "correspond", both = c("FactoMineR", "correspond"))
setwd(tempdir())

read_examples <- function(package) {
  pages <- tools::Rd_db(package)
  names(pages) <- paste0(package, "::", sub("\\.Rd$", "", names(pages)))
  Filter(length, lapply(pages[grepl(pattern, names(pages))], function(page) {
    file <- tempfile()
    tools::Rd2ex(page, file, commentDontrun = FALSE, commentDonttest = FALSE)
    if (file.exists(file)) tryCatch(as.list(parse(file)), error = function(error) NULL)
  }))
}

# A script has its own library() calls, and may say FactoMineR::PCA(); swapping changes both.
swapped <- function(code) {
  if (!is.call(code)) {
    return(code)
  }
  if (length(code) > 1 && identical(as.character(code[[2]])[1], "FactoMineR")) {
    verb <- deparse(code[[1]])[1]
    if (verb %in% c("library", "require")) {
      return(TRUE)
    }
    if (verb == "::" && !as.character(code[[3]]) %in% data_sets) {
      return(code[[3]])
    }
  }
  for (i in seq_along(code)) if (is.call(code[[i]])) code[[i]] <- swapped(code[[i]])
  code
}

data_sets <- utils::data(package = "FactoMineR")$results[, "Item"]

supplied_data <- function(..., package = NULL, envir = globalenv()) {
  names <- as.character(substitute(list(...))[-1])
  if (is.null(package) && all(names %in% data_sets)) package <- c(.packages(), "FactoMineR")
  utils::data(list = names, package = package, envir = envir)
}

# The error of each expression, or "" if it ran and what it printed could be drawn.
run_page <- function(page, code, setup) {
  for (package in c(setups[[setup]], if (startsWith(page, "factoextra")) "factoextra")) {
    suppressMessages(library(package, character.only = TRUE, warn.conflicts = FALSE))
  }
  # Each page has a process to itself.
  env <- globalenv()
  if (setup == "alone") assign("data", supplied_data, env)
  options(device = function(...) grDevices::pdf(NULL), browser = "true", viewer = NULL)
  sink(nullfile())
  set.seed(1)
  vapply(if (setup == "peer") code else lapply(code, swapped), function(expression) {
    setTimeLimit(elapsed = 60)
    on.exit(setTimeLimit())
    tryCatch(suppressWarnings(suppressMessages({
      result <- withVisible(eval(expression, env))
      if (result$visible) print(result$value)
      ""
    })), error = function(error) paste("Error:", conditionMessage(error)))
  }, "")
}

pages <- c(read_examples("FactoMineR"), read_examples("factoextra"))
invisible(loadNamespace("factoextra"))
errors <- lapply(stats::setNames(nm = names(setups)), function(setup) {
  results <- parallel::mclapply(
    names(pages), function(page) run_page(page, pages[[page]], setup), mc.preschedule = FALSE
  )
  unlist(Map(function(result, code) rep_len(c(result, "Crashed"), length(code)), results, pages))
})
counted <- !nzchar(errors$peer)
where <- paste0(
  rep(names(pages), lengths(pages)), ": ", strtrim(sapply(unlist(pages), deparse1), 70)
)
for (setup in c("alone", "both")) {
  failed <- counted & nzchar(errors[[setup]])
  cat(
    sprintf("%s\n    %s\n", where, strtrim(gsub("\\s+", " ", errors[[setup]]), 110))[failed],
    sep = ""
  )
  cat(sprintf(
    "FactoMineR %s, factoextra %s, %s: %d of %d expressions run (%.1f%%)\n\n",
    utils::packageVersion("FactoMineR"), utils::packageVersion("factoextra"), setup,
    sum(counted & !failed), sum(counted), 100 * mean(!failed[counted])
  ))
}
