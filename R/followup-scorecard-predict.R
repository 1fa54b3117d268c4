# Scoring by a card, as it stands after any editing.

# What scoring by a card takes: its model, with the `points` as a matrix in the order of the levels,
# each variable's `average` points and the `threshold`. The first variable's points include the
# card's `constant`.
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
  wanted <- model$published$rows %||% wanted
  whole <- !is.null(model) && all(c(keys, "points") %in% names(card)) && is.numeric(card$points)
  points <- if (whole) card$points[match(crossed_labels(wanted), crossed_labels(card[keys]))]
  threshold <- attr(card, "threshold")
  constant <- if (whole) sum(card$points[card$variable %in% model$published$constant])
  undecided <- several || (is.null(threshold) && !is.null(model$published))
  if (!whole || !all(is.finite(c(points, constant))) || !(undecided || is_number(threshold))) {
    fail("scorecard", c(
      "This scorecard has lost some of its categories, points or attributes.",
      i = "Make it again with {.fn scorecard}, and change only its points and threshold."
    ))
  }
  points <- matrix(points + constant * (variable == variable[1]), length(variable))
  colnames(points) <- if (several) model$groups else "score"
  average <- average_points(points, model$weights, variable)
  c(model, list(points = points, average = average, threshold = threshold, constant = constant))
}

average_points <- function(points, weights, variable) {
  sum_by_variable(points * (weights / stats::ave(weights, variable, FUN = sum)), variable)
}

# An answer that the card does not know gets its variable's `average` points.
card_totals <- function(rows, points, average) {
  core_add_missing_points(sum_points(rows, points, colnames(points)), rows, average, runtime())
}

#' @rdname scorecard
#' @order 2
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
  totals <- card_totals(rows, card$points, card$average)
  if (type == "probability") {
    calibration <- card$calibration %||% fail_uncalibrated(card$groups)
    return(with_names(calibrated(totals, calibration), rownames(totals), card$groups))
  }
  if (ncol(totals) == 1) totals <- score_vector(totals)
  if (type == "score") {
    return(totals)
  }
  codes <- if (is.matrix(totals)) {
    max.col(totals, "first")
  } else {
    1L + if (favours_first(card)) totals < card_threshold(card) else totals > card_threshold(card)
  }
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

# Whether high totals go to the first of a card's two groups.
favours_first <- function(card) identical(card[["good"]], card$groups[1])

rising_groups <- function(card) if (favours_first(card)) rev(card$groups) else card$groups

card_threshold <- function(card) {
  card$threshold %||% fail("scorecard", c(
    "This scorecard has no threshold, so it makes no decisions.",
    i = "Give {.fn scorecard} a {.arg threshold}."
  ))
}
