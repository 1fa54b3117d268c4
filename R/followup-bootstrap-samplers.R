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
  draw <- function(count, partial) {
    tables <- redrawn_tables(rows, repeated, count)
    row_replicates(tables, model, fit$call$ncp, points, ncp, partial)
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

redrawn_tables <- function(rows, repeated, count) {
  if (!repeated && length(rows$numbers) == 0) {
    return(resampled_tables(rows, FALSE, count))
  }
  lapply(seq_len(count), function(i) {
    rows$weights <- if (repeated) {
      draw_counts(sum(rows$weights), rows$weights)
    } else {
      tabulate(sample.int(rows$size, replace = TRUE), rows$size) * (rows$weights %||% 1)
    }
    counted_table(rows)
  })
}

resampled_tables <- function(rows, permute, count) {
  drawn <- core_resampled_burts(rows, permute, draw_seeds(count), runtime("Resampling"))
  Map(function(products, total) {
    list(products = products, total = total, widths = level_counts(rows), means = numeric())
  }, drawn$tables, drawn$totals)
}

counted_table <- function(rows) {
  means <- core_moments(rows, runtime())$mean
  list(
    products = core_cross_products(rows, means, runtime("Counting")),
    total = sum(rows$weights %||% rows$size), widths = level_counts(rows), means = means
  )
}

# The MCA of each of the `tables`: `count` eigenvalues, and its columns `points` on `axes` axes.
row_replicates <- function(tables, model, count, points = integer(), axes = 0, partial = FALSE) {
  fuzzy <- !is.null(model$fuzzy)
  settings <- runtime("Finding the axes")
  replicates <- core_row_replicates(tables, model, fuzzy, points, count, axes, partial, settings)
  lapply(replicates, check_converged)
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
    counted_table(new_rows(rows$size, list(), unlist(columns, FALSE), rows$weights))
  }
  function(count) {
    tables <- if (is.null(fuzzy)) {
      resampled_tables(rows, TRUE, count)
    } else {
      lapply(seq_len(count), shuffle_fuzzy)
    }
    vapply(row_replicates(tables, model, 1), `[[`, 0, "values")
  }
}
