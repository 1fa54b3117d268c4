# How well a DISQUAL rule classifies: its samples, confusion tables and ROC curves.

# The rows that a fit can be judged on, by title: each sample's `evidence`, `group` and `weights`,
# and unless it is cross-validated its `scores`.
judged_samples <- function(fit, newdata = NULL, row.w = NULL, unseen = "error", env = globalenv()) {
  observed <- fit$model$observed
  if (is.null(newdata) && !is.null(row.w)) {
    fail("argument", "{.arg row.w} weights the rows of {.arg newdata}, which is not given.")
  }
  samples <- list(
    Resubstitution = if (!is.null(observed)) {
      new_sample(fit, fit$scores, observed$group, observed$weights)
    },
    `Cross-validated` = fit$model$held_out,
    `New data` = if (!is.null(newdata)) new_data_sample(fit, newdata, row.w, unseen, env)
  )
  samples[lengths(samples) > 0]
}

new_sample <- function(fit, scores, group, weights) {
  dimnames(scores) <- NULL
  counted <- !is.na(group)
  if (!is.null(weights)) counted <- counted & weights > 0
  if (!all(counted)) {
    scores <- scores[counted, , drop = FALSE]
    group <- group[counted]
    weights <- weights[counted]
  }
  list(scores = scores, evidence = group_evidence(fit, scores), group = group, weights = weights)
}

new_data_sample <- function(fit, newdata, row.w, unseen, env) {
  rows <- read_new_rows(fit$model$reader, newdata, unseen, env, response = TRUE)
  groups <- names(fit$prior)
  if (is_name(row.w)) row.w <- new_frame(newdata, clean_labels(row.w))$columns[[clean_labels(row.w)]]
  weights <- check_weights(row.w, rows$size, labels = rows$labels)
  if (!is.null(rows$counts)) weights <- rows$counts * (weights %||% 1)
  strangers <- setdiff(levels(droplevels(rows$group)), groups)
  if (length(strangers) > 0) {
    fail("unseen_level", "{.arg newdata} has group {some(strangers)}, which the fit never saw.")
  }
  group <- recode_factors(list(rows$group), list(groups))[[1]]
  sample <- new_sample(fit, sum_points(rows, fit$model$points), group, as_frequencies(weights))
  if (length(unique(sample$group)) < 2) {
    fail("one_group", "{.arg newdata} must have members of at least two groups.")
  }
  sample
}

# The weight of the rows that have each of `count` codes.
weigh_codes <- function(codes, count, weights) {
  rows <- new_rows(length(codes), list(new_factor(codes, character(count))), weights = weights)
  core_tally(rows, runtime())[[1]][-1]
}

confusion_table <- function(sample, cost) {
  count <- nrow(cost)
  cell <- as.integer(sample$group) + count * (cheapest_groups(sample$evidence, cost) - 1L)
  as.table(array(weigh_codes(cell, count^2, sample$weights), dim(cost), dimnames(cost)))
}

# The shares of members and of others at or above each distinct value, from the highest down.
roc_curve <- function(values, is_member, weights = NULL) {
  sorting <- order(values, decreasing = TRUE, method = "radix")
  values <- values[sorting]
  weights <- weights[sorting] %||% 1
  is_member <- is_member[sorting]
  # Sums of points that are equal on paper can differ in their last digits.
  last <- c(-diff(values) > 1e-12 * abs(values[-1]), TRUE)
  share <- function(x) c(0, x[last] / x[length(x)])
  list(hits = share(cumsum(weights * is_member)), alarms = share(cumsum(weights * !is_member)))
}

# By group: the second alone if there are two, and otherwise each that the sample has.
roc_curves <- function(sample) {
  groups <- levels(sample$group)
  codes <- as.integer(sample$group)
  two <- length(groups) == 2
  values <- if (two) cbind(0, sample$evidence) else log_posteriors(sample$evidence)
  chosen <- if (two) 2 else which(tabulate(codes, length(groups)) > 0)
  curves <- lapply(chosen, function(g) roc_curve(values[, g], codes == g, sample$weights))
  stats::setNames(curves, groups[chosen])
}

area_under <- function(curve) {
  sum(diff(curve$alarms) * (curve$hits[-1] + curve$hits[-length(curve$hits)])) / 2
}

performance_table <- function(fit, samples,
                              confusion = lapply(samples, confusion_table, fit$cost)) {
  figures <- vapply(names(samples), function(name) {
    table <- unclass(confusion[[name]])
    present <- rowSums(table) > 0
    population <- divide(table, rowSums(table)) * fit$prior / sum(fit$prior[present])
    curves <- roc_curves(samples[[name]])
    auc <- mean(vapply(curves, area_under, 1))
    c(
      sum(table), sum(diag(table)) / sum(table), sum(population[row(table) != col(table)]),
      sum(population * fit$cost), auc, 2 * auc - 1,
      mean(vapply(curves, function(curve) max(abs(curve$hits - curve$alarms)), 1))
    )
  }, c(n = 0, accuracy = 0, error = 0, cost = 0, AUC = 0, Gini = 0, KS = 0))
  columns <- c(list(sample = as.character(names(samples))), matrix_columns(t(figures)))
  new_data_frame(columns, length(samples))
}
