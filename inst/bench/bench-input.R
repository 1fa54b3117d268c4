# The same answers as factors, and as the readers of files deliver them.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

factors <- survey(1e6)
calls <- list(
  `MCA()` = function(x, fit) MCA(x, graph = FALSE), `catdes()` = function(x, fit) catdes(x, 1),
  `burt()` = function(x, fit) burt(x), `predict()` = function(x, fit) predict(fit, x)
)
inputs <- lapply(
  stats::setNames(nm = c("character", "integer", "double", "labelled")), as_read, x = factors
)
inputs <- c(list(factor = factors), inputs)
fits <- suppressMessages(lapply(inputs, function(x) MCA(x[1:1e5, ], graph = FALSE)))
run <- function(call, type) suppressMessages(call(inputs[[type]], fits[[type]]))

# The types take turns, since the time to get memory drifts as the heap grows.
times <- vapply(calls, function(call) {
  rounds <- replicate(5, vapply(names(inputs), function(type) seconds(run(call, type), 0.3), 0))
  apply(rounds, 1, stats::median)
}, numeric(length(inputs)))

# R's own count of its peak, since memory that was freed earlier stays resident.
peak_bytes <- function(code) {
  before <- gc(reset = TRUE)["Vcells", "used"]
  force(code)
  8 * (gc()["Vcells", "max used"] - before)
}
peaks <- vapply(calls, function(call) {
  vapply(names(inputs), function(type) peak_bytes(run(call, type)), 0)
}, numeric(length(inputs)))

table_row <- function(...) cat("|", paste(c(...), collapse = " | "), "|\n")
table_row("Columns", paste0("`", names(calls), "`"), "Most extra bytes per answer")
table_row("factor", sprintf("%.3f s", times["factor", ]), "")
for (type in names(inputs)[-1]) {
  ratios <- times[type, ] / times["factor", ]
  table_row(
    type, sprintf("%.2fx%s", ratios, ifelse(ratios > 1.3, " (missed)", "")),
    sprintf("%.1f", max(peaks[type, ] - peaks["factor", ]) / prod(dim(factors)))
  )
}
