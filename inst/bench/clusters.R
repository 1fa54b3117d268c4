# How often choose_clusters() finds the groups that were planted, and calls one cloud one cloud.
#
#   Rscript inst/bench/clusters.R [first seed] [number of seeds] [pattern of designs]
#
# The rule was tuned on seeds 1 to 20. The figures in the manual are from the default seeds.

library(correspond)
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
for (file in c("workloads.R", "planted.R")) source(file.path(dirname(script), file))
arguments <- commandArgs(trailingOnly = TRUE)
setting <- function(at, default) if (length(arguments) >= at) arguments[at] else default
seeds <- as.integer(setting(1, 1001)) + seq_len(as.integer(setting(2, 60))) - 1
pattern <- setting(3, "")

rows <- 600
mca <- function(x, ...) MCA(x, ..., as.is = TRUE, graph = FALSE)
pca <- function(x, ...) PCA(x, ..., as.is = TRUE, graph = FALSE)
normal <- function(columns, size = rows) matrix(rnorm(size * columns), size)
in_turn <- function(values, seed) values[1 + seed %% length(values)]

# Each design takes a seed, and gives a `fit` and its number of `groups`, 1 for one cloud.
designs <- list(
  "2 to 5 classes" = function(seed, k = in_turn(2:5, seed)) {
    list(fit = mca(classes(rows, k, seed = seed)), groups = k)
  },
  "6 to 8 classes, ncp = 10" = function(seed, k = in_turn(6:8, seed)) {
    list(fit = mca(classes(rows, k, seed = seed), ncp = 10), groups = k)
  },
  "2 to 5 classes, sampling weights" = function(seed, k = in_turn(2:5, seed)) {
    answers <- classes(rows, k, seed = seed)
    list(fit = mca(answers, row.w = rgamma(rows, 2), weight.type = "sampling"), groups = k)
  },
  "2 to 5 weak classes" = function(seed, k = in_turn(2:5, seed)) {
    list(fit = mca(classes(rows, k, loyalty = 0.55, seed = seed)), groups = k)
  },
  "2 to 5 normal groups, 6 sd apart" = function(seed, k = in_turn(2:5, seed)) {
    list(fit = pca(mixture(rows, simplex(k, 6))), groups = k)
  },
  "The same, each half the size of the last" = function(seed, k = in_turn(2:5, seed)) {
    list(fit = pca(mixture(rows, simplex(k, 6), 2^-seq_len(k))), groups = k)
  },
  "The same, along one axis" = function(seed, k = in_turn(2:5, seed)) {
    list(fit = pca(mixture(rows, outer(6 * seq_len(k), rep(8^-0.5, 8)))), groups = k)
  },
  "The same, 60 rows" = function(seed, k = in_turn(2:4, seed)) {
    list(fit = pca(mixture(60, simplex(k, 6))), groups = k)
  },
  "4 normal groups in 2 uncorrelated variables" = function(seed) {
    list(fit = pca(mixture(rows, 6 * cbind(c(0, 0, 1, 1), c(0, 1, 0, 1)))), groups = 4)
  },
  "Noise, answers" = function(seed, questions = in_turn(c(3, 6, 12), seed)) {
    answers <- replicate(questions, factor(sample.int(4, rows, TRUE)), simplify = FALSE)
    list(fit = mca(as.data.frame(answers, col.names = letters[seq_len(questions)])), groups = 1)
  },
  "Noise, numbers" = function(seed) list(fit = pca(normal(in_turn(c(2, 5, 20), seed))), groups = 1),
  "Noise, numbers, 25 rows" = function(seed) {
    list(fit = pca(normal(in_turn(c(2, 5, 20), seed), 25)), groups = 1)
  },
  "A continuum, survey()" = function(seed) list(fit = mca(survey(rows, seed = seed)), groups = 1),
  "The same, 5 yes-or-no questions" = function(seed) {
    list(fit = mca(survey(rows, 5, 2, seed = seed)), groups = 1)
  },
  "One trait, 4 ratings as numbers" = function(seed) {
    list(fit = pca(pmin(pmax(round(rnorm(rows) + normal(4)), -2), 2)), groups = 1)
  },
  "One trait, a horseshoe" = function(seed) {
    answers <- apply(2 * rnorm(rows) + normal(10), 2, function(x) letters[cut(rank(x), 5)])
    list(fit = mca(answers), groups = 1)
  },
  "A uniform gradient" = function(seed) list(fit = pca(20 * runif(rows) + normal(5)), groups = 1),
  "A skewed cloud" = function(seed) list(fit = pca(exp(rnorm(rows) + normal(5) / 2)), groups = 1)
)

cat("| Simulated data | Right | Right number, separated or not |\n|---|--:|--:|\n")
for (name in grep(pattern, names(designs), value = TRUE)) {
  outcomes <- vapply(seeds, function(seed) {
    set.seed(seed)
    design <- suppressMessages(suppressWarnings(designs[[name]](seed)))
    choice <- choose_clusters(design$fit)
    found <- if (choice$separated) choice$nb.clust else 1
    c(found == design$groups, if (design$groups > 1) choice$nb.clust == design$groups else NA)
  }, logical(2))
  percent <- sub("NA%", "", sprintf("%.0f%%", 100 * rowMeans(outcomes)))
  cat("|", name, "|", percent[1], "|", percent[2], "|\n")
}

# Real data whose groups are known, and were not given to the fit.
data_of <- function(name, package) get(data(list = name, package = package, envir = environment()))
penguins <- as.data.frame(na.omit(data_of("penguins", "modeldata")))
known <- list(
  "iris, 3 species" = list(pca(iris[1:4]), iris$Species),
  "penguins, 3 species" = list(pca(penguins[3:6]), penguins$species),
  "faithful, short and long eruptions" = list(pca(faithful), faithful$eruptions > 3),
  "biopsy, benign and malignant" = with(
    list(x = na.omit(MASS::biopsy)), list(pca(x[2:10]), x$class)
  ),
  "crabs, 2 species by 2 sexes, as shares of size" = with(
    MASS::crabs, list(pca(prop.table(cbind(FL, RW, CL, CW, BD), 1)), paste(sp, sex))
  )
)

adjusted_rand <- function(a, b) {
  pairs <- function(counts) sum(choose(counts, 2))
  margins <- c(pairs(table(a)), pairs(table(b)))
  expected <- prod(margins) / choose(length(a), 2)
  (pairs(table(a, b)) - expected) / (mean(margins) - expected)
}

cat("\n| Real data | Clusters | Separated | Adjusted Rand index |\n|---|--:|---|--:|\n")
for (name in grep(pattern, names(known), value = TRUE)) {
  result <- HCPC(known[[name]][[1]], graph = FALSE, description = FALSE)
  agreement <- adjusted_rand(result$data.clust$clust, known[[name]][[2]])
  separated <- if (result$separated) "yes" else "no"
  cat("|", name, "|", nrow(result$centres), "|", separated, "|", sprintf("%.2f", agreement), "|\n")
}
