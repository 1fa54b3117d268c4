# Points that never fall, or never rise, along a predictor's categories.

monotone_directions <- c(increasing = 1, decreasing = -1, auto = 0)

# The direction of each predictor named, 0 leaving it to the data. NULL for TRUE, which needs them.
check_monotone <- function(monotone) {
  if (is.null(monotone) || isTRUE(monotone) || isFALSE(monotone)) {
    return(NULL)
  }
  if (!is.character(monotone) || anyNA(monotone)) {
    fail_argument("monotone", "TRUE, names of predictors, or directions named by them", monotone)
  }
  named <- nzchar(rlang::names2(monotone))
  words <- replace(monotone, !named, "auto")
  words <- vapply(words, check_choice, "", choices = names(monotone_directions), arg = "monotone")
  names <- clean_labels(ifelse(named, rlang::names2(monotone), monotone))
  stats::setNames(monotone_directions[words], names)
}

# For each predictor to keep monotone, its `direction` and the `rows` of its answers among the
# points, in order.
monotone_plans <- function(input, directions, all_ordered) {
  data <- input$data
  terms <- input$reader$design$terms
  crossed <- c(names(terms)[lengths(terms) > 1], flatten(terms[lengths(terms) > 1]))
  if (all_ordered) {
    ordered <- names(Filter(function(ranks) !all(is.na(ranks)), data$ranks[-1]))
    directions <- vapply(setdiff(ordered, crossed), function(name) 0, 0)
    if (length(directions) == 0) warn("unused_argument", "No predictor is ordered or binned.")
  }
  if (length(directions) == 0) {
    return(NULL)
  }
  if (length(data$levels[[1]]) > 2) {
    fail("argument", "{.arg monotone} needs two groups: with more, points have no one direction.")
  }
  check_selection(names(directions), union(names(terms), names(input$given)[-1]), "predictor",
                  arg = "monotone")
  if (any(names(directions) %in% crossed)) {
    fail("argument", c(
      "{some(intersect(names(directions), crossed))} is crossed, so its effect has no one order.",
      i = "Leave it out of {.arg monotone}, or out of the crossed term."
    ))
  }
  directions <- directions[names(directions) %in% names(terms)]
  check_text_not_ordered(input$given, replace(directions, TRUE, "ordinal"))
  variable <- owners(data$levels[-1])
  Map(function(direction, name) {
    levels <- data$levels[[name]]
    place <- category_positions(levels, levels, if (anyNA(data$ranks[[name]][!is.na(levels)])) {
      "numeric"
    } else {
      "ordinal"
    })
    place[levels %in% input$free[[name]]] <- NA
    list(direction = direction, rows = which(variable == name)[order(place, na.last = NA)])
  }, directions, names(directions))
}

# The `model` whose scores are closest to its own, among those with monotone points. On all the
# axes, which are uncorrelated and of variance 1, that is the nearest point of a cone.
keep_monotone <- function(model, axes, plans, counts) {
  if (length(plans) == 0 || ncol(model$points) == 0) {
    return(model)
  }
  plans <- lapply(plans, function(plan) {
    plan$rows <- plan$rows[counts[plan$rows] > 0]
    if (plan$direction == 0) plan$direction <- trend(model$points[plan$rows], counts[plan$rows])
    plan
  })
  steps <- do.call(rbind, lapply(plans, function(plan) {
    rise <- function(rows) axes$loadings[plan$rows[rows], , drop = FALSE]
    plan$direction * (rise(-1) - rise(-length(plan$rows)))
  }))
  free <- c(model$weights, numeric(ncol(steps) - length(model$weights)))
  weights <- if (nrow(steps) > 0) core_nearest_allowed(steps, free, runtime()) else free
  unit <- if (sum(weights^2) > 1e-16 * sum(free^2)) weights / sqrt(sum(weights^2)) else 0 * free
  if (diff(axes$means %*% unit) < 0) unit <- 0 * unit
  along <- list(loadings = axes$loadings %*% unit, means = axes$means %*% unit, sizes = axes$sizes)
  result <- replace(discriminant_model(along, 1), "count", model$count)
  # Rounding must not undo a tie.
  for (plan in if (ncol(result$points) > 0) plans) {
    result$points[plan$rows] <- plan$direction * cummax(plan$direction * result$points[plan$rows])
  }
  c(result, list(directions = vapply(plans, `[[`, 0, "direction")))
}

trend <- function(points, counts) {
  places <- seq_along(points) - stats::weighted.mean(seq_along(points), counts)
  if (sum(counts * places * points) < 0) -1 else 1
}
