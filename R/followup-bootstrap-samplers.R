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
  if (!is.null(fit$model$fuzzy)) {
    warn(
      "imputed", "Imputed answers are resampled as if they were observed: precision is overstated."
    )
  }
  active <- training_rows(fit)
  weighting <- fit_weighting(fit)
  repeated <- is_repeated(active$weights, weighting)
  design <- if (!is.null(weighting$design)) design_replicates(weighting$design, replicates)
  answered <- given_answers(fit, active)
  rows <- with_supplementary_columns(active, fit)
  check_table_size(column_widths(rows))
  model <- resampled_model(fit, active, rows)
  points <- resampled_points(fit, model, rows)
  draw <- function(batch, partial) {
    tables <- if (is.null(design)) {
      redrawn_tables(rows, repeated, length(batch))
    } else {
      replicate_tables(rows, design$factors[, batch, drop = FALSE])
    }
    row_replicates(tables, model, fit$call$ncp, flatten(points), ncp, partial)
  }
  columns <- length(model$kinds)
  size <- if (repeated) sum(active$weights) else active$size
  steps <- replicate_steps(size, length(column_widths(rows)), columns, fit$call$ncp)
  coord <- do.call(rbind, lapply(unclass(fit)[names(points)], `[[`, "coord"))
  list(
    coord = unname(coord[, seq_len(ncp), drop = FALSE]),
    mass = alignment_masses(model, flatten(points), ncp),
    sets = relist_like(seq_len(nrow(coord)), points),
    size = size, batch = batch_size(columns^2, steps), draw = draw,
    shares = design$shares %||% rep(1 / replicates, replicates),
    tested = if (!is.null(fit$model$fuzzy)) {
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

is_unscaled <- function(fit) inherits(fit, "PCA") && !fit$call$scale.unit

is_repeated <- function(weights, weighting) {
  !is.null(weights) && !is_sampled(weighting) && is_whole(weights)
}

# How to analyse again the `active` columns among those of `rows`; see RowFit in
# src/core/resample/replicates.h. The core puts factors before numbers.
resampled_model <- function(fit, active, rows = active) {
  model <- fit$model
  is_mca <- inherits(fit, "MCA")
  categories <- sum(level_counts(rows))
  own <- c(seq_len(sum(level_counts(active))), categories + seq_along(active$numbers))
  number <- if (is_mca) 1L else if (is_unscaled(fit)) 3L else 2L
  kinds <- rep(c(1L, number), c(categories, length(rows$numbers)))
  weights <- if (is_mca) 1 / model$questions else if (inherits(fit, "PCA")) fit$call$col.w else 1
  c(model[c("centre", "scale", "vectors", "values")], list(
    active = as.integer(own), kinds = kinds, weights = (model$scale > 0) * sqrt(weights),
    mean_points = !is_mca || model$as_burt, squared = is_mca && model$as_burt
  ))
}

# The columns that get ellipses, by the block of the fit that holds them.
resampled_points <- function(fit, model, rows) {
  own <- model$active
  is_category <- model$kinds == 1L
  extra <- without(seq_along(model$kinds), own)
  points <- if (inherits(fit, "FAMD")) {
    list(quanti.var = own[!is_category[own]], quali.var = own[is_category[own]])
  } else {
    list(var = own[model$scale > 0 | !is_category[own]])
  }
  without_empty(c(points, list(
    quali.sup = extra[is_category[extra]], quanti.sup = extra[!is_category[extra]]
  )))
}

# Only active points take part in the alignment. Mean points are stretched by the axes' spread, and
# must not outweigh correlations for that.
alignment_masses <- function(model, points, ncp) {
  at <- match(points, model$active)
  mixed <- any(model$kinds[model$active] != 1L)
  stretch <- if (mixed) mean(model$values[seq_len(ncp)]) else 1
  masses <- ifelse(model$kinds[points] == 1L, model$centre[at] / stretch, model$weights[at]^2)
  replace(masses, is.na(at), 0)
}

# Imputed answers were made to agree with the others, so the test of the axes does without them.
given_answers <- function(fit, active) {
  if (!is.null(fit$model$fuzzy)) {
    fit$model$fuzzy <- NULL
    active <- training_rows(fit)
  }
  list(rows = active, model = resampled_model(fit, active))
}

# Adds the variables behind fit$quali.sup and, but for an MCA, fit$quanti.sup, in their order.
with_supplementary_columns <- function(rows, fit) {
  columns <- function(names) {
    extra <- fit$call[["ind.sup"]]
    columns <- unclass(fit$call$X)[names]
    if (length(extra) > 0) take_rows(columns, -extra) else columns
  }
  rows$factors <- c(rows$factors, columns(rownames(fit[["quali.sup"]]$eta2)))
  if (!inherits(fit, "MCA")) {
    rows$numbers <- c(rows$numbers, columns(rownames(fit[["quanti.sup"]]$coord)))
  }
  rows
}

# The weights of a sample drawn from rows of these `weights`, which may be NULL.
redrawn_weights <- function(weights, size, repeated) {
  if (repeated) {
    return(draw_counts(sum(weights), weights))
  }
  tabulate(sample.int(size, replace = TRUE), size) * (weights %||% 1)
}

redrawn_tables <- function(rows, repeated, count) {
  if (!repeated && length(rows$numbers) == 0) {
    return(resampled_tables(rows, FALSE, count))
  }
  lapply(seq_len(count), function(i) {
    rows$weights <- redrawn_weights(rows$weights, rows$size, repeated)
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

# The analysis of each of the `tables`: `count` eigenvalues, and its columns `points` on `axes`
# axes.
row_replicates <- function(tables, model, count, points = integer(), axes = 0, partial = FALSE) {
  settings <- solver_runtime()
  replicates <- core_row_replicates(tables, model, points, count, axes, partial, settings)
  lapply(replicates, check_converged)
}

row_shuffler <- function(rows, repeated, model) {
  if (repeated) {
    check_cells(
      sum(rows$weights), length(column_widths(rows)), "The repeated rows",
      "If the weights gross up a sample, fit with {.code weight.type = \"sampling\"}."
    )
    copies <- rep(seq_len(rows$size), rows$weights)
    rows <- new_rows(
      length(copies), take_rows(rows$factors, copies), take_rows(rows$numbers, copies)
    )
  }
  function(count) {
    vapply(row_replicates(shuffled_tables(rows, count), model, 1), `[[`, 0, "values")
  }
}

shuffled_tables <- function(rows, count) {
  if (length(rows$numbers) == 0) {
    return(resampled_tables(rows, TRUE, count))
  }
  shuffle <- function(columns) lapply(columns, function(x) x[sample.int(rows$size)])
  lapply(seq_len(count), function(i) {
    counted_table(new_rows(rows$size, shuffle(rows$factors), shuffle(rows$numbers), rows$weights))
  })
}
