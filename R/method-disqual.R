#' Discriminant analysis of categorical predictors
#'
#' Saporta's DISQUAL runs a multiple correspondence analysis of the predictors, keeps the axes that
#' best separate the groups, does a linear discriminant analysis on them, and folds the result back
#' into points per category. A row's score is the sum of its points.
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
#' @section Predictors:
#' Missing answers are a category, and rows without a group are left out of the fit. Numbers and
#' dates are cut at their quantiles by [discretize()], and `predict()` cuts at the same breaks.
#' Whole numbers with at most 15 values, which repeat, are taken as codes of categories unless
#' `breaks` names them. If they look like a count, by two of three signs (they start at 0, thin out
#' towards the top, or have a name such as `n_children`), they are ordered, and a value that the fit
#' never saw scores as the nearest one that it did. `a:b` enters the crossed variable;
#' [screen_interactions()] suggests pairs. Collinear predictors share their points. Perfect
#' separation gives a warning, very large points and posteriors of 0 or 1.
#'
#' @section Simpler scorecards:
#' Three steps are optional, and come in this order.
#'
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
#' The p-values of the first two are guides, not tests, because the data chose what to test.
#'
#' @section Cross-validation:
#' Each fold's model comes from the Burt table of all rows minus that of the fold, and finds its own
#' cells, predictors, axes and directions; only the breaks and the priors are shared. Before any
#' order is imposed, `ncp = "cv"` takes the
#' number of axes with the least held-out error \eqn{\sum_{i,g} (y_{ig} - \hat y_{ig})^2 / f_g}{
#' sum (y_ig - fitted_ig)^2 / f_g} in the regression of the group indicators on the axes. The same
#' folds then give the cross-validated figures, which are therefore slightly optimistic.
#'
#' Rows are dealt evenly within each group, pseudo-randomly but always in the same way, and without
#' using the random seed. Frequencies are dealt as that many copies of the row. Under sampling
#' weights a row stays in one fold, and so does a cluster of a survey design.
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
#'   the power of those that were not set aside.
#' @param min.inertia A number from 0 to 1. Axes with a smaller share of the total inertia are set
#'   aside. The default is a quarter of the average share of the axes that are not null. Unlike a
#'   given value, it spares an axis whose power is clearly more than chance (p < 0.001 over the
#'   number of axes), and yields to an `ncp` that asks for more axes.
#' @param ncp A whole number: how many axes to keep, whatever `power` is. `Inf` keeps all of them,
#'   and `"cv"` chooses by cross-validation.
#' @param prior Positive numbers, one per group, in level order or named: the groups' shares in the
#'   population, rescaled to add up to 1. By default, their shares in `data`.
#' @param cost Positive numbers, one per group, in level order or named: the cost of misclassifying
#'   one of its members. Or a square matrix, with true groups in rows and predicted ones in columns.
#' @param row.w Numeric weights, one per row, or the name of their column.
#' @param ... Not used.
#' @param breaks A whole number: the classes to make of each numeric predictor. Or a list, named by
#'   predictor, of anything that [discretize()] takes as `breaks`; the others then get five classes.
#' @param folds A whole number of folds, or a vector with each row's fold. It turns on
#'   cross-validation; `ncp = "cv"` alone uses ten.
#' @param graph `TRUE` or `FALSE`: draw the scorecard?
#' @param monotone With two groups, the predictors whose points must keep the order of their
#'   categories. A character vector of their names leaves the direction to the data, and
#'   `c(late = "increasing", income = "decreasing")` sets it; high points mean the second group.
#'   `TRUE` takes every predictor that is ordered, binned or a count, and not crossed.
#' @param merge,stepwise `TRUE`, `FALSE` or a number: the significance level at which to merge the
#'   cells of crossed predictors, and to select predictors. `TRUE` means 0.01.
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
#'   \item{`breaks`}{The class limits of the numeric predictors.}
#'   \item{`cells`, `steps`, `monotone`}{If asked for: the merged `cell` of each crossed category;
#'     the steps of the selection, with each one's partial `wilks` lambda; and the directions.}
#'   \item{`scores`}{A matrix: the scores of the rows of `data`.}
#'   \item{`cv`}{After cross-validation, the number of `folds` and the held-out `error` for each
#'     number of axes, relative to that of none.}
#' }
#' @references Saporta, G. (1983). Multidimensional data analysis and quantification of categorical
#'   variables.
#' @seealso [summary.correspond_disqual()], [predict.correspond_disqual()],
#'   [plot.correspond_disqual()], [scorecard()], [score_sql()] and `vignette("scoring")`.
#' @examples
#' fit <- DISQUAL(Survived ~ Class * Sex + Age, Titanic, ncp = "cv")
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
DISQUAL <- function(formula, data, power = 0.98, min.inertia = NULL, ncp = NULL, prior = NULL,
                    cost = NULL, row.w = NULL, ..., breaks = 5, folds = NULL, graph = FALSE,
                    as.is = getOption("correspond.as.is", FALSE),
                    weight.type = c("auto", "frequency", "sampling"), monotone = NULL,
                    merge = FALSE, stepwise = FALSE) {
  check_required()
  rule <- check_axis_rule(power, min.inertia, ncp)
  rule$merge <- check_level(merge)
  rule$stepwise <- check_level(stepwise)
  directions <- check_monotone(monotone)
  graph <- check_flag(graph)
  warn_unused_arguments(...)
  if (identical(rule$ncp, "cv")) folds <- folds %||% 10
  if (is_counted(data) && !is.null(folds)) {
    fail("no_rows", "Cross-validation needs rows, and {.arg data} gives only counts.")
  }
  input <- read_groups(formula, data, row.w, breaks, as.is, weight.type, names(directions))
  sizes <- check_group_sizes(input$data)
  check_cells(length(input$labels), length(sizes), "The posteriors", "Merge some of the groups.")
  prior <- check_prior(prior, sizes)
  cost <- check_cost(cost, names(sizes))
  if (!is.null(rule$merge) && length(input$grids) == 0) {
    warn("unused_argument", "{.arg merge} needs a crossed predictor, such as {.code a:b}.")
  }
  plans <- monotone_plans(input, directions, isTRUE(monotone))

  split <- if (!is.null(folds)) split_rows(input, folds)
  table <- split$table %||% cross_products(input$data)
  widths <- lengths(input$data$levels)
  rate <- group_rate(input$data)
  train <- function(table) {
    axes <- trained_axes(table, widths, rule, input$grids, rate)
    c(axes, list(plans = plans, counts = diag(table)[-seq_len(widths[1])]))
  }
  axes <- train(table)
  check_some_axes(axes, rule)
  validation <- if (!is.null(split)) cross_validate(split, train, rule, axes$available, prior)
  model <- final_model(axes, validation$ncp %||% kept_count(axes, rule))
  check_separation(model)

  fit <- new_disqual(input, axes, model, prior, cost, validation, rule)
  warn_dominated(score_makers(model, table, input$data$levels))
  fit$call$call <- plain_call(match.call(), "DISQUAL")
  if (graph) print(plot(fit))
  fit
}

