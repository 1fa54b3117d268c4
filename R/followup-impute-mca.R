#' Impute missing answers by regularised iterative MCA
#'
#' Predicts each missing answer from the individual's other answers, through the first axes of an
#' MCA. Pass the `tab.disj` of the result to [MCA()] to map incomplete data without a category of
#' missing answers. The method is that of Josse, Chavent, Liquet and Husson.
#'
#' A missing answer becomes one membership per level, and these sum to 1. They start at the
#' variable's shares. Each iteration finds the axes of the completed indicator table and rebuilds
#' the memberships from the first `ncp`, axis \eqn{s} being shrunk by \eqn{1 - \sigma^2 /
#' \lambda_s}. The noise \eqn{\sigma^2} is `coeff.ridge` times the mean of the remaining
#' eigenvalues, and at most the first of them.
#'
#' Memberships can fall outside 0 to 1. If that leaves a rare category without any weight, the
#' iteration starts again with negative memberships set to 0, and says so. The method assumes that
#' answers are missing at random. It fills each gap once, so later tests and intervals do not
#' reflect the uncertainty of the imputed answers.
#'
#' The active variables can have 5,000 categories in all, and `tab.disj` 250 million cells.
#'
#' @section Choosing the number of axes:
#' With `ncp = "cv"` the answers given are split at random into `folds` groups, following
#' [set.seed()]. Each group is hidden in turn and imputed with 0 to `ncp.max` axes. The number kept
#' has the least mean, over the hidden answers, of \eqn{\sum_k (z_k - \hat{z}_k)^2}. One answer in
#' each category is never hidden.
#'
#' @param X A data frame or matrix with one row per individual; see [correspond-input].
#' @param ncp A whole number of axes, or `"cv"` to choose it by cross-validation. With 0 a missing
#'   answer gets its variable's shares. At least one axis is always left over as noise.
#' @param method `"Regularized"`, or `"EM"` for no shrinkage, which tends to overfit.
#' @param row.w Numeric weights, one per active row or one per row, or the name of their column.
#' @param weight.type A string, as for [MCA()]: what those weights stand for.
#' @param coeff.ridge A number: above 1 it shrinks more, below 1 less.
#' @param threshold A number: iteration stops when no membership changes by more.
#' @param ind.sup Row numbers or names: rows that are imputed but do not shape the axes.
#' @param quanti.sup,quali.sup Column numbers or names: variables that are neither used nor imputed.
#'   Give [MCA()] the same ones.
#' @param maxiter A whole number: the most iterations.
#' @param ncp.max,folds Whole numbers: the most axes that cross-validation tries, and its groups.
#' @param as.is `TRUE`, `FALSE` or column names, as for [MCA()]. `predict()` by default does as the
#'   fit did.
#' @return A list of class `c("correspond_imputation", "imputation", "list")`:
#' * `tab.disj`: the completed indicator matrix of the active variables.
#' * `completeObs`: `X` with each missing answer replaced by the level of highest membership.
#'   Columns keep their types.
#' * `imputed`: a data frame with the `row`, `variable`, chosen `level` and its `membership` for
#'   each missing answer.
#' * `ncp`, `iterations`, `converged`; after cross-validation, the `criterion` for each `ncp`.
#'
#' `predict()` gives the first three for new rows, with the axes held fixed. `summary()` prints and
#' returns, for each variable, how many answers were imputed and their mean membership.
#' @seealso [plot.correspond_imputation()].
#' @examples
#' answers <- expenditure
#' answers$food[c(2, 9)] <- NA
#' answers$health[5] <- NA
#' completed <- impute_mca(answers)
#' completed$imputed
#' MCA(answers, tab.disj = completed$tab.disj, graph = FALSE)
#'
#' set.seed(1)
#' impute_mca(answers, ncp = "cv", ncp.max = 3)$criterion
#' @export
impute_mca <- function(X, ncp = 2, method = c("Regularized", "EM"), row.w = NULL, coeff.ridge = 1,
                       threshold = 1e-5, ind.sup = NULL, quanti.sup = NULL, quali.sup = NULL,
                       maxiter = 1000, ncp.max = 5, folds = 10,
                       as.is = getOption("correspond.as.is", FALSE),
                       weight.type = c("auto", "frequency", "sampling")) {
  check_required()
  validated <- is.character(ncp) && check_choice(ncp, "cv") == "cv"
  if (!validated) check_count(ncp, min = 0, infinite = TRUE)
  check_count(ncp.max, infinite = TRUE)
  check_count(folds, min = 2)
  shrunk <- check_choice(method, c("Regularized", "EM")) == "Regularized"
  control <- list(
    ridge = shrunk * check_number(coeff.ridge, 0, 1e6), threshold = check_number(threshold, 0, 1),
    maxiter = check_count(maxiter)
  )
  check_individuals(X, "X")
  data <- inspect_data(
    read_frame(X, as.is, row.w, weight.type = weight.type), "categories", ind.sup, quanti.sup,
    quali.sup,
    missing = "active centre", keep_constant = TRUE, keep_rows = TRUE, own = FALSE
  )
  unanswered <- lapply(data$columns[data$active], function(x) which(is.na(unclass(x))))
  data <- label_mca_data(data)
  rows <- imputation_rows(data)
  most <- max(0, rows$rank - 1)
  criterion <- if (validated) validate_imputation(rows, 0:min(ncp.max, most), folds, control)
  ncp <- if (validated) unname(which.min(criterion)) - 1 else min(ncp, most)
  filled <- impute_rows(rows, ncp, control)
  if (filled$model$bounded) {
    inform("bounded", "Negative memberships are set to 0, because they emptied a rare category.")
  }
  warn_unsettled(filled, "The imputation")
  model <- c(filled$model, list(
    blueprint = new_blueprint(data), questions = length(rows$factors), rows = data$size,
    names = display_names(data$labels[data$active[data$is_factor]]), control = control,
    input = input_record(data)
  ))
  model$shares <- answer_shares(
    flatten(data$counts[data$active[data$is_factor]]), filled, rows, model
  )
  new_fit(c(completed_data(core_own(X), rows, row_labels(data), filled, model, unanswered), list(
    ncp = ncp, criterion = criterion, iterations = filled$iterations, converged = filled$converged,
    call = list(call = plain_call(match.call(), "impute_mca")), model = model
  )), "imputation")
}

