# MCA().
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

fit <- function(x, ...) MCA(x, graph = FALSE, ...)

data(tea, package = "FactoMineR")
compare(
  "MCA, `tea` with supplementary variables", seconds(fit(tea, quanti.sup = 19, quali.sup = 20:36)),
  "FactoMineR", seconds(FactoMineR::MCA(tea, quanti.sup = 19, quali.sup = 20:36, graph = FALSE)),
  faster = 10
)

x <- survey(1e6)
memory <- megabytes(result <- fit(x))
result_size <- as.numeric(utils::object.size(lapply(c(result$ind, result$svd), unname))) / 2^20 +
  2 * 8 * nrow(x) / 2^20
rm(result)
plain <- seconds(fit(x))
compare("MCA, `survey(1e6)`", plain, "`mca_one_pass`", seconds(mca_one_pass(x)), within = 1.5)
compare("its extra memory", memory, "the result", result_size, within = 1.5, unit = "MB")
weights <- stats::runif(nrow(x), 0.5, 2)
weighted <- function(x, type) {
  seconds(fit(x, row.w = weights, weight.type = type, quali.sup = 19:20))
}
frequencies <- weighted(x, "frequency")
compare(
  "with `row.w`", seconds(fit(x, row.w = weights, weight.type = "frequency")), "plain", plain,
  within = 2.5
)
compare(
  "with sampling weights and tests", weighted(x, "sampling"), "frequencies", frequencies, within = 2
)
x[] <- lapply(x, function(answers) replace(answers, stats::runif(length(answers)) < 0.05, NA))
compare("with 5% missing", seconds(fit(x)), "plain", plain, within = 2.5)

x <- survey(1e7)
compare("MCA, `survey(1e7)`", seconds(fit(x)), "1e6", plain, within = 12)
compare("its extra memory", megabytes(fit(x)), "1e6", memory, within = 12, unit = "MB")

x <- survey(1e5)
ours <- seconds(fit(x))
compare("MCA, `survey(1e5)`", ours, "`mca_by_hand`", seconds(mca_by_hand(x)), faster = 8)
compare("MCA, `survey(1e5)`", ours, "FactoMineR", seconds(FactoMineR::MCA(x, graph = FALSE)), 200)
