#' Has the population changed since the fit?
#'
#' Compares new rows with those that a score was built on, for the score and for each variable. No
#' outcomes are needed, so it can watch applicants as they come.
#'
#' If a class had the share \eqn{e} of the rows and now has \eqn{a}, the population stability index
#' is \deqn{PSI = \sum (a - e) \log(a / e).}{PSI = sum (a - e) log(a / e).}
#' A variable's classes are its categories, and "(new)" for answers that the fit never saw. The
#' score's are about ten bands of equal weight. A class that is empty on one side counts there as
#' half a row, or as its share on the other side if that is less.
#'
#' By custom an index below 0.1 is stable, and one above 0.25 calls for a new card. That is a
#' description and not a test: compare it with `chance`, which is large for a small batch.
#'
#' A card that was rounded or edited is compared by its points as they were made, unless there is a
#' `reference`.
#'
#' @param fit A result of [DISQUAL()] or [scorecard()].
#' @param newdata A data frame with the predictors' columns, or such data that are not in memory
#'   (see [correspond-lazy]), which are read once, in batches. Spark cannot give those.
#' @param by A string: `"variable"` for one row each, or `"category"` for one per class.
#' @param reference Rows to compare with in place of the fit's own, in any form that `newdata` can
#'   have. A published card needs them. So does the score of a fit from counts, or of a card with
#'   more than two groups.
#' @param row.w The name of a column of weights in `newdata` and in any `reference`, or for a data
#'   frame alone, numeric weights.
#' @param weight.type A string, as for [MCA()]: what those weights stand for. It affects `chance`
#'   and the size of half a row. Weights that are not in memory are sampling weights by default.
#' @return A data frame, with the score first, as `"(score)"`. By variable it has the `psi`; what
#'   `chance` alone gives on average for samples of these sizes; and with two groups the `shift`,
#'   which is the change in mean points. By category it has the `expected` and `actual` shares, and
#'   each one's part of the `psi`.
#' @examples
#' fit <- DISQUAL(low ~ age + lwt + smoke, MASS::birthwt)
#' older <- transform(MASS::birthwt, age = age + 4)
#' population_stability(fit, older)
#' head(population_stability(fit, older, by = "category"))
#' @export
population_stability <- function(fit, newdata, by = c("variable", "category"), reference = NULL,
                                 row.w = NULL, weight.type = c("auto", "frequency", "sampling")) {
  check_required()
  weight.type <- check_choice(weight.type, weight_types)
  by <- check_choice(by, c("variable", "category"))
  card <- if (inherits(fit, "correspond_scorecard")) read_scorecard(fit) else fit_as_card(fit)
  if (is.null(reference) && !is.null(card$published)) {
    fail("no_rows", "A published card has no rows of its own: give some as {.arg reference}.")
  }
  if (is.null(reference)) card$points <- card$baseline$points %||% card$points
  if (!is.null(reference) || is_lazy(newdata)) check_weight_column(row.w)
  levels <- card$reader$blueprint$levels
  grid <- score_grid(card$points, levels)
  caller <- parent.frame()
  now <- tally_population(card, grid, newdata, row.w, weight.type, caller)
  if (is.null(reference)) {
    categories <- lapply(relist_like(card$weights, levels), c, 0)
    before <- list(categories = categories, size = sum(categories[[1]]))
    bands <- card$baseline$bands
  } else {
    before <- tally_population(card, grid, reference, row.w, weight.type, caller)
    bands <- lapply(before$scores, score_bands)
  }
  if (is.null(bands)) {
    inform("no_rows", "To compare the scores too, give some rows as {.arg reference}.")
  }
  labels <- lapply(relist_like(category_columns(levels)$category, levels), c, "(new)")
  scores <- if (ncol(card$points) == 1) "(score)" else paste0("(score ", colnames(card$points), ")")
  tables <- c(
    Map(function(bands, cells, name) {
      actual <- diff(c(0, cumsum(cells)[c(bands$ends, length(cells))]))
      limits <- signif((bands$ends + grid$first - 1) * grid$step, 12)
      share_table(name, label_classes(c(-Inf, limits, Inf)), bands$weights, actual, before, now)
    }, bands, now$scores[seq_along(bands)], scores[seq_along(bands)]),
    Map(
      share_table, names(levels), labels, before$categories, now$categories, list(before), list(now)
    )
  )
  if (by == "category") {
    return(`rownames<-`(do.call(rbind, unname(tables)), NULL))
  }
  summary <- data.frame(
    variable = vapply(tables, function(x) x$variable[1], "", USE.NAMES = FALSE),
    psi = vapply(tables, function(x) sum(x$psi), 0, USE.NAMES = FALSE),
    chance = (vapply(tables, nrow, 0L, USE.NAMES = FALSE) - 1) * (1 / before$size + 1 / now$size)
  )
  if (length(card$groups) == 2) {
    shifts <- points_by_variable(card, now$categories) - points_by_variable(card, before$categories)
    summary$shift <- unname(c(if (!is.null(bands)) sum(shifts), shifts))
  }
  summary
}

