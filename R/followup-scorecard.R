#' A scorecard from a DISQUAL fit, or from a published table
#'
#' Rescales the points of a [DISQUAL()] fit, either to a `range` or by the odds that go with a
#' score. Decisions are those of the fit. A card that was made elsewhere can be typed in.
#'
#' By default the lowest and highest totals that answers can reach are the ends of `range`. With two
#' groups, each variable's lowest category gets 0 points, plus an equal part of `range[1]`, and a
#' total above the threshold goes to the second group, or to the `good` one. With more groups, each
#' has its own points, which include its prior and cost, and the highest total wins.
#'
#' Given any of `base`, `odds` and `pdo`, the total is
#' \deqn{base + pdo \log_2(o / odds),}{base + pdo log2(o / odds),}
#' where \eqn{o} is the odds of the good group by the fit's calibrated probabilities, and so under
#' its `prior`. The variables share the constant equally.
#'
#' A scorecard can be deployed as it is or after editing: `predict()` and [score_sql()] use whatever
#' its `points` column and its `threshold` attribute hold.
#'
#' @section Published cards:
#' Give a data frame with the columns `variable`, `category` and `points`. Each variable is a column
#' of the data to score. Its categories are labels, or else all of them are among:
#'
#' * intervals of numbers or dates: `"<25"`, `"<=25"`, `">=65"`, `"65+"`, `"[25,35)"`, `"(25,35]"`,
#'   `"25-34"`, `"25 to 34"`, `"25 <= age < 35"`. They must not overlap or leave a gap, but
#'   `"25-34"` reaches up to a next class that starts at 35. The outer ones take any value beyond;
#' * single numbers, such as `"0"` or the special code `"-999"`.
#'
#' `NA`, `"missing"` or `"(missing)"` is the category of missing answers, and `%,%` joins categories
#' that share their points. A variable whose only row has no category holds the base points. High
#' totals mean "good" and low ones "bad". The card gives decisions if it has a `threshold`, and
#' probabilities if `base`, `odds` and `pdo` state its scale. `unseen = "missing"` gives the plain
#' mean of a variable's points.
#'
#' @param fit A result of [DISQUAL()], or a data frame: a published card.
#' @param range Two increasing numbers: the lowest and the highest possible total.
#' @param digits A whole number: the decimals to round the points to. `0` gives whole points, and
#'   may change the decision for totals next to the threshold. By default nothing is rounded.
#' @param base,odds,pdo Numbers: a score, the odds of good to bad at that score, and the points that
#'   double the odds. If some are given, the others are 600, 20 and 40.
#' @param good A string: which of two groups gets the high points. For a card set by its odds, the
#'   default is the group that the labels call good, or else one that has at least 60% of the prior.
#' @param threshold A number: the total at which to decide, in place of the fit's own.
#' @param object A result of `scorecard()`.
#' @param newdata A data frame with the predictors' columns.
#' @param type A string: `"score"` for the totals, `"class"` for the decisions, or
#'   `"probability"` for what the fit's calibration gives to those totals.
#' @inheritParams predict.correspond_disqual
#' @inheritParams predict.correspond_axes
#' @return A data frame with the columns `variable`, `category` and `points`. With two groups its
#'   attribute `threshold` is on the same scale; with more it has a further column, `group`.
#'
#'   `predict()` gives a factor; the totals, as a vector or with one column per group; or a
#'   matrix of probabilities.
#' @examples
#' fit <- DISQUAL(Survived ~ ., Titanic)
#' card <- scorecard(fit, range = c(0, 100), digits = 0)
#' card
#' attr(card, "threshold")
#' predict(card, data.frame(Class = "3rd", Sex = "Female", Age = "Child"))
#'
#' scorecard(fit, base = 600, odds = 1, pdo = 40, good = "Yes", digits = 0)
#'
#' typed <- data.frame(
#'   variable = c("age", "age", "age", "home", "home"),
#'   category = c("<25", "25-39", "40+", "rents", "owns"), points = c(10, 25, 40, 15, 35)
#' )
#' predict(scorecard(typed), data.frame(age = c(24, 25), home = "owns"))
#' @order 1
#' @export
scorecard <- function(fit, range = c(0, 1000), digits = NULL, base = NULL, odds = NULL, pdo = NULL,
                      good = NULL, threshold = NULL) {
  check_required()
  scale <- check_odds_scale(base, odds, pdo)
  if (!is.null(digits)) check_count(digits, min = 0)
  if (!is.null(threshold)) check_number(threshold)
  if (!missing(range) && (!is.null(scale) || is.data.frame(fit))) {
    fail("argument", "{.arg range} cannot rescale a card that is published, or set by its odds.")
  }
  card <- if (is.data.frame(fit)) {
    if (!is.null(good)) fail("argument", "{.arg good} is for a fit: published points favour good.")
    published_card(fit, scale)
  } else {
    fitted_card(check_fit(fit, "DISQUAL"), range, scale, good)
  }
  if (!is.null(digits)) card$points <- round(card$points, digits)
  if (!is.null(threshold)) {
    check_two_groups(attr(card, "model")$groups, "threshold")
    attr(card, "threshold") <- threshold
  }
  card
}

