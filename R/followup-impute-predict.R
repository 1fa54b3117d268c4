#' @rdname impute_mca
#' @param object,x A result of `impute_mca()`.
#' @param newdata A data frame or matrix with the active columns of `X`.
#' @param unseen `"error"` or `"missing"`: what to do with a level that `X` did not have. With
#'   `"missing"` it is imputed in `tab.disj` and left as it is in `completeObs`.
#' @param ... Not used.
#' @export
predict.correspond_imputation <- function(object, newdata, unseen = c("error", "missing"), ...,
                                          as.is = NULL) {
  model <- check_fit(object)$model
  if (missing(newdata)) fail("argument", "{.arg newdata} is needed: the rows to complete.")
  check_individuals(newdata, "newdata")
  frame <- as_frame(newdata, "newdata")
  rows <- encode_new(model$blueprint, newdata, unseen, as.is)
  check_cells(rows$size, length(model$names), "{.field tab.disj}")
  given <- replay_categories(frame$columns[names(rows$factors)], model$blueprint, as.is)
  unanswered <- lapply(given$factors, function(x) which(is.na(x)))
  filled <- iterate_gaps(find_gaps(rows), model, model$control, function(products) model)
  warn_unsettled(filled, "The imputation")
  completed_data(core_own(newdata), rows, rows$labels, filled, model, unanswered)
}
