# What the clustering code works on: `coord`, `weights` (NULL if equal) and `labels`.
cluster_points <- function(x, weights = NULL) {
  x <- as.matrix(x); storage.mode(x) <- "double"
  list(coord = x, weights = if (!is.null(weights)) as.double(weights), labels = rownames(x))
}

# One point for each set of identical rows, in lexicographic order and with their total weight, and
# the `group` of each row. A row of weight 0 goes with the nearest point.
distinct_points <- function(points) {
  found <- core_group_identical(points$coord, runtime())
  group <- found$group
  coord <- unname(points$coord)[found$first, , drop = FALSE]
  weights <- group_weights(points$weights, group, nrow(coord))
  idle <- weights == 0
  if (any(idle)) {
    target <- cumsum(!idle)
    kept <- coord[!idle, , drop = FALSE]
    target[idle] <- core_nearest(coord[idle, , drop = FALSE], kept, NULL, runtime())$nearest
    return(list(coord = kept, weights = weights[!idle], group = target[group]))
  }
  list(coord = coord, weights = weights, group = group)
}

group_weights <- function(weights, group, count) {
  core_group_centres(matrix(0, length(group), 0), weights, group, count)$weights
}
