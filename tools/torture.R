# Calls every C++ binding with a garbage collection at each allocation, which exposes R objects left
# unprotected. The arguments are recorded from ordinary use, and the results must not change.
library(correspond)
invisible(testthat::source_test_helpers("tests/testthat", globalenv()))
namespace <- asNamespace("correspond")
bindings <- ls(namespace, pattern = "^core_")

recorded <- list()
record <- function(name) {
  binding <- namespace[[name]]
  utils::assignInNamespace(name, function(...) {
    arguments <- list(...)
    if (is.null(recorded[[name]])) recorded[[name]] <<- c(binding, arguments)
    binding(...)
  }, namespace)
}
for (name in bindings) record(name)

results <- every_class()
grDevices::pdf(NULL)
print(plot(results$CA$object))
invisible(list(
  MCA(simulate_answers(30, 80), graph = FALSE), ward(1:5, neighbours = cbind(1:4, 2:5)),
  discretize(faithful$waiting, 3, "variance"), plot(results$QHA$object, choix = "distribution")
))
unused <- setdiff(bindings, names(recorded))
if (length(unused) > 0) stop("Nothing above reaches ", toString(unused))

for (name in bindings) {
  run <- function(torture) {
    set.seed(1)
    gctorture(torture)
    on.exit(gctorture(FALSE))
    do.call(recorded[[name]][[1]], recorded[[name]][-1])
  }
  if (!identical(run(TRUE), run(FALSE))) stop(name, " changes under gctorture.")
}
cat(length(bindings), "bindings gave the same results under gctorture\n")
