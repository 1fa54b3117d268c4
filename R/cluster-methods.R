#' Place new rows in the clusters
#'
#' Projects new rows on the axes of the fit that [HCPC()] clustered, and gives each the cluster
#' whose centre (a row of `object$centres`) is nearest.
#'
#' After consolidation every training row is nearest its own centre, so it gets its own cluster
#' back. Without consolidation, a row on the edge of a branch of the tree may be nearer another.
#'
#' @param object A result of [HCPC()].
#' @param newdata New rows in their original coding, as the fit's own `predict()` method takes them.
#'   If the columns of a [CA()] were clustered, a table of new columns that has the fit's active
#'   rows. If `NULL`, the training rows are returned in the clusters they were given.
#' @param ... Passed to the fit's `predict()` method, for example `unseen`.
#' @return A data frame with a line for each row: the factor `cluster`, and the Euclidean `distance`
#'   to its centre.
#' @examples
#' groups <- HCPC(PCA(USArrests[-(1:3), ], graph = FALSE), graph = FALSE)
#' predict(groups, USArrests[1:3, ])
#' @export
predict.correspond_hcpc <- function(object, newdata = NULL, ...) {
  centres <- check_fit(object)$centres
  if (is.null(newdata)) {
    coord <- fit_points(object$call$t$res, object$call$cluster.CA)$coord
    cluster <- object$partitions$consolidated
    distance <- centre_distances(coord, centres, cluster)
  } else {
    coord <- project_to_cluster(object, newdata, ...)
    # Coordinates too small to square are harmless here: the row is at the origin.
    if (!isTRUE(max(abs(coord)) <= 1e100)) check_coordinates(coord)
    found <- core_nearest(coord, centres, NULL, runtime())
    cluster <- new_factor(found$nearest, rownames(centres))
    distance <- found$distance
  }
  new_data_frame(list(cluster = cluster, distance = distance), nrow(coord), rownames(coord))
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

#' Print, summarise or extract the tree of a clustering
#'
#' `print()` shows the sizes of the clusters and the inertia between them. `summary()` adds their
#' centres, what marks each most, and its typical rows. `as.hclust()` returns the tree, whose leaves
#' are the rows in input order (with `kk`, their groups); consolidation does not change it.
#'
#' @param x,object A result of [HCPC()]; for one `print()` method, its summary.
#' @param nb.dec Whole number of decimals to print.
#' @param nbelements Whole number: the most features and rows to list for a cluster.
#' @param ... Not used.
#' @return `summary()` returns a list of `clusters` and `centres`, as in [HCPC()]; `inertia`, the
#'   total on the clustered axes and the part between clusters, for the `tree` and in the `final`
#'   partition; `moved`, the number of rows that consolidation moved; `features`, a data frame of
#'   `cluster`, `feature` and `v.test`; and `typical`, the names of the rows nearest each centre.
#'   `as.hclust()` returns an [`hclust`][stats::hclust] object, and `print()` returns `x` invisibly.
#' @examples
#' groups <- HCPC(PCA(USArrests, graph = FALSE), graph = FALSE)
#' summary(groups)
#' plot(as.hclust(groups), hang = -1, cex = 0.6)
#' @export
summary.correspond_hcpc <- function(object, nb.dec = 3, nbelements = 5, ...) {
  check_fit(object)
  check_count(nbelements, infinite = TRUE)
  before <- object$call$bw.before.consol
  between <- object$call$bw.after.consol %||% before
  parts <- object$partitions
  typical <- lapply(object$desc.ind$para, function(rows) utils::head(names(rows), nbelements))
  structure(
    list(
      title = clustering_title(object), clusters = object$clusters, centres = object$centres,
      inertia = c(total = between + sum(object$clusters$within), tree = before, final = between),
      moved = if (!is.null(object$call$bw.after.consol)) {
        sum(unclass(parts$tree) != unclass(parts$consolidated))
      },
      features = leading_features(object$desc.var, rownames(object$centres), nbelements),
      typical = typical, nb.dec = check_count(nb.dec, 0)
    ),
    notes = notes_section(object), class = "correspond_hcpc_summary"
  )
}

#' @rdname summary.correspond_hcpc
#' @export
print.correspond_hcpc <- function(x, ...) {
  check_fit(x)
  print_cluster_overview(summary(x))
  fields <- c(
    data.clust = "the data, with each row's cluster in $clust",
    desc.var = "the clusters described by the variables",
    desc.axes = "the clusters described by the axes",
    desc.ind = "each cluster's most typical ($para) and most distinctive ($dist) rows",
    partitions = "each row's cluster before and after consolidation",
    centres = "the clusters' means on the axes"
  )
  fields <- fields[lengths(unclass(x)[names(fields)]) > 0]
  writeLines(c("", paste0("$", format(names(fields)), "  ", fields)))
  invisible(x)
}

#' @rdname summary.correspond_hcpc
#' @export
print.correspond_hcpc_summary <- function(x, ...) {
  print_cluster_overview(x)
  writeLines(c(attr(x, "notes"), "", "Centres"))
  print(round(x$centres[, seq_len(min(5, ncol(x$centres))), drop = FALSE], x$nb.dec))
  for (cluster in names(x$typical)) {
    features <- x$features[x$features$cluster == cluster, ]
    marks <- sprintf("%s (%.1f)", features$feature, features$v.test)
    lists <- list(
      "More (v.test):" = marks[features$v.test > 0], "Less (v.test):" = marks[features$v.test < 0],
      "Typical:" = x$typical[[cluster]]
    )
    writeLines(c("", paste("Cluster", cluster)))
    for (name in names(lists)[lengths(lists) > 0]) {
      items <- lists[[name]]
      margin <- format(c(paste0("  ", name), character(length(items))), width = 16)
      cat(paste0(items, rep(c(",", ""), c(length(items) - 1, 1))), fill = TRUE, labels = margin)
    }
  }
  invisible(x)
}

#' @rdname summary.correspond_hcpc
#' @importFrom stats as.hclust
#' @export
as.hclust.correspond_hcpc <- function(x, ...) x$call$t$tree

clustering_title <- function(x) {
  tree <- x$call$t$tree
  axes <- ncol(x$centres)
  count <- nrow(x$centres)
  suggested <- x$call$t$nb.clust
  c(
    sprintf(
      "Hierarchical clustering of %s %s on %d %s (%s linkage, %s distance)",
      big_number(nrow(x$partitions)), x$call$cluster.CA %||% "rows", axes,
      if (axes == 1) "axis" else "axes", tree$method, tree$dist.method
    ),
    sprintf(
      "%d clusters%s", count,
      if (count == suggested) {
        sprintf(", as the %s rule suggests", x$call$rule)
      } else {
        sprintf("; the %s rule suggests %d", x$call$rule, suggested)
      }
    )
  )
}

print_cluster_overview <- function(x) {
  percent <- function(part, whole) sprintf("%.1f%%", 100 * (part / whole))
  share <- percent(x$inertia[c("final", "tree")], x$inertia[["total"]])
  moved <- if (!is.null(x$moved)) {
    sprintf(" (%s before consolidation, which moved %s)", share[2], big_number(x$moved))
  }
  writeLines(c(x$title, paste0("Inertia between clusters: ", share[1], moved), ""))
  clusters <- x$clusters
  print(row.names = FALSE, data.frame(
    Cluster = rownames(clusters), Size = big_number(clusters$size),
    Weight = percent(clusters$weight, sum(clusters$weight)),
    "Inertia within" = round(clusters$within, x$nb.dec), check.names = FALSE
  ))
}

# The categories, numbers or counts with the greatest test values, of either sign, in each cluster.
leading_features <- function(description, clusters, most) {
  sections <- if (inherits(description, "descfreq")) {
    list(description)
  } else {
    unclass(description)[intersect(c("frequency", "category", "quanti"), names(description))]
  }
  values <- lapply(clusters, function(cluster) {
    tables <- Filter(length, lapply(unname(sections), `[[`, cluster))
    tests <- c(numeric(), unlist(lapply(tables, function(table) {
      stats::setNames(table[, "v.test"], rownames(table))
    })))
    tests[utils::head(order(-abs(tests)), most)]
  })
  data.frame(
    cluster = factor(rep(clusters, lengths(values)), clusters),
    feature = as.character(names(unlist(values))), v.test = unlist(values, use.names = FALSE)
  )
}
