# The best run of MORALS(), laid out as a regression of the transformed variables.

morals_result <- function(data, plans, problem, run) {
  names <- names(plans)
  # The response's direction is fixed first, because nominal predictors follow it.
  direction <- finish_scaling(plans[1], problem, run)$signs
  nominal <- vapply(plans, function(plan) plan$rule$level == "nominal", NA)
  scaling <- finish_scaling(plans, problem, run, nominal * direction * sign(run$slopes))
  rules <- scaling$rules
  beta <- stats::setNames(run$slopes * scaling$signs * direction, names)[-1]
  correlations <- turned_correlations(run, scaling)
  r.squared <- max(0, 1 - last_loss(run))

  transformed <- if (has_rows(data)) transformed_rows(data, scaling)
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
  if (!has_rows(data)) {
    return(fit)
  }
  fit$fitted.values <- fitted_scores(fit, transformed, c(0, beta))
  observed <- units[["centre", 1]] + units[["spread", 1]] * axis_column(transformed, 1)
  fit$residuals <- observed - fit$fitted.values
  fit
}

# Rows of weight 0 are scored too.
transformed_rows <- function(data, scaling) {
  everyone <- replace(data, "extra", list(integer()))
  everyone$weights <- NULL
  rules <- scaling$rules
  transformed <- score_matrix(scored_rows(data_rows(everyone), rules), rules, row_labels(data))
  for (name in names(scaling$answers)) {
    transformed[active_rows(data) %||% TRUE, name] <- scaling$answers[[name]]
  }
  transformed
}

# A field that has a line for each row.
regression_rows <- function(fit, field) {
  check_fit(fit)[[field]] %||% fail("no_rows", c(
    "This fit was made from counts, so it has no rows of its own.",
    i = "Give some to {.fn predict} as {.arg newdata}."
  ))
}

# A response that singles out a rare category is easy to fit, and says nothing of the other rows.
#' @export
axis_makers.correspond_morals <- function(fit) {
  rule <- fit$model$rules[[1]]
  if (!is.null(rule[["counts"]]) && rule$level != "numeric") {
    share <- rule$counts / sum(rule$counts)
    names <- paste0(names(fit$model$rules)[1], "=", rule_names(rule))
    sets <- list(category_maker(names, share, cbind(share * rule$scores^2)))
    list(axis = "the transformed response", sets = sets)
  }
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
