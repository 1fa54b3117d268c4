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
#' confirm a pair by cross-validation.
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
                                as.is = getOption("correspond.as.is", FALSE)) {
  check_model_given(formula, data)
  if (is_counted(data)) {
    fail("no_rows", "Three-way tables need rows, and {.arg data} gives only counts of pairs.")
  }
  input <- read_groups(formula, data, row.w, breaks, as.is)
  check_group_sizes(input$data)
  rows <- data_rows(input$data, seq_along(input$data$levels) > 1)
  levels <- input$data$levels[-1]
  if (length(levels) < 2) fail("no_data", "An interaction needs two predictors that vary.")
  group <- input$data$columns[[1]]
  check_pair_size(lengths(levels), nlevels(group))
  check_cells(nlevels(group), sum(lengths(levels))^2, "The tables of the groups")
  # The groups' own Burt tables hold every three-way table.
  tables <- core_fold_tables(rows, group, runtime("Counting"))
  at <- relist_like(seq_len(sum(lengths(levels))), levels)
  pairs <- utils::combn(length(levels), 2)
  tests <- apply(pairs, 2, function(pair) {
    a <- at[[pair[1]]]
    b <- at[[pair[2]]]
    three_way_test(vapply(tables, function(x) x[a, b], matrix(0, length(a), length(b))))
  })
  log_p <- stats::pchisq(tests[1, ], tests[2, ], lower.tail = FALSE, log.p = TRUE)
  log_p[tests[2, ] == 0] <- 0
  terms <- formula_terms(input$reader$design)
  columns <- list(
    variable1 = names(levels)[pairs[1, ]], variable2 = names(levels)[pairs[2, ]],
    term = paste0(terms[pairs[1, ]], ":", terms[pairs[2, ]]), statistic = tests[1, ],
    df = as.integer(tests[2, ]), p.value = exp(log_p),
    p.adjusted = stats::p.adjust(exp(log_p), "holm")
  )
  table <- new_data_frame(take_rows(columns, order(log_p, -tests[2, ])), ncol(pairs))
  with_notes(table, input_record(input$data))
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

# The fitted counts of the model with all the two-way associations. Where the estimates lie at
# infinity the fit creeps, long after the statistic has settled, so it stops after 1,000 steps.
fit_two_way_margins <- function(counts) {
  tolerance <- 1e-10 * sum(counts)
  steps <- min(1000, ceiling(5e6 / length(counts)))
  fit <- array(1, dim(counts))
  for (round in seq_len(ceiling(1000 / steps))) {
    before <- fit
    fit <- suppressWarnings(stats::loglin(
      counts, list(1:2, c(1, 3), 2:3), before,
      fit = TRUE, eps = tolerance, iter = steps, print = FALSE
    ))$fit
    if (max(abs(fit - before)) <= tolerance) break
    allow_interrupt()
  }
  fit
}

# The statistic and degrees of freedom for an array of counts that has the groups last.
three_way_test <- function(counts) {
  fit <- fit_two_way_margins(counts)
  df <- three_way_df(fit > 0)
  seen <- counts > 0
  c(if (df > 0) max(0, 2 * sum(counts[seen] * log(counts[seen] / fit[seen]))) else 0, df)
}

# The cells that can be filled, less the parameters that they identify. Given the margin of the two
# predictors, these are the main effects of a multinomial logit, whose information has that rank.
three_way_df <- function(possible) {
  size <- dim(possible)
  if (all(possible)) {
    return(prod(size - 1))
  }
  choices <- rowSums(possible, dims = 2)
  block <- function(g, h) {
    w <- possible[, , g] * ((g == h) - divide(possible[, , h], choices))
    rbind(cbind(diag(rowSums(w), size[1]), w), cbind(t(w), diag(colSums(w), size[2])))
  }
  groups <- seq_len(size[3])[-1]
  information <- do.call(rbind, lapply(groups, function(g) {
    do.call(cbind, lapply(groups, block, g = g))
  }))
  values <- eigen(information, symmetric = TRUE, only.values = TRUE)$values
  sum(possible) - sum(choices > 0) - sum(values > 1e-9 * max(1, values[1]))
}
