#' Discriminant analysis of categorical predictors
#'
#' Saporta's DISQUAL runs a multiple correspondence analysis of the predictors, keeps the axes that
#' best separate the groups, does a linear discriminant analysis on them, and folds the result back
#' into points per category. A row's score is the sum of its points. By default cross-validation
#' chooses the axes, calibrates the probabilities and judges the rule, and points that rest on few
#' rows are shrunk. `power` or a number in `ncp` gives the classical rule.
#'
#' @section Method:
#' The MCA's axes, scaled to unit variance, are uncorrelated. If group \eqn{g} has the share
#' \eqn{f_g} of the rows and the mean \eqn{m_{gs}}{m_gs} on axis \eqn{s}, the axis's power is
#' \deqn{\eta^2_s = \sum_g f_g m_{gs}^2.}{eta2_s = sum_g f_g m_gs^2.}
#' With two groups, its share of the total is its share of the squared Mahalanobis distance between
#' them. Axes of equal inertia are first turned so that the fewest hold their power.
#'
#' Scores are Fisher's discriminant functions of the kept axes, with mean 0 and a pooled
#' within-group variance of 1. With two groups there is one, and high scores point to the second
#' group. With \eqn{c_g} the mean score of a group and \eqn{\pi_g}{prior_g} its prior,
#' \deqn{P(g \mid x) \propto \pi_g \exp(-\|x - c_g\|^2 / 2),}{P(g | x) ~
#' prior_g exp(-|x - c_g|^2 / 2),}
#' and a row goes to the group of least expected cost. So `prior` moves the posteriors and the
#' threshold, `cost` moves the threshold alone, and neither changes the points. With `ncp = Inf`,
#' classes and posteriors are those of [MASS::lda()] on dummy variables.
#'
#' @section Shrinkage:
#' The score of the kept axes is replaced by the closest one, in least squares, under a penalty on
#' its points. The penalty is a normal prior on the log odds: a standard deviation of 1/2 around the
#' variable's average for a category, and for ordered classes 1/2 for a step between neighbours and
#' 1/8 for a change of step. So a category of one row gets nearly the points of the average, or of
#' its neighbour, and a common one keeps its own. Each predictor's prior is then fitted to its data
#' by three steps of MacKay's rule. That flattens predictors which look like noise, and lets strong
#' ones bend.
#'
#' @section Predictors:
#' Missing answers are a category, and rows without a group are left out of the fit. Numbers and
#' dates are cut by [discretize()], and `predict()` cuts at the same breaks. The outer classes are
#' always open, so a new value beyond the breaks scores as the nearest class. Special codes such as
#' -999 get a class each, which like that of missing answers has no place in the order.
#'
#' Whole numbers with at most 15 values, which repeat, are codes of categories: a code that the fit
#' never saw is an error. Name a count in `breaks` or `monotone` to have it read as a number.
#'
#' `a:b` enters the crossed variable; [screen_interactions()] suggests pairs. In a term such as
#' `I(x > median(x))` the median stays that of the fit; a term that cannot be fixed so, such as
#' `rank(x)`, is refused. Collinear predictors share their points. Perfect separation gives a
#' warning.
#'
#' @section Simpler scorecards:
#' Four steps are optional, and come in this order.
#'
#' * `breaks = "supervised"` cuts each number into 20 classes of equal weight, and joins neighbours
#'   that have similar shares of the groups, as `merge` does. The level is that of `merge`, or 0.05.
#'   A number that is also in a crossed term gets five classes instead.
#' * `merge` joins the cells of each crossed predictor that have similar shares of the groups, by
#'   Ward's method. Cells join only if they touch: they differ in one variable and, if it is
#'   ordered, by one step. It stops before the first merge whose chi-square is significant.
#' * `stepwise` adds the predictor with the most significant partial Wilks's lambda, and removes any
#'   that is then no longer significant, until nothing changes. New data need only the predictors
#'   that stay.
#' * `monotone` replaces the points by those that keep their order and give the closest scores, in
#'   least squares. Categories that were out of order then tie, and the other predictors adjust.
#'   Missing answers stay free. With `ncp = Inf` this is the exact constrained discriminant.
#'
#' The p-values of the first three are guides, not tests, because the data chose what to test.
#'
#' @section Cross-validation:
#' Each fold's model comes from the Burt table of all rows minus that of the fold, and finds its own
#' supervised classes, cells, predictors, axes, shrinkage and directions; only the breaks that
#' ignore the groups, and the priors, are shared. Before any order is imposed, it takes the
#' number of axes with the least held-out error \eqn{\sum_{i,g} (y_{ig} - \hat y_{ig})^2 / f_g}{
#' sum (y_ig - fitted_ig)^2 / f_g} in the regression of the group indicators on the axes. The same
#' folds then give the cross-validated figures, which are therefore slightly optimistic.
#'
#' Rows are dealt evenly within each group, pseudo-randomly but always in the same way, and without
#' using the random seed. Frequencies are dealt as that many copies of the row. Under sampling
#' weights a row stays in one fold, and so does a cluster of a survey design.
#'
#' Counts have no rows to hold out, and above 2,000 categories folds are made only on request. The
#' default then keeps every axis, and the shrinkage alone guards the points. The probabilities and
#' the "Expected" performance come from normal theory, after taking from the distance between the
#' groups what as many axes would show by chance.
#'
#' @section Limits:
#' There can be 5,000 categories, the groups included, and time grows with their cube. Rows times
#' groups can be 250,000,000. So can folds times the square of the categories, up to 25,000 folds.
#'
#' @param formula A formula, `group ~ predictors`. It can hold `.`, `- x`, `a:b`, `a * b` and
#'   expressions such as `discretize(x, 3, "variance")`.
#' @param data A data frame, matrix or table of counts; see [correspond-input]. Also a [burt()]
#'   table or a lazy 'dbplyr' table of categories: the formula can then only name columns, and
#'   nothing that needs rows, such as cross-validation, is available.
#' @param power A number from 0 to 1. Axes are kept, by falling power, until they hold this share of
#'   the power of those that were not set aside. 0.98 is usual.
#' @param min.inertia A number from 0 to 1. Axes with a smaller share of the total inertia are set
#'   aside. The default is a quarter of the average share of the axes that are not null. Unlike a
#'   given value, it spares an axis whose power is clearly more than chance (p < 0.001 over the
#'   number of axes), and yields to an `ncp` that asks for more axes.
#' @param ncp A whole number: how many axes to keep, whatever `power` is. `Inf` keeps all of them,
#'   and `"cv"` chooses by cross-validation, as the default does if there is no `power`.
#' @param prior Positive numbers, one per group, in level order or named: the groups' shares in the
#'   population, rescaled to add up to 1. By default, their shares in `data`.
#' @param cost Positive numbers, one per group, in level order or named: the cost of misclassifying
#'   one of its members. Or a square matrix, with true groups in rows and predicted ones in columns.
#' @param row.w Numeric weights, one per row, or the name of their column.
#' @param ... Not used.
#' @param breaks A whole number: the classes of equal weight to make of each numeric predictor. Or
#'   `"supervised"`. Or a list, named by predictor, of that word or anything that [discretize()]
#'   takes as `breaks`; the others get five classes, or what one entry without a name says.
#' @param folds A whole number of folds, a vector with each row's fold, or `FALSE` for no
#'   cross-validation. The default is ten, or five above 5,000 rows or 500 categories.
#' @param graph `TRUE` or `FALSE`: draw the scorecard?
#' @param monotone With two groups, the predictors whose points must keep the order of their
#'   categories. A character vector of their names leaves the direction to the data, and
#'   `c(late = "increasing", income = "decreasing")` sets it; high points mean the second group.
#'   `TRUE` takes every predictor that is ordered or binned, and not crossed.
#' @param merge,stepwise `TRUE`, `FALSE` or a number: the significance level at which to merge the
#'   cells of crossed predictors, and to select predictors. `TRUE` means 0.01.
#' @param special The numbers that get a class each, in every numeric predictor, or a list of them
#'   named by predictor. `NULL` looks for them as [discretize()] does, and `FALSE` means none.
#' @param shrink `TRUE` or `FALSE`: shrink the points? By default they are shrunk unless `power` or
#'   a number in `ncp` chooses the axes.
#' @inheritParams MCA
#' @return A list of class `correspond_disqual`:
#' \describe{
#'   \item{`selection`}{A data frame of the axes by rank: `axis`, `eigenvalue`, `eta2`, the shares
#'     of all the `power` and `inertia` with their running totals, and `status`.}
#'   \item{`ncp`}{The number of axes kept.}
#'   \item{`points`}{A data frame: `variable`, `category`, its weight `n`, and its `points`, whose
#'     weighted mean is 0 within a variable. With more than two groups, `LD1`, `LD2` and so on.}
#'   \item{`threshold`}{With two groups, the score above which a row goes to the second.}
#'   \item{`groups`, `prior`, `cost`, `centres`}{The groups' sizes, priors, matrix of costs and
#'     mean scores.}
#'   \item{`correlations`}{The canonical correlation of each score with the groups.}
#'   \item{`eig`}{The eigenvalues of the MCA.}
#'   \item{`breaks`, `special`}{The class limits of the numeric predictors, and any special codes.}
#'   \item{`cells`, `steps`, `monotone`}{If asked for: the merged `cell` of each crossed category;
#'     the steps of the selection, with each one's partial `wilks` lambda; and the directions.}
#'   \item{`scores`}{A matrix: the scores of the rows of `data`.}
#'   \item{`cv`}{After cross-validation, the number of `folds` and the held-out `error` for each
#'     number of axes, relative to that of none.}
#' }
#' @references Saporta, G. (1983). Multidimensional data analysis and quantification of categorical
#'   variables.
#' @seealso [summary.correspond_disqual()], [predict.correspond_disqual()],
#'   [plot.correspond_disqual()], [scorecard()], [score_sql()], [population_stability()] and
#'   `vignette("scoring")`.
#' @examples
#' fit <- DISQUAL(Survived ~ Class * Sex + Age, Titanic)
#' summary(fit)
#' predict(fit, data.frame(Class = "2nd", Sex = "Female", Age = "Adult"), "posterior")
#'
#' # A risk that can only rise with the number of earlier premature labours
#' births <- DISQUAL(low ~ ptl + lwt + smoke, MASS::birthwt, monotone = c(ptl = "increasing"))
#' births$points
#'
#' # Three groups, and numeric predictors
#' flowers <- DISQUAL(Species ~ ., iris, breaks = 3)
#' table(iris$Species, predict(flowers))
#' @export
DISQUAL <- function(formula, data, power = NULL, min.inertia = NULL, ncp = NULL, prior = NULL,
                    cost = NULL, row.w = NULL, ..., breaks = 5, folds = NULL, graph = FALSE,
                    as.is = getOption("correspond.as.is", FALSE),
                    weight.type = c("auto", "frequency", "sampling"), monotone = NULL,
                    merge = FALSE, stepwise = FALSE, special = NULL, shrink = NULL) {
  check_required()
  rule <- check_axis_rule(power, min.inertia, ncp, shrink)
  rule$merge <- check_level(merge)
  rule$stepwise <- check_level(stepwise)
  directions <- check_monotone(monotone)
  graph <- check_flag(graph)
  warn_unused_arguments(...)
  needs_folds <- identical(rule$ncp, "cv")
  check_can_validate(data, folds, needs_folds)
  input <- read_groups(
    formula, data, row.w, breaks, as.is, weight.type,
    ordered = names(directions), special = special, supervise = TRUE
  )
  sizes <- check_group_sizes(input$data)
  check_cells(length(input$labels), length(sizes), "The posteriors", "Merge some of the groups.")
  prior <- check_prior(prior, sizes)
  cost <- check_cost(cost, names(sizes))
  layout <- list(
    grids = input$grids, supervised = supervised_names(input), on_scale = scale_steps(input)
  )
  if (!is.null(rule$merge) && length(c(layout$grids, layout$supervised)) == 0) {
    warn("unused_argument", "{.arg merge} needs supervised classes, or a term such as {.code a:b}.")
  }
  plans <- monotone_plans(input, directions, isTRUE(monotone))

  folds <- folds %||% default_folds(input$data, needs_folds)
  split <- if (!is.null(folds) && !isFALSE(folds)) split_rows(input, folds)
  if (!is.null(split) && is.null(rule$power)) rule$ncp <- rule$ncp %||% "cv"
  table <- split$table %||% cross_products(input$data)
  widths <- lengths(input$data$levels)
  rate <- group_rate(input$data)
  train <- function(table) {
    axes <- trained_axes(table, widths, rule, layout, rate)
    c(axes, list(plans = plans, counts = diag(table)[-seq_len(widths[1])]))
  }
  axes <- train(table)
  check_some_axes(axes, rule)
  validation <- if (!is.null(split)) cross_validate(split, train, rule, axes$available, prior)
  model <- final_model(axes, validation$ncp %||% kept_count(axes, rule))
  check_separation(model, axes)
  model$counts <- table[-seq_along(sizes), seq_along(sizes), drop = FALSE]
  if (is.null(folds) || !has_rows(input$data)) {
    model$expected_share <- expected_share(axes, model$count, rate)
  }

  fit <- new_disqual(input, axes, model, prior, cost, validation, rule)
  warn_dominated(score_makers(model, table, input$data$levels))
  fit$call$call <- plain_call(match.call(), "DISQUAL")
  if (graph) print(plot(fit))
  fit
}

