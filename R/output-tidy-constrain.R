# Constrained axes as data frames.

#' @export
own_tables.correspond_constrain <- function(fit) {
  list(
    inertia = function(fit) data.frame(part = rownames(fit$inertia), fit$inertia, row.names = NULL),
    fitted = function(fit) {
      check_fitted_scores(fit, "tidy")
      long_block(fit$fitted, list(name = rownames(fit_rows(fit)$coord)))
    }
  )
}

#' @export
own_statistics.correspond_constrain <- function(fit) {
  list(
    r.squared = fit$r.squared, adj.r.squared = fit$adj.r.squared,
    df = fit$inertia["explained", "df"], df.residual = fit$inertia["residual", "df"]
  )
}

# The split of the inertia as a matrix for readers, without the parts that have no term.
inertia_parts <- function(fit) {
  parts <- fit$inertia[fit$inertia$df > 0 | rownames(fit$inertia) == "residual", ]
  with_names(as.matrix(parts), sentence_case(rownames(parts)), c("Inertia", "%", "df"))
}
