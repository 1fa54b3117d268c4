# How bootstrap_axes() redraws the data of a fit. A sampler is a list of:
#   coord, mass  the fit's points on `ncp` axes, and their weights in the alignment
#   sets         the points' positions by block of the fit
#   size         the number of observations
#   batch        how many replicates to ask for at a time
#   shares       each replicate's share of a variance; there are as many replicates
#   draw         function(batch, partial): for each replicate numbered in `batch`, its `values` on
#                all the fit's axes, its `coord` and which points are `present`

# Seeds for the core, from R's generator.
draw_seeds <- function(count) colSums(matrix(floor(stats::runif(2 * count) * 2^26), 2) * c(1, 2^26))

# Enough replicates to keep every thread busy, and few enough to hold at once. One that takes many
# `steps` goes alone, because only then can the core interrupt it.
batch_size <- function(cells, steps = 0) if (steps > 2e9) 1 else max(2, min(50, 2e6 %/% cells))

# Roughly what it takes to count a replicate, or to solve it.
replicate_steps <- function(size, factors, columns, ncp) {
  max(as.double(size) * factors * (factors + 50), columns^2 * (columns + 10 * ncp))
}

# Beyond R's integers the total is left to vary, which at that size changes nothing.
draw_counts <- function(size, weights) {
  if (size > .Machine$integer.max) {
    return(as.double(stats::rpois(length(weights), size * weights / sum(weights))))
  }
  if (length(weights) <= 1e6) {
    return(as.double(stats::rmultinom(1, size, weights)))
  }
  # rmultinom() cannot be interrupted, so each block of cells gets its total first.
  blocks <- batches(length(weights), 1e6)
  totals <- draw_counts(size, vapply(blocks, function(at) sum(weights[at]), 0))
  flatten(Map(function(at, total) {
    allow_interrupt()
    draw_counts(total, weights[at])
  }, blocks, totals))
}

is_repeated <- function(weights, weighting) {
  !is.null(weights) && !is_sampled(weighting) && is_whole(weights)
}

# The weights of a sample drawn from rows of these `weights`, which may be NULL.
redrawn_weights <- function(weights, size, repeated) {
  if (repeated) {
    return(draw_counts(sum(weights), weights))
  }
  tabulate(sample.int(size, replace = TRUE), size) * (weights %||% 1)
}
