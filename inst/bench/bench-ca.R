# CA() and FAMD().
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

set.seed(1)
x <- matrix(stats::rpois(5000 * 500, 5), 5000)
ours <- seconds(CA(x, graph = FALSE))
work <- "CA, dense 5,000 x 500"
compare(work, ours, "FactoMineR", seconds(FactoMineR::CA(x, graph = FALSE)), faster = 5)
compare(work, ours, "ca", seconds(ca::ca(x)), faster = 2)

x <- cbind(survey(1e5, q = 10), matrix(stats::rnorm(1e6), 1e5))
compare(
  "FAMD, 1e5 rows, 10 factors and 10 numbers", seconds(FAMD(x, graph = FALSE)),
  "FactoMineR", seconds(FactoMineR::FAMD(x, graph = FALSE)),
  faster = 100
)

# The first eigenvalues of a gradient are too crowded for any iteration.
x <- gradient(2500)
dense <- as.matrix(x)
by_hand <- function() {
  scaled <- dense / sqrt(outer(rowSums(dense), colSums(dense)))
  eigen(crossprod(scaled), symmetric = TRUE, only.values = TRUE)
}
compare(
  "CA, sparse gradient of 2,500 sites", seconds(suppressWarnings(CA(x, graph = FALSE))),
  "LAPACK's eigenvalues by hand", seconds(by_hand()),
  within = 1.5
)
