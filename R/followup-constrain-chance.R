# What chance makes of constrained axes, for choose_axes() and the report; see new_chance().

#' @export
chance_readings.correspond_constrain <- function(fit, unit) {
  reason <- untestable_axes(fit)
  if (!is.null(reason)) {
    return(list(no_chance(reason)))
  }
  tests <- constrained_tests(fit, "axis")
  draw <- function(count, axis = 1) {
    shuffled_inertias(tests[[axis]], fit, new_shuffler(fit, count, NULL))
  }
  values <- unname(fit$eig[, 1])
  regression <- fit$model$regression
  # An axis is weak if it explains little beside the variance of an average column.
  average <- fit$svd$sumvp / sum(regression$left * regression$scale > 0)
  list(new_chance(
    values, draw, permutation_seconds(fit), "terms",
    later = function(first, axis) draw(length(first), axis), strength = sqrt(values / average),
    adjusted = 100 * values / sum(values)
  ))
}

# A sentence that says why the axes cannot be tested, or NULL.
untestable_axes <- function(fit) {
  if (!is_explained(fit)) {
    return("Residual axes are not tested against chance, and only describe what is left.")
  }
  if (length(row_sets(fit)) == 0) {
    return("The axes are not tested, as that needs rows. anova() tests the terms.")
  }
  refusal <- function(error) "The axes are not tested against chance; anova() says why."
  tryCatch(correspond_error = refusal, {
    check_residual(fit)
    row_copies(fit)
    NULL
  })
}

# Roughly what one permutation of all the terms takes.
permutation_seconds <- function(fit) {
  regression <- fit$model$regression
  size <- fit$inertia["total", "df"] + 1
  width <- length(regression$owner)
  2e-4 + 1e-9 * size * width * (30 + width + length(response_names(fit)) / 2)
}