# `columns` are those of the card. Its model has:
#   reader       see R/method-disqual-input.R
#   weights      the weight of each category
#   groups, response, good  the groups' names; the same as an empty factor; the one with high points
#   calibration  what turns totals into log odds, or NULL; see R/method-disqual-calibrate.R
#   scale        the `base`, `odds` and `pdo`, or NULL
#   baseline     the fit's own totals in bands, or NULL; see population_stability()
#   published    for a card that was typed in, the `rows` that hold the categories' points, as
#                their variable and category, and the variable that holds a `constant`
new_scorecard <- function(columns, threshold, reader, weights, groups, response, good = NULL,
                          calibration = NULL, scale = NULL, baseline = NULL, published = NULL) {
  structure(
    new_data_frame(columns, length(columns$points)),
    threshold = threshold,
    model = list(
      reader = reader, weights = weights, groups = groups, response = response, good = good,
      calibration = calibration, scale = scale, baseline = baseline, published = published
    ),
    format_version = format_version, class = c("correspond_scorecard", "data.frame")
  )
}

check_odds_scale <- function(base, odds, pdo) {
  if (is.null(c(base, odds, pdo))) {
    return(NULL)
  }
  scale <- list(base = base %||% 600, odds = odds %||% 20, pdo = pdo %||% 40)
  for (name in names(scale)) {
    x <- scale[[name]]
    if (!is_number(x) || !is.finite(x) || (name != "base" && x <= 0)) {
      fail_argument(name, if (name == "base") "a number" else "a positive number", x)
    }
  }
  scale
}

check_two_groups <- function(groups, arg) {
  if (length(groups) != 2) fail("argument", "{.arg {arg}} needs two groups, not {length(groups)}.")
}

fitted_card <- function(fit, range, scale, good) {
  groups <- names(fit$prior)
  if (!is.null(scale) || !is.null(good)) good <- good_group(fit, good)
  points <- if (length(groups) == 2) fit$model$points else group_points(fit)
  variable <- match(fit$points$variable, unique(fit$points$variable))
  side <- if (identical(good, groups[1])) -1 else 1
  scaled <- if (is.null(scale)) {
    points_in_range(side * points, variable, range)
  } else {
    points_by_odds(side * points, variable, side, score_calibration(fit), scale)
  }
  # A total is `unit` times the fit's own score less its `origin`.
  unit <- side * scaled$unit
  origin <- side * scaled$origin
  columns <- lapply(fit$points[c("variable", "category")], rep, ncol(points))
  if (length(groups) > 2) columns$group <- rep(groups, each = nrow(points))
  baseline <- if (length(groups) == 2 && !is.null(fit[["scores"]])) {
    own_bands(fit, (fit$scores - origin) * unit, scaled$points)
  }
  card <- new_scorecard(
    c(columns, list(points = as.vector(scaled$points))),
    if (length(groups) == 2) (fit$threshold - origin) * unit,
    fit$model$reader, fit$points$n, groups, fit$model$response, good,
    if (can_calibrate(fit)) card_calibration(fit, unit, origin), scale, baseline
  )
  with_notes(card, fit_input(fit))
}

