# Joint and class-specific analysis, imputation and the bootstrap.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))
source(file.path(bench_dir, "missmda.R"))

answers <- survey(1e4)
fit <- MCA(answers, graph = FALSE)

gapped <- replace(answers, matrix(runif(2e5) < 0.1, 1e4), NA)
impute <- missmda_impute()
compare(
  "impute_mca(), 10,000 rows, 10% missing", seconds(impute_mca(gapped)),
  "missMDA", seconds(impute(gapped)),
  faster = 30
)

five_fits <- 5 * seconds(FactoMineR::MCA(answers, graph = FALSE))
compare(
  "bootstrap_axes(), 10,000 rows, 1,000 total replicates",
  seconds(bootstrap_axes(fit, permutations = 0)),
  "five FactoMineR fits", five_fits,
  within = 1
)
compare(
  "The same with 199 permutations", seconds(bootstrap_axes(fit)), "five FactoMineR fits", five_fits,
  within = 1
)

small <- answers[1:2000, ]
compare(
  "JCA(), 2,000 rows", seconds(JCA(small, graph = FALSE), 1),
  "ca", seconds(ca::mjca(small, lambda = "JCA", maxit = 5000, epsilon = 1e-6), 1)
)
if (requireNamespace("GDAtools", quietly = TRUE)) {
  members <- seq_len(1e4) %% 2 == 0
  compare(
    "MCA() and class_specific(), 10,000 rows",
    seconds(class_specific(MCA(answers, graph = FALSE), members), 1),
    "GDAtools", seconds(GDAtools::csMCA(answers, members), 1)
  )
}
