# ward() and HCPC().
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

gaussian <- function(n, axes) {
  set.seed(1)
  matrix(rnorm(n * axes), n)
}

for (axes in c(5, 50)) {
  x <- gaussian(20000, axes)
  compare(
    sprintf("`ward`, 20,000 Gaussian points, %d axes", axes), seconds(ward(x)),
    "`fastcluster::hclust.vector`", seconds(fastcluster::hclust.vector(x, "ward")),
    faster = if (axes == 5) 40 else 4
  )
}

for (case in list(c(2e4, 80, 1.5), c(4e4, 20, 6))) {
  x <- MCA(survey(case[1]), case[2], graph = FALSE)$ind$coord
  compare(
    sprintf("`ward`, %d axes of `survey(%g)`", case[2], case[1]), seconds(ward(x)),
    "`all_pairs`", seconds(all_pairs(x)),
    faster = case[3]
  )
}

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
compare(work, median(replicate(3, seconds(ward(x)))), "100,000 points", baseline, within = 16)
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
