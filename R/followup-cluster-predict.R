#' Place new rows in the clusters
#'
#' Projects new rows on the axes of the fit that [HCPC()] clustered, and gives each the cluster
#' whose centre (a row of `object$centres`) is nearest.
#'
#' After consolidation every training row is nearest its own centre, so it gets its own cluster
#' back. Without consolidation, a row on the edge of a branch of the tree may be nearer another.
#' So may any row of clusters that were made with `neighbours`, which play no part here.
#'
#' @param object A result of [HCPC()].
#' @param newdata New rows in their original coding, as the fit's own `predict()` method takes them.
#'   If the columns of a [CA()] were clustered, a table of new columns that has the fit's active
#'   rows. If `NULL`, the training rows are returned in the clusters they were given.
#' @param ... Passed to the fit's `predict()` method, for example `unseen`.
#' @return A data frame with a line for each row: the factor `cluster`, and the Euclidean `distance`
#'   to its centre. Data that are not in memory get the clusters' numbers, or their names after
#'   [name_clusters()].
#' @examples
#' groups <- HCPC(PCA(USArrests[-(1:3), ], graph = FALSE), graph = FALSE)
#' predict(groups, USArrests[1:3, ])
#' @export
predict.correspond_hcpc <- function(object, newdata = NULL, ...) {
  object <- check_fit(object)
  if (!is.null(newdata) && !is.null(object$call$t$tree[["components"]])) {
    inform("no_neighbours", "New rows go to the nearest centre, wherever they lie on the map.")
  }
  if (is_lazy(newdata)) {
    return(predict_lazily(object, newdata, ...))
  }
  place_in_clusters(object, newdata, ...)$found
}

# The rows' `coord`, and what predict() has `found` for them.
place_in_clusters <- function(object, newdata, ...) {
  centres <- object$centres
  if (is.null(newdata)) {
    check_clustered_rows(object)
    coord <- fit_points(object$call$t$res, object$call$cluster.CA)$coord
    cluster <- object$partitions$consolidated
    distance <- centre_distances(coord, centres, cluster)
  } else {
    coord <- project_to_cluster(object, newdata, ...)
    # Coordinates too small to square are harmless here: the row is at the origin.
    if (!isTRUE(max(abs(coord)) <= 1e100)) check_coordinates(coord)
    found <- core_nearest(coord, centres, runtime())
    cluster <- new_factor(found$nearest, rownames(centres))
    distance <- found$distance
  }
  columns <- list(cluster = cluster, distance = distance)
  list(coord = coord, found = new_data_frame(columns, nrow(coord), rownames(coord)))
}

check_clustered_rows <- function(object) {
  if (!is.null(object$call$t[["cells"]])) {
    fail("no_rows", c(
      "These clusters were made from {.arg data} that they do not keep.",
      i = "Give rows as {.arg newdata}."
    ))
  }
}

project_to_cluster <- function(object, newdata, ...) {
  fit <- object$call$t$res
  if (identical(object$call$cluster.CA, "columns")) {
    return(project_ca_columns(fit, newdata))
  }
  if (object$call$vec && is_plain_vector(newdata)) newdata <- vector_frame(newdata)
  coord <- stats::predict(fit, newdata, ...)$coord
  as.matrix(coord)[, seq_len(ncol(object$centres)), drop = FALSE]
}

project_ca_columns <- function(fit, newdata) {
  if (is_plain_vector(newdata)) newdata <- vector_frame(newdata)
  counts <- split_table(newdata, isTRUE(fit_input(fit)$as.is), arg = "newdata")$counts
  needed <- rownames(fit$row$coord)
  absent <- setdiff(needed, rownames(counts))
  if (length(absent) > 0) {
    fail("missing_row", c(
      "{.arg newdata} lacks row {some(absent)}, which the fit uses.",
      i = "Columns were clustered, so {.arg newdata} must hold new columns of the same table."
    ))
  }
  counts <- check_counts(sub_table(counts, match(needed, rownames(counts))))
  place_columns(counts, unname(fit$call$marge.row), fit$call$row.w, fit$svd$U)$coord
}
