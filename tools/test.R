# Runs the tests against the installed package and ends with a count of the test cases.
filter <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(suppressMessages(testthat::test_dir(
  "tests/testthat",
  filter = if (length(filter) > 0) filter[1], perl = TRUE, reporter = "summary",
  stop_on_failure = FALSE, package = "correspond", load_package = "installed"
)))
# testthat does not time the tests that other processes run.
if (Sys.getenv("TESTTHAT_PARALLEL") != "true") {
  seconds <- sort(tapply(results$real, results$file, sum), decreasing = TRUE)
  cat("Slowest:", toString(utils::head(sprintf("%s %.0f s", names(seconds), seconds), 5)), "\n")
}
failed <- results$failed > 0 | results$error | results$warning > 0
if (any(results$skipped)) cat(sum(results$skipped), "skipped\n")
cat(sum(!failed & !results$skipped), " passed, ", sum(failed), " failed\n", sep = "")
quit(status = any(failed))
