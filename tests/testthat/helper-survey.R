survey_peers <- function() readRDS(test_path("fixtures", "survey.rds"))

# `x` with each axis turned the way of `reference`.
signed_like <- function(x, reference) scale_columns(x, sign(colSums(x * as.matrix(reference))))

with_gaps <- function(x, share = 0.1, seed = 1) {
  withr::local_seed(seed)
  replace(x, matrix(stats::runif(prod(dim(x))) < share, nrow(x)), NA)
}
