# How well a DISQUAL rule classifies: its samples, confusion tables and ROC curves.

# The rows that a fit can be judged on, by title: each sample's `evidence`, `group` and `weights`,
# and unless it is cross-validated its `scores`.
judged_samples <- function(fit, newdata = NULL, row.w = NULL, unseen = "error", env = globalenv(),
                           weight.type = "auto") {
  observed <- fit$model$observed
  if (is.null(newdata) && !is.null(row.w)) {
    fail("argument", "{.arg row.w} weights the rows of {.arg newdata}, which is not given.")
  }
  samples <- list(
    Resubstitution = if (!is.null(observed)) {
      new_sample(fit, fit$scores, observed$group, observed$weights)
    },
    `Cross-validated` = fit$model$held_out,
    `New data` = if (!is.null(newdata)) {
      new_data_sample(fit, newdata, row.w, unseen, env, weight.type)
    }
  )
  samples[lengths(samples) > 0]
}

new_data_sample <- function(fit, newdata, row.w, unseen, env, weight.type) {
  rows <- read_new_rows(fit$model$reader, newdata, unseen, env, response = TRUE)
  groups <- names(fit$prior)
  weights <- new_weights(newdata, row.w, rows)
  if (is.null(rows$counts)) {
    column <- if (is_name(row.w)) row.w
    weights <- read_headcounts(weights, weight.type, if (is.data.frame(newdata)) newdata, column)
  }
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

confusion_table <- function(sample, cost) {
  predicted <- new_factor(cheapest_groups(sample$evidence, cost), levels(sample$group))
  rows <- new_rows(length(predicted), list(sample$group, predicted), weights = sample$weights)
  as.table(array(core_confusion(rows), dim(cost), dimnames(cost)))
}

# The shares of `hits` and `alarms` by group: the second alone if there are two, and otherwise each
# that the sample has.
roc_curves <- function(sample) {
  groups <- levels(sample$group)
  two <- length(groups) == 2
  merits <- if (two) cbind(0, sample$evidence) else posteriors(sample$evidence, log = TRUE)
  chosen <- if (two) 2 else which(tabulate(sample$group, length(groups)) > 0)
  lapply(stats::setNames(chosen, groups[chosen]), function(g) {
    values <- merits[, g]
    rows <- new_rows(length(values), list(sample$group), list(values), sample$weights)
    core_roc_curve(rows, order(values, decreasing = TRUE, method = "radix"), g, runtime())
  })
}

area_under <- function(curve) core_summarise_roc(curve)[[1]]

performance_table <- function(fit, samples,
                              confusion = lapply(samples, confusion_table, fit$cost)) {
  curves <- lapply(samples, function(sample) {
    rowMeans(vapply(roc_curves(sample), core_summarise_roc, c(auc = 0, ks = 0)))
  })
  judged <- any(c("Cross-validated", "New data") %in% names(samples))
  if (!judged && length(fit$prior) == 2 && !is.null(fit$model[["expected_share"]])) {
    # Normal scores of variance 1, whose means lie as far apart as chance does not explain.
    means <- c(fit$centres) * fit$model$expected_share
    above <- stats::pnorm(means - fit$threshold)
    confusion$Expected <- cbind(1 - above, above) * fit$groups
    gap <- diff(means)
    curves$Expected <- c(auc = stats::pnorm(gap / sqrt(2)), ks = 2 * stats::pnorm(gap / 2) - 1)
  }
  figures <- vapply(names(curves), function(name) {
    table <- unclass(confusion[[name]])
    present <- rowSums(table) > 0
    population <- divide(table, rowSums(table)) * fit$prior / sum(fit$prior[present])
    roc <- curves[[name]]
    c(
      sum(table), sum(diag(table)) / sum(table), sum(population[row(table) != col(table)]),
      sum(population * fit$cost), roc[["auc"]], 2 * roc[["auc"]] - 1, roc[["ks"]]
    )
  }, c(n = 0, accuracy = 0, error = 0, cost = 0, AUC = 0, Gini = 0, KS = 0))
  columns <- c(list(sample = as.character(names(curves))), matrix_columns(t(figures)))
  new_data_frame(columns, length(curves))
}

# The row of performance_table() that flatters the rule least, or no row.
best_judgement <- function(fit) {
  utils::tail(performance_table(fit, utils::tail(judged_samples(fit), 1)), 1)
}
