#' Find pairs of predictors worth crossing
#'
#' [DISQUAL()] adds up points, so it misses a predictor whose effect depends on another. This ranks
#' every pair by the evidence of such an interaction. Add the best to the formula as `a:b`.
#'
#' For predictors \eqn{A} and \eqn{B} and the response \eqn{Y}, the log-linear model with all the
#' two-way associations, \eqn{[AB][AY][BY]}, is fitted to the three-way table and tested by
#' \deqn{G^2 = 2 \sum n \log(n / \hat n).}{G2 = 2 sum n log(n / fitted).}
#' With two groups this is the deviance of the logistic regression `y ~ a + b` against `y ~ a * b`.
#' Cells that an empty margin forces to zero give no degree of freedom. The chi-square law is a
#' rough guide when many cells are nearly empty, and each test ignores the other predictors, so
#' confirm a pair by cross-validation. Under unequal sampling weights or a survey design the
#' statistic is Pearson's, divided by the design effect; see [correspond-weights].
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
  check_group_sizes(input$data)
  rows <- data_rows(input$data, seq_along(input$data$levels) > 1)
  levels <- input$data$levels[-1]
  if (length(levels) < 2) fail("no_data", "An interaction needs two predictors that vary.")
  group <- input$data$columns[[1]]
  check_pair_size(lengths(levels), nlevels(group))
  check_cells(nlevels(group), sum(lengths(levels))^2, "The tables of the groups")
  # The groups' own Burt tables hold every three-way table.
  tables <- core_fold_tables(rows, group, runtime("Counting"))
  tests <- core_three_way_tests(tables, lengths(levels), runtime("Testing"))
  pairs <- utils::combn(length(levels), 2)
  effect <- interaction_effect(input$data, pairs + 1)
  # The correction gives Pearson's statistic its right mean, and leaves the likelihood ratio high.
  if (is_complex(input$data$weighting)) tests$statistic <- tests$pearson
  log_p <- chi_square_test(tests$statistic, tests$df, effect)$log_p
  tests$statistic <- tests$statistic * effect$rate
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
