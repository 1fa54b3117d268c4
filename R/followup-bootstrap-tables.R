# The sampler of a CA, laid out as in followup-bootstrap-samplers.R.

most_resampled_cells <- 1e7

table_sampler <- function(fit, ncp, replicates = 1) {
  fitted <- fit_table(fit)
  counts <- resampled_counts(fitted$counts)
  weights <- fitted$weights
  model <- c(fit$svd[c("U", "V")], fit$model[c("centre", "included")])
  size <- round(sum(counts))
  occupied <- which(counts > 0)
  axes <- seq_len(ncp)
  draw_one <- function(partial) {
    table <- replace(counts, occupied, draw_counts(size, counts[occupied])) * weights
    table_replicate(table, model, axis_count(fit), ncp, partial)
  }
  list(
    coord = unname(rbind(fit$row$coord, fit$col$coord)[, axes, drop = FALSE]),
    mass = unname(c(fitted$row, fitted$col)),
    sets = list(row = seq_len(nrow(counts)), col = nrow(counts) + seq_len(ncol(counts))),
    size = size, batch = batch_size(length(counts)),
    shares = rep(1 / replicates, replicates),
    draw = function(batch, partial) lapply(rep(partial, length(batch)), draw_one)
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

# The CA of a table that may have empty lines: `count` eigenvalues, and its points on `axes` axes.
table_replicate <- function(table, model, count, axes = 0, partial = FALSE) {
  check_converged(
    core_table_replicate(table, model, solver_request(count), axes, partial, runtime())
  )
}
