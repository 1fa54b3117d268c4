# ward() and HCPC().
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

gaussian <- function(n, axes) {
  set.seed(1)
  matrix(rnorm(n * axes), n)
}

x <- gaussian(20000, 5)
compare(
  "`ward`, 20,000 Gaussian points, 5 axes", seconds(ward(x)),
  "`fastcluster::hclust.vector`", seconds(fastcluster::hclust.vector(x, "ward")),
  faster = 40
)

x <- gaussian(1e5, 5)
baseline <- seconds(ward(x))
hard_inputs <- list(
  "a chain" = (1:1e5)^1.5, "a square lattice" = as.matrix(expand.grid(1:316, 1:316))
)
for (name in names(hard_inputs)) {
  compare(
    paste("`ward`, 100,000 points on", name), seconds(ward(hard_inputs[[name]])),
    "Gaussian points", baseline,
    within = 3
  )
}

x <- gaussian(1e6, 5)
work <- "`ward`, 1,000,000 Gaussian points, 5 axes"
memory <- megabytes(ward(x))
compare(work, seconds(ward(x)), "100,000 points", baseline, within = 16)
compare(work, memory, "limit", 1000, within = 1, unit = "MB")

answers <- survey(5000)
ours <- MCA(answers, graph = FALSE)
theirs <- FactoMineR::MCA(answers, graph = FALSE)
peer <- seconds(FactoMineR::HCPC(theirs, -1, graph = FALSE))
compare(
  "`HCPC` with descriptions, MCA of `survey(5000)`", seconds(HCPC(ours, -1, graph = FALSE)),
  "FactoMineR", peer,
  faster = 100
)

ours <- MCA(survey(1e6), graph = FALSE)
compare(
  "`HCPC` with descriptions, MCA of `survey(1e6)`, no `kk`", seconds(HCPC(ours, -1, graph = FALSE)),
  "FactoMineR on 5,000 rows", peer
)

answers <- survey(1e6)
compare(
  "`choose_clusters`, MCA of `survey(1e6)`", seconds(choose_clusters(ours)), "the MCA",
  seconds(MCA(answers, graph = FALSE)),
  within = 50
)
