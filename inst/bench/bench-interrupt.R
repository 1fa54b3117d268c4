# How soon long fits return to the prompt: the worst of several interrupts at different moments.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

session <- callr::r_session$new()
invisible(session$run(function(workloads) {
  library(correspond)
  source(workloads)
  with(globalenv(), {
    points <- matrix(rnorm(1e7), ncol = 50)
    counts <- matrix(rpois(1.6e7, 3), 4000)
    text <- documents()
    long <- survey(2e4, q = 200, m = 20)
    gaps <- list2DF(lapply(survey(2e5, q = 50), function(x) replace(x, runif(2e5) < 0.3, NA)))
    fit <- MCA(survey(1e6), graph = FALSE)
    lives <- spells(2e4)
  })
  NULL
}, list(file.path(bench_dir, "workloads.R"))))

calls <- alist(
  CA(counts, Inf, graph = FALSE), CA(text, 300, graph = FALSE), MCA(long, Inf, graph = FALSE),
  PCA(counts, ncp = Inf, graph = FALSE), ward(points), JCA(long, 20, graph = FALSE),
  DISQUAL(q1 ~ ., long), PRINCALS(long, 20, graph = FALSE), impute_mca(gaps, "cv"),
  bootstrap_axes(fit, 1e5), QHA(lives, breaks = 1000, ncp = 400, graph = FALSE),
  svd.triplet(counts), chisq_dist(rbind(counts, counts))
)

delay <- function(call, after) {
  session$call(function(call) {
    tryCatch(is.null(eval(call, globalenv())), interrupt = function(condition) "interrupted")
  }, list(call))
  finished <- session$poll_process(1000 * after) == "ready"
  start <- Sys.time()
  if (!finished) session$interrupt()
  session$poll_process(-1)
  waited <- as.numeric(Sys.time() - start, units = "secs")
  reply <- session$read()
  if (!is.null(reply$error)) stop(reply$error)
  if (finished) NA else waited
}

delays <- vapply(calls, function(call) vapply(c(0.3, 1.5, 5), delay, 0, call = call), numeric(3))
worst <- apply(delays, 2, max, na.rm = TRUE)
message(paste(format(signif(worst, 2)), "s", vapply(calls, deparse1, ""), collapse = "\n"))
work <- sprintf("Interrupting %d long fits, the longest wait", length(calls))
compare(work, max(worst), "limit", 1, within = 1)
session$close()
