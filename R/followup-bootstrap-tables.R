# The sampler of a CA, laid out as in followup-bootstrap-samplers.R.

most_resampled_cells <- 1e7

table_sampler <- function(fit, ncp, replicates = 1) {
  cells <- prod(dim(fit_table(fit)$counts))
  if (cells > most_resampled_cells) {
    fail("too_large", c(
      "The table has {big_number(cells)} cells; the bootstrap can take
       {big_number(most_resampled_cells)}.",
      i = "Leave out or group the rare rows and columns."
    ))
  }
  check_resampled_counts(fit)
  counts_sampler(fit, observed_counts(fit), ncp, replicates)
}

# What one independent observation weighs in each `row` and each column, `col`, of a CA's table.
observation_weights <- function(fit) {
  table <- fit_table(fit)
  # Only people and sampling weights leave `units`. Any other weights of the rows are held fixed.
  units <- fit$model[["units"]] %||% list(row = table$weights, col = 1)
  Map(rep_len, units, dim(table$counts))
}

# The independent observations that the cells of a `weighted` table like the fit's are worth.
observed_counts <- function(fit, weighted = fit_table(fit)$counts * fit_table(fit)$weights) {
  units <- observation_weights(fit)
  if (!is_sparse(weighted)) weighted <- as.matrix(weighted)
  t_any(t_any(weighted / units$row) / units$col)
}

# `counts` are as observed_counts() gives them.
counts_sampler <- function(fit, counts, ncp, replicates) {
  fitted <- fit_table(fit)
  counts <- unname(as.matrix(counts))
  units <- observation_weights(fit)
  weights <- outer(units$row, units$col)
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

# A CA has no p-value if its cells do not count observations.
check_resampled_counts <- function(fit) {
  table <- fit_table(fit)
  if (table$total >= 2 && !is.na(fit$chisq$p.value)) {
    return(invisible())
  }
  counts <- if (is_sparse(table$counts)) table$counts else as.matrix(table$counts)
  sums <- list(row_sums(counts), column_sums(counts), sum(counts))
  add_up <- function(sums) all(abs(sums - 1) < 0.01) || all(abs(sums - 100) < 1)
  if (sum(counts) < 2 || any(vapply(sums, add_up, NA))) {
    fail("not_counts", c(
      "The cells are shares, so there is no sample to draw from.",
      i = "Analyse the counts, not their proportions."
    ))
  }
  warn("not_counts", c(
    "The cells are not whole numbers, but are resampled as
     {big_number(round(sum(counts)))} counts.",
    i = "The result means something only if that is the number of independent observations."
  ))
}

# The CA of a table that may have empty lines: `count` eigenvalues, and its points on `axes` axes.
table_replicate <- function(table, model, count, axes = 0, partial = FALSE) {
  check_converged(
    core_table_replicate(table, model, solver_request(count), axes, partial, runtime())
  )
}
