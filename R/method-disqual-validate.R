# Cross-validation of DISQUAL(). The rows are read twice, whatever the number of folds: once to
# count each fold, and once to score it.

# The folds of a fit that was not given any, or NULL if it cannot have them. Each fold costs the
# cube of the categories, and with many rows five are as good as ten.
default_folds <- function(data, required) {
  categories <- sum(lengths(data$levels))
  if (has_rows(data) && (required || categories <= 2000)) {
    if (data$total > 5000 || categories > 500) 5 else 10
  }
}

# Gives the `rows`, each one's fold in `folds`, the folds' `tables` and their sum, `table`.
split_rows <- function(input, folds) {
  rows <- data_rows(input$data)
  if (length(folds) == 1) {
    deal <- deal_folds(rows, check_count(folds, min = 2), input$data$weighting)
    if (length(deal$rows) > 0) {
      rows <- new_rows(
        length(deal$rows), take_rows(rows$factors, deal$rows), weights = deal$weights
      )
    }
    folds <- new_factor(deal$folds, as.character(seq_len(max(deal$folds))))
  } else {
    folds <- check_folds(folds, length(input$labels), input$used)
    check_fold_count(nlevels(folds), rows)
  }
  if (sum(tabulate(folds, nlevels(folds)) > 0) < 2) {
    fail("folds", "Cross-validation needs rows in at least two folds.")
  }
  tables <- core_fold_tables(rows, folds, runtime("Counting"))
  list(rows = rows, folds = folds, tables = tables, table = Reduce(`+`, tables))
}

# Frequencies are dealt as copies, and a person or a cluster of a design stays whole.
deal_folds <- function(rows, count, weighting) {
  weights <- rows$weights
  as_copies <- !is.null(weights) && !is_sampled(weighting) && sum(weights) < 2^53
  # A frequency of 2.4 is three copies of weight 0.8.
  if (as_copies) rows$weights <- ceiling(weights)
  clusters <- if (!is.null(weighting$design)) design_clusters(weighting$design)
  if (!anyDuplicated(clusters)) clusters <- NULL
  units <- if (is.null(clusters)) {
    rows
  } else {
    new_rows(max(clusters), list(new_factor(rep(1L, max(clusters)), "")))
  }
  count <- min(count, if (as_copies) sum(rows$weights) else units$size)
  check_fold_count(count, rows)
  deal <- core_deal_folds(units, count, as_copies)
  if (length(deal$rows) > 0) deal$weights <- deal$weights * divide(weights, rows$weights)[deal$rows]
  if (!is.null(clusters)) deal$folds <- deal$folds[clusters]
  deal
}

check_folds <- function(folds, size, used) {
  if (!is.atomic(folds) || length(folds) != size) {
    fail_argument("folds", paste("a number of folds, or the fold of each of", size, "rows"), folds)
  }
  folds <- as_categories(if (is.null(used)) folds else folds[used])
  if (anyNA(folds)) fail("folds", "{.arg folds} is missing for some rows.")
  if (all(tabulate(folds, nlevels(folds)) > 0)) folds else droplevels(folds)
}

check_fold_count <- function(count, rows) {
  categories <- sum(level_counts(rows))
  check_cells(count, max(categories^2, 1e4), "The tables of the folds", "Use fewer {.arg folds}.")
}

# Gives the number of `folds`, the `error` of 1 to `most` axes, the `ncp` that "cv" chooses, and the
# `held_out` rows' evidence for each group; see group_evidence(). `train` gives a table's axes.
cross_validate <- function(split, train, rule, most, prior) {
  trained <- lapply(split$tables, function(held) train(split$table - held))
  errors <- Reduce(`+`, Map(held_out_errors, trained, split$tables, most))
  error <- errors[-1] / errors[1]
  chosen <- if (identical(rule$ncp, "cv")) which(error <= min(error) + 1e-12)[1]
  rule$ncp <- chosen %||% rule$ncp
  points <- lapply(trained, function(axes) {
    model <- final_model(axes, kept_count(axes, rule))
    # A group that the other folds lack cannot be predicted.
    known <- replace(prior, axes$sizes <= 0, 1e-300)
    evidence_points(model$points, model$centres, known, length(axes$selected))
  })
  rows <- split$rows
  predictors <- new_rows(rows$size, rows$factors[-1])
  list(
    folds = nlevels(split$folds), ncp = chosen,
    error = new_data_frame(list(ncp = seq_len(most), error = error), most),
    held_out = list(
      evidence = core_score_folds(predictors, split$folds, points, runtime("Scoring")),
      group = core_own(rows$factors[[1]]), weights = core_own(rows$weights)
    )
  )
}

# With 0 to `most` axes, on the rows counted in `held`; see src/core/scoring/discriminant.h.
held_out_errors <- function(axes, held, most) {
  if (!is.null(axes$shrinking)) axes$loadings <- axes$loadings %*% axes$shrinking
  core_held_out_errors(axes, held, most, runtime())
}