check_axis_rule <- function(power, min.inertia, ncp, shrink) {
  if (is.character(ncp)) {
    ncp <- check_choice(ncp, "cv")
  } else if (!is.null(ncp)) {
    check_count(ncp, infinite = TRUE)
  }
  if (!is.null(power)) check_number(power, 0, 1)
  if (!is.null(min.inertia)) check_number(min.inertia, 0, 1)
  classical <- if (is.null(ncp)) !is.null(power) else is.numeric(ncp)
  shrink <- shrink %||% !classical
  list(power = power, min.inertia = min.inertia, ncp = ncp, shrink = check_flag(shrink))
}

check_can_validate <- function(data, folds, needs_folds) {
  if (needs_folds && isFALSE(folds)) {
    fail("argument", "{.code ncp = \"cv\"} needs folds, and {.arg folds} is FALSE.")
  }
  if (is_counted(data) && (needs_folds || !(is.null(folds) || isFALSE(folds)))) {
    fail("no_rows", "Cross-validation needs rows, and {.arg data} gives only counts.")
  }
}

new_disqual <- function(input, axes, model, prior, cost, validation, rule) {
  groups <- names(prior)
  functions <- paste0("LD", seq_along(model$ratios))
  kept <- rep(axes$selected, lengths(input$data$levels[-1]))
  input <- with_predictors(names(input$data$levels)[-1][axes$selected], input)
  points <- model$points[kept, , drop = FALSE]
  scores <- training_scores(input, points, functions)
  cells <- relist_like(axes$cell[kept], input$data$levels[-1])
  merged <- if (!is.null(rule$merge) && length(input$grids) > 0) {
    merged_cells(input$data$levels[-1], axes$cell[kept], names(input$grids))
  }

  # Supervised classes that share a cell become one category.
  starts <- flatten(Map(function(cell, name) {
    !duplicated(cell) | !name %in% supervised_names(input)
  }, cells, names(cells)))
  points <- points[starts, , drop = FALSE]
  counts <- unname(rowsum(model$counts[kept, , drop = FALSE], cumsum(starts)))
  input <- with_joined_classes(input, cells)
  levels <- input$data$levels[-1]
  reader <- c(input$reader, list(blueprint = card_blueprint(input)))
  classes <- Filter(is.factor, reader$classes)

  shown <- with_names(points, NULL, if (length(groups) == 2) "points" else functions)
  centres <- with_names(model$centres, groups, functions)
  values <- sort(axes$values, decreasing = TRUE)
  directions <- model$directions[names(model$directions) %in% names(levels)]
  new_fit(list(
    selection = selection_table(axes, model$count), ncp = model$count,
    points = new_data_frame(c(
      category_columns(levels), list(n = rowSums(counts)), matrix_columns(shown)
    ), nrow(points)),
    threshold = if (length(groups) == 2) score_threshold(centres, prior, cost),
    groups = stats::setNames(axes$sizes, groups), prior = prior, cost = cost, centres = centres,
    correlations = stats::setNames(sqrt(model$ratios), functions),
    eig = eigenvalue_table(values, sum(values)),
    breaks = lapply(classes, attr, "breaks"), special = special_codes_of(classes),
    cells = merged, steps = axes$steps,
    monotone = if (length(directions) > 0) ifelse(directions > 0, "increasing", "decreasing"),
    scores = scores, cv = validation[c("folds", "error")], call = rule,
    model = list(
      reader = reader, points = points, counts = counts, rows = input$data$size,
      response = input$response, observed = input$observed, held_out = validation$held_out,
      expected_share = model[["expected_share"]], input = input_record(input$data)
    )
  ), "DISQUAL")
}

# The category of missing answers needs a name that no answer has.
category_columns <- function(levels) {
  shown <- lapply(levels, function(x) {
    replace(x, is.na(x), utils::tail(make.unique(c(x[!is.na(x)], "(missing)")), 1))
  })
  list(variable = owners(levels), category = flatten(shown))
}
