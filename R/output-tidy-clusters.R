# The tree of an HCPC() and the points that it clusters.

clustered_fit <- function(fit) fit$call$t$res

# "row" or "column" for a CA, and otherwise `other`.
clustered_noun <- function(fit, other = "row") sub("s$", "", fit$call[["cluster.CA"]] %||% other)

# The `block` of clustered points with their `weights` and final `cluster`.
clustered_points <- function(fit) {
  cells <- fit$call$t[["cells"]]
  if (!is.null(cells)) {
    block <- list(coord = with_names(cells$coord, seq_along(cells$rows)))
    return(
      list(
        weights = cells$weights, block = block, cluster = fit$partitions$consolidated, cells = TRUE
      )
    )
  }
  analysis <- clustered_fit(fit)
  points <- fit_points(analysis, fit$call[["cluster.CA"]])
  block <- if (clustered_noun(fit) == "column") analysis[["col"]] else fit_rows(analysis)
  block$coord <- points$coord
  c(points[c("weights", "weighting")], list(block = block, cluster = fit$partitions$consolidated))
}

# The field `clusters` with their `stability`, which is NA where it was not measured.
cluster_measures <- function(fit) {
  cbind(fit$clusters, stability = unname(fit[["stability"]]) %||% NA_real_)
}

cluster_centres <- function(fit) fit$centres

# The fields of the hclust, with the `names` of the clusters, each point's cluster in the `cut` and
# in the `final` partition, its `leaf` if points were grouped first, and whether heights are drawn
# `rooted`. Cells have their numbers of `rows`.
cluster_tree <- function(fit) {
  c(unclass(fit$call$t$tree), list(
    names = rownames(fit$centres), cut = fit$partitions$tree, final = fit$partitions$consolidated,
    leaf = fit$call$t[["leaf"]], rooted = identical(fit$call[["graph.scale"]], "sqrt-inertia"),
    noun = clustered_noun(fit), rows = fit$call$t[["cells"]]$rows
  ))
}

# The tree above `count` branches, numbered from left to right. `nodes` has a row for each branch,
# then for each merge, whose `children` are rows of `nodes`; `branch` is that of each row of data.
tree_top <- function(tree, count = NULL) {
  size <- length(tree$order)
  count <- count %||% if (size <= 60) size else min(30, 1 + sum(tree$height > 0))
  count <- min(size, max(count, length(tree$names)))
  merges <- seq.int(size - count + 1, size - 1)
  joined <- tree$merge[merges, , drop = FALSE] - (size - count)
  children <- number_children(joined)
  group <- core_cut_tree(tree$merge, count)
  branch <- match(group, unique(group[tree$order]))
  if (!is.null(tree$leaf)) branch <- branch[tree$leaf]
  cluster <- as.integer(tree$cut)[match(seq_len(count), branch)]
  sizes <- if (is.null(tree[["rows"]])) tabulate(branch, count) else rowsum(tree$rows, branch)
  shared <- function(left, right) if (isTRUE(left == right)) left else NA
  nodes <- data.frame(
    height = c(numeric(count), tree$height[merges]),
    size = drop(join_upwards(sizes, children, `+`)),
    cluster = drop(join_upwards(cluster, children, shared)),
    parent = count + row(children)[match(seq_len(2 * count - 1), children)]
  )
  list(
    nodes = nodes, children = children, branch = branch, count = count,
    whole = count == size && is.null(tree[["rows"]])
  )
}

# In `joined`, a positive entry is an earlier row and any other a branch.
number_children <- function(joined) {
  count <- nrow(joined) + 1
  width <- start <- numeric(count - 1)
  width_of <- function(child) if (child > 0) width[child] else 1
  for (i in seq_along(width)) width[i] <- width_of(joined[i, 1]) + width_of(joined[i, 2])
  children <- joined
  for (i in rev(seq_along(width))) {
    starts <- start[i] + c(0, width_of(joined[i, 1]))
    inner <- joined[i, ] > 0
    start[joined[i, inner]] <- starts[inner]
    children[i, ] <- ifelse(inner, count + joined[i, ], starts + 1)
  }
  children
}

# Extends the branches' `values` to all nodes.
join_upwards <- function(values, children, join) {
  count <- NROW(values)
  values <- rbind(unname(as.matrix(values)), matrix(NA, count - 1, NCOL(values)))
  for (i in seq_len(count - 1)) {
    values[count + i, ] <- join(values[children[i, 1], ], values[children[i, 2], ])
  }
  values
}

named_clusters <- function(fit) {
  list(name = rownames(fit$data.clust), cluster = fit$data.clust[[ncol(fit$data.clust)]])
}

# For each cluster, the names of the points nearest its centre.
typical_points <- function(fit) lapply(fit$desc.ind$para, names)

clustered_places <- function(x) {
  if (!is.null(x$call$t[["cells"]])) {
    return(NULL)
  }
  block_places(x$call$t$res, if (identical(x$call$cluster.CA, "columns")) "col" else "ind")
}

#' @rdname choose_clusters
#' @export
tidy.correspond_choose_clusters <- function(x, ...) check_fit(x)$table

#' @rdname choose_clusters
#' @export
glance.correspond_choose_clusters <- function(x, ...) {
  table <- check_fit(x)$table
  chosen <- table[table$clusters == x$nb.clust, ]
  `rownames<-`(cbind(chosen, axes = x$axes[["used"]]), NULL)
}
