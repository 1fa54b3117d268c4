# predict() on rows that are not in memory. They have no order by which to match a result to them,
# so the result is those rows with more columns.

#' @rdname score_sql
#' @order 1
#' @export
score_sql <- function(fit, con = NULL, ...) {
  check_required()
  UseMethod("score_sql", upgrade(fit))
}

# `...` are the arguments of the fit's own method.
predict_lazily <- function(fit, newdata, ...) {
  arguments <- Filter(Negate(is.null), list(...))
  if (!is.null(arguments$unseen)) {
    unseen <- arguments$unseen
    arguments$unseen <- check_choice(unseen, c("error", "missing"))
  }
  name <- arguments$type %||% if (inherits(check_fit(fit), "HCPC")) "cluster" else fit_axes(fit)
  if (!inherits(newdata, "tbl_sql")) {
    return(map_arrow(newdata, function(rows) {
      predicted_columns(do.call(stats::predict, c(list(fit, rows), arguments)), name)
    }))
  }
  if (identical(arguments$unseen, "error")) arguments$unseen <- "null"
  table <- open_lazy(newdata, "auto")
  target <- new_sql_target(table$con, table, checked = TRUE, as.is = arguments$as.is)
  arguments$as.is <- NULL
  sql <- do.call(score_sql, c(list(fit, target), arguments))
  sql <- stats::setNames(lapply(as.character(sql), dbplyr::sql), names(sql) %||% name)
  dplyr::mutate(newdata, !!!sql)
}

# Outside R, clusters are known by their numbers until they have been given names.
cluster_codes <- function(names) {
  if (identical(names, as.character(seq_along(names)))) seq_along(names) else names
}

# The columns that score_sql() would give.
predicted_columns <- function(result, name) {
  if (is.data.frame(result)) {
    return(list(cluster = cluster_codes(levels(result$cluster))[result$cluster]))
  }
  if (is.list(result)) result <- with_names(result$coord, NULL, name)
  if (identical(name, "probability") && NCOL(result) == 2) result <- result[, 2]
  if (is.matrix(result)) {
    return(matrix_columns(result))
  }
  stats::setNames(list(if (is.factor(result)) as.character(result) else unname(result)), name)
}
