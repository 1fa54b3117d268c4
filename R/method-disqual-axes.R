# The axes of DISQUAL(): their ranks, how many to keep, and the scores that they give.

# The axes of a Burt table that has the groups first, by rank. The first `eligible` are not set
# aside, and an `ncp` can have the first `available`. `rate` is as group_rate() gives it.
ranked_axes <- function(table, widths, min.inertia, rate) {
  axes <- if (length(widths) > 1) {
    check_converged(core_discriminant_axes(table, widths, solver_runtime()))
  } else {
    list(values = numeric(), loadings = matrix(0, 0, 0), means = matrix(0, widths[1], 0))
  }
  sizes <- diag(table)[seq_len(widths[1])]
  eta2 <- colSums(axes$means^2 * (sizes / sum(sizes)))
  least <- min.inertia %||% (0.25 / length(eta2))
  eligible <- axes$values / sum(axes$values) >= least * (1 - 1e-10)
  if (is.null(min.inertia)) {
    # A small axis can be the contrast between two predictors that nearly agree.
    chance <- stats::qchisq(
      1e-3 / max(1, length(eta2)), max(1, sum(sizes > 0) - 1), lower.tail = FALSE
    )
    eligible <- eligible | eta2 * sum(sizes) * rate > chance
  }
  rank <- order(!eligible, -eta2)
  list(
    axis = rank, values = axes$values[rank], eta2 = eta2[rank], sizes = sizes,
    loadings = axes$loadings[, rank, drop = FALSE], means = axes$means[, rank, drop = FALSE],
    eligible = sum(eligible), available = sum(eligible | is.null(min.inertia))
  )
}

# How many observations a unit of weight is worth to the comparison of the groups.
group_rate <- function(data) {
  base <- new_effect(data)$base
  if (is.null(data$weighting$design)) {
    return(base)
  }
  min(base, design_interaction(data, data_rows(data)$factors[1])[["rate"]])
}

kept_count <- function(axes, rule) {
  if (!is.null(rule$ncp) || is.null(rule$power)) {
    return(as.integer(min(rule$ncp, axes$available)))
  }
  running <- cumsum(axes$eta2[seq_len(axes$eligible)])
  min(axes$eligible, sum(running < (rule$power - 1e-12) * running[axes$eligible]) + 1L)
}

check_some_axes <- function(axes, rule) {
  if (!any(axes$selected) || !any(axes$cell > 1)) {
    fail("no_power", c(
      "No predictor separates the groups significantly.",
      i = "Raise the level in {.arg stepwise} or {.arg merge}, or give {.arg breaks} as numbers."
    ))
  }
  if (length(axes$values) == 0) {
    fail("no_data", "No predictor varies among the rows that carry the weight.")
  }
  if (axes$eligible == 0) {
    fail("no_axes", c(
      "{.arg min.inertia} sets every axis aside.",
      i = "Lower it: the first axis has {signif(max(axes$values) / sum(axes$values), 3)} of the
           inertia."
    ))
  }
  if (is.numeric(rule$ncp) && is.finite(rule$ncp) && rule$ncp > axes$available) {
    inform("fewer_axes", "{.arg ncp} is {rule$ncp}, but only {axes$available} ax{?is/es} can stay.")
  }
}

# The `points` of the categories and the `centres` of the groups, from the first `count` axes.
# Its `weights` are those of the leading axes, or of all of them if the points are shrunk.
discriminant_model <- function(axes, count) {
  kept <- seq_len(count)
  directions <- if (!is.null(axes$shrinking) && count > 0) shrunken_directions(axes, kept)
  along <- function(x) if (is.null(directions)) x[, kept, drop = FALSE] else x %*% directions
  means <- along(axes$means)
  functions <- core_discriminant_functions(means, axes$sizes, runtime())
  list(
    points = along(axes$loadings) %*% functions$weights,
    centres = means %*% functions$weights, ratios = functions$ratios, count = count,
    weights = if (is.null(directions)) functions$weights else directions %*% functions$weights
  )
}

final_model <- function(axes, count) {
  keep_monotone(discriminant_model(axes, count), axes, axes$plans, axes$counts)
}

# See warn_dominated(). Only a handful of rows count as rare here, since a rare group may well have
# a rare mark.
score_makers <- function(model, table, levels) {
  groups <- seq_along(levels[[1]])
  counts <- diag(table)[-groups]
  total <- sum(diag(table)[groups])
  sums <- table[-groups, -groups, drop = FALSE] %*% model$points
  parts <- scale_columns(sums^2 / counts, 1 / colSums(sums * model$points)) * (counts <= 10)
  columns <- category_columns(levels[-1])
  list(axis = "score", sets = list(
    category_maker(paste0(columns$variable, "=", columns$category), counts / total, parts)
  ))
}

check_separation <- function(model, axes) {
  if (length(model$ratios) == 0) {
    fail("no_power", c(
      "The groups have the same mean on every axis, so no score can tell them apart.",
      i = if (is.null(model$directions)) {
        "They may differ on combinations of predictors: see {.fn screen_interactions}."
      } else {
        "The data may go against the directions in {.arg monotone}."
      }
    ))
  }
  # Shrunken points come only near a separation that the axes reach.
  reached <- function() core_discriminant_functions(axes$means, axes$sizes, runtime())$ratios[1]
  if (model$ratios[1] > 1 - 1e-9 || (min(model$ratios) > 0.95 && reached() > 1 - 1e-9)) {
    warn("separation", c(
      "The predictors separate some groups perfectly: posteriors are close to 0 or 1, and the size
       of the points is arbitrary.",
      i = "Look for a predictor that restates the response, or for too many categories."
    ))
  }
}

selection_table <- function(axes, count) {
  rank <- seq_along(axes$axis)
  power <- axes$eta2 / sum(axes$eta2)
  inertia <- axes$values / sum(axes$values)
  new_data_frame(list(
    rank = rank, axis = axes$axis, eigenvalue = axes$values, eta2 = axes$eta2, power = power,
    cumulative.power = cumsum(power), inertia = inertia, cumulative.inertia = cumsum(inertia),
    status = ifelse(rank <= count, "kept", ifelse(rank > axes$eligible, "set aside", "dropped"))
  ), length(rank))
}
