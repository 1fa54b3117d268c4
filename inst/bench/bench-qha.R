# QHA() against cfda, and its growth with the number of individuals.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

# Ten basis functions a state, of either kind.
run <- function(x, basis) {
  QHA(x, breaks = if (basis == "step") 10 else 7, basis = basis, graph = FALSE)
}

if (requireNamespace("cfda", quietly = TRUE)) {
  x <- spells(1000)
  closing <- transform(x[!duplicated(x$id, fromLast = TRUE), ], start = 1)
  events <- rbind(x, closing)
  events <- with(events[order(events$id, events$start), ], data.frame(id, time = start, state))
  cubic <- fda::create.bspline.basis(c(0, 1), nbasis = 10, norder = 4)
  compare(
    "QHA, 1,000 individuals, cubic splines", seconds(run(x, "spline")), "cfda",
    seconds(
      cfda::compute_optimal_encoding(events, cubic, computeCI = FALSE, nCores = 2, verbose = FALSE)
    ),
    faster = 100
  )
}

# Each size gets a fresh process, where no freed memory waits to be used again.
peak <- function(x, basis) {
  callr::r(function(x, basis, run, megabytes) {
    library(correspond)
    run(utils::head(x, 1000), basis)
    megabytes(run(x, basis))
  }, list(x, basis, run, megabytes))
}

small <- spells(1e5)
large <- spells(1e6)
for (basis in c("step", "spline")) {
  work <- paste0("QHA, 1,000,000 individuals, ", basis, "s")
  compare(work, seconds(run(large, basis)), "100,000", seconds(run(small, basis)), within = 12)
  compare(
    paste0(work, ", memory"), peak(large, basis), "100,000", peak(small, basis), within = 12,
    unit = "MB"
  )
}
