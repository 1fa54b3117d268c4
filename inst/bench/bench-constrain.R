# constrain() and its permutation test.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

x <- abundances(2000, 500)
sites <- as.data.frame(matrix(stats::rnorm(2000 * 10), 2000, dimnames = list(rownames(x), NULL)))
compare(
  "Canonical CA and 999 permutations, 2,000 x 500 with 10 predictors",
  seconds(anova(constrain(CA(x, graph = FALSE), ~., sites))),
  "vegan", seconds(anova(vegan::cca(x ~ ., sites))),
  faster = 20
)

people <- survey(1e6)
fit <- MCA(people[-(1:3)], graph = FALSE)
compare(
  "Constrained MCA, 1e6 rows and 3 factors", seconds(constrain(fit, ~., people[1:3])),
  "the MCA itself", seconds(MCA(people[-(1:3)], graph = FALSE)),
  within = Inf
)
