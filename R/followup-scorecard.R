#' A scorecard from a DISQUAL fit
#'
#' Rescales the points of a [DISQUAL()] fit so that the lowest and highest totals that answers can
#' reach are the ends of `range`. Decisions are those of the fit.
#'
#' With two groups, each variable's worst category gets 0 points, plus an equal part of `range[1]`.
#' A total above the threshold goes to the second group. With more groups, each has its own points,
#' which include its prior and cost, and the highest total wins.
#'
#' A scorecard can be deployed as it is or after editing: `predict()` and [score_sql()] use whatever
#' its `points` column and its `threshold` attribute hold.
#'
#' @param fit A result of [DISQUAL()].
#' @param range Two increasing numbers: the lowest and the highest possible total.
#' @param digits A whole number: the decimals to round the points to. `0` gives whole points, and
#'   may change the decision for totals next to the threshold. By default nothing is rounded.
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
#' @export
scorecard <- function(fit, range = c(0, 1000), digits = NULL) {
  check_required()
  fit <- check_fit(fit, "DISQUAL")
  span <- if (is.numeric(range) && length(range) == 2) diff(as.double(range)) else NA
  if (!is.finite(span) || span <= 0) fail_argument("range", "two increasing numbers", range)
  groups <- names(fit$prior)
  points <- if (length(groups) == 2) fit$model$points else group_points(fit)
  variable <- match(fit$points$variable, unique(fit$points$variable))
  lowest <- do.call(rbind, lapply(split(seq_along(variable), variable), function(at) {
    apply(points[at, , drop = FALSE], 2, min)
  }))
  least <- min(colSums(lowest))
  # What a group has over the lowest total is spread over the variables, so nothing is negative.
  above <- points - lowest[variable, , drop = FALSE] +
    rep((colSums(lowest) - least) / nrow(lowest), each = nrow(points))
  unit <- span / max(apply(above, 2, function(x) sum(tapply(x, variable, max))))
  scaled <- above * unit + range[[1]] / nrow(lowest)
  if (!is.null(digits)) scaled <- round(scaled, check_count(digits, min = 0))

  columns <- lapply(fit$points[c("variable", "category")], rep, ncol(points))
  if (length(groups) > 2) columns$group <- rep(groups, each = nrow(points))
  card <- structure(
    new_data_frame(c(columns, list(points = as.vector(scaled))), length(scaled)),
    threshold = if (length(groups) == 2) (fit$threshold - least) * unit + range[[1]],
    model = list(
      reader = fit$model$reader, weights = fit$points$n, groups = groups,
      response = fit$model$response,
      calibration = if (can_calibrate(fit)) card_calibration(fit, unit, least - range[[1]] / unit)
    ),
    format_version = format_version, class = c("correspond_scorecard", "data.frame")
  )
  with_notes(card, fit_input(fit))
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

# What scoring by a card takes: its model, with the `points` as a matrix in the order of the levels,
# each variable's `average` points and the `threshold`.
read_scorecard <- function(card) {
  card <- upgrade(card)
  model <- attr(card, "model")
  several <- length(model$groups) > 2
  keys <- c("variable", "category", if (several) "group")
  wanted <- category_columns(model$reader$blueprint$levels)
  variable <- wanted$variable
  if (several) {
    wanted <- lapply(wanted, rep, length(model$groups))
    wanted$group <- rep(model$groups, each = length(variable))
  }
  whole <- !is.null(model) && all(c(keys, "points") %in% names(card)) && is.numeric(card$points)
  points <- if (whole) card$points[match(crossed_labels(wanted), crossed_labels(card[keys]))]
  threshold <- attr(card, "threshold")
  if (!whole || !all(is.finite(points)) || !(several || is_number(threshold))) {
    fail("scorecard", c(
      "This scorecard has lost some of its categories, points or attributes.",
      i = "Make it again with {.fn scorecard}, and change only its points and threshold."
    ))
  }
  points <- matrix(as.double(points), length(variable))
  colnames(points) <- if (several) model$groups else "score"
  total <- sum(model$weights[variable == variable[1]])
  average <- sum_by_variable(points * (model$weights / total), variable)
  c(model, list(points = points, average = average, threshold = threshold))
}

#' @rdname scorecard
#' @export
predict.correspond_scorecard <- function(object, newdata,
                                         type = c("score", "class", "probability"),
                                         unseen = c("error", "missing"), ..., as.is = NULL) {
  card <- read_scorecard(object)
  type <- check_choice(type, c("score", "class", "probability"))
  warn_unused_arguments(...)
  if (missing(newdata)) fail("argument", "{.arg newdata} is needed: the rows to score.")
  if (is_lazy(newdata)) {
    return(predict_lazily(object, newdata, type = type, unseen = unseen, as.is = as.is))
  }
  rows <- read_new_rows(card$reader, newdata, unseen, parent.frame(), as.is = as.is)
  totals <- sum_points(rows, card$points, colnames(card$points))
  totals <- core_add_missing_points(totals, rows, card$average, runtime())
  if (type == "probability") {
    calibration <- card$calibration %||% fail_uncalibrated(card$groups)
    return(with_names(calibrated(totals, calibration), rownames(totals), card$groups))
  }
  if (ncol(totals) == 1) totals <- score_vector(totals)
  if (type == "score") {
    return(totals)
  }
  codes <- if (is.matrix(totals)) max.col(totals, "first") else 1L + (totals > card$threshold)
  as_response(codes, card$groups, card$response)
}

# A data frame's own method drops the attributes, which dplyr::mutate() then cannot restore.
#' @export
`[.correspond_scorecard` <- function(x, ...) {
  result <- NextMethod()
  if (is.data.frame(result) && all(c("variable", "category", "points") %in% names(result))) {
    kept <- c("threshold", "model", "input", "format_version")
    for (name in kept) attr(result, name) <- attr(x, name)
  }
  result
}
