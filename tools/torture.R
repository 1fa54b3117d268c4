# Calls every C++ binding with a garbage collection at each allocation, which exposes R objects left
# unprotected. The arguments are those of a small call in the tests, and the result must not change.
library(correspond)
namespace <- asNamespace("correspond")
bindings <- mget(ls(namespace, pattern = "^core_"), namespace)
# Arrow's batches are released as soon as they are read, so they cannot be recorded. The threads are
# stopped only when the package is unloaded.
unrecorded <- c("core_arrow_factors", "core_arrow_numbers", "core_stop_threads")
replayed <- setdiff(names(bindings), unrecorded)

recorded <- list()
sizes <- stats::setNames(rep(Inf, length(replayed)), replayed)
record <- function(name) {
  utils::assignInNamespace(name, function(...) {
    result <- bindings[[name]](...)
    size <- if (sizes[[name]] > 2e5) as.numeric(utils::object.size(list(result, ...))) else Inf
    if (size < sizes[[name]]) {
      sizes[[name]] <<- size
      recorded[[name]] <<- list(...)
    }
    result
  }, namespace)
}
for (name in replayed) record(name)
invisible(suppressMessages(testthat::test_dir(
  "tests/testthat", "awkward|limits|locales|database|lazy|sql|report", invert = TRUE,
  reporter = "silent", stop_on_failure = FALSE, package = "correspond", load_package = "installed"
)))
unused <- setdiff(replayed, names(recorded))
if (length(unused) > 0) stop("No test reaches ", toString(unused))

if (requireNamespace("nanoarrow", quietly = TRUE)) {
  batch <- nanoarrow::as_nanoarrow_array(data.frame(x = letters, y = factor(LETTERS)))
  layout <- namespace$text_layout(nanoarrow::infer_nanoarrow_schema(batch)$children, 1:2)
  recorded$core_arrow_factors <- list(list(batch), layout, namespace$runtime())
}

for (name in names(recorded)) {
  run <- function(torture) {
    set.seed(1)
    gctorture(torture)
    on.exit(gctorture(FALSE))
    do.call(bindings[[name]], recorded[[name]])
  }
  if (!identical(run(TRUE), run(FALSE))) stop(name, " changes under gctorture.")
}
cat(length(recorded), "of", length(bindings), "bindings gave the same results under gctorture\n")
