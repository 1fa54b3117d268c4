# DISQUAL(), screen_interactions() and discretize().
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

x <- survey(1e5)
compare(
  "`DISQUAL`, `survey(1e5)`, five groups", seconds(DISQUAL(q1 ~ ., x)),
  "`MASS::lda`", seconds(MASS::lda(q1 ~ ., x)),
  faster = 50
)

x <- survey(1e6)
compare(
  "`DISQUAL`, `survey(1e6)`, ten-fold cross-validation", seconds(DISQUAL(q1 ~ ., x, folds = 10)),
  "one fit", seconds(DISQUAL(q1 ~ ., x, folds = FALSE)),
  within = 4
)
pairs <- utils::combn(names(x)[-1], 2, simplify = FALSE)
compare(
  "`screen_interactions`, `survey(1e6)`, 171 pairs", seconds(screen_interactions(q1 ~ ., x)),
  "`table` alone (from 10 pairs)",
  seconds(for (pair in pairs[1:10]) table(x[c("q1", pair)])) * length(pairs) / 10
)

values <- stats::rlnorm(1e6)
compare(
  "`discretize`, 1e6 values, five classes of least variance",
  seconds(discretize(values, 5, "variance")), "`kmeans` (a local optimum)",
  seconds(suppressWarnings(stats::kmeans(values, 5, iter.max = 500, algorithm = "Lloyd")))
)
compare(
  "`discretize`, 1e6 values, quintiles", seconds(discretize(values, 5)), "`cut` at `quantile`",
  seconds(cut(values, stats::quantile(values, 0:5 / 5), include.lowest = TRUE))
)