# These two give the new `points`, whose totals are `unit` times the old ones less an `origin`.
points_in_range <- function(points, variable, range) {
  span <- if (is.numeric(range) && length(range) == 2) diff(as.double(range)) else NA
  if (!is.finite(span) || span <= 0) fail_argument("range", "two increasing numbers", range)
  lowest <- do.call(rbind, lapply(split(seq_along(variable), variable), function(at) {
    apply(points[at, , drop = FALSE], 2, min)
  }))
  least <- min(colSums(lowest))
  # What a group has over the lowest total is spread over the variables, so nothing is negative.
  above <- points - lowest[variable, , drop = FALSE] +
    rep((colSums(lowest) - least) / nrow(lowest), each = nrow(points))
  unit <- span / max(apply(above, 2, function(x) sum(tapply(x, variable, max))))
  list(
    points = above * unit + range[[1]] / nrow(lowest), unit = unit,
    origin = least - range[[1]] / unit
  )
}

# The `points` rise towards the good group, which is the second if `side` is 1.
points_by_odds <- function(points, variable, side, calibration, scale) {
  if (calibration[2] <= 0) {
    fail("no_power", c(
      "The score does no better than chance on rows that it has not seen, so no number of points
       doubles the odds.",
      i = "Look for better predictors, or give a {.arg range}."
    ))
  }
  unit <- calibration[2] * scale$pdo / log(2)
  at_zero <- scale$base + scale$pdo * (side * calibration[1] - log(scale$odds)) / log(2)
  list(points = points * unit + at_zero / max(variable), unit = unit, origin = -at_zero / unit)
}

good_group <- function(fit, good) {
  groups <- names(fit$prior)
  check_two_groups(groups, if (is.null(good)) "odds" else "good")
  if (!is.null(good)) {
    if (!is.atomic(good) || length(good) != 1 || !clean_labels(good) %in% groups) {
      fail_argument("good", paste("one of", some(groups)), good)
    }
    return(clean_labels(good))
  }
  response <- fit$model$reader$design$response
  merit <- merit_of_words(groups)
  # "Yes" to a response called "default" is as bad as a group called so.
  yes <- ascii_lower(groups) %in% c("1", "true", "yes", "y")
  if (merit[1] == merit[2]) merit <- merit_of_words(response) * yes
  if (merit[1] == merit[2]) merit <- fit$prior >= 0.6
  if (merit[1] == merit[2]) {
    fail("good", c(
      "Nothing shows which group of {.val {response}} is the good one.",
      i = "Give {.code good = {some(groups[1])}} or {.code good = {some(groups[2])}}."
    ))
  }
  good <- groups[which.max(merit)]
  inform("good", "High points go to {.val {good}}. To choose the other, give {.arg good}.")
  good
}

# 1 for a label that speaks well of a loan, -1 for one that speaks ill, and otherwise 0.
merit_of_words <- function(labels) {
  words <- sub("^is[._ ]?|[._ ]?(flag|loan)$", "", ascii_lower(labels))
  (words %in% c("good", "paid", "repaid")) - (words %in% c("bad", "default", "defaulted", "fraud"))
}

# The calibration of a card's totals, which are `unit` times the fit's own less their `origin`.
card_calibration <- function(fit, unit, origin) {
  count <- length(fit$prior)
  if (count == 2) {
    return(calibration_of(score_calibration(fit), 1 / unit, origin))
  }
  stakes <- log(unname(group_stakes(fit$cost)))
  calibration_of(fit_calibration(fit), rbind(-1, diag(count - 1)) / unit, stakes[1] - stakes[-1])
}

# Points for each group, such that the highest total has the least expected cost.
group_points <- function(fit) {
  stakes <- group_stakes(fit$cost) %||% fail("cost_matrix", c(
    "With these costs, no sums of points give the decisions.",
    i = "Give {.arg cost} as one number per group, or use {.fn predict}."
  ))
  variables <- length(fit$model$reader$design$terms)
  points <- cbind(0, evidence_points(fit$model$points, fit$centres, fit$prior, variables))
  points <- points + rep(log(stakes) / variables, each = nrow(points))
  points - rowMeans(points)
}
