# PRINCALS() against Gifi, and both optimal scaling methods against MCA().
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

x <- survey(1e6)
baseline <- seconds(MCA(x, graph = FALSE))
against_mca <- function(work, time) {
  compare(paste0(work, ", `survey(1e6)`"), time, "`MCA`", baseline, within = 3)
}
against_mca("`PRINCALS`, nominal", seconds(PRINCALS(x, graph = FALSE)))
against_mca("`PRINCALS`, ordinal", seconds(PRINCALS(x, level = "ordinal", graph = FALSE)))
against_mca("`MORALS`, nominal", seconds(MORALS(q1 ~ ., x)))
against_mca("`MORALS`, ordinal", seconds(MORALS(q1 ~ ., x, level = "ordinal")))

# Gifi runs once, with its default tolerance; our default starts must reach a loss no higher.
if (requireNamespace("Gifi", quietly = TRUE)) {
  x <- survey(1e4)
  codes <- as.data.frame(data.matrix(x))
  ours <- seconds(fit <- PRINCALS(x, level = "ordinal", graph = FALSE))
  theirs <- seconds(peer <- Gifi::princals(codes, ndim = 2, levels = "ordinal"))
  stopifnot(fit$loss[fit$iterations] <= peer$f + 1e-9)
  compare("`PRINCALS`, ordinal, `survey(1e4)`", ours, "`Gifi::princals`", theirs, faster = 100)
}
