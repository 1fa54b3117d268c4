# The best run of MORALS(), laid out as a regression of the transformed variables.

morals_result <- function(data, plans, problem, run) {
  names <- names(plans)
  # The response's direction is settled first, because nominal predictors follow it.
  direction <- finish_scaling(plans[1], problem, run)$signs
  nominal <- vapply(plans, function(plan) plan$rule$level == "nominal", NA)
  scaling <- finish_scaling(plans, problem, run, nominal * direction * sign(run$slopes))
  rules <- scaling$rules
  beta <- stats::setNames(run$slopes * scaling$signs * direction, names)[-1]
  correlations <- turned_correlations(run, scaling)
  r.squared <- max(0, 1 - last_loss(run))

  everyone <- replace(data, "extra", list(integer()))
  everyone$weights <- NULL
  transformed <- score_matrix(scored_rows(data_rows(everyone), rules), rules, row_labels(data))
  for (name in names(scaling$answers)) {
    transformed[active_rows(data) %||% TRUE, name] <- scaling$answers[[name]]
  }
  units <- vapply(rules, rule_units, c(centre = 0, spread = 0))
  slopes <- beta * units["spread", 1] / units["spread", -1]
  fields <- quantification_fields(rules)
  fit <- new_fit(c(
    list(
      r.squared = r.squared, beta = beta,
      importance = divide(beta * correlations[1, -1], r.squared),
      coefficients = c(
        `(Intercept)` = units[["centre", 1]] - sum(slopes * units["centre", -1]), slopes
      ),
      effects = Map(`*`, fields$quantifications[-1], beta * units["spread", 1])
    ),
    fields, list(transformed = transformed, cor = correlations, axes = run$axes),
    iteration_fields(run),
    list(model = list(
      rules = rules, blueprint = predictor_blueprint(data), rows = data$size - length(data$extra)
    ))
  ), "MORALS")
  fit$fitted.values <- fitted_scores(fit, transformed, c(0, beta))
  observed <- units[["centre", 1]] + units[["spread", 1]] * axis_column(transformed, 1)
  fit$residuals <- observed - fit$fitted.values
  fit
}

predictor_blueprint <- function(data) {
  data$active[1] <- FALSE
  new_blueprint(data)
}

# Numbers at the numeric level keep their own units in a regression.
rule_units <- function(rule) {
  if (rule$level != "numeric" || is.null(rule$coefficients)) {
    return(c(centre = 0, spread = 1))
  }
  c(centre = rule$centre, spread = 1 / rule$coefficients)
}

fitted_scores <- function(fit, transformed, beta) {
  units <- rule_units(fit$model$rules[[1]])
  fitted <- transformed %*% (beta * units[["spread"]])
  attributes(fitted) <- NULL
  stats::setNames(fitted + units[["centre"]], rownames(transformed))
}
