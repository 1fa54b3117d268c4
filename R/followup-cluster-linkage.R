# The leaves and merges of HCPC()'s tree.

most_hclust_points <- 20000

check_linkage <- function(method) {
  if (identical(method, "ward.D2") || identical(method, "ward.D")) method <- "ward"
  check_choice(method, c("ward", "average", "single", "complete", "mcquitty", "median", "centroid"))
}

# The distinct points or, if they are more than `kk`, groups `gathered` from them, with the inertia
# `within` those groups.
tree_leaves <- function(points, kk) {
  distinct <- distinct_points(points)
  if (nrow(distinct$coord) < 2) {
    fail("too_few_rows", "There is nothing to cluster: all rows have the same coordinates.")
  }
  if (kk >= nrow(distinct$coord)) {
    return(c(distinct, gathered = FALSE, within = points[["within"]]))
  }
  group <- core_gather_points(distinct$coord, distinct$weights, kk, runtime("Gathering rows"))
  groups <- group_spread(distinct, group)
  list(
    coord = groups$coord, weights = groups$weights, group = group[distinct$group],
    gathered = TRUE, labels = as.character(seq_along(groups$weights)),
    within = sum(groups$within, points[["within"]])
  )
}

check_contiguous_settings <- function(method, metric, kk, data) {
  given <- c(
    method = method != "ward", metric = metric != "euclidean", kk = is.finite(kk),
    data = !is.null(data)
  )
  if (any(given)) {
    fail("argument", "{.arg neighbours} cannot be combined with {.arg {names(which(given))}}.")
  }
}

# The leaves of what cluster_subject() gives.
subject_leaves <- function(subject, side, neighbours, kk) {
  if (is.null(neighbours)) {
    return(tree_leaves(subject$points, kk))
  }
  lines <- given_lines(subject$fit, if (inherits(subject$fit, "CA")) side)
  touching_leaves(c(subject$points, lines), neighbours)
}

linkage_merges <- function(leaves, method, metric) {
  if (method == "ward" && metric == "euclidean") {
    return(ward_merges(leaves))
  }
  size <- nrow(leaves$coord)
  if (size > most_hclust_points) {
    fail("too_large", c(
      "This {.arg method} and {.arg metric} need every distance between {big_number(size)} points.",
      i = "The limit is {big_number(most_hclust_points)}. Keep their defaults, or give {.arg kk}."
    ))
  }
  merged_in_tie_order(leaves, function(points) hclust_merges(points, method, metric))
}

# Costs and masses that tie are made equal, so that stats::hclust() chooses by their order.
hclust_merges <- function(points, method, metric) {
  mass <- signif(points$weights / sum(points$weights), 11)
  costs <- core_pair_costs(points$coord, if (method == "ward") mass, metric, runtime())
  merges <- stats::hclust(costs, if (method == "ward") "ward.D" else method, members = mass)
  scale <- if (method == "ward") 1 else 2 * sum(points$weights)
  list(merge = merges$merge, height = merges$height / scale)
}

# The tree of the rows or, where they were gathered, of their groups.
leaves_hclust <- function(merges, leaves, points, sorted, call, method, metric) {
  shown <- if (leaves$gathered) leaves else points
  group <- if (leaves$gathered) seq_along(leaves$weights) else leaves$group
  tree <- new_hclust(merges, group, shown$labels, call, if (sorted) shown, method, metric)
  if (is.null(leaves[["pairs"]])) tree else level_inversions(tree, merges$components)
}
