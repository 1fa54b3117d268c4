# Replicates under a survey design: its own if it has replicate weights, or else Rao and Wu's
# bootstrap of its clusters. Both come from the survey package.

# The `factors` that multiply the active rows' weights, and each replicate's `share` of a variance.
design_replicates <- function(design, count) {
  needs_survey()
  survey <- design$survey
  if (!inherits(survey, "svyrep.design")) {
    check_cells(nrow(survey$variables), count, "The replicate weights", "Lower {.arg replicates}.")
    # Without the correction for a finite population, which errs on the safe side.
    survey$fpc$popsize <- NULL
    survey <- from_survey(survey::as.svrepdesign(survey, type = "subbootstrap", replicates = count))
  }
  factors <- replicate_factors(design, survey)
  list(factors = factors, shares = rep_len(survey$scale * survey$rscales, ncol(factors)))
}

replicate_tables <- function(rows, factors) {
  lapply(matrix_columns(factors), function(factor) {
    rows$weights <- rows$weights * factor
    counted_table(rows)
  })
}

# Shuffling would break up the clusters. Instead the associations between variables are drawn from a
# normal law with mean 0 and the covariance of the replicates, as is done to a test statistic in a
# multiplier bootstrap. Gives a function(count) of the first eigenvalues.
design_shuffler <- function(rows, replicates, model) {
  widths <- column_widths(rows)
  factors <- replicates$factors[, seq_len(min(ncol(replicates$factors), 500)), drop = FALSE]
  shares <- replicates$shares[seq_len(ncol(factors))]
  shares <- shares * sum(replicates$shares) / sum(shares)
  check_cells(
    sum(widths)^2, ncol(factors), "The replicates' tables", "Set {.code permutations = 0}."
  )
  covariance <- function(table) c(core_covariance(table$products, table$widths, table$total))
  observed <- covariance(counted_table(rows))
  block <- rep(shuffled_blocks(rows, model), widths)
  within <- outer(block, block, "==")
  deviations <- vapply(replicate_tables(rows, factors), covariance, observed) - observed
  function(count) {
    vapply(seq_len(count), function(i) {
      noise <- deviations %*% (stats::rnorm(length(shares)) * sqrt(shares))
      null <- ifelse(within, observed, noise) * model$scale * rep(model$scale, each = sum(widths))
      eigen(null, symmetric = TRUE, only.values = TRUE)$values[1]^(1 + model$squared)
    }, 0)
  }
}
