# print() and summary() of an imputation.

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
  writeLines(c("", "membership: how sure the imputed answers are on average, from 0 to 1."))
  invisible(table)
}
