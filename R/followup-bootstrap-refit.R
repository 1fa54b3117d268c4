# Redrawn and shuffled rows as tables of cross-products, and the analysis of such tables under a
# `model` that resampled_model() has made.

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
  analyse <- function(tables, model) {
    replicates <- core_row_replicates(tables, model, points, count, axes, partial, settings)
    lapply(replicates, check_converged)
  }
  if (is.null(model$groups)) {
    return(analyse(tables, model))
  }
  Map(function(table, weights) {
    model$weights <- weights
    analyse(list(table), model)[[1]]
  }, tables, balanced_weights(tables, model))
}

# For each table, the column weights that give every group a first eigenvalue of 1.
balanced_weights <- function(tables, model) {
  weights <- matrix(model$weights, length(model$weights), length(tables))
  for (at in model$groups) {
    group <- model
    group$groups <- NULL
    by_column <- c("active", "weights", "centre", "scale")
    group[by_column] <- lapply(model[by_column], `[`, at)
    group$vectors <- model$vectors[at, , drop = FALSE]
    first <- vapply(row_replicates(tables, group, 1), `[[`, 0, "values")
    weights[at, ] <- scale_columns(weights[at, , drop = FALSE], reciprocal(sqrt(first)))
  }
  matrix_columns(weights)
}

# As row_replicates(), for a joint analysis. Sampling moves the points far more than the last
# iterations would, so a replicate stops sooner than the fit.
joint_replicates <- function(tables, model, count, points, axes, partial) {
  own <- model$active
  variable <- owners(model$levels)
  between <- outer(variable, variable, "!=")
  blocks <- relist_like(seq_along(variable), model$levels)
  control <- list(ncp = count, threshold = 1e-7, maxiter = 1000)
  lapply(tables, function(table) {
    covariance <- core_covariance(table$products, table$widths, table$total)
    shares <- diag(table$products) / table$total
    scale <- model$weights * reciprocal(sqrt(shares[own]))
    residuals <- scale_columns(covariance[own, own] * scale, scale) * between
    joint <- joint_axes(residuals, blocks, control)
    # A sample may have fewer axes than the fit.
    roots <- c(joint$roots, numeric(count))[seq_len(count)]
    loadings <- cbind(joint$vectors * scale, matrix(0, length(own), count))
    loadings <- loadings[, seq_len(axes), drop = FALSE]
    coord <- divide(covariance[, own] %*% loadings, shares)
    coord[own, ] <- scale_columns(loadings * length(blocks), roots[seq_len(axes)])
    list(
      values = roots^2, coord = coord[points, , drop = FALSE],
      present = as.integer(shares[points] > 0)
    )
  })
}
