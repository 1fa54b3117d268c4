# Design effects: how many observations a unit of weight is worth to a test of association.
#
# Such a test rests on the weighted mean of u = a b, where a and b are centred columns. Its `rate`
# is sum(w u^2) / var(sum(w u)). That is 1 for frequencies, sum(w u^2) / sum(w^2 u^2) for sampling
# weights, and for a design it has the survey package's variance. An `effect` holds:
#   rate    one for each test
#   spread  Satterthwaite's degrees of freedom, over the usual ones
#   base    the rate of Kish's effective sample size
#   df      the design's degrees of freedom
#   sampled whether the weights are anything but frequencies
# Categories have two: that of `each` against the rest, and that of their `whole` variable.

new_effect <- function(data, rate = NA, spread = 1) {
  weighting <- data$weighting
  base <- if (is.null(weighting)) 1 else weighting$size / data$total
  # Where u is 0 throughout there is nothing to test, and strata can leave it without variance.
  rate <- pmin(replace(rate, is.na(rate) | rate <= 0, base), 1e6 * base)
  spread <- pmin(replace(spread, is.na(spread) | spread <= 0, 1), 1)
  list(
    rate = rate, spread = spread, base = base, df = weighting$design$df %||% Inf,
    sampled = is_sampled(weighting)
  )
}

no_effects <- function(data) list(each = new_effect(data), whole = new_effect(data))

effect_column <- function(effect, column) {
  lapply(effect, function(x) if (is.matrix(x)) x[, column] else x)
}

# The weights of `data` squared, as rows or as a table.
with_squared_weights <- function(data) {
  if (has_rows(data)) {
    data$weights <- data$weights^2
  } else {
    data$table <- data$squares
    if (!is.null(data[["border"]])) data$border$sums$weights <- border_sums(data, "squares")
  }
  data
}

# The sums of a^2 x for the centred indicators a, from those of x `within` each category and
# `overall`.
indicator_squares <- function(within, overall, share) (1 - 2 * share) * within + share^2 * overall

# From the sums of w b^2 (`first`) and of w^2 b^2 (`second`) in categories that make up `variable`s:
# categories by columns b. Their sums over all rows are the `totals`, if some have no category.
weight_effects <- function(data, first, second, share, variable, totals = NULL) {
  by_variable <- function(x) unname(sum_by_variable(x, variable))
  owner <- match(variable, unique(variable))
  squares <- function(x, total) {
    overall <- if (is.null(total)) {
      by_variable(x)[owner, , drop = FALSE]
    } else {
      rep(total, each = nrow(x))
    }
    indicator_squares(x, overall, share)
  }
  # The design effects of a variable's contrasts are the eigenvalues of these, once centred.
  weights <- ifelse(first > 0, second / first, 1 / new_effect(data)$base)
  present <- share > 0
  df <- c(by_variable(present * (1 - share)))
  trace <- by_variable(weights * present * (1 - share))
  squared_trace <- by_variable(weights^2 * present * (1 - 2 * share)) +
    by_variable(weights * share)^2
  list(
    each = new_effect(data, squares(first, totals[[1]]) / squares(second, totals[[2]])),
    whole = new_effect(data, df / trace, trace^2 / (df * squared_trace))
  )
}

# The effects between the `chosen` columns and `targets`, a list of complete numeric columns on the
# active rows: those of the categories, and that of the `numbers`.
link_effects <- function(data, chosen, targets) {
  if (!is_sampled(data$weighting)) {
    return(c(no_effects(data), list(numbers = new_effect(data))))
  }
  if (!is.null(data$weighting$design)) {
    return(design_effects(data, data_rows(data, chosen), targets))
  }
  sums <- square_sums(data, chosen, targets)
  widths <- lengths(data$levels[chosen[data$is_factor]])
  categories <- seq_len(sum(widths))
  numbers <- length(categories) + seq_len(sum(chosen & !data$is_factor))
  part <- function(at) lapply(sums, function(x) x[at, , drop = FALSE])
  effects <- if (length(categories) > 0) {
    weight_effects(
      data, part(categories)$first, part(categories)$second,
      category_counts(data, chosen) / data$total, rep(seq_along(widths), widths),
      part(nrow(sums$first))
    )
  }
  c(effects, list(numbers = new_effect(data, part(numbers)$first / part(numbers)$second)))
}

# For the weights and for their squares; see square_sums() in src/core/count/sums.h.
square_sums <- function(data, chosen, targets) {
  if (has_rows(data)) {
    rows <- data_rows(data, chosen)
    targets <- new_rows(rows$size, numbers = targets, weights = rows$weights)
    return(core_square_sums(rows, targets, runtime("Testing")))
  }
  numbers <- data$names[chosen & !data$is_factor]
  targets <- names(targets)
  lapply(c(first = "weights", second = "squares"), function(power) {
    rbind(
      category_terms(data, chosen, "d2", targets, power),
      crossed_terms(data, "d2", numbers, "d2", targets, power),
      crossed_terms(data, "m", targets[1], "d2", targets, power)
    )
  })
}

# The effect between each `chosen` category and the axes; see category_means(). A Burt table has no
# sums of a^2 b^2, so for weights alone it is the product of the two columns' own effects.
axis_effect <- function(data, chosen, scores, loadings) {
  if (!is_sampled(data$weighting)) {
    return(new_effect(data))
  }
  chosen <- chosen & data$is_factor
  if (!is.null(data$weighting$design)) {
    return(link_effects(data, chosen, matrix_columns(scores))$each)
  }
  base <- new_effect(data)$base
  counts <- category_counts(data, chosen)
  share <- counts / data$total
  rates <- indicator_squares(counts, data$total, share) /
    indicator_squares(squared_counts(data, chosen), data$total / base, share)
  new_effect(data, outer(rates, score_rates(data, scores, loadings)) / base)
}

squared_counts <- function(data, chosen) {
  squared <- with_squared_weights(data)
  if (!has_rows(data)) {
    return(diag(cross_products(squared, chosen)))
  }
  flatten(lapply(core_tally(data_rows(squared, chosen), runtime()), `[`, -1))
}

score_rates <- function(data, scores, loadings) {
  if (has_rows(data)) {
    targets <- new_rows(nrow(scores), numbers = matrix_columns(scores), weights = data$weights)
    sums <- core_square_sums(new_rows(targets$size, weights = data$weights), targets, runtime())
    return(c(sums$first / sums$second))
  }
  # Every row has one category of each variable, so they can share the centring.
  shares <- category_counts(data, data$active) / data$total
  own <- loadings[seq_along(shares), , drop = FALSE]
  loadings[seq_along(shares), ] <- t(
    t(own) - colSums(own * shares) / sum(data$active & data$is_factor)
  )
  squares <- function(data) colSums(loadings * cross_products(data) %*% loadings)
  squares(data) / squares(with_squared_weights(data))
}
