#' Find pairs of predictors worth crossing
#'
#' [DISQUAL()] adds up points, so it misses a predictor whose effect depends on another. This ranks
#' every pair by the evidence of such an interaction. Add the best to the formula as `a:b`.
#'
#' For predictors \eqn{A} and \eqn{B} and the response \eqn{Y}, the log-linear model with all the
#' two-way associations, \eqn{[AB][AY][BY]}, is fitted to the three-way table and tested by
#' \deqn{G^2 = 2 \sum n \log(n / \hat n).}{G2 = 2 sum n log(n / fitted).}
#' With two groups this is the deviance of the logistic regression `y ~ a + b` against `y ~ a * b`.
#' Cells that an empty margin forces to zero give no degree of freedom. Each test ignores the other
#' predictors, so confirm a pair by cross-validation. Under unequal sampling weights or a survey
#' design the statistic is Pearson's, divided by the design effect; see [correspond-weights].
#'
#' Neither statistic follows the chi-square law in a thin table, which has under 10 rows a cell, or
#' small cells that move the mean of \eqn{G^2}{G2} by a tenth of its standard deviation. The p-value
#' then tests whether rows that give the same two answers share their group more often than the
#' model says, by a variant of Farrington's statistic. That test counts each row once, whatever its
#' sampling weight, which is right unless the weights have a three-way interaction of their own.
#'
#' @section Limits:
#' The categories of a pair, times the number of groups less one, can be 1,500. All the predictors
#' can have 5,000 categories, and their square times the number of groups can be 250,000,000.
#'
#' @param formula A formula, `group ~ predictors`, read as by [DISQUAL()].
#' @param data A data frame, matrix or table of counts; see [correspond-input].
#' @inheritParams DISQUAL
#' @return A data frame with one row per pair, the strongest first: `variable1`, `variable2`, the
#'   `term` to put in a formula, the `statistic` \eqn{G^2}{G2}, its `df`, the `p.value`, and
#'   `p.adjusted` for the number of pairs by Holm's method. The order comes from the logarithms of
#'   the p-values, so it holds where they round to 0.
#' @examples
#' pairs <- screen_interactions(Survived ~ ., Titanic)
#' pairs
#' DISQUAL(reformulate(c(".", pairs$term[1]), "Survived"), Titanic)
#' @export
screen_interactions <- function(formula, data, row.w = NULL, breaks = 5,
                                as.is = getOption("correspond.as.is", FALSE),
                                weight.type = c("auto", "frequency", "sampling")) {
  check_required()
  if (is_counted(data)) {
    fail("no_rows", "Three-way tables need rows, and {.arg data} gives only counts of pairs.")
  }
  input <- read_groups(formula, data, row.w, breaks, as.is, weight.type)
  check_cells_are_counts(input$data)
  check_group_sizes(input$data)
  rows <- data_rows(input$data, seq_along(input$data$levels) > 1)
  levels <- input$data$levels[-1]
  if (length(levels) < 2) fail("no_data", "An interaction needs two predictors that vary.")
  group <- input$data$columns[[1]]
  check_pair_size(lengths(levels), nlevels(group))
  check_cells(nlevels(group), sum(lengths(levels))^2, "The tables of the groups")
  pairs <- utils::combn(length(levels), 2)
  tests <- interaction_tests(input$data, rows, group, interaction_effect(input$data, pairs + 1))
  log_p <- tests$log_p
  terms <- formula_terms(input$reader$design)
  columns <- list(
    variable1 = names(levels)[pairs[1, ]], variable2 = names(levels)[pairs[2, ]],
    term = paste0(terms[pairs[1, ]], ":", terms[pairs[2, ]]), statistic = tests$statistic,
    df = as.integer(tests$df), p.value = exp(log_p),
    p.adjusted = stats::p.adjust(exp(log_p), "holm")
  )
  table <- new_data_frame(take_rows(columns, order(log_p, -tests$df)), ncol(pairs))
  with_notes(table, input_record(input$data))
}

# The `statistic`, `df` and `log_p` of each pair of the factors of `rows`.
interaction_tests <- function(data, rows, group, effect) {
  # The groups' own Burt tables hold every three-way table.
  test <- function(rows, scale) {
    tables <- lapply(core_fold_tables(rows, group, runtime("Counting")), `*`, scale)
    core_three_way_tests(tables, level_counts(rows), runtime("Testing"))
  }
  tests <- test(rows, effect$base)
  effect$rate <- effect$rate / effect$base
  # The correction gives Pearson's statistic its right mean, and leaves the likelihood ratio high.
  statistic <- if (is_complex(data$weighting)) tests$pearson else tests$statistic
  log_p <- chi_square_test(statistic, tests$df, effect)$log_p
  statistic <- statistic * effect$rate
  cells <- nlevels(group) * utils::combn(level_counts(rows), 2, prod)
  thin <- tests$bias > 0.1 * sqrt(2 * tests$df) | data$total * effect$base < 10 * cells
  if (any(thin)) {
    plain <- if (is_complex(data$weighting)) test(new_rows(rows$size, rows$factors), 1) else tests
    # Without the weights, only what the clusters of a design cost is left to allow for.
    effect$rate <- if (is.null(data$weighting$design)) 1 else pmin(effect$rate, 1)
    effect$spread <- 1
    log_p[thin] <- chi_square_test(plain$thin_statistic, plain$thin_df, effect)$log_p[thin]
  }
  list(statistic = statistic, df = tests$df, log_p = log_p)
}

# For the response and each of the `pairs` of columns. Without a design it is the product of the
# three variables' own effects.
interaction_effect <- function(data, pairs) {
  if (!is_sampled(data$weighting)) {
    return(new_effect(data))
  }
  if (!is.null(data$weighting$design)) {
    effects <- apply(pairs, 2, function(pair) design_interaction(data, data$columns[c(1, pair)]))
    return(new_effect(data, effects["rate", ], effects["spread", ]))
  }
  counts <- cbind(category_counts(data, data$active))
  squares <- cbind(squared_counts(data, data$active))
  own <- weight_effects(data, counts, squares, c(counts) / data$total, owners(data$levels))$whole
  product <- function(x) x[1] * x[pairs[1, ]] * x[pairs[2, ]]
  new_effect(data, product(own$rate / own$base) * own$base, product(own$spread))
}

check_pair_size <- function(widths, groups, most = 1500) {
  widest <- sort(widths, decreasing = TRUE)[1:2]
  effects <- sum(widest) * (groups - 1)
  if (effects > most) {
    fail("too_large", c(
      "The test of {some(names(widest))} in {groups} groups has {big_number(effects)} main effects;
       the limit is {big_number(most)}.",
      i = "Group rare levels, or leave a predictor out."
    ))
  }
}
