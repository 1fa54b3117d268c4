# Cutting a tree: the number of clusters that its heights suggest, and the partition into so many.

# Each rule's criterion for `k` clusters, and how to pick the best. gain[j] is the j-th greatest
# height and within[k] the inertia within k clusters.
cut_rules <- list(
  "krzanowski-lai" = list(
    best = which.max,
    criterion = function(k, gain, within, axes) {
      drop_to <- function(k) (k - 1)^(2 / axes) * within[k - 1] - k^(2 / axes) * within[k]
      abs(drop_to(k) / drop_to(k + 1))
    }
  ),
  "inertia-ratio" = list(
    best = which.min,
    criterion = function(k, gain, within, axes) within[k] / within[k - 1]
  ),
  "height-ratio" = list(
    best = which.max,
    criterion = function(k, gain, within, axes) gain[k - 1] / gain[k]
  )
)

# A `min` that is not `firm` is only the rules' default, and gives way to a lower `max`.
check_cut_bounds <- function(min, max, firm_min) {
  check_count(min)
  if (!is.null(max)) check_count(max, if (firm_min) pmax(min, 2) else 2, infinite = TRUE)
  list(min = pmax(min, 2), max = max, firm = firm_min)
}

# Rows that are equal in theory, such as proportional rows in CA, can differ by rounding.
distinct_leaves <- function(height) 1L + sum(height > 1e-26 * sum(height))

most_clusters <- function(merges) max(distinct_leaves(merges$height), merges[["components"]])

check_cluster_count <- function(count, merges) {
  if (isTRUE(count < merges[["components"]])) {
    fail("disconnected", c(
      "{.arg nb.clust} is {count}, but {.arg neighbours} leaves the rows in {merges$components}
       parts that do not touch.",
      i = "Ask for more clusters, or link each island to its nearest row."
    ))
  }
  distinct <- most_clusters(merges)
  if (count > distinct) {
    fail("too_many_clusters", c(
      "{.arg nb.clust} is {count}, but the tree has only {distinct} distinct points.",
      i = "Identical rows count as one point, and so does each group that {.arg kk} makes."
    ))
  }
  count
}

cut_candidates <- function(rule, bounds, size, distinct) {
  shift <- as.integer(rule == "height-ratio")
  fewest <- bounds$min + shift
  most <- bounds$max %||% max(min(10, round(size / 2)) + 2 * shift, fewest)
  most <- max(2, min(most, size - 1, distinct))
  seq.int(min(fewest, most), most)
}

suggest_cut <- function(merges, leaves, rule, bounds) {
  height <- merges$height
  size <- if (leaves$gathered) length(leaves$weights) else length(leaves$group)
  # Among neighbours a later merge may lose less, and the cut still undoes it first.
  losses <- if (is.null(leaves[["pairs"]])) sort(height, decreasing = TRUE) else rev(height)
  gain <- c(losses, numeric(size - 1 - length(height)), leaves$within)
  within <- rev(cumsum(rev(gain)))
  candidates <- cut_candidates(rule, bounds, size, distinct_leaves(height))
  candidates <- unique(pmax(candidates, merges[["components"]] %||% 1L))
  quot <- cut_rules[[rule]]$criterion(candidates, c(gain, 0), c(within, 0, 0), ncol(leaves$coord))
  best <- c(cut_rules[[rule]]$best(signif(quot, 9)), 1)[1]
  list(
    nb.clust = candidates[best], within = within, inert.gain = gain, quot = quot,
    candidates = candidates
  )
}

can_consolidate <- function(leaves) {
  if (leaves$gathered) {
    warn("not_consolidated", c(
      "The clusters are not consolidated, because {.arg kk} is given.",
      i = "Ward's method needs no {.arg kk} at any size. Drop it, or set {.code consol = FALSE}."
    ))
  }
  !leaves$gathered
}

# The clusters of the leaves before and, given `iterations`, after k-means, as factors.
partition_leaves <- function(leaves, cut, iterations = NULL) {
  count <- max(cut)
  final <- cut
  if (!is.null(iterations)) {
    moved <- core_consolidate(
      leaves$coord, leaves$weights, leaves[["pairs"]], cut, count, iterations,
      runtime("Consolidating")
    )
    final <- moved$cluster
    if (!moved$converged) {
      warn("not_converged", c(
        "Rows were still changing cluster after {iterations} iteration{?s} of k-means.",
        i = "Raise {.arg iter.max}."
      ))
    }
  }
  centres <- group_spread(leaves, final, count)
  # Centres that are level on an axis, but for rounding, are told apart by the next.
  level <- round(divide(centres$coord, max(abs(centres$coord))), 9)
  ranked <- do.call(order, matrix_columns(level))
  numbered <- function(cluster) new_factor(order(ranked)[cluster], as.character(seq_len(count)))
  list(
    tree = numbered(cut), consolidated = numbered(final),
    centres = centres$coord[ranked, , drop = FALSE], after = centres$between,
    before = group_spread(leaves, cut, count)$between
  )
}

cluster_sizes <- function(points, clust) {
  spread <- group_spread(points, clust, nlevels(clust))
  data.frame(
    size = tabulate(clust, nlevels(clust)), weight = spread$weights, within = spread$within,
    row.names = levels(clust)
  )
}
