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
#' Columns are read as [score_sql()] describes.
#'
#' @param fit A fit that has axes (see [correspond-axes]), or the result of [HCPC()] on one.
#' @inheritParams score_sql
#' @param axes Axis numbers: the coordinates to give, by default all that the fit keeps.
#' @param unseen A string: what a category that the fit never saw gives. With `"null"` the result is
#'   `NULL`, where `predict()` would stop; with `"missing"` the row is placed without that answer.
#' @param columns A list, named by variable, for those that the database holds differently: each a
#'   column name, or an expression made with [DBI::SQL()].
#' @param ... Not used.
#' @return A [DBI::SQL()] vector: the cluster's number or name, or one expression per axis.
#'   Several are named.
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
score_sql.correspond_axes <- function(fit, con = NULL, axes = NULL, unseen = c("null", "missing"),
                                      columns = NULL, ...) {
  warn_unused_arguments(...)
  target <- as_sql_target(con)
  fit <- check_fit(fit)
  names <- fit_axes(fit)
  chosen <- if (is.null(axes)) seq_along(names) else check_selection(axes, names, "dimension")
  if (length(chosen) == 0) fail("selection", "{.arg axes} must choose an axis.")
  directions <- diag(length(names))[, chosen, drop = FALSE]
  coordinates <- sql_projections(fit, target, directions, unseen, columns)
  DBI::SQL(coordinates, names = if (length(chosen) > 1) names[chosen])
}

#' @rdname score_sql-axes
#' @export
score_sql.correspond_hcpc <- function(fit, con = NULL, unseen = c("null", "missing"),
                                      columns = NULL, ...) {
  warn_unused_arguments(...)
  fit <- check_fit(fit)
  centres <- fit$centres
  axes <- clustered_fit(fit)
  if (!is_axes(axes) || clustered_noun(fit) == "column") {
    fail("no_sql", "SQL can give only clusters of the rows of a fit from this package.")
  }
  target <- as_sql_target(con)
  codes <- cluster_codes(rownames(centres))
  nearest <- function(products) {
    number <- sql_nearest(target$con, products, centres)
    if (is.numeric(codes)) {
      return(number)
    }
    sql_when(seq_along(codes), sql_string(target$con, codes), subject = number)
  }
  DBI::SQL(unname(sql_projections(axes, target, t(centres), unseen, columns, nearest)))
}
