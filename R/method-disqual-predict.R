#' Classes, scores and probabilities of a DISQUAL fit
#'
#' Reads new rows as [DISQUAL()] read its own: by the formula, at the same breaks, and matching
#' categories by their labels. [formula()] and [update()] work as they do for [lm()].
#'
#' Posteriors assume that scores are normal within each group. Sums of points are not, and for a
#' rare group the high posteriors are much too high. They also take no account of overfitting.
#' `"probability"` is calibrated instead, by a logistic regression of the groups on the held-out
#' scores, weighted to the priors, for at most 30 groups; `plot(fit, "calibration")` shows both.
#' With `folds = FALSE` the regression is on the fitted scores. A fit from counts has no scores: its
#' probabilities are posteriors, with the groups moved closer by what chance would explain.
#'
#' @param object A result of [DISQUAL()].
#' @param newdata A data frame with the predictors' columns, or such data that are not in memory
#'   (see [correspond-lazy]). By default, the rows of the fit.
#' @param type A string: `"class"`, `"score"`, `"posterior"` or `"probability"`.
#' @param unseen A string: what to do with a category that the fit never saw, a missing answer
#'   included. `"error"` stops and names it; `"missing"` gives it its variable's average points.
#' @param ... Not used.
#' @inheritParams predict.correspond_axes
#' @return For `"class"`, a factor: the group of least expected cost. For `"score"`, a numeric
#'   vector with two groups, and otherwise a matrix with one column per discriminant function. For
#'   `"posterior"` and `"probability"`, a matrix with one column per group.
#'
#'   `coef()` gives the points as a matrix, with a row for each `variable=category`.
#' @examples
#' fit <- DISQUAL(Species ~ ., iris[c(TRUE, FALSE), ])
#' held_out <- iris[c(FALSE, TRUE), ]
#' table(held_out$Species, predict(fit, held_out))
#' head(predict(fit, held_out, "posterior"))
#' @export
predict.correspond_disqual <- function(object, newdata = NULL,
                                       type = c("class", "score", "posterior", "probability"),
                                       unseen = c("error", "missing"), ..., as.is = NULL) {
  object <- check_fit(object, "DISQUAL")
  if (identical(type, "p")) type <- "posterior"
  type <- check_choice(type, c("class", "score", "posterior", "probability"))
  warn_unused_arguments(...)
  if (is_lazy(newdata)) {
    return(predict_lazily(object, newdata, type = type, unseen = unseen, as.is = as.is))
  }
  scores <- if (is.null(newdata)) {
    own_scores(object)
  } else {
    rows <- read_new_rows(object$model$reader, newdata, unseen, parent.frame(), as.is = as.is)
    sum_points(rows, object$model$points, colnames(object$centres))
  }
  switch(type,
    class = as_response(assign_groups(object, scores), names(object$prior), object$model$response),
    score = if (length(object$prior) == 2) score_vector(scores) else scores,
    posterior = with_names(
      posteriors(group_evidence(object, scores)), rownames(scores), names(object$prior)
    ),
    probability = with_names(
      calibrated(scores, score_calibration(object)), rownames(scores), names(object$prior)
    )
  )
}

#' @rdname predict.correspond_disqual
#' @export
coef.correspond_disqual <- function(object, ...) {
  table <- check_fit(object, "DISQUAL")$points
  names <- paste0(table$variable, "=", table$category)
  with_names(object$model$points, names, colnames(object$centres))
}

#' @exportS3Method stats::formula correspond_disqual
formula.correspond_disqual <- function(x, ...) design_formula(check_fit(x)$model$reader$design)

own_scores <- function(fit) {
  fit[["scores"]] %||% fail("no_rows", c(
    "This fit was made from counts, so it has no rows of its own.",
    i = "Give some as {.arg newdata}."
  ))
}

# c() rather than as.vector(), which would first copy the row names.
score_vector <- function(scores) `names<-`(c(scores), rownames(scores))

# Adds up the `points` of each row's answers. An answer outside the levels adds nothing.
sum_points <- function(rows, points, names = NULL) {
  check_cells(rows$size, ncol(points), "The scores")
  model <- list(centre = numeric(nrow(points)), scale = rep(1, nrow(points)), vectors = points)
  core_project_rows(rows, model, FALSE, FALSE, 0, list(rows$labels, names), runtime("Scoring"))[[1]]
}

training_scores <- function(input, points, names) {
  if (is.null(input$terms)) {
    return(NULL)
  }
  rows <- if (is.null(input$used)) {
    data_rows(input$data, seq_along(input$data$levels) > 1)
  } else {
    encode_new(card_blueprint(input), input$terms, "missing")
  }
  rows$labels <- input$labels
  sum_points(rows, points, names)
}

# A factor with the levels of the `response`, so that the two can be compared.
as_response <- function(codes, groups, response) {
  new_factor(match(groups, levels(response))[codes], levels(response), is.ordered(response))
}

# The log odds of each later group against the first are scores %*% slopes + intercepts.
odds_terms <- function(centres, prior) {
  first <- rep(centres[1, ], each = nrow(centres) - 1)
  others <- centres[-1, , drop = FALSE]
  list(
    slopes = t(others - first),
    intercepts = unname(log(prior[-1]) - log(prior[1]) - rowSums(others^2 - first^2) / 2)
  )
}

# The evidence of rows: a matrix of those log odds.
group_evidence <- function(fit, scores) {
  terms <- odds_terms(fit$centres, fit$prior)
  core_evidence(scores, terms$slopes, terms$intercepts, runtime())
}

# Points that add up to the evidence. The `variables` share the intercepts equally.
evidence_points <- function(points, centres, prior, variables) {
  terms <- odds_terms(centres, prior)
  core_evidence(points, terms$slopes, terms$intercepts / variables, runtime())
}

posteriors <- function(evidence, log = FALSE) core_posteriors(evidence, log, runtime())

# What each mistake costs over the right decision.
regrets <- function(cost) cost - diag(cost)

# Each group's cost of a mistake, or NULL if it depends on the group predicted.
group_stakes <- function(cost) {
  regret <- regrets(cost)
  stakes <- apply(regret, 1, max)
  if (all(regret == stakes | diag(nrow(cost)) == 1)) stakes
}

score_threshold <- function(centres, prior, cost) {
  terms <- odds_terms(centres, prior)
  -(terms$intercepts + diff(log(unname(group_stakes(cost))))) / terms$slopes[1]
}

# The group of least expected cost; of equals, the first.
cheapest_groups <- function(evidence, cost) {
  core_cheapest_groups(evidence, as.matrix(group_stakes(cost) %||% regrets(cost)), runtime())
}

assign_groups <- function(fit, scores) {
  if (length(fit$prior) == 2) {
    1L + (c(scores) > fit$threshold)
  } else {
    cheapest_groups(group_evidence(fit, scores), fit$cost)
  }
}

# Scored rows whose group is known, with their evidence.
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

# The weights that give the groups of a `sample` the shares of the fit's priors.
population_weights <- function(fit, sample) {
  rows <- new_rows(length(sample$group), list(sample$group), weights = sample$weights)
  sizes <- core_tally(rows, runtime())[[1]][-1]
  divide(unname(fit$prior), sizes)[sample$group] * (sample$weights %||% 1)
}

# The weight of the rows that have each of `count` codes.
weigh_codes <- function(codes, count, weights) {
  rows <- new_rows(length(codes), list(new_factor(codes, character(count))), weights = weights)
  core_tally(rows, runtime())[[1]][-1]
}
