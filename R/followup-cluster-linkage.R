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
    return(c(distinct, gathered = FALSE))
  }
  groups <- gather_points(distinct, kk)
  list(
    coord = groups$coord, weights = groups$weights, group = groups$group[distinct$group],
    gathered = TRUE, labels = as.character(seq_along(groups$weights)),
    within = sum(within_inertia(distinct, groups$group, groups$coord))
  )
}

# Lloyd's k-means, started from Ward's clusters of an evenly spaced sample so that it is not random.
gather_points <- function(points, count, iterations = 10) {
  size <- nrow(points$coord)
  picked <- round(seq(1, size, length.out = min(size, max(5000, 3 * count))))
  sample <- list(coord = points$coord[picked, , drop = FALSE], weights = points$weights[picked])
  group <- core_cut_tree(ward_merges(sample)$merge, count)
  centres <- core_group_centres(sample$coord, sample$weights, group, count)
  for (iteration in seq_len(iterations)) {
    nearest <- core_nearest(points$coord, centres$coord, NULL, runtime("Gathering rows"))$nearest
    if (identical(nearest, group)) break
    group <- cumsum(tabulate(nearest, count) > 0)[nearest]
    centres <- core_group_centres(points$coord, points$weights, group, max(group))
  }
  c(centres, list(group = group))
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
  mass <- leaves$weights / sum(leaves$weights)
  costs <- stats::dist(leaves$coord, metric)^2
  if (method == "ward") {
    lightness <- 1 / mass
    pair_sums <- lapply(seq_len(size - 1), function(i) lightness[i] + lightness[(i + 1):size])
    return(stats::hclust(costs / unlist(pair_sums), "ward.D", members = mass))
  }
  merges <- stats::hclust(costs, method, members = mass)
  merges$height <- merges$height / 2 / sum(leaves$weights)
  merges
}

# The tree of the rows or, where they were gathered, of their groups.
leaves_hclust <- function(merges, leaves, points, sorted, call, method, metric) {
  shown <- if (leaves$gathered) leaves else points
  group <- if (leaves$gathered) seq_along(leaves$weights) else leaves$group
  new_hclust(merges, group, shown$labels, call, if (sorted) shown, method, metric)
}
