# The sampler of a QHA, laid out as in followup-bootstrap-samplers.R. It draws whole histories.

history_sampler <- function(fit, ncp, replicates = 1) {
  model <- fit$model
  count <- axis_count(fit)
  histories <- model$histories
  cells <- history_cells(fit)
  given <- histories$weights %||% rep(1, length(histories$ids))
  active <- which(given > 0)
  repeated <- is_repeated(fit_weights(fit), fit_weighting(fit))
  places <- as.integer(cells$interval) +
    nlevels(cells$interval) * (match(cells$state, histories$states) - 1)
  draw_one <- function(i) {
    histories$weights <- replace(
      given, active, redrawn_weights(given[active], length(active), repeated)
    )
    axes <- check_converged(core_harmonic_axes(
      histories, model$basis, ignores_unobserved(fit), solver_request(count), runtime()
    ))
    # A sample may have fewer axes than the fit.
    values <- c(axes$values, numeric(count))[seq_len(count)]
    means <- cbind(axes$mean[places, , drop = FALSE], matrix(0, length(places), ncp))
    list(
      values = values, present = as.integer(axes$mass[places] > 0),
      coord = scale_columns(means[, seq_len(ncp), drop = FALSE], sqrt(values[seq_len(ncp)]))
    )
  }
  list(
    coord = unname(fit$var$coord[, seq_len(ncp), drop = FALSE]), mass = cells$mass,
    sets = list(var = seq_along(places)), batch = 1, shares = rep(1 / replicates, replicates),
    size = if (repeated) sum(given) else length(active),
    draw = function(batch, partial) lapply(batch, draw_one)
  )
}
