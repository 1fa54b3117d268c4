#' Methods by their full names
#'
#' FactoMineR scripts often call a method directly, as in `plot.PCA(fit)`. These functions let them:
#' each is the generic, such as `plot(fit)`, on a result of this package, and FactoMineR's function
#' of the same name on one of its results. They change nothing for `plot(x)` itself.
#'
#' | Generic | Classes | Arguments |
#' |---|---|---|
#' | `plot` | `CA`, `MCA`, `PCA`, `FAMD`, `MFA`, `HCPC`, `catdes` | [correspond-plots] |
#' | `print` | the same, and `condes` | [print.correspond_axes()] |
#' | `summary` | `CA`, `MCA`, `PCA`, `FAMD`, `MFA` | [summary.correspond_axes()] |
#' | `predict` | the same | [predict.correspond_axes()] |
#'
#' @return What the method returns.
#' @examples
#' fit <- PCA(USArrests, graph = FALSE)
#' plot.PCA(fit, choix = "var")
#' @name correspond-named-methods
#' @aliases plot.CA plot.MCA plot.PCA plot.FAMD plot.MFA plot.HCPC plot.catdes print.CA
#' @aliases print.MCA print.PCA print.FAMD print.MFA print.HCPC print.catdes print.condes
#' @aliases summary.CA summary.MCA summary.PCA summary.FAMD summary.MFA predict.CA predict.MCA
#' @aliases predict.PCA predict.FAMD predict.MFA
NULL

method_by_name <- function(generic, class, x) {
  if (is_factominer_result(x)) {
    return(factominer_function(paste(generic, class, sep = ".")))
  }
  check_fit(x, class)
  match.fun(generic)
}

# These are exported but not registered, since that would take over FactoMineR's own dispatch.

#' @rawNamespace export(plot.CA)
plot.CA <- function(x, ...) method_by_name("plot", "CA", x)(x, ...)

#' @rawNamespace export(plot.MCA)
plot.MCA <- function(x, ...) method_by_name("plot", "MCA", x)(x, ...)

#' @rawNamespace export(plot.PCA)
plot.PCA <- function(x, ...) method_by_name("plot", "PCA", x)(x, ...)

#' @rawNamespace export(plot.FAMD)
plot.FAMD <- function(x, ...) method_by_name("plot", "FAMD", x)(x, ...)

#' @rawNamespace export(plot.MFA)
plot.MFA <- function(x, ...) method_by_name("plot", "MFA", x)(x, ...)

#' @rawNamespace export(plot.HCPC)
plot.HCPC <- function(x, ...) method_by_name("plot", "HCPC", x)(x, ...)

#' @rawNamespace export(plot.catdes)
plot.catdes <- function(x, ...) method_by_name("plot", "catdes", x)(x, ...)

#' @rawNamespace export(print.CA)
print.CA <- function(x, ...) method_by_name("print", "CA", x)(x, ...)

#' @rawNamespace export(print.MCA)
print.MCA <- function(x, ...) method_by_name("print", "MCA", x)(x, ...)

#' @rawNamespace export(print.PCA)
print.PCA <- function(x, ...) method_by_name("print", "PCA", x)(x, ...)

#' @rawNamespace export(print.FAMD)
print.FAMD <- function(x, ...) method_by_name("print", "FAMD", x)(x, ...)

#' @rawNamespace export(print.MFA)
print.MFA <- function(x, ...) method_by_name("print", "MFA", x)(x, ...)

#' @rawNamespace export(print.HCPC)
print.HCPC <- function(x, ...) method_by_name("print", "HCPC", x)(x, ...)

#' @rawNamespace export(print.catdes)
print.catdes <- function(x, ...) method_by_name("print", "catdes", x)(x, ...)

#' @rawNamespace export(print.condes)
print.condes <- function(x, ...) method_by_name("print", "condes", x)(x, ...)

#' @rawNamespace export(summary.CA)
summary.CA <- function(object, ...) method_by_name("summary", "CA", object)(object, ...)

#' @rawNamespace export(summary.MCA)
summary.MCA <- function(object, ...) method_by_name("summary", "MCA", object)(object, ...)

#' @rawNamespace export(summary.PCA)
summary.PCA <- function(object, ...) method_by_name("summary", "PCA", object)(object, ...)

#' @rawNamespace export(summary.FAMD)
summary.FAMD <- function(object, ...) method_by_name("summary", "FAMD", object)(object, ...)

#' @rawNamespace export(summary.MFA)
summary.MFA <- function(object, ...) method_by_name("summary", "MFA", object)(object, ...)

#' @rawNamespace export(predict.CA)
predict.CA <- function(object, ...) method_by_name("predict", "CA", object)(object, ...)

#' @rawNamespace export(predict.MCA)
predict.MCA <- function(object, ...) method_by_name("predict", "MCA", object)(object, ...)

#' @rawNamespace export(predict.PCA)
predict.PCA <- function(object, ...) method_by_name("predict", "PCA", object)(object, ...)

#' @rawNamespace export(predict.FAMD)
predict.FAMD <- function(object, ...) method_by_name("predict", "FAMD", object)(object, ...)

#' @rawNamespace export(predict.MFA)
predict.MFA <- function(object, ...) method_by_name("predict", "MFA", object)(object, ...)
