#' Imputations and bootstraps as tidy data frames
#'
#' Plain data frames from [impute_mca()] and [bootstrap_axes()].
#'
#' @param x A result of [impute_mca()] or [bootstrap_axes()].
#' @param matrix A string: what to list. For a bootstrap, `"variables"` or `"eigenvalues"`.
#' @inheritParams tidy.correspond_axes
#' @return A data frame.
#' * For an imputation, `tidy()` has the `row`, `variable`, `category` and `membership` of each
#'   imputed answer. `augment()` gives the completed data, or `newdata` completed, with the number
#'   of answers `.imputed` in each row.
#' * For a bootstrap, `tidy()` has each point's `coord` on each axis, with its `std.error` and the
#'   normal interval `conf.low` to `conf.high`; or each `eigenvalue` with its interval and
#'   `p.value`.
#' * `glance()` gives the sizes and settings in one row.
#' @examples
#' set.seed(1)
#' stability <- bootstrap_axes(CA(languages, graph = FALSE), replicates = 100)
#' head(tidy(stability))
#' tidy(stability, "eigenvalues")
#' @export
tidy.correspond_imputation <- function(x, ...) {
  stats::setNames(check_fit(x)$imputed, c("row", "variable", "category", "membership"))
}

#' @rdname tidy.correspond_imputation
#' @export
glance.correspond_imputation <- function(x, ...) {
  data.frame(
    nobs = check_fit(x)$model$rows, imputed = nrow(x$imputed), axes = as.integer(x$ncp),
    iterations = x$iterations, converged = x$converged
  )
}

#' @rdname tidy.correspond_imputation
#' @export
augment.correspond_imputation <- function(x, newdata = NULL, ...) {
  result <- if (is.null(newdata)) check_fit(x) else stats::predict(x, newdata, ...)
  add_columns(
    result$completeObs, list(.imputed = tabulate(result$imputed$row, nrow(result$tab.disj)))
  )
}

#' @rdname tidy.correspond_imputation
#' @export
tidy.correspond_bootstrap_axes <- function(x, matrix = "variables", ...) {
  x <- check_fit(x)
  if (check_choice(matrix, c("variables", "eigenvalues")) == "eigenvalues") {
    intervals <- with_names(x$intervals, NULL, c("eigenvalue", "conf.low", "conf.high", "p.value"))
    return(data.frame(axis = seq_len(nrow(intervals)), intervals))
  }
  points <- tidy_variables(x)[c("variable", "category", "name", "role", "axis", "coord")]
  error <- flatten(lapply(unclass(x)[variable_blocks(x)], `[[`, "se"))
  margin <- stats::qt((1 + bootstrap_settings(x)$level) / 2, bootstrap_df(x)) * error
  add_columns(points, list(
    std.error = error, conf.low = points$coord - margin, conf.high = points$coord + margin
  ))
}

#' @rdname tidy.correspond_imputation
#' @export
glance.correspond_bootstrap_axes <- function(x, ...) {
  settings <- bootstrap_settings(check_fit(x))
  data.frame(
    nobs = settings$size, type = settings$type, replicates = nrow(x$replicates),
    permutations = length(x[["permuted"]]), level = settings$level,
    significant = x[["significant"]] %||% NA_integer_
  )
}

bootstrap_df <- function(fit) bootstrap_settings(fit)$df

interval_table <- function(fit) {
  fit$intervals[, seq_len(3 + !is.null(fit[["permuted"]])), drop = FALSE]
}

# The `intervals` of the eigenvalues, and the level of `noise` if there were permutations.
bootstrap_spectrum <- function(fit) list(intervals = fit$intervals, noise = fit[["noise"]])

# Each category's share of the answers given and of those imputed, if its variable had any gap.
imputed_shares <- function(fit) {
  shares <- fit$model$shares
  shares[!is.na(shares[, "imputed"]), , drop = FALSE]
}

# The cross-validated error by number of axes, or NULL.
imputation_errors <- function(fit) {
  errors <- unname(fit[["criterion"]])
  if (!is.null(errors)) data.frame(ncp = seq_along(errors) - 1, error = errors)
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
