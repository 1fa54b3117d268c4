# How bootstrap_axes() redraws the data of a fit. A sampler is a list of:
#   coord, mass  the fit's points on `ncp` axes, and their weights in the alignment
#   sets         the points' positions by block of the fit
#   size         the number of observations
#   batch        how many replicates to ask for at a time
#   shares       each replicate's share of a variance; there are as many replicates
#   draw         function(batch, partial): for each replicate numbered in `batch`, its `values` on
#                all the fit's axes, its `coord` and which points are `present`
#   tested       the eigenvalues to hold against the permutations, if they are not the fit's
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

row_sampler <- function(fit, ncp, replicates = 1) {
  check_whole_cloud(fit)
  model <- fit$model
  if (!is.null(model$fuzzy)) {
    warn(
      "imputed", "Imputed answers are resampled as if they were observed: precision is overstated."
    )
  }
  active <- training_rows(fit)
  weighting <- fit_weighting(fit)
  repeated <- !is.null(active$weights) && !is_sampled(weighting) && is_whole(active$weights)
  design <- if (!is.null(weighting$design)) design_replicates(weighting$design, replicates)
  answered <- given_answers(fit, active)
  rows <- with_supplementary_factors(active, fit)
  check_table_size(column_widths(rows))
  # The core puts factors before numbers, so fuzzy columns come after the supplementary categories.
  columns <- seq_len(sum(column_widths(rows)))
  own <- seq_along(model$centre)
  if (!is.null(model$fuzzy)) own <- utils::tail(columns, length(own))
  included <- model$scale > 0
  points <- c(own[included], columns[-own])
  axes <- seq_len(ncp)
  draw <- function(batch, partial) {
    tables <- if (is.null(design)) {
      redrawn_tables(rows, repeated, length(batch))
    } else {
      replicate_tables(rows, design$factors[, batch, drop = FALSE])
    }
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
    shares = design$shares %||% rep(1 / replicates, replicates),
    tested = if (!is.null(model$fuzzy)) {
      row_replicates(list(counted_table(answered$rows)), answered$model, nrow(fit$eig))[[1]]$values
    },
    shuffler = function() {
      if (!is.null(design)) {
        return(design_shuffler(answered$rows, design, answered$model))
      }
      row_shuffler(answered$rows, repeated, answered$model)
    }
  )
}

# Imputed answers were made to agree with the others, so the test of the axes does without them.
given_answers <- function(fit, active) {
  if (is.null(fit$model$fuzzy)) {
    return(list(rows = active, model = fit$model))
  }
  fit$model$fuzzy <- NULL
  list(rows = training_rows(fit), model = fit$model)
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
  settings <- solver_runtime()
  replicates <- core_row_replicates(tables, model, fuzzy, points, count, axes, partial, settings)
  lapply(replicates, check_converged)
}

row_shuffler <- function(rows, repeated, model) {
  if (repeated) {
    check_cells(
      sum(rows$weights), length(rows$factors), "The repeated rows",
      "If the weights gross up a sample, fit with {.code weight.type = \"sampling\"}."
    )
    copies <- rep(seq_len(rows$size), rows$weights)
    rows <- new_rows(length(copies), take_rows(rows$factors, copies))
  }
  function(count) {
    vapply(row_replicates(resampled_tables(rows, TRUE, count), model, 1), `[[`, 0, "values")
  }
}
