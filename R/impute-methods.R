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
  given <- code_columns(frame$columns[names(rows$factors)], blueprint_log(model$blueprint, as.is))
  unanswered <- lapply(given$factors, function(x) which(is.na(x)))
  filled <- settle_gaps(find_gaps(rows), model, model$control, function(products) model)
  warn_unsettled(filled, "The imputation")
  completed_data(newdata, rows, rows$labels, filled, model, unanswered)
}

#' @export
fit_heading.correspond_imputation <- function(fit) {
  model <- fit$model
  gaps <- nrow(fit$imputed)
  c(
    paste0("Imputation by ", if (model$control$ridge > 0) "regularised ", "iterative MCA"),
    categorical_size(model),
    paste0(
      counted(gaps, "missing answer"),
      sprintf(" (%.1f%%)", 100 * gaps / model$rows / model$questions),
      " imputed from ", counted(fit$ncp, "axis", "axes"),
      if (!is.null(fit[["criterion"]])) ", chosen by cross-validation", "."
    ),
    convergence_note(fit)
  )
}

#' @rdname impute_mca
#' @export
print.correspond_imputation <- function(x, ...) {
  writeLines(c(
    fit_heading(check_fit(x)), "", "$tab.disj     The completed indicator matrix, for MCA()",
    "$completeObs  The completed data", "$imputed      The answers that were filled in",
    if (!is.null(x[["criterion"]])) "$criterion    The cross-validated error by number of axes"
  ))
  invisible(x)
}

#' @rdname impute_mca
#' @export
summary.correspond_imputation <- function(object, ...) {
  table <- imputed_by_variable(check_fit(object))
  writeLines(c(fit_heading(object), notes_section(object), ""))
  print(table, digits = 3, row.names = FALSE)
  invisible(table)
}

imputed_by_variable <- function(fit) {
  names <- names(fit$model$blueprint$levels)
  memberships <- split(fit$imputed$membership, factor(fit$imputed$variable, names))
  count <- unname(lengths(memberships))
  data.frame(
    variable = names, imputed = count, percent = 100 * count / fit$model$rows,
    membership = ifelse(count > 0, unname(vapply(memberships, mean, 0)), NA)
  )
}
