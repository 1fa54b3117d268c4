# How far the points of a CA may lie from those of the population, for the ellipses of its map.

# A list by `row` and `col`. Each point has its two variances on the `axes`, and their covariance.
point_covariances <- function(fit, axes) {
  check_resampled_counts(fit)
  counts <- observed_counts(fit)
  if (prod(dim(counts)) > 1e5) {
    return(list(
      row = profile_covariances(fit, counts, "row", axes),
      col = profile_covariances(fit, t_any(counts), "col", axes)
    ))
  }
  ncp <- max(axes)
  real <- min(axis_choice(fit, "count")$ncp, ncp, na.rm = TRUE)
  # Chance has spread the points on the other axes, and would pass for a structure if it stayed.
  if (real < ncp) counts <- observed_counts(fit, table_of_axes(fit, real))
  sampler <- counts_sampler(fit, counts, ncp, 200)
  sampler$coord[, seq_len(ncp) > real] <- 0
  products <- with_private_seed(replicate_spread(sampler, "total"))$covariance
  pairs <- (axes[c(1, 2, 1)] - 1) * ncp + axes[c(1, 2, 2)]
  lapply(sampler$sets, function(at) products[at, pairs, drop = FALSE])
}

# The weighted table that the first `count` axes give back.
table_of_axes <- function(fit, count) {
  table <- fit_table(fit)
  kept <- seq_len(count)
  links <- tcrossprod(fit$row$coord[, kept, drop = FALSE], fit$svd$V[, kept, drop = FALSE])
  unname(table$total * outer(table$row, fit$model$centre) * pmax(1 + links, 0))
}

# A large table is not redrawn. Each line of its `counts` is at the mean of the other side's
# standard coordinates. Its covariance is that of a mean, stretched as the axes follow the noise.
profile_covariances <- function(fit, counts, side, axes) {
  standard <- fit$svd[[if (side == "row") "V" else "U"]][, axes]
  totals <- row_sums(counts)
  terms <- cbind(standard, standard^2, standard[, 1] * standard[, 2])
  means <- unname(as.matrix(counts %*% terms)) / totals
  spread <- means[, 3:5] - cbind(means[, 1:2]^2, means[, 1] * means[, 2])
  # Four counts of the average profile keep a rare line from having no spread.
  spread <- (totals * spread + rep(c(4, 4, 0), each = length(totals))) / (totals * (totals + 4))
  stretch <- noise_stretch(sum(totals) * fit$eig[axes, 1], nrow(counts) - 1, ncol(counts) - 1)
  scale_columns(spread, c(stretch, sqrt(prod(stretch))))
}

# What multiplies the errors' variance on axes with these chi-squares, among so many `own` and
# `other` lines. It follows from the singular vectors of a large random matrix (Benaych-Georges and
# Nadakuditi, 2012), and falls to 1 as an axis rises above the noise.
noise_stretch <- function(observed, own, other) {
  excess <- pmax(observed - own - other, 2 * sqrt(own * other))
  true <- (excess + sqrt(pmax(excess^2 - 4 * own * other, 0))) / 2
  cosine <- function(size) sqrt(pmax(true^2 - own * other, 0) / (true^2 + size * true))
  seen <- sqrt(true) * cosine(other)
  unname(pmax((observed - 2 * sqrt(observed) * cosine(own) * seen + seen^2) / own, 1))
}