check_individuals <- function(x, arg) {
  if (is_counted(x) || is_design(x) || inherits(x, c("table", "ftable"))) {
    fail("no_rows", "{.arg {arg}} must be a data frame or matrix, with one row per individual.")
  }
}

# Every row, the supplementary ones with weight 0, and the `rank` of their indicator matrix.
imputation_rows <- function(data) {
  weights <- all_weights(data)
  rows <- new_rows(data$size, data$columns[data$active], weights = weights)
  widths <- level_counts(rows)
  if (all(widths < 2)) fail("no_data", "{.arg X} has no active column that varies.")
  check_table_size(widths)
  check_cells(data$size, sum(widths), "{.field tab.disj}")
  size <- if (is_sampled(data$weighting)) data$weighting$rows else floor(data$total)
  c(rows, list(total = data$total, rank = min(size - 1, sum(widths - 1))))
}

# Each category's share of the answers given and of those imputed, NA if its variable has none.
answer_shares <- function(counts, filled, rows, model) {
  imputed <- core_imputed_weights(rows, filled$memberships, runtime())
  weights <- cbind(given = counts, imputed = imputed)
  variable <- owners(model$blueprint$levels)
  totals <- sum_by_variable(weights, variable)[variable, , drop = FALSE]
  with_names(weights / replace(totals, totals == 0, NA), model$names)
}

# `tab.disj`, `completeObs` and `imputed`. `unanswered` lists each variable's missing rows in `X`.
completed_data <- function(X, rows, labels, filled, model, unanswered) {
  levels <- model$blueprint$levels
  completed <- core_complete_table(
    rows, filled$memberships, unanswered, list(labels, model$names), runtime()
  )
  table <- completed$table
  chosen <- relist_like(flatten(levels)[completed$category], unanswered)
  imputed <- new_data_frame(list(
    row = as.integer(flatten(unanswered)), variable = owners(unanswered), level = flatten(chosen),
    membership = completed$membership
  ), sum(lengths(unanswered)))
  # MCA() leaves constant variables out.
  as.is <- stats::setNames(is_as_is(model$blueprint$as.is, names(levels)), names(levels))
  varies <- rep(as.is | lengths(levels) > 1, lengths(levels))
  list(
    tab.disj = if (all(varies)) table else table[, varies, drop = FALSE],
    completeObs = with_answers(X, unanswered, chosen, as.is), imputed = imputed
  )
}

# Writes `answers`, by variable, at the rows `at`.
with_answers <- function(X, at, answers, as.is) {
  columns <- as_frame(X)$columns
  for (name in names(at)[lengths(at) > 0]) {
    j <- match(name, names(columns))
    column <- with_labels(columns[[j]], at[[name]], answers[[name]], as.is[[name]])
    if (is.data.frame(X)) X[[j]] <- column else X[, j] <- column
  }
  X
}

# Copying from a row that gave the same answer keeps the column's type, whatever it is.
with_labels <- function(x, at, labels, as.is) {
  read <- as_categories(x, as.is)
  donors <- match(seq_len(nlevels(read)), unclass(read))[match(labels, levels(read))]
  if (!anyNA(donors)) {
    return(`attributes<-`(replace(unclass(x), at, .subset(x, donors)), attributes(x)))
  }
  # New data need not hold every level.
  if (!is.factor(x)) {
    text <- replace(as.character(read), at, labels)
    plain <- !is.object(x) && !is.character(x) && nlevels(read) > 0
    return(if (plain) utils::type.convert(text, as.is = TRUE) else text)
  }
  levels(read) <- union(levels(read), labels)
  replace(read, at, labels)
}
