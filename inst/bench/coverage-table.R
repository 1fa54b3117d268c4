# The coverage of bootstrap_axes() that the survey vignette quotes.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))
source(file.path(bench_dir, "coverage.R"))

cat("| Coverage at 95%, 200 simulated samples | Sample | Ellipses | Eigenvalues |\n")
set.seed(1)
people <- survey(2e4, q = 8, m = 4)
designs <- expand.grid(size = c(500, 5000), type = c("total", "partial"), method = c("MCA", "CA"))
for (i in seq_len(nrow(designs))) {
  design <- designs[i, ]
  partial <- design$type == "partial"
  rates <- if (design$method == "MCA") {
    mca_coverage(people, design$size, 200, 200, partial)
  } else {
    ca_coverage(occupationalStatus, design$size, 200, 200, partial)
  }
  cat(sprintf(
    "| %s, %s | %d | %.1f%% | %.1f%% |\n", design$method, design$type, design$size,
    100 * rates[1], 100 * rates[2]
  ))
}
