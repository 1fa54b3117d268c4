# The sampler of a CA, laid out as in bootstrap-samplers.R.

most_resampled_cells <- 1e7

table_sampler <- function(fit, ncp) {
  counts <- resampled_counts(fit$call$X)
  weights <- fit$call[["row.w"]] %||% 1
  included <- fit$model$included
  size <- round(sum(counts))
  occupied <- which(counts > 0)
  axes <- seq_len(ncp)
  fixed <- list(U = fit$svd$U[, axes, drop = FALSE], V = fit$svd$V[, axes, drop = FALSE])
  draw_one <- function(partial) {
    table <- replace(counts, occupied, draw_counts(size, counts[occupied])) * weights
    refit <- replicate_table_axes(table, included, fit$call$ncp)
    V <- (if (partial) fixed else refit)$V[, axes, drop = FALSE] * included
    centre <- crossprod(if (partial) fit$model$centre else refit$column_mass, V)
    rows <- divide(table %*% V, refit$row_totals) - rep(centre, each = nrow(table))
    U <- if (partial) fixed$U else scale_columns(rows, reciprocal(sqrt(refit$values[axes])))
    list(
      values = refit$values, present = c(refit$row_totals, refit$column_mass) > 0,
      coord = rbind(rows, divide(crossprod(table, U), colSums(table)))
    )
  }
  list(
    coord = unname(rbind(fit$row$coord, fit$col$coord)[, axes, drop = FALSE]),
    mass = unname(c(fit$call$marge.row, fit$call$marge.col)),
    sets = list(row = seq_len(nrow(counts)), col = nrow(counts) + seq_len(ncol(counts))),
    size = size, batch = batch_size(length(counts)),
    draw = function(count, partial) lapply(rep(partial, count), draw_one),
    shuffler = function() table_shuffler(counts, weights, included)
  )
}

resampled_counts <- function(counts) {
  if (prod(dim(counts)) > most_resampled_cells) {
    fail("too_large", c(
      "The table has {big_number(prod(dim(counts)))} cells; the bootstrap can take
       {big_number(most_resampled_cells)}.",
      i = "Leave out or group the rare rows and columns."
    ))
  }
  counts <- unname(as.matrix(counts)) + 0
  if (sum(counts) < 2) {
    fail("not_counts", c(
      "The table adds up to {format(sum(counts))}, so there is no sample to draw from.",
      i = "Analyse the counts, not their proportions."
    ))
  }
  if (!is_whole(counts)) {
    warn("not_counts", c(
      "The cells are not whole numbers, but are resampled as
       {big_number(round(sum(counts)))} counts.",
      i = "The result means something only if that is the number of independent observations."
    ))
  }
  counts
}

# The CA of a table that may have empty rows and columns. Axes that it lacks are null.
replicate_table_axes <- function(table, included, ncp) {
  row_totals <- rowSums(table)
  total <- sum(row_totals)
  column_mass <- colSums(table) / total
  result <- list(
    values = numeric(ncp), V = matrix(0, ncol(table), ncp), row_totals = row_totals,
    column_mass = column_mass
  )
  rows <- row_totals > 0
  columns <- column_mass > 0
  kept <- seq_len(min(ncp, sum(rows) - 1, sum(columns) - 1))
  if (length(kept) == 0) {
    return(result)
  }
  table <- table[rows, columns]
  root <- sqrt(column_mass[columns])
  margins <- list(
    row_centre = row_totals[rows], row_scale = 1 / sqrt(row_totals[rows] * total),
    column_centre = column_mass[columns], column_scale = included[columns] / root
  )
  residuals <- (table - outer(margins$row_centre, margins$column_centre)) * margins$row_scale
  inertia <- sum(colSums(residuals^2) * margins$column_scale^2)
  axes <- check_converged(
    core_table_axes(table, margins, inertia, solver_request(length(kept)), runtime())
  )
  result$values[kept] <- axes$values[kept]
  result$V[columns, kept] <- axes$vectors / root
  result
}

table_shuffler <- function(counts, weights, included) {
  size <- round(sum(counts))
  margins <- lapply(list(rowSums(counts), colSums(counts)), function(totals) {
    diff(c(0, round(cumsum(totals) * size / sum(totals))))
  })
  function(count) {
    vapply(stats::r2dtable(count, margins[[1]], margins[[2]]), function(table) {
      replicate_table_axes(table * as.double(weights), included, 1)$values
    }, 0)
  }
}
