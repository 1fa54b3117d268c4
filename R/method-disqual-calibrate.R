# Calibrated probabilities: a logistic regression of the groups on the evidence of group_evidence().
# A calibration is a matrix that takes 1 and the evidence to new log odds against the first group.

most_calibrated_groups <- 30

can_calibrate <- function(fit) {
  !is.null(fit$model[["expected_share"]]) ||
    (!is.null(fit$model[["observed"]]) && length(fit$prior) <= most_calibrated_groups)
}

fail_uncalibrated <- function(groups) {
  if (length(groups) > most_calibrated_groups) {
    fail("too_large", c(
      "Probabilities are calibrated for at most {most_calibrated_groups} groups.",
      i = "Use {.code type = \"posterior\"}, or merge some groups."
    ))
  }
  fail("no_rows", c(
    "Nothing here says what probability goes with a score.",
    i = "Fit {.fn DISQUAL} again, and make any scorecard from that fit. For a published card, give
         {.fn scorecard} its {.arg base}, {.arg odds} and {.arg pdo}."
  ))
}

# Held-out evidence is used where there is some, since a rule is surer of its own rows.
fit_calibration <- function(fit) {
  if (!can_calibrate(fit)) fail_uncalibrated(fit$prior)
  if (!is.null(fit$model[["expected_share"]])) {
    return(normal_calibration(fit$centres, fit$prior, fit$model$expected_share))
  }
  observed <- fit$model$observed
  sample <- fit$model$held_out %||% new_sample(fit, fit$scores, observed$group, observed$weights)
  weights <- population_weights(fit, sample)
  rows <- new_rows(length(weights), list(sample$group), matrix_columns(sample$evidence), weights)
  moments <- core_moments(rows, runtime())
  unit <- reciprocal(sqrt(moments$variance))
  rows$numbers <- Map(function(x, mean, unit) (x - mean) * unit, rows$numbers, moments$mean, unit)
  start <- rbind(log(unname(fit$prior[-1] / fit$prior[1])), diag(0, length(unit)))
  coefficients <- logistic_coefficients(rows, start)
  # A score that does worse than chance says nothing; it does not say the opposite.
  if (length(unit) == 1 && coefficients[2] < 0) coefficients <- start
  slopes <- coefficients[-1, , drop = FALSE] * unit
  rbind(coefficients[1, ] - colSums(slopes * moments$mean), slopes)
}

# Gives the posteriors of groups whose `centres` lie only at this `share` of their distance.
normal_calibration <- function(centres, prior, share) {
  intercepts <- function(centres) odds_terms(centres, prior)$intercepts
  rbind(intercepts(share * centres) - share * intercepts(centres), diag(share, length(prior) - 1))
}

# Newton's method. A faint pull towards the `start` keeps the result finite if groups are separated.
logistic_coefficients <- function(rows, start, ridge = 1e-8) {
  settings <- runtime("Calibrating")
  at <- function(coefficients) {
    loss <- core_logistic_loss(rows, coefficients, settings)
    loss$value <- loss$value + ridge * sum((coefficients - start)^2) / 2
    c(loss, list(coefficients = coefficients))
  }
  best <- at(start)
  for (iteration in 1:100) {
    gradient <- best$gradient + ridge * c(best$coefficients - start)
    step <- solve(best$hessian + diag(ridge, length(start)), gradient, tol = 0)
    if (sum(step * gradient) < 1e-13) {
      return(best$coefficients - step)
    }
    for (halving in 0:40) {
      tried <- at(best$coefficients - step / 2^halving)
      if (tried$value <= best$value) break
    }
    best <- tried
  }
  best$coefficients
}

# `x` has the evidence, or whatever else the `calibration` takes.
calibrated <- function(x, calibration) {
  posteriors(core_evidence(x, calibration[-1, , drop = FALSE], calibration[1, ], runtime()))
}

# The calibration of columns that give the evidence by these `slopes` and `intercepts`.
calibration_of <- function(calibration, slopes, intercepts) {
  by_evidence <- calibration[-1, , drop = FALSE]
  unname(rbind(calibration[1, ] + intercepts %*% by_evidence, slopes %*% by_evidence))
}

score_calibration <- function(fit) {
  terms <- odds_terms(fit$centres, fit$prior)
  calibration_of(fit_calibration(fit), terms$slopes, terms$intercepts)
}
