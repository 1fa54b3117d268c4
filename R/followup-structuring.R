#' How supplementary factors structure the cloud of rows
#'
#' Splits the variance of each axis into the parts between and within the groups of a factor, and
#' compares every pair of groups, as Le Roux and Rouanet do. For two crossed factors it also gives
#' their main effects and their interaction.
#'
#' The *scaled deviation* between two groups is the gap between their mean points, in standard
#' deviations of the axis. Le Roux and Rouanet call a deviation notable beyond 0.5, and large beyond
#' 1. Its test is their homogeneity test, which asks whether two groups of these sizes, drawn from
#' the cloud at random, would lie so far apart.
#'
#' A term's test is the F test of that term, after those that it is `given`. Tests allow for the
#' fit's weights or survey design; see [correspond-weights]. Missing answers form a group.
#'
#' @param fit A fit that has axes and individuals: see [correspond-axes].
#' @param factors One or two strings: the names of supplementary factors of the fit. Add others with
#'   [supplement()].
#' @param ncp A whole number: how many of the first axes to analyse.
#' @return A list of class `correspond_structuring_factors`, with these data frames:
#' * `terms`: each `term`'s `variance` on each `axis`, its `share` of that axis, and its test. With
#'   two factors A and B the terms are `A`, `B`, `A given B`, `B given A`, `interaction`, `between`
#'   (the cells) and `within`.
#' * `groups`: each group's, or cell's, `weight`, mean `coord` and own `variance`.
#' * `pairs`: for two groups of a `factor`, the scaled `deviation` of the first from the second, its
#'   `v.test` and `p.value`, and `p.adjusted` by Holm's method over that factor's pairs on the axis.
#'
#' `tidy()` gives any of these, and `plot()` draws the mean points. The cells of two factors are
#' joined by one line for each group of the first; parallel lines show that there is no interaction.
#' @references Le Roux, B. and Rouanet, H. (2010). *Multiple Correspondence Analysis*. Sage,
#'   chapters 4 and 5.
#' @examples
#' fit <- PCA(mtcars, quali.sup = c("cyl", "am"), graph = FALSE)
#' structuring_factors(fit, "cyl", ncp = 2)
#' plot(structuring_factors(fit, c("am", "cyl")))
#' @export
structuring_factors <- function(fit, factors, ncp = 3) {
  check_required()
  fit <- check_axes(fit)
  axes <- seq_len(min(check_count(ncp, infinite = TRUE), axis_count(fit)))
  scores <- fit_rows(fit)$coord[, axes, drop = FALSE]
  data <- structuring_data(fit, factors)
  columns <- data_rows(data)$factors
  cells <- group_cloud(crossed_groups(columns), scores, data)
  pairs <- lapply(factors, function(name) {
    cbind(factor = name, pair_tests(group_cloud(crossed_groups(columns[name]), scores, data), data))
  })
  new_fit(list(
    terms = term_table(cells, data), groups = cell_table(cells), pairs = do.call(rbind, pairs),
    eig = as.matrix(fit$eig)[axes, 1:3, drop = FALSE],
    call = list(factors = factors, ordered = by_type(columns, is.ordered))
  ), "structuring_factors")
}

# The `factors` as encoded data, under the fit's weights.
structuring_data <- function(fit, factors) {
  if (!is.character(factors) || !length(factors) %in% 1:2 || anyDuplicated(factors)) {
    fail_argument("factors", "the names of one or two factors", factors)
  }
  index <- category_index(fit)
  known <- intersect(index$variable[index$role == "supplementary"], colnames(fit_data(fit)))
  if (!all(factors %in% known)) {
    fail("selection", c(
      "The fit has no supplementary factor {some(setdiff(factors, known))}.",
      i = if (length(known) > 0) "It has {some(known, 10)}.",
      i = "Add one with {.fn supplement}. An active variable made the axes, and cannot be tested."
    ))
  }
  frame <- with_fit_weights(stored_frame(with_input_levels(fit_data(fit)[factors], fit)), fit)
  data <- inspect_data(
    frame, "declared categories", supplementary_rows(fit),
    keep = factors, keep_rows = TRUE, own = FALSE
  )
  apply_levels(data, lapply(data$levels, function(x) replace(x, is.na(x), "(missing)")))
}

most_crossed_groups <- 100

# The `group` of each row, and the `levels` of the `factors` that each group stands for.
crossed_groups <- function(factors) {
  code <- Reduce(function(code, x) (code - 1) * nlevels(x) + as.integer(x), factors, 1)
  codes <- sort(unique(code))
  if (length(codes) > most_crossed_groups) {
    fail("too_large", c(
      "There are {length(codes)} groups, and at most {most_crossed_groups} can be compared.",
      i = "Merge the rare ones."
    ))
  }
  list(
    group = new_factor(match(code, codes), as.character(codes)),
    levels = new_data_frame(take_rows(factors, match(codes, code)), length(codes))
  )
}

# The crossed_groups() on the axes: their `weight` and `share` of it all; their `means` and own
# `variances`, by axis; the axes' `total` variances; and the rows' centred `scores`.
group_cloud <- function(groups, scores, data) {
  rows <- new_rows(nrow(scores), list(groups$group), matrix_columns(scores), data$weights)
  sums <- core_group_sums(rows, runtime())
  share <- sums$weight[1, ] / data$total
  centre <- drop(sums$mean %*% share)
  means <- t(sums$mean - centre)
  variances <- t(sums$variance)
  c(groups, list(
    weight = share * given_total(data), share = share, means = means, variances = variances,
    total = colSums(share * (means^2 + variances)), scores = t(t(scores) - centre)
  ))
}