check_axis_rule <- function(power, min.inertia, ncp) {
  if (is.character(ncp)) {
    ncp <- check_choice(ncp, "cv")
  } else if (!is.null(ncp)) {
    check_count(ncp, infinite = TRUE)
  }
  if (!is.null(min.inertia)) check_number(min.inertia, 0, 1)
  list(power = check_number(power, 0, 1), min.inertia = min.inertia, ncp = ncp)
}

# The axes of a Burt table that has the groups first, by rank. The first `eligible` are not set
# aside, and an `ncp` can have the first `available`. `rate` is as group_rate() gives it.
ranked_axes <- function(table, widths, min.inertia, rate) {
  axes <- if (length(widths) > 1) {
    check_converged(core_discriminant_axes(table, widths, solver_runtime()))
  } else {
    list(values = numeric(), loadings = matrix(0, 0, 0), means = matrix(0, widths[1], 0))
  }
  sizes <- diag(table)[seq_len(widths[1])]
  eta2 <- colSums(axes$means^2 * (sizes / sum(sizes)))
  least <- min.inertia %||% (0.25 / length(eta2))
  eligible <- axes$values / sum(axes$values) >= least * (1 - 1e-10)
  if (is.null(min.inertia)) {
    # A small axis can be the contrast between two predictors that nearly agree.
    chance <- stats::qchisq(
      1e-3 / max(1, length(eta2)), max(1, sum(sizes > 0) - 1), lower.tail = FALSE
    )
    eligible <- eligible | eta2 * sum(sizes) * rate > chance
  }
  rank <- order(!eligible, -eta2)
  list(
    axis = rank, values = axes$values[rank], eta2 = eta2[rank], sizes = sizes,
    loadings = axes$loadings[, rank, drop = FALSE], means = axes$means[, rank, drop = FALSE],
    eligible = sum(eligible), available = sum(eligible | is.null(min.inertia))
  )
}

# How many observations a unit of weight is worth to the comparison of the groups.
group_rate <- function(data) {
  base <- new_effect(data)$base
  if (is.null(data$weighting$design)) {
    return(base)
  }
  min(base, design_interaction(data, data_rows(data)$factors[1])[["rate"]])
}

kept_count <- function(axes, rule) {
  if (!is.null(rule$ncp)) {
    return(as.integer(min(rule$ncp, axes$available)))
  }
  running <- cumsum(axes$eta2[seq_len(axes$eligible)])
  min(axes$eligible, sum(running < (rule$power - 1e-12) * running[axes$eligible]) + 1L)
}

