# What chance makes of optimal scores, of histories and of spatial axes; see new_chance().

sample_size_of <- function(fit) fit_weighting(fit)$size %||% fit$model$rows

# No scores can give a greater first eigenvalue than free ones do, and those are the first axis of
# the variables taken as categories.
scores_chance <- function(fit) {
  rules <- fit$model$rules
  if (any(vapply(rules, function(rule) isTRUE(rule$primary), NA))) {
    return(no_chance("Primary ties give every answer a score of its own, so there is no test."))
  }
  shares <- lapply(rules, free_shares)
  margins <- new_unrelated_columns(lengths(shares), flatten(shares), rep(1, sum(lengths(shares))))
  null <- margins_null(margins, sample_size_of(fit))
  new_chance(fit$eig[, 1], null$draw, null$seconds, null$source, alone = 1)
}

# The shares of categories that have as much freedom as a rule's scores. NA stands for a number.
free_shares <- function(rule) {
  even <- function(count) rep(1 / count, count)
  if (!is.null(rule[["coefficients"]])) {
    functions <- length(rule$coefficients)
    return(if (functions == 1) NA_real_ else even(functions + 1))
  }
  if (rule$level == "numeric") {
    return(NA_real_)
  }
  # A rising function that is fitted to noise takes about log(count) steps.
  steps <- ceiling(log(length(rule$counts))) + 4
  is_long <- rule$level == "ordinal" && length(rule$counts) > steps
  if (is_long) even(steps) else proportions(rule$counts)
}

# Each interval is a question, whose answers are the states. Splines have no intervals of their own,
# so each of their functions stands for an equal part of the whole time.
history_chance <- function(fit) {
  cells <- history_cells(fit)
  by_interval <- split(cells$mass, cells$interval, drop = TRUE)
  parts <- length(by_interval) + fit$call$degree
  if (parts == 1) {
    return(no_chance("With a single interval there is nothing to test the axes against."))
  }
  if (fit$call$degree > 0) {
    by_interval <- rep(list(c(rowsum(cells$mass, cells$state)) / parts), parts)
  }
  widths <- lengths(by_interval)
  time <- rep(vapply(by_interval, sum, 0), widths)
  margins <- new_unrelated_columns(widths, flatten(by_interval) / time, sqrt(time))
  null <- margins_null(margins, sample_size_of(fit))
  values <- fit$eig[, 1]
  alone <- c(own_spectrum(margins), 0 * values)[seq_along(values)]
  new_chance(values, null$draw, null$seconds, null$source, alone = alone)
}

# Placing the rows at random makes the covariances between neighbours nearly normal. The fit's own
# permutations say how much they vary.
spatial_chance <- function(fit) {
  permuted <- fit[["test"]]$permuted
  if (length(permuted) < 19) {
    return(no_chance("Spatial axes are tested only if they were made with permutations."))
  }
  sign <- if (isTRUE(fit$call$negative)) -1 else 1
  variances <- utils::head(sort(fit$model[["spectrum"]] %||% fit$eig[, 4], decreasing = TRUE), 300)
  count <- length(variances)
  spread <- stats::sd(permuted) * sum(variances) / sqrt(sum(variances^2))
  units <- sqrt(outer(variances, variances))
  draw_one <- function(i) {
    noise <- matrix(stats::rnorm(count^2, sd = spread / 2), count)
    moran <- noise + t(noise) + diag(sign * mean(permuted), count)
    eigen(moran * units, symmetric = TRUE, only.values = TRUE)$values[1]
  }
  values <- sign * fit$eig[, 1]
  new_chance(
    values, function(count) vapply(seq_len(count), draw_one, 0), 3 * solving_seconds(count),
    "places", strength = 2 * abs(fit$eig[, 5]), shown = function(x) sign * x,
    least_p = fit$test$p.value
  )
}
