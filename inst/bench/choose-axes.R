# How often choose_axes(), a report's findings and descfreq() find something in simulated noise, and
# how often they find what was planted. ?choose_axes sums up the results.
#   Rscript inst/bench/choose-axes.R [runs] [first seed] [pattern of the cases]
library(correspond)
options(correspond.threads = 1, cli.progress_show_after = Inf)
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "workloads.R"))
given <- commandArgs(TRUE)
runs <- as.integer(c(given, 200)[1])
seeds <- as.integer(c(given[-1], 1001)[1]) + seq_len(runs) - 1
pattern <- c(given[-(1:2)], "")[1]

answers <- function(n, q = 8, shares = c(4, 3, 2, 1)) {
  columns <- replicate(q, factor(sample(length(shares), n, TRUE, shares)), simplify = FALSE)
  as.data.frame(columns, col.names = paste0("q", seq_len(q)))
}
numbers <- function(n, p = 8) as.data.frame(matrix(rexp(n * p), n))
mixed <- function(n) cbind(answers(n, 4), numbers(n, 4))
uneven <- function(n) rlnorm(n, sdlog = 0.7)
counts <- function(rows, columns, total) {
  matrix(rmultinom(1, total, outer(rlnorm(rows, sdlog = 0.5), rlnorm(columns, sdlog = 0.5))), rows)
}

# Those with the rarest answer to the first question were drawn a fifth as often as the others.
undersampled <- function(n) {
  x <- answers(n)
  MCA(x, row.w = ifelse(x$q1 == 4, 5.5, 1.1), graph = FALSE)
}

# Each of 40 clusters has its own liking for each answer, but the questions are unrelated.
clustered <- function(size = 10) {
  cluster <- rep(1:40, each = size)
  x <- lapply(1:6, function(j) cut(rnorm(40)[cluster] + rnorm(40 * size), c(-Inf, -1, 0.5, Inf)))
  x <- data.frame(stats::setNames(x, paste0("q", 1:6)), cluster, w = uneven(40)[cluster])
  MCA(survey::svydesign(~cluster, weights = ~w, data = x)[, 1:6], graph = FALSE)
}

noise <- alist(
  "MCA, 300 rows" = MCA(answers(300), graph = FALSE),
  "MCA, 40 rows" = MCA(answers(40), graph = FALSE),
  "MCA, answers as rare as 1%" = MCA(answers(300, 6, c(70, 25, 3, 1, 1)), graph = FALSE),
  "MCA, sampling weights" = MCA(answers(300), row.w = uneven(300), graph = FALSE),
  "MCA, weights that depend on an answer" = undersampled(300),
  "MCA, clustered design" = clustered(),
  "MCA of a Burt table, 300 rows" = MCA(burt(answers(300)), graph = FALSE),
  "MCA, 20,000 rows, answers as rare as 0.02%" =
    MCA(answers(2e4, 6, c(3000, 1990, 7, 2, 1)), graph = FALSE),
  "PCA, 100 skewed rows" = PCA(numbers(100), graph = FALSE),
  "PCA, sampling weights" = PCA(numbers(200), row.w = uneven(200), graph = FALSE),
  "PCA, 15,000 rows, sampling weights" = PCA(numbers(15000), row.w = uneven(15000), graph = FALSE),
  "FAMD" = FAMD(mixed(200), graph = FALSE),
  "FAMD, sampling weights" = FAMD(mixed(200), row.w = uneven(200), graph = FALSE),
  "MFA" = MFA(mixed(200), c(4, 4), c("n", "s"), graph = FALSE),
  "MFA of counts" = MFA(as.data.frame(counts(40, 10, 4000)), c(5, 5), c("f", "f"), graph = FALSE),
  "PRINCALS" = PRINCALS(answers(200, 5), graph = FALSE),
  "QHA" = QHA(as.data.frame(matrix(sample(letters[1:3], 500, TRUE), 100)), graph = FALSE),
  "Spatial axes" = spatial_axes(PCA(numbers(60, 5), graph = FALSE), cbind(1:59, 2:60)),
  "CA, 5 by 4" = CA(counts(5, 4, 200), graph = FALSE),
  "CA, 20 by 10, sparse" = CA(counts(20, 10, 300), graph = FALSE),
  "CA, sampling weights of rows" =
    CA(counts(8, 5, 500), row.w = uneven(8), weight.type = "sampling", graph = FALSE),
  "CA of weighted respondents" = CA(answers(400, 2), row.w = uneven(400), graph = FALSE),
  "CA, 40 by 20, in clumps" = CA(clumps(40, 20, seed), graph = FALSE)
)

# The share of the seeds for which `code` is true.
share_of <- function(code) {
  mean(vapply(seeds, function(seed) {
    set.seed(seed)
    suppressWarnings(suppressMessages(eval(code, list(seed = seed), globalenv())))
  }, 0))
}

print_cases <- function(heading, cases) {
  cases <- cases[grepl(pattern, names(cases))]
  if (length(cases) > 0) cat("\n| Simulated data |", heading, "|\n|---|--:|\n")
  for (name in names(cases)) cat(sprintf("| %s | %.1f%% |\n", name, 100 * share_of(cases[[name]])))
}

print_cases("No axis found", lapply(noise, function(fit) bquote(choose_axes(.(fit))$ncp == 0)))

planted <- lapply(stats::setNames(2:6, paste("MCA of", 2:6, "classes, 800 rows")), function(k) {
  bquote(choose_axes(MCA(classes(800, .(k), seed = seed), graph = FALSE))$ncp == .(k - 1))
})
two_traits <- function(n) {
  loadings <- cbind(rep(c(1.2, 0, 0), each = 4), rep(c(0, 0.7, 0), each = 4))
  tcrossprod(matrix(rnorm(2 * n), n), loadings) + rnorm(12 * n)
}
print_cases("Right number found", c(planted, alist(
  "PCA of two traits, 200 rows" = choose_axes(PCA(two_traits(200), graph = FALSE))$ncp == 2,
  "PCA of two traits, 20,000 rows" = choose_axes(PCA(two_traits(2e4), graph = FALSE))$ncp == 2
)))

# Whether a report would credit any of four random variables with either of two axes.
credits_noise <- function(n) {
  x <- cbind(as.data.frame(two_traits(n)), answers(n, 2, rep(1, 15)), a = rnorm(n), b = rexp(n))
  fit <- PCA(x, quali.sup = 13:14, quanti.sup = 15:16, graph = FALSE)
  links <- correspond:::axis_links(fit, 1:2)
  any(links$supplementary & links$beats_chance)
}

# The share of the cells that descfreq() reports.
marked <- function(x, ...) mean(vapply(descfreq(x, ...), NROW, 0)) / ncol(x)

print_cases("False findings", alist(
  "Findings: any random supplementary variable, 50 rows" = credits_noise(50),
  "descfreq(): clumps, two groups of 20" = marked(clumps(40, 20, seed), gl(2, 20)),
  "descfreq(): clumps, eight groups of 3" = marked(clumps(24, 20, seed), gl(8, 3)),
  "descfreq(): clumps, single rows, by row" = marked(clumps(40, 20, seed), unit = "row"),
  "descfreq(): independent counts, two groups" = marked(counts(40, 20, 4000), gl(2, 20))
))
