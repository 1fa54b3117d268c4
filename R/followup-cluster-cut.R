# Choosing the number of clusters from the heights of a tree.

# Each rule's criterion for `k` clusters, and how to pick the best. gain[j] is the j-th greatest
# height and within[k] the inertia within k clusters.
cut_rules <- list(
  "inertia-ratio" = list(
    best = which.min,
    criterion = function(k, gain, within, axes) within[k] / within[k - 1]
  ),
  "height-ratio" = list(
    best = which.max,
    criterion = function(k, gain, within, axes) gain[k - 1] / gain[k]
  ),
  "krzanowski-lai" = list(
    best = which.max,
    criterion = function(k, gain, within, axes) {
      drop_to <- function(k) (k - 1)^(2 / axes) * within[k - 1] - k^(2 / axes) * within[k]
      abs(drop_to(k) / drop_to(k + 1))
    }
  )
)

# A default `min` gives way to a lower `max`.
check_cut_bounds <- function(min, max, firm_min) {
  check_count(min)
  if (!is.null(max)) check_count(max, if (firm_min) pmax(min, 2) else 2, infinite = TRUE)
  list(min = pmax(min, 2), max = max)
}

# Rows that are equal in theory, such as proportional rows in CA, can differ by rounding.
distinct_leaves <- function(height) 1L + sum(height > 1e-26 * sum(height))

check_cluster_count <- function(count, merges) {
  if (isTRUE(count < merges[["components"]])) {
    fail("disconnected", c(
      "{.arg nb.clust} is {count}, but {.arg neighbours} leaves the rows in {merges$components}
       parts that do not touch.",
      i = "Ask for more clusters, or link each island to its nearest row."
    ))
  }
  distinct <- max(distinct_leaves(merges$height), merges[["components"]])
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
  best <- c(cut_rules[[rule]]$best(quot), 1)[1]
  list(
    nb.clust = candidates[best], within = within, inert.gain = gain, quot = quot,
    candidates = candidates
  )
}
