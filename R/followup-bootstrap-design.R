# Replicates under a survey design: its own if it has replicate weights, or else Rao and Wu's
# bootstrap of its clusters, calibrated as the design was.

# The `factors` that multiply the active rows' weights, and each replicate's `share` of a variance.
design_replicates <- function(design, count) {
  needs_survey()
  survey <- design$survey
  if (inherits(survey, "svyrep.design")) {
    factors <- replicate_factors(design)
    return(list(factors = factors, shares = rep_len(survey$scale * survey$rscales, ncol(factors))))
  }
  check_cells(nrow(survey$variables), count, "The replicate weights", "Lower {.arg replicates}.")
  factors <- Reduce(calibrated_factors, survey$postStrata, cluster_factors(survey, count))
  shares <- rep(lonely_scale(survey) / count, count)
  list(factors = unname(factors[design$places, , drop = FALSE]), shares = shares)
}

# Rows by replicates. Each stratum draws one cluster fewer than it has, counting those that a subset
# has lost. There is no correction for a finite population, which errs on the safe side.
cluster_factors <- function(survey, count) {
  clusters <- survey$cluster[[1]]
  factors <- matrix(1, length(clusters), count)
  for (rows in split(seq_along(clusters), survey$strata[[1]])) {
    cluster <- match(clusters[rows], unique(clusters[rows]))
    size <- max(cluster, survey$fpc$sampsize[rows[1], 1])
    if (size > 1) {
      drawn <- stats::rmultinom(count, size - 1, rep(1, size))
      factors[rows, ] <- drawn[cluster, ] * size / (size - 1)
    } else if (!is_fixed_cluster(survey, rows[1])) {
      # A lone cluster varies about the mean of all, as under survey.lonely.psu = "adjust".
      factors[rows, ] <- rep(2 * stats::rbinom(count, 1, 0.5), each = length(rows))
    }
  }
  # A sample of lone clusters may draw none.
  factors[, colSums(factors) == 0] <- 2
  factors
}

is_fixed_cluster <- function(survey, row) {
  treatments <- c("certainty", "remove", "average")
  any(getOption("survey.lonely.psu") == treatments, survey$fpc$popsize[row, 1] == 1)
}

# Under survey.lonely.psu = "average", the other strata stand in for those of one cluster.
lonely_scale <- function(survey) {
  sizes <- survey$fpc$sampsize[!duplicated(survey$strata[[1]]), 1]
  is_averaged <- identical(getOption("survey.lonely.psu"), "average") && any(sizes > 1)
  if (is_averaged) 1 / mean(sizes > 1) else 1
}

# The `factors` after one `step` of a design's calibration, so that each replicate has its totals.
# Calibration within clusters leaves their own totals free, and is passed over.
calibrated_factors <- function(factors, step) {
  if (inherits(step, "raking")) {
    return(Reduce(calibrated_factors, rep(unclass(step), 10), factors))
  }
  if (inherits(step, "greg_calibration")) {
    if (step$stage > 0) {
      return(factors)
    }
    residuals <- as.matrix(Matrix::qr.resid(step$qr, (factors - 1) * step$w))
    # A linear calibration can take a weight below 0, which no analysis could use.
    return(pmax(1 + residuals * reciprocal(abs(step$w)) * sign(step$w), 0))
  }
  class <- match(step, unique(c(step)))
  weights <- as.double(attr(step, "weights"))
  totals <- rowsum(factors * weights, class)
  factors * (c(rowsum(weights, class)) * reciprocal(totals))[class, , drop = FALSE]
}

replicate_tables <- function(rows, factors) {
  lapply(matrix_columns(factors), function(factor) {
    rows$weights <- rows$weights * factor
    counted_table(rows)
  })
}