# The fields of read_scorecard() that are needed here, on the fit's own scale.
fit_as_card <- function(fit) {
  fit <- check_fit(fit, "DISQUAL")
  points <- with_names(fit$model$points, NULL, colnames(fit$centres))
  list(
    reader = fit$model$reader, groups = names(fit$prior), weights = fit$points$n, points = points,
    baseline = if (!is.null(fit[["scores"]])) own_bands(fit, fit$scores, points)
  )
}

# The `bands` of each column of a fit's own `totals`, and the `points` that give those.
own_bands <- function(fit, totals, points) {
  observed <- fit$model$observed
  weights <- (observed$weights %||% 1) * !is.na(observed$group)
  grid <- score_grid(points, fit$model$reader$blueprint$levels)
  cells <- tally_scores(totals, as.double(weights), grid)
  list(points = points, bands = lapply(cells, score_bands))
}

# Scores are counted in cells of one round `step`, so that batches add up. There are at least a
# thousand, and they reach from the `first` multiple of the step over all possible totals.
score_grid <- function(points, levels) {
  ends <- function(end) colSums(apply(points, 2, function(x) c(0, tapply(x, owners(levels), end))))
  limits <- c(min(ends(min)), max(ends(max)))
  step <- 10^floor(log10(max(diff(limits), 1e-9 * abs(limits), 1e-100) / 1000))
  first <- floor(limits[1] / step)
  list(step = step, first = first, count = ceiling(limits[2] / step) - first + 1)
}

# For each column of `totals`, the weight in each cell of the `grid`.
tally_scores <- function(totals, weights, grid) {
  lapply(matrix_columns(totals), function(x) {
    # A total that is a multiple of the step but for rounding belongs to the cell below it.
    weigh_codes(as.integer(ceiling(x / grid$step - 1e-6) - grid$first + 1), grid$count, weights)
  })
}

# About ten bands of equal weight: the cell that `ends` each but the last, and their `weights`.
score_bands <- function(cells) {
  used <- which(cells > 0)
  ends <- floor(find_cuts(list(values = as.double(used), weights = cells[used]), 10, "quantile"))
  list(ends = ends, weights = diff(c(0, cumsum(cells)[c(ends, length(cells))])))
}

# The weight of the rows of `data` in each of the `categories`, with unknown answers last, and in
# each cell of the `scores`. `size` is the number of observations that these weights are worth.
tally_population <- function(card, grid, data, row.w, weight.type, env) {
  variable <- owners(card$reader$blueprint$levels)
  average <- average_points(card$points, card$weights, variable)
  add <- function(total, batch) {
    rows <- read_new_rows(card$reader, batch, "missing", env)
    given <- new_weights(batch, row.w, rows)
    copies <- rows$counts %||% rep(1, rows$size)
    rows$weights <- copies * (given %||% 1)
    if (!is.null(given) && are_frequencies(given, data, row.w, weight.type)) {
      copies <- rows$weights
      given <- NULL
    }
    found <- list(
      categories = lapply(core_tally(rows, runtime()), function(x) c(x[-1], x[1])),
      scores = tally_scores(card_totals(rows, card$points, average), rows$weights, grid),
      sums = list(sum(rows$weights), sum(copies * (given %||% 1)^2))
    )
    if (is.null(total)) found else Map(function(a, b) Map(`+`, a, b), total, found)
  }
  total <- if (is_lazy(data)) {
    source <- open_lazy(data, "stream")
    design <- card$reader$design
    columns <- unique(c(flatten(design$inputs[flatten(design$terms)]), clean_labels(row.w)))
    check_has_columns(source$names, columns)
    fold_batches(source, columns, add)
  } else {
    add(NULL, data)
  }
  if (!isTRUE(total$sums[[1]] > 0)) fail("no_data", "There are no rows to compare.")
  c(total, list(size = total$sums[[1]]^2 / total$sums[[2]]))
}

# Whether the `weights` of some rows of `data` stand for repeated rows.
are_frequencies <- function(weights, data, row.w, weight.type) {
  if (weight.type != "auto" || !is.data.frame(data)) {
    return(weight.type == "frequency")
  }
  all(read_headcounts(weights, "auto", data, if (is_name(row.w)) row.w) == weights)
}

# The classes of one variable that either sample has. `before` and `now` give the samples' sizes.
share_table <- function(variable, labels, expected, actual, before, now) {
  seen <- expected > 0 | actual > 0
  expected <- expected[seen] / sum(expected)
  actual <- actual[seen] / sum(actual)
  e <- replace(expected, expected == 0, pmin(0.5 / before$size, actual[expected == 0]))
  a <- replace(actual, actual == 0, pmin(0.5 / now$size, expected[actual == 0]))
  data.frame(variable, category = labels[seen], expected, actual, psi = (a - e) * log(a / e))
}

# Each variable's mean points, given the weights of its `categories`.
points_by_variable <- function(card, categories) {
  levels <- card$reader$blueprint$levels
  average <- average_points(card$points, card$weights, owners(levels))
  points <- Map(c, relist_like(c(card$points), levels), average)
  flatten(Map(stats::weighted.mean, points, categories))
}
