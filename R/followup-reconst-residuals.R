#' Expected counts and residuals of a correspondence analysis
#'
#' By default these are the `expected`, `residuals` and `stdres` of [chisq.test()] on the active
#' table, with its row weights. With `ncp` they are what the first axes give, and what they leave
#' out.
#'
#' With a count \eqn{n}, its fitted value \eqn{m} and its value under independence \eqn{e}, the
#' Pearson residual is \eqn{(n - m) / \sqrt{e}}. The standardized one is also divided by
#' \eqn{\sqrt{(1 - r)(1 - c)}}, where \eqn{r} and \eqn{c} are the masses of the row and the column.
#' Under independence it is about normal, so a cell beyond 2 stands out. Under sampling weights both
#' are scaled to the effective sample size.
#'
#' @param object A result of [CA()].
#' @param ncp A whole number: how many axes to fit; see [reconst()].
#' @param type `"pearson"`, `"standardized"`, or `"response"` for \eqn{n - m}.
#' @param ... Not used.
#' @return A matrix of the shape of the active table.
#' @examples
#' fit <- CA(margin.table(HairEyeColor, 1:2), graph = FALSE)
#' fitted(fit)
#' round(residuals(fit, "standardized"), 1)
#' round(residuals(fit, ncp = 1), 1)
#' @export
fitted.correspond_ca <- function(object, ncp = 0, ...) {
  warn_unused_arguments(...)
  reconst(object, check_count(ncp, min = 0, infinite = TRUE))
}

#' @rdname fitted.correspond_ca
#' @export
residuals.correspond_ca <- function(object, type = c("pearson", "standardized", "response"),
                                    ncp = 0, ...) {
  if (identical(type, "standardised")) type <- "standardized"
  type <- check_choice(type, c("pearson", "standardized", "response"))
  fitted <- fitted.correspond_ca(object, ncp, ...)
  call <- object$call
  gaps <- `dimnames<-`(as.matrix(call$X) * call$row.w - fitted, dimnames(fitted))
  if (type == "response") {
    return(gaps)
  }
  spread <- function(mass) sqrt(mass * if (type == "pearson") 1 else 1 - mass)
  weighting <- fit_input(object)$weighting
  size <- if (is_sampled(weighting)) weighting$size else call$N
  scale_columns(gaps / spread(unname(call$marge.row)), 1 / spread(unname(object$model$centre))) *
    (sqrt(size) / call$N)
}
