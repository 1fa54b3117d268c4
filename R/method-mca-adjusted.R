#' Adjusted inertia of an MCA
#'
#' Much of an MCA's inertia comes from crossing each variable with itself, so its raw percentages
#' are pessimistic. The adjustments discount that part.
#'
#' With \eqn{Q} variables, each eigenvalue \eqn{\lambda} of the indicator matrix above \eqn{1 / Q}
#' becomes \eqn{(Q / (Q - 1))^2 (\lambda - 1 / Q)^2}. Benzécri's rates are percentages of the sum of
#' these, and add up to 100. Greenacre's are percentages of the average inertia of the Burt table's
#' off-diagonal blocks, \eqn{\frac{Q}{Q - 1} (\sum \lambda^2 - (K - Q) / Q^2)} for \eqn{K}
#' categories, and add up to less.
#'
#' Where missing answers were averaged or imputed, the diagonal blocks no longer add \eqn{1 / Q} to
#' each axis. The eigenvalues of the off-diagonal blocks then take the place of \eqn{\lambda - 1 /
#' Q}.
#'
#' Beyond 1,000 rows and categories a fit holds only `ncp` eigenvalues. A rate that needs the others
#' is then `NA`.
#'
#' @param fit A result of [MCA()].
#' @return A data frame with one row per axis above \eqn{1 / Q}: the adjusted `eigenvalue`, and the
#'   percentages `benzecri` and `greenacre`.
#' @examples
#' adjusted_inertia(MCA(dutch_farms, graph = FALSE))
#' @export
adjusted_inertia <- function(fit) {
  check_required()
  model <- check_fit(fit, "MCA")$model
  refuse_rotated(fit, "adjusted_inertia")
  if (has_filled_gaps(fit) && !inherits(fit, "correspond_csa")) {
    model$spectrum <- off_diagonal_spectrum(fit) + 1 / model$questions
  }
  values <- adjusted_eigenvalues(model)
  kept <- which(values > 0)
  off_diagonal <- model$off_diagonal * model$questions / (model$questions - 1)
  data.frame(
    eigenvalue = values[kept], benzecri = benzecri_rates(model)[kept],
    greenacre = 100 * values[kept] / off_diagonal, row.names = paste("dim", kept, recycle0 = TRUE)
  )
}

adjusted_eigenvalues <- function(model) {
  excess <- utils::head(model$spectrum, model$rank) - 1 / model$questions
  ifelse(excess > 1e-12, (excess * model$questions / (model$questions - 1))^2, 0)
}

benzecri_rates <- function(model) {
  values <- adjusted_eigenvalues(model)
  complete <- length(values) == model$rank || values[length(values)] == 0
  if (complete) 100 * divide(values, sum(values)) else rep(NA_real_, length(values))
}

# Whether missing answers were averaged or imputed.
has_filled_gaps <- function(fit) {
  blueprint <- fit$model$blueprint
  !blueprint$missing_is_level &&
    anyNA(unclass(fit$call$X)[names(blueprint$levels)], recursive = TRUE)
}

# The adjustment takes 1 / Q, which is what the diagonal blocks add to every axis of complete data.
# With gaps they add less, and unevenly, so they are taken out of the table instead.
off_diagonal_spectrum <- function(fit) {
  model <- fit$model
  rows <- training_rows(fit)
  variable <- owners(model$blueprint$levels)
  check_table_size(lengths(model$blueprint$levels))
  means <- utils::tail(core_moments(rows, runtime())$mean, length(rows$numbers))
  covariance <- row_covariance(rows, sum(rows$weights %||% rows$size), means)
  residuals <- scale_columns(covariance * model$scale, model$scale) *
    outer(variable, variable, "!=")
  values <- eigen(residuals, symmetric = TRUE, only.values = TRUE)$values
  utils::head(values, length(model$spectrum))
}