cell_table <- function(cells) {
  count <- nrow(cells$levels)
  levels <- stats::setNames(cells$levels, c("group", "crossed_with")[seq_along(cells$levels)])
  data.frame(
    axis = rep(seq_along(cells$total), each = count), levels, weight = cells$weight,
    coord = c(cells$means), variance = c(cells$variances), row.names = NULL
  )
}

term_table <- function(cells, data) {
  count <- nrow(cells$levels)
  constant <- matrix(1, count)
  terms <- list(between = term_test(diag(count), constant, cells, data))
  if (length(cells$levels) == 2) {
    indicators <- lapply(cells$levels, function(x) outer(x, levels(x), "==") + 0)
    names <- names(indicators)
    alone <- lapply(indicators, term_test, constant, cells, data)
    given <- Map(term_test, indicators, rev(indicators), list(cells), list(data))
    interaction <- term_test(diag(count), do.call(cbind, indicators), cells, data)
    names(given) <- paste(names, "given", rev(names))
    terms <- c(alone, given, list(interaction = interaction), terms)
  }
  within <- colSums(cells$share * cells$variances)
  terms <- c(terms, list(within = untested_term(within)))
  axis <- rep(seq_along(within), length(terms))
  tests <- do.call(rbind, unname(terms))
  table <- data.frame(
    axis, term = rep(names(terms), each = length(within)), variance = tests$variance,
    share = divide(tests$variance, cells$total[axis]), tests[-1]
  )
  `rownames<-`(table[order(axis), ], NULL)
}

untested_term <- function(variance) {
  data.frame(variance, statistic = NA, df1 = NA, df2 = NA, p.value = NA, row.names = NULL)
}

# What the columns `term` explain of each axis beyond the columns `given`. Both have a row for each
# of the `cells`.
term_test <- function(term, given, cells, data) {
  root <- sqrt(cells$share)
  before <- seq_len(qr(root * given)$rank)
  both <- qr(root * cbind(given, term))
  basis <- qr.Q(both)[, seq_len(both$rank), drop = FALSE] / root
  parts <- crossprod(basis * cells$share, cells$means)
  variance <- colSums(parts[-before, , drop = FALSE]^2)
  df <- both$rank - length(before)
  if (df == 0) {
    return(untested_term(variance))
  }
  fitted <- basis[, before, drop = FALSE] %*% parts[before, , drop = FALSE]

  # Rao and Scott's correction, from the design effects of the term's orthonormal contrasts.
  effects <- 1 / contrast_rates(basis[, -before, drop = FALSE], fitted, cells, data)
  spread <- colSums(effects)^2 / (df * colSums(effects^2))
  effect <- new_effect(data, df / colSums(effects), spread)
  left <- cells$total - colSums(cells$share * fitted^2)
  size <- data$total - (length(before) - 1) / effect$base
  test <- explained_test(divide(variance, left), df, size, effect)
  p.value <- exp(test$log_p)
  data.frame(variance, test[c("statistic", "df1", "df2")], p.value, row.names = NULL)
}

# Contrasts by axes: the `rate` of each one's effect; see R/count-effects.R. The `contrasts`, and
# the `fitted` part that is first taken from the axes, have a row for each group of the `cloud`.
contrast_rates <- function(contrasts, fitted, cloud, data) {
  if (!is_sampled(data$weighting) || ncol(contrasts) == 0) {
    return(matrix(new_effect(data)$base, ncol(contrasts), ncol(fitted)))
  }
  group <- as.integer(cloud$group)
  residuals <- matrix_columns(cloud$scores - fitted[group, , drop = FALSE])
  rates <- lapply(batches(ncol(contrasts), 20), function(at) {
    columns <- matrix_columns(contrasts[group, at, drop = FALSE])
    numbers <- list(columns = columns, is_factor = logical(length(at)), size = length(group))
    numbers <- c(numbers, data[c("weights", "total", "weighting")])
    link_effects(numbers, !numbers$is_factor, residuals)$numbers$rate
  })
  do.call(rbind, rates)
}

pair_tests <- function(cloud, data) {
  pairs <- which(lower.tri(diag(length(cloud$share))), arr.ind = TRUE)
  first <- pairs[, 2]
  second <- pairs[, 1]
  gaps <- cloud$means[first, , drop = FALSE] - cloud$means[second, , drop = FALSE]
  deviation <- scale_columns(gaps, reciprocal(sqrt(cloud$total)))
  # The test is that of the correlation between the axis and the contrast of the two groups.
  indicators <- diag(1 / cloud$share, length(cloud$share))
  contrasts <- indicators[, first, drop = FALSE] - indicators[, second, drop = FALSE]
  correlation <- deviation / sqrt(1 / cloud$share[first] + 1 / cloud$share[second])
  effect <- new_effect(data, contrast_rates(contrasts, cloud$means, cloud, data))
  v.test <- c(test_values(correlation, 0.5, data$total, effect))
  axis <- c(col(deviation))
  labels <- as.character(cloud$levels[[1]])
  p.value <- 2 * stats::pnorm(-abs(v.test))
  data.frame(
    axis, group1 = labels[c(first[row(gaps)])], group2 = labels[c(second[row(gaps)])],
    deviation = c(deviation), v.test, p.value,
    p.adjusted = stats::ave(p.value, axis, FUN = function(p) stats::p.adjust(p, "holm"))
  )
}
