# What chance makes of an analysis of weighted columns; see new_chance().

column_chance <- function(fit) {
  model <- fit$model
  weighting <- fit_weighting(fit)
  # Imputed answers were made to agree with the others, so the test does without them.
  rows <- if (!is.null(fit[["ind"]])) training_rows(fit, imputed = FALSE)
  margins <- column_margins(fit, rows)
  size <- weighting$size %||% model$rows
  axes <- tested_column_axes(fit, rows, margins)
  if (is.null(axes)) {
    return(no_chance("This fit was saved without what its test needs. Fit it again."))
  }
  null <- column_null(rows, margins, weighting, size)
  rank <- model[["rank"]] %||%
    min(model$rows - 1, length(model$scale) - length(model$blueprint$levels))
  values <- utils::head(axes$spectrum, rank)
  own <- own_spectrum(margins)
  squared <- fit_method(fit)$refit$squared
  new_chance(
    values, null$draw, null$seconds, null$source,
    later = later_column_draws(margins, axes, own, size),
    alone = c(own, 0 * values)[seq_along(values)],
    strength = values / mean(own[own > 1e-12 * own[1]]) - 1,
    shown = function(x) x^(1 + squared), tested = axes$tested,
    complete = length(values) == rank
  )
}

column_margins <- function(fit, rows) {
  model <- fit$model
  levels <- model$blueprint$levels
  numbers <- length(model$blueprint$numbers)
  share <- model$centre[seq_len(sum(lengths(levels)))]
  answered <- 1
  if (length(rows$factors) > 0 && !model$blueprint$missing_is_level) {
    given <- given_shares(rows)
    share <- given$share
    answered <- c(given$answered, rep(1, numbers))
  }
  spreads <- if (numbers > 0) number_deviations(fit, rows)
  new_unrelated_columns(
    c(lengths(levels), rep(1, numbers)), c(share, rep(NA, numbers)),
    model$scale * c(sqrt(share), spreads) * profile_stretch(fit), answered
  )
}

# The columns of a group of counts add up to a constant, so their variance lies in one dimension
# fewer than that of unrelated columns. This is what makes up for it, for each column.
profile_stretch <- function(fit) {
  model <- fit$model
  stretch <- rep(1, length(model$scale))
  counts <- rownames(fit[["freq"]]$coord)
  at <- sum(lengths(model$blueprint$levels)) + which(model$blueprint$numbers %in% counts)
  for (group in model[["groups"]]) {
    if (all(group %in% at)) stretch[group] <- sqrt(length(group) / max(1, length(group) - 1))
  }
  stretch
}

# The standard deviations of the active numbers. Without rows they follow from how well the axes
# show each.
number_deviations <- function(fit, rows) {
  if (!is.null(rows)) {
    return(sqrt(filled_moments(rows)$variance))
  }
  model <- fit$model
  at <- utils::tail(seq_along(model$scale), length(model$blueprint$numbers))
  cos2 <- fit[[point_sets(fit, "number", "active")[1]]]$cos2
  cos2 <- rowSums(cos2)[match(model$blueprint$numbers, rownames(cos2))]
  shown <- c(model$vectors[at, , drop = FALSE]^2 %*% model$values)
  scale <- model$scale[at]
  scaled <- ifelse(!is.na(cos2) & cos2 > 1e-12, shown / cos2, model$inertia / model$rank)
  divide(sqrt(scaled), scale)
}

# The `spectrum` and `vectors` of the principal axes that are `tested`. NULL if they are lost.
tested_column_axes <- function(fit, rows, margins) {
  model <- fit$model
  is_joint <- fit_method(fit)$refit$solver == "joint"
  if (!is_joint && is.null(model$fuzzy)) {
    return(c(model[c("spectrum", "vectors")], tested = "fit"))
  }
  axes <- if (is.null(rows)) model[["start"]] else standardised_axes(rows, margins, axis_count(fit))
  if (!is.null(axes)) c(axes, tested = if (is_joint) "mca" else "answers")
}
