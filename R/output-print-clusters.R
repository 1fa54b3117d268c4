#' Print, summarise or extract the tree of a clustering
#'
#' `print()` says whether the clusters are separated groups, and shows their sizes, their stability
#' and the inertia between them. `summary()` adds their centres, what marks each most, and its
#' typical rows. `as.hclust()` returns the tree, whose leaves are the rows in input order (with
#' `kk`, their groups); consolidation does not change it.
#'
#' @param x,object A result of [HCPC()]; for one `print()` method, its summary.
#' @param nb.dec Whole number of decimals to print.
#' @param nbelements Whole number: the most features and rows to list for a cluster.
#' @param ... Not used.
#' @return `summary()` returns a list of `clusters` (with their stability) and `centres`, as in
#'   [HCPC()]; `inertia`, the total on the clustered axes and the part between clusters, for the
#'   `tree` and in the `final` partition; `moved`, the number of rows that consolidation moved;
#'   `features`, a data frame of `cluster`, `feature` and `v.test`; and `typical`, the names of the
#'   rows nearest each centre.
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
      clusters = cluster_measures(object), centres = object$centres, noun = clustered_noun(object),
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
    centres = "the clusters' means on the axes", choice = "the other cuts, compared with this one"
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
    marks <- paste0(names, " (", fixed_decimals(features$v.test, 1), ")", recycle0 = TRUE)
    lists <- list(
      "More (v.test):" = marks[features$v.test > 0], "Less (v.test):" = marks[features$v.test < 0],
      "Typical:" = x$typical[[cluster]]
    )
    writeLines(c("", cluster_labels(cluster)))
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

# What was clustered and how, and what kind of clusters came of it, in sentences.
clustering_title <- function(x) {
  tree <- x$call$t$tree
  c(
    sprintf(
      "Hierarchical clustering of %s on %s (%s linkage, %s distance%s).",
      counted(sum(x$clusters$size), clustered_noun(x)), counted(ncol(x$centres), "axis", "axes"),
      sub("ward", "Ward", tree$method), sentence_case(tree$dist.method),
      if (is.null(tree[["components"]])) "" else ", connected clusters"
    ),
    cluster_kind_sentence(x), chosen_count_sentence(x), few_axes_sentence(clustered_axes(x))
  )
}

chosen_count_sentence <- function(x) {
  if (!is.null(x[["choice"]])) {
    return("Their number is that of choose_clusters().")
  }
  suggestion <- paste("The", x$call$rule, "rule suggests", x$call$t$nb.clust)
  paste0(suggestion, ", and choose_clusters() tests each number.")
}

print_cluster_overview <- function(x) {
  percent <- function(part, whole) percent_text(100 * (part / whole))
  share <- percent(x$inertia[c("final", "tree")], x$inertia[["total"]])
  moved <- if (!is.null(x$moved)) {
    sprintf(" (%s before consolidation, which moved %s)", share[2], counted(x$moved, x$noun))
  }
  writeLines(to_width(c(x$title, paste0("Inertia between clusters: ", share[1], moved), "")))
  clusters <- x$clusters
  table <- data.frame(
    Cluster = rownames(clusters), Size = big_number(clusters$size),
    Weight = percent(clusters$weight, sum(clusters$weight)),
    "Inertia within" = round(clusters$within, x$nb.dec), check.names = FALSE
  )
  stability <- clusters$stability
  if (!all(is.na(stability))) table$Stability <- fixed_decimals(stability, 2)
  print(table, row.names = FALSE)
  notes <- c(single_clusters_sentence(clusters, x$noun), stability_sentence(clusters))
  if (length(notes) > 0) writeLines(c("", to_width(notes)))
}

single_clusters_sentence <- function(clusters, noun) {
  single <- rownames(clusters)[clusters$size == 1]
  if (length(single) > 0) {
    verb <- if (length(single) == 1) "is" else "are each"
    paste0(cluster_list(single), " ", verb, " a single ", noun, ".")
  }
}

stability_sentence <- function(clusters) {
  stability <- clusters$stability
  if (all(is.na(stability))) {
    return(NULL)
  }
  unstable <- rownames(clusters)[which(stability < least_stability)]
  paste0(
    "Stability is how much of a cluster comes back when the rows are resampled, from 0 to 1.",
    if (length(unstable) > 0) {
      paste0(
        " ", cluster_list(unstable), if (length(unstable) == 1) " is" else " are",
        " too unstable to interpret."
      )
    }
  )
}

# The subject of a sentence about the clusters that have these `names`.
cluster_list <- function(names) {
  count <- length(names)
  if (count > 10) {
    return(paste(big_number(count), "clusters"))
  }
  names <- ifelse(grepl("^[0-9]+$", names), names, paste0("\"", names, "\""))
  paste(if (count == 1) "Cluster" else "Clusters", joined_by_and(names))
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
