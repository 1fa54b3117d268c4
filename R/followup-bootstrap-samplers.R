# How bootstrap_axes() redraws the data of a fit. A sampler is a list of:
#   coord, mass  the fit's points on `ncp` axes, and their weights in the alignment
#   sets         the points' positions by block of the fit
#   size         the number of observations
#   batch        how many replicates to ask for at a time
#   draw         function(count, partial): for each replicate its `values` on all the fit's axes,
#                its `coord` and which points are `present`
#   shuffler     function(): makes a function(count) of the first eigenvalues of permutations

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

row_sampler <- function(fit, ncp) {
  check_whole_cloud(fit)
  model <- fit$model
  if (!is.null(model$fuzzy)) {
    warn(
      "imputed", "Imputed answers are resampled as if they were observed: precision is overstated."
    )
  }
  active <- training_rows(fit)
  repeated <- !is.null(active$weights) && is_whole(fit$call$row.w.init)
  rows <- with_supplementary_factors(active, fit)
  check_table_size(column_widths(rows))
  # The core puts factors before numbers, so fuzzy columns come after the supplementary categories.
  columns <- seq_len(sum(column_widths(rows)))
  own <- seq_along(model$centre)
  if (!is.null(model$fuzzy)) own <- utils::tail(columns, length(own))
  included <- model$scale > 0
  points <- c(own[included], columns[-own])
  axes <- seq_len(ncp)
  fixed <- list(scale = model$scale, vectors = model$vectors[, axes, drop = FALSE])
  stretch <- function(values) if (model$as_burt) rep(1, ncp) else reciprocal(sqrt(values))
  place <- function(moments, refit, partial) {
    covariance <- moments$covariance[points, own, drop = FALSE]
    refit$vectors <- refit$vectors[, axes, drop = FALSE]
    means <- mean_points(covariance, moments$share[points], if (partial) fixed else refit)
    if (partial) {
      shift <- crossprod((moments$share[own] - model$centre) * fixed$scale, fixed$vectors)
      means <- means + rep(shift, each = length(points))
    }
    list(
      values = refit$values^(1 + model$as_burt), present = moments$share[points] > 0,
      coord = scale_columns(means, stretch((if (partial) model else refit)$values[axes]))
    )
  }
  draw <- function(count, partial) {
    moments <- bootstrap_moments(rows, repeated, count)
    Map(place, moments, replicate_axes(moments, own, model, fit$call$ncp), partial)
  }
  extra <- length(points) - sum(included)
  size <- if (repeated) sum(active$weights) else active$size
  steps <- replicate_steps(size, length(rows$factors), length(columns), fit$call$ncp)
  list(
    coord = unname(rbind(fit$var$coord, fit[["quali.sup"]]$coord)[, axes, drop = FALSE]),
    mass = c(model$centre[included], numeric(extra)),
    sets = Filter(
      length, list(var = seq_len(sum(included)), quali.sup = sum(included) + seq_len(extra))
    ),
    size = size, batch = batch_size(length(columns)^2, steps), draw = draw,
    shuffler = function() row_shuffler(active, repeated, model)
  )
}

# Adds the factors behind fit$quali.sup, in its order.
with_supplementary_factors <- function(rows, fit) {
  factors <- unclass(fit$call$X)[rownames(fit[["quali.sup"]]$eta2)]
  extra <- fit$call[["ind.sup"]]
  if (length(extra) > 0) factors <- take_rows(factors, -extra)
  rows$factors <- c(rows$factors, factors)
  rows
}

bootstrap_moments <- function(rows, repeated, count) {
  if (!repeated && length(rows$numbers) == 0) {
    return(resampled_moments(rows, FALSE, count))
  }
  lapply(seq_len(count), function(i) {
    rows$weights <- if (repeated) {
      draw_counts(sum(rows$weights), rows$weights)
    } else {
      tabulate(sample.int(rows$size, replace = TRUE), rows$size) * (rows$weights %||% 1)
    }
    counted_moments(rows)
  })
}

resampled_moments <- function(rows, permute, count) {
  drawn <- core_resampled_burts(rows, permute, draw_seeds(count), runtime("Resampling"))
  Map(product_moments, drawn$tables, drawn$totals, list(level_counts(rows)))
}

counted_moments <- function(rows) {
  means <- if (length(rows$numbers) > 0) core_moments(rows, runtime())$mean
  products <- core_cross_products(rows, as.double(means), runtime("Counting"))
  product_moments(products, sum(rows$weights %||% rows$size), level_counts(rows), means)
}

# The `share` of every column, among those who answered, and their `covariance`.
product_moments <- function(products, total, widths, means = NULL) {
  counts <- diag(products, names = FALSE)[seq_len(sum(widths))]
  variable <- rep(seq_along(widths), widths)
  list(
    share = c(divide(counts, rowsum(counts, variable, reorder = FALSE)[variable]), means),
    covariance = core_covariance(products, widths, total)
  )
}

# For each replicate's `moments`, the MCA of the columns `own`. An absent category gets no weight.
replicate_axes <- function(moments, own, model, ncp) {
  scales <- lapply(moments, function(x) {
    (model$scale > 0) * sqrt(reciprocal(model$questions * x$share[own]))
  })
  covariances <- lapply(moments, function(x) {
    if (length(own) < length(x$share)) x$covariance[own, own] else x$covariance
  })
  Map(function(axes, scale) {
    list(scale = scale, vectors = check_converged(axes)$vectors, values = axes$values[seq_len(ncp)])
  }, core_batch_axes(covariances, scales, ncp, runtime("Finding the axes")), scales)
}

row_shuffler <- function(rows, repeated, model) {
  if (repeated) {
    check_cells(
      sum(rows$weights), length(rows$factors) + length(rows$numbers), "The repeated rows",
      "Rescale the weights to the size of the sample, or set {.code permutations = 0}."
    )
    copies <- rep(seq_len(rows$size), rows$weights)
    rows <- new_rows(
      length(copies), take_rows(rows$factors, copies), take_rows(rows$numbers, copies)
    )
  }
  fuzzy <- if (length(rows$numbers) > 0) relist_like(rows$numbers, model$blueprint$levels)
  shuffle_fuzzy <- function(i) {
    columns <- lapply(unname(fuzzy), function(x) take_rows(x, sample.int(rows$size)))
    counted_moments(new_rows(rows$size, list(), unlist(columns, FALSE), rows$weights))
  }
  function(count) {
    moments <- if (is.null(fuzzy)) {
      resampled_moments(rows, TRUE, count)
    } else {
      lapply(seq_len(count), shuffle_fuzzy)
    }
    axes <- replicate_axes(moments, seq_along(model$centre), model, 1)
    vapply(axes, `[[`, 0, "values")^(1 + model$as_burt)
  }
}
