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
  object <- check_fit(object)
  check_count(nbelements, infinite = TRUE)
  before <- object$call$bw.before.consol
  between <- object$call$bw.after.consol %||% before
  parts <- object$partitions
  typical <- lapply(object$desc.ind$para, function(rows) utils::head(names(rows), nbelements))
  rows <- object$call$t[["cells"]]$rows %||% 1L
  structure(
    list(
      title = c(clustering_title(object), weights_sentence(stated_weighting(object))),
      clusters = object$clusters, centres = object$centres,
      inertia = c(total = between + sum(object$clusters$within), tree = before, final = between),
      moved = if (!is.null(object$call$bw.after.consol)) {
        sum((unclass(parts$tree) != unclass(parts$consolidated)) * rows)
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
  x <- check_fit(x)
  print_cluster_overview(summary(x))
  fields <- c(
    data.clust = "the data, with each row's cluster in $clust",
    desc.var = "the clusters described by the variables",
    desc.axes = "the clusters described by the axes",
    desc.ind = "each cluster's most typical ($para) and most distinctive ($dist) rows",
    partitions = paste(
      if (is.null(x$call$t[["cells"]])) "each row's" else "each cell's",
      "cluster before and after consolidation"
    ),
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
  if (nrow(x$features) > 0) writeLines(c("", ranking_sentence(x)))
  for (cluster in names(x$typical) %||% unique(x$features$cluster)) {
    features <- x$features[x$features$cluster == cluster, ]
    # An MCA has put the variable's name before the levels that others share.
    names <- sub("^([^=]+)=\\1_(?=.)", "\\1=", features$feature, perl = TRUE)
    marks <- sprintf("%s (%.1f)", names, features$v.test)
    lists <- list(
      "More (v.test):" = marks[features$v.test > 0], "Less (v.test):" = marks[features$v.test < 0],
      "Typical:" = x$typical[[cluster]]
    )
    writeLines(c("", paste("Cluster", cluster)))
    for (name in names(lists)[lengths(lists) > 0]) {
      items <- lists[[name]]
      items <- paste0(items, rep(c(",", ""), c(length(items) - 1, 1)))
      items <- flatten(label_lines(items, max(20, getOption("width") - 18)))
      margin <- format(c(paste0("  ", name), character(length(items))), width = 16)
      cat(items, fill = TRUE, labels = margin)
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
      big_number(sum(x$clusters$size)), x$call$cluster.CA %||% "rows", axes,
      if (axes == 1) "axis" else "axes", tree$method, tree$dist.method
    ),
    sprintf(
      "%d %s%s", count, if (is.null(tree[["components"]])) "clusters" else "connected clusters",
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
  writeLines(to_width(c(x$title, paste0("Inertia between clusters: ", share[1], moved), "")))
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
