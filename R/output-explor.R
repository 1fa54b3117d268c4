# explor reads the indicator table of an MCA, which a fit does not store.
#' @exportS3Method explor::prepare_results correspond_mca
prepare_results.correspond_mca <- function(obj) {
  fit_rows(check_fit(obj, arg = "obj"))
  columns <- c(obj$call[["quali"]], obj$call[["quali.sup"]])
  obj$call$Xtot <- as.data.frame(tab.disjonctif(obj$call$X[columns], as.is = TRUE))
  class(obj) <- c("MCA", "list")
  explor::prepare_results(obj)
}
