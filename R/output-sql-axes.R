#' Place rows on the axes, or in a cluster, inside a database
#'
#' Writes the coordinates that `predict()` gives, or the nearest cluster, as SQL expressions to put
#' in a `SELECT`, a view or `dplyr::mutate()`. On a lazy table, `predict()` adds them as columns.
#'
#' A coordinate is a sum of one term per active variable: a look-up for a category, a product for a
#' number. A missing number counts as the mean. For [CA()] the columns hold counts, and a `NULL`
#' among them gives `NULL`. The nearest of the centres \eqn{c_g} to coordinates \eqn{f} is the one
#' with the highest \eqn{c_g' f - \|c_g\|^2 / 2}, which is again such a sum. That SQL takes
#' about 1 KB for each variable and cluster, so ClickHouse's `max_query_size` may need raising.
#'
#' Labels are read as [score_sql()] describes. The database must hold a labelled column's labels,
#' not the codes behind them.
#'
#' @param fit A result of [MCA()], [JCA()], [PCA()], [FAMD()], [MFA()] or [CA()], or of [HCPC()] on
#'   one of them.
#' @inheritParams score_sql
#' @param axes Axis numbers: the coordinates to give, by default all that the fit keeps.
#' @param unseen A string: what a category that the fit never saw gives. With `"null"` the result is
#'   `NULL`, where `predict()` would stop; with `"missing"` the row is placed without that answer.
#' @param columns A list, named by variable, for those that the database holds differently: each a
#'   column name, or an expression made with [DBI::SQL()].
#' @param ... Not used.
#' @return A [DBI::SQL()] vector: the cluster's number, or one expression per axis. Several are
#'   named.
#' @seealso `vignette("large-data")`.
#' @examplesIf requireNamespace("RSQLite", quietly = TRUE)
#' con <- DBI::dbConnect(RSQLite::SQLite())
#' DBI::dbWriteTable(con, "farms", dutch_farms)
#' fit <- MCA(burt(con, "farms"), graph = FALSE)
#' DBI::dbGetQuery(con, paste("SELECT", score_sql(fit, con, axes = 1), "AS x FROM farms LIMIT 3"))
#'
#' clusters <- HCPC(MCA(dutch_farms, graph = FALSE), nb.clust = 3, graph = FALSE)
#' DBI::dbGetQuery(con, paste(
#'   "SELECT", score_sql(clusters, con), "AS cluster, COUNT(*) AS farms FROM farms GROUP BY 1"
#' ))
#' DBI::dbDisconnect(con)
#' @name score_sql-axes
NULL

#' @rdname score_sql-axes
#' @export
score_sql.correspond_mca <- function(fit, con = NULL, axes = NULL, unseen = c("null", "missing"),
                                     columns = NULL, ...) {
  warn_unused_arguments(...)
  con <- check_connection(con)
  names <- fit_axes(check_fit(fit))
  chosen <- if (is.null(axes)) seq_along(names) else check_selection(axes, names, "dimension")
  if (length(chosen) == 0) fail("selection", "{.arg axes} must choose an axis.")
  directions <- diag(length(names))[, chosen, drop = FALSE]
  coordinates <- sql_projections(fit, con, directions, unseen, columns)
  DBI::SQL(coordinates, names = if (length(chosen) > 1) names[chosen])
}

#' @rdname score_sql-axes
#' @export
score_sql.correspond_jca <- score_sql.correspond_mca

#' @rdname score_sql-axes
#' @export
score_sql.correspond_pca <- score_sql.correspond_mca

#' @rdname score_sql-axes
#' @export
score_sql.correspond_famd <- score_sql.correspond_mca

#' @export
score_sql.correspond_mfa <- score_sql.correspond_mca

#' @rdname score_sql-axes
#' @export
score_sql.correspond_ca <- score_sql.correspond_mca

#' @rdname score_sql-axes
#' @export
score_sql.correspond_hcpc <- function(fit, con = NULL, unseen = c("null", "missing"),
                                      columns = NULL, ...) {
  warn_unused_arguments(...)
  centres <- check_fit(fit)$centres
  axes <- fit$call$t$res
  linear <- inherits(axes, paste0("correspond_", c("mca", "jca", "pca", "famd", "mfa", "ca")))
  if (!linear || identical(fit$call$cluster.CA, "columns")) {
    fail("no_sql", "SQL can give only clusters of the rows of an MCA, JCA, PCA, FAMD, MFA or CA.")
  }
  con <- check_connection(con)
  products <- sql_projections(axes, con, t(centres), unseen, columns)
  DBI::SQL(sql_nearest(con, products, centres))
}
