# How well a partition holds: its silhouettes, and whether it comes back when the rows are drawn
# again. Both are measured on a sample, so that their cost does not grow with the rows.

most_sampled_observations <- 2000
cluster_resamples <- 20

# A map cannot be sampled without cutting its links, so beyond this size it is not resampled.
most_resampled_regions <- 20000

# The `leaves` of a cluster_subject(), or evenly spaced ones if they are many. It has the fields of
# leaves, and:
#   counts   the number of observations that each point stands for
#   rows     for each point, one of the rows that lie there
#   size     the number of observations that were sampled from
#   steps    see answer_steps()
#   reserve  see reserve_coordinates()
cluster_sample <- function(subject, leaves, side) {
  points <- subject$points
  if (leaves$gathered) leaves <- distinct_points(points)
  counts <- leaf_observations(points, leaves)
  each <- leaves$weights / counts
  size <- sum(counts)
  picked <- seq_along(counts)
  if (is.null(leaves[["pairs"]])) {
    picked <- tie_order(leaves)
    if (size > most_sampled_observations) {
      reached <- floor(cumsum(counts[picked]) * most_sampled_observations / size + 0.499)
      counts[picked] <- diff(c(0, reached))
      picked <- picked[counts[picked] > 0]
    }
  }
  sample <- list(
    coord = leaves$coord[picked, , drop = FALSE], weights = each[picked] * counts[picked],
    pairs = leaves[["pairs"]], counts = counts[picked], rows = match(picked, leaves$group),
    size = size
  )
  sample$steps <- answer_steps(subject$fit, sample)
  has_own_rows <- is.null(subject$lazy) && !(has_counts(subject$fit) && side == "columns")
  if (has_own_rows) sample$reserve <- reserve_coordinates(subject$fit, sample)
  sample
}

# A frequency is so many observations, and a row with any other weight is one.
leaf_observations <- function(points, leaves) {
  # The rows of a map are drawn whole, since they cannot be thinned out first.
  if (!is_sampled(points$weighting) && is.null(leaves[["pairs"]])) {
    return(leaves$weights)
  }
  if (is.null(points[["rows"]])) {
    return(as.double(tabulate(leaves$group, length(leaves$weights))))
  }
  c(rowsum(points$rows, leaves$group))
}

# How clusters are made. With `iterations = NULL` they are not consolidated.
new_clustering <- function(method = "ward", metric = "euclidean", iterations = 10) {
  list(method = method, metric = metric, iterations = iterations)
}

# A matrix of the points' clusters, with a column for each of the `counts`.
cut_points <- function(points, counts, clustering, merges = NULL) {
  merges <- merges %||% linkage_merges(points, clustering$method, clustering$metric)
  counts <- pmin(counts, most_clusters(merges))
  cuts <- vapply(counts, core_cut_tree, integer(nrow(points$coord)), merge = merges$merge)
  if (is.null(clustering$iterations)) {
    return(cuts)
  }
  core_consolidate(
    points$coord, points$weights, points[["pairs"]], cuts, counts, clustering$iterations, runtime()
  )$cluster
}

# Clusters bootstrap samples as the `cuts` were clustered. Gives the mean adjusted `rand` index of
# each cut, and the mean `overlaps` of each of its clusters with the most similar one.
cut_stability <- function(sample, cuts, counts, clustering) {
  most <- max(counts)
  seeds <- if (nrow(cuts) <= most_resampled_regions) seq_len(cluster_resamples)
  rand <- matrix(NA_real_, length(counts), cluster_resamples)
  overlaps <- array(NA_real_, c(most, length(counts), cluster_resamples))
  for (seed in seeds) {
    drawn <- drawn_points(sample, seed)
    if (nrow(drawn$coord) < 2) next
    again <- cut_points(drawn, counts, clustering)
    found <- core_compare_partitions(cuts[drawn$at, , drop = FALSE], again, drawn$weights, most)
    rand[, seed] <- found$rand
    overlaps[, , seed] <- found$overlaps
  }
  known <- function(x) replace(x, is.nan(x), NA)
  list(
    rand = known(rowMeans(rand, na.rm = TRUE)),
    overlaps = known(rowMeans(overlaps, na.rm = TRUE, dims = 2))
  )
}

# The points of one bootstrap sample, and where they are `at` in the original.
drawn_points <- function(sample, seed) {
  copies <- core_drawn_copies(sample$counts, seed)
  # A place that is not drawn must still link its neighbours.
  if (!is.null(sample$pairs)) copies <- pmax(copies, 1e-6)
  at <- which(copies > 0)
  weights <- (sample$weights / sample$counts * copies)[at]
  coord <- if (is.null(sample[["reserve"]])) {
    sample$coord[at, , drop = FALSE]
  } else {
    principal_coordinates(sample$reserve[at, , drop = FALSE], weights, ncol(sample$coord))
  }
  list(coord = coord, weights = weights, pairs = sample$pairs, at = at)
}

# The mean silhouette of each of the `cuts`.
mean_silhouettes <- function(sample, cuts) {
  # Only a large map is not a sample already.
  at <- evenly_spaced(nrow(cuts), most_sampled_observations)
  coord <- sample$coord[at, , drop = FALSE]
  cuts <- cuts[at, , drop = FALSE]
  weights <- sample$weights[at]
  widths <- core_silhouettes(
    coord, weights / sample$counts[at], cuts, coord, weights, cuts, max(cuts), runtime()
  )
  colSums(weights * widths) / sum(weights)
}

evenly_spaced <- function(size, most) {
  if (size <= most) seq_len(size) else 1 + floor((seq_len(most) - 0.5) * size / most)
}

# The silhouettes of rows at `coord` that are in these `clusters`, among `points` that are in the
# clusters `members`.
row_silhouettes <- function(coord, clusters, points, members) {
  # On a map, identical rows can be in different clusters.
  with_cluster <- function(coord, clusters) cbind(coord, as.integer(clusters))
  leaves <- distinct_points(
    list(coord = with_cluster(points$coord, members), weights = points$weights)
  )
  each <- pmin(leaves$weights / leaf_observations(points, leaves), leaves$weights)
  axes <- seq_len(ncol(coord))
  leaf_cluster <- as.integer(leaves$coord[, -axes])
  # Beyond some 10,000 rows, each cluster is represented by evenly spaced members.
  most <- max(100, ceiling(1e8 / nrow(coord)))
  by_cluster <- split(seq_along(leaf_cluster), leaf_cluster)
  kept <- flatten(lapply(by_cluster, function(at) at[evenly_spaced(length(at), most)]))
  # A row that lies on a member is taken to be that member, and is not compared with itself.
  twins <- core_nearest(
    with_cluster(coord, clusters), leaves$coord[kept, , drop = FALSE], runtime()
  )
  own <- each[kept][twins$nearest] * (twins$distance <= 1e-9 * max(abs(points$coord)))
  c(core_silhouettes(
    coord, own, clusters, leaves$coord[kept, axes, drop = FALSE], leaves$weights[kept],
    leaf_cluster[kept], nlevels(members), runtime("Finding silhouettes")
  ))
}
