# What every benchmark script shares. Run one with `Rscript inst/bench/bench-mca.R`, or all with
# `Rscript inst/bench/run.R`; each prints the figures behind the performance vignette.
library(correspond)
options(correspond.threads = 2, cli.progress_show_after = Inf)
bench_dir <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(bench_dir, "workloads.R"))
if (!grepl("openblas", extSoftVersion()[["BLAS"]], ignore.case = TRUE)) {
  warning("R is not using OpenBLAS, so the peers are slower than they could be.", call. = FALSE)
}

# Median wall time of `code`, over at least three runs and about `budget` seconds. A first run,
# which may load packages, is not counted, unless it is too long to repeat.
seconds <- function(code, budget = 2) {
  code <- substitute(code)
  env <- parent.frame()
  once <- function() {
    start <- Sys.time()
    eval(code, env)
    as.numeric(Sys.time() - start, units = "secs")
  }
  gc()
  first <- once()
  if (first > 15) {
    return(first)
  }
  second <- once()
  stats::median(c(second, replicate(min(200, max(2, round(budget / second))), once())))
}

# Peak resident megabytes that `code` adds to the process, C++ allocations included. Linux only.
megabytes <- function(code) {
  status <- function(field) {
    line <- grep(field, readLines("/proc/self/status"), value = TRUE)
    as.numeric(gsub("\\D", "", line)) / 1024
  }
  gc()
  cat("5", file = "/proc/self/clear_refs")
  before <- status("VmRSS")
  force(code)
  status("VmHWM") - before
}

# One table row. Give `faster` for "at least this many times faster than the peer", or `within`
# for "at most this multiple of the baseline".
compare <- function(work, ours, peer, theirs, faster = NULL, within = NULL, unit = "s") {
  figure <- function(x) format(signif(x, 3), big.mark = ",", scientific = FALSE)
  if (is.null(within)) {
    gain <- theirs / ours
    ratio <- paste0(figure(max(gain, 1 / gain)), if (gain < 1) "x slower" else "x faster")
    target <- if (is.null(faster)) "" else paste0(faster, "x")
    met <- is.null(faster) || gain >= faster
  } else {
    ratio <- paste0(figure(ours / theirs), "x")
    target <- if (is.finite(within)) paste0("at most ", within, "x") else ""
    met <- ours / theirs <= within
  }
  cells <- c(
    work, paste(figure(ours), unit), paste0(peer, ": ", figure(theirs), " ", unit), ratio,
    paste0(target, if (!met) " (missed)")
  )
  cat("|", paste(cells, collapse = " | "), "|\n")
}