check_some_axes <- function(axes, rule) {
  if (!any(axes$selected) || !any(axes$cell > 1)) {
    fail("no_power", c(
      "No predictor separates the groups significantly.",
      i = "Raise the level in {.arg stepwise} or {.arg merge}."
    ))
  }
  if (length(axes$values) == 0) {
    fail("no_data", "No predictor varies among the rows that carry the weight.")
  }
  if (axes$eligible == 0) {
    fail("no_axes", c(
      "{.arg min.inertia} sets every axis aside.",
      i = "The first has a share of {signif(max(axes$values) / sum(axes$values), 3)}."
    ))
  }
  if (is.numeric(rule$ncp) && is.finite(rule$ncp) && rule$ncp > axes$available) {
    inform("fewer_axes", "{.arg ncp} is {rule$ncp}, but only {axes$available} can be kept.")
  }
}

# The `points` of the categories and the `centres` of the groups, from the first `count` axes.
discriminant_model <- function(axes, count) {
  kept <- seq_len(count)
  means <- axes$means[, kept, drop = FALSE]
  functions <- core_discriminant_functions(means, axes$sizes, runtime())
  list(
    points = axes$loadings[, kept, drop = FALSE] %*% functions$weights,
    centres = means %*% functions$weights, ratios = functions$ratios, count = count,
    weights = functions$weights
  )
}

final_model <- function(axes, count) {
  keep_monotone(discriminant_model(axes, count), axes, axes$plans, axes$counts)
}

# See warn_dominated(). Only a handful of rows count as rare here, since a rare group may well have
# a rare mark.
score_makers <- function(model, table, levels) {
  groups <- seq_along(levels[[1]])
  counts <- diag(table)[-groups]
  total <- sum(diag(table)[groups])
  sums <- table[-groups, -groups, drop = FALSE] %*% model$points
  parts <- scale_columns(sums^2 / counts, 1 / colSums(sums * model$points)) * (counts <= 10)
  columns <- category_columns(levels[-1])
  list(axis = "score", sets = list(
    category_maker(paste0(columns$variable, "=", columns$category), counts / total, parts)
  ))
}

check_separation <- function(model) {
  if (length(model$ratios) == 0) {
    fail("no_power", c(
      "The groups have the same mean on every axis, so no score can tell them apart.",
      i = if (is.null(model$directions)) {
        "They may differ on combinations of predictors: see {.fn screen_interactions}."
      } else {
        "The data may go against the directions in {.arg monotone}."
      }
    ))
  }
  if (model$ratios[1] > 1 - 1e-9) {
    warn("separation", c(
      "The predictors separate some groups perfectly: posteriors are 0 or 1, and the size of the
       points is arbitrary.",
      i = "Look for a predictor that restates the response, or for too many categories."
    ))
  }
}

selection_table <- function(axes, count) {
  rank <- seq_along(axes$axis)
  power <- axes$eta2 / sum(axes$eta2)
  inertia <- axes$values / sum(axes$values)
  new_data_frame(list(
    rank = rank, axis = axes$axis, eigenvalue = axes$values, eta2 = axes$eta2, power = power,
    cumulative.power = cumsum(power), inertia = inertia, cumulative.inertia = cumsum(inertia),
    status = ifelse(rank <= count, "kept", ifelse(rank > axes$eligible, "set aside", "dropped"))
  ), length(rank))
}

new_disqual <- function(input, axes, model, prior, cost, validation, rule) {
  kept <- rep(axes$selected, lengths(input$data$levels[-1]))
  model$points <- model$points[kept, , drop = FALSE]
  input <- with_predictors(names(input$data$levels)[-1][axes$selected], input)
  data <- input$data
  groups <- names(prior)
  levels <- data$levels[-1]
  names <- if (length(groups) == 2) "points" else paste0("LD", seq_along(model$ratios))
  points <- with_names(model$points, NULL, names)
  centres <- with_names(model$centres, groups, paste0("LD", seq_along(model$ratios)))
  reader <- c(input$reader, list(
    blueprint = new_blueprint(select_columns(data, seq_along(data$levels) > 1))
  ))
  values <- sort(axes$values, decreasing = TRUE)
  directions <- model$directions[names(model$directions) %in% names(levels)]
  new_fit(list(
    selection = selection_table(axes, model$count), ncp = model$count,
    points = new_data_frame(c(
      category_columns(levels), list(n = flatten(data$counts[-1])), matrix_columns(points)
    ), nrow(points)),
    threshold = if (length(groups) == 2) score_threshold(centres, prior, cost),
    groups = stats::setNames(axes$sizes, groups), prior = prior, cost = cost, centres = centres,
    correlations = stats::setNames(sqrt(model$ratios), colnames(centres)),
    eig = eigenvalue_table(values, sum(values)),
    breaks = lapply(Filter(is.factor, reader$classes), attr, "breaks"),
    cells = if (!is.null(rule$merge)) merged_cells(levels, axes$cell[kept], names(input$grids)),
    steps = axes$steps,
    monotone = if (length(directions) > 0) ifelse(directions > 0, "increasing", "decreasing"),
    scores = training_scores(input, reader, model$points, colnames(centres)),
    cv = validation[c("folds", "error")],
    call = rule,
    model = list(
      reader = reader, points = model$points, rows = data$size, response = input$response,
      observed = input$observed, held_out = validation$held_out, input = input_record(data)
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
