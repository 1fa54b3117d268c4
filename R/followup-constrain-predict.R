#' Place new rows on constrained axes
#'
#' Gives the observed scores of new rows from their answers or counts, or their fitted scores from
#' their explanatory values. See [constrain()] for the two kinds.
#'
#' @param object A result of [constrain()].
#' @param newdata A data frame. For observed scores it has the fit's active columns and the
#'   variables of `given`, as [predict.correspond_axes()] takes them. For fitted scores it has the
#'   variables of both formulas, and must be in memory.
#' @param type A string: `"observed"` or `"fitted"`. By default observed scores, unless `newdata`
#'   has only what the fitted ones need.
#' @param data A data frame: the variables of `given` for the rows of `newdata`, in the same order,
#'   if that is a matrix or lacks them.
#' @inheritParams predict.correspond_axes
#' @return A list with the matrix `coord`, and for observed scores `cos2`.
#' @examples
#' cars <- PCA(mtcars[-1, c("mpg", "qsec", "hp", "drat")], graph = FALSE)
#' built <- constrain(cars, ~ wt + factor(cyl), mtcars)
#' predict(built, mtcars[1, ])$coord
#' predict(built, data.frame(wt = c(2, 4), cyl = 6))$coord
#' @export
predict.correspond_constrain <- function(object, newdata, unseen = c("error", "missing"), ...,
                                         as.is = NULL, type = NULL, data = NULL) {
  fit <- check_fit(object)
  warn_unused_arguments(...)
  if (missing(newdata)) fail("argument", "{.arg newdata} is needed: the rows to place.")
  unseen <- check_choice(unseen, c("error", "missing"))
  type <- check_choice(type %||% usual_score_type(fit, newdata), c("observed", "fitted"))
  model <- fit$model
  env <- parent.frame()
  read_terms <- function(terms, data) {
    replay_terms(model$explanatory, terms, data, unseen, as.is, env)
  }
  if (type == "fitted") {
    check_fitted_scores(fit, "predict")
    terms <- read_terms(unique(model$regression$owner), newdata)
    coord <- term_scores(terms, model$regression, fitted_coefficients(model))
    return(list(coord = with_names(coord, terms$labels, fit_axes(fit))))
  }
  if (is_lazy(newdata)) {
    return(predict_lazily(fit, newdata, unseen = unseen, as.is = as.is))
  }
  cloud <- new_cloud(fit, newdata, unseen, as.is)
  labels <- cloud[["rows"]]$labels %||% rownames(cloud[["table"]])
  given <- unique(model$regression$owner[model$regression$given])
  terms <- if (length(given) > 0) read_terms(given, data %||% newdata)
  size <- cloud[["rows"]]$size %||% nrow(cloud$table)
  if (!is.null(terms) && terms$size != size) {
    fail("row_mismatch", "{.arg data} has {terms$size} row{?s}, and {.arg newdata} has {size}.")
  }
  observed_points(model, cloud, terms, list(labels, fit_axes(fit)))
}

usual_score_type <- function(fit, newdata) {
  names <- if (!is_lazy(newdata)) clean_labels(colnames(newdata) %||% names(newdata))
  inputs <- term_inputs(fit$model$explanatory, unique(fit$model$regression$owner))
  only_terms <- all(inputs %in% names) && !any(setdiff(response_names(fit), inputs) %in% names)
  if (is_explained(fit) && only_terms) "fitted" else "observed"
}

check_fitted_scores <- function(fit, verb) {
  if (!is_explained(fit)) {
    fail_unsupported(verb, "Its formula is ~ 1, so its axes are residual and nothing is fitted.")
  }
}

# The rows of `newdata` in the columns of a fit; see fit_cloud().
new_cloud <- function(fit, newdata, unseen, as.is) {
  model <- fit$model
  if (!has_counts(fit)) {
    return(row_cloud(read_new_points(fit, newdata, unseen, as.is), model))
  }
  table_cloud(read_new_profiles(model, newdata), model)
}
