#' Ward's hierarchy of weighted points
#'
#' Builds the exact tree of Ward's method from coordinates, in memory proportional to the number of
#' rows: no distance matrix is formed. To cut the tree and describe the clusters, use [HCPC()].
#'
#' @details
#' Each step merges the two clusters whose union loses the least between-cluster inertia. With
#' masses \eqn{m} (the weights scaled to sum to 1) and centres \eqn{g}, that loss is
#' \deqn{\frac{m_A m_B}{m_A + m_B} \|g_A - g_B\|^2}{m_A m_B / (m_A + m_B) * |g_A - g_B|^2}
#' and is the height of the merge. The heights sum to the total inertia, so for
#' `ward(CA(x, ncp = Inf))` they sum to \eqn{\phi^2 = \chi^2 / N}{phi^2 = chi^2 / N}. With \eqn{n}
#' equal weights, `sqrt(2 * n * height)` is the height of `hclust(dist(x), "ward.D2")`.
#'
#' Identical rows merge first, at height 0, and a whole-number weight acts as that many copies of a
#' row. A row of weight 0 joins the nearest weighted row at height 0. Merges whose losses agree to
#' about nine digits are tied, and the one that holds the row furthest from the centre goes first.
#' So the clusters depend neither on the order of the rows and columns nor on the computer.
#'
#' @section Contiguity:
#' With `neighbours`, two clusters may merge only if a row of one touches a row of the other, so
#' every cluster is a connected region. A row that was left out of the analysis, such as an empty
#' site, still links the rows around it.
#'
#' * A merge can bring two similar regions into contact, so the next one may lose less inertia: an
#'   *inversion*. Such a merge is placed at the height of the one before, with a message, because
#'   [stats::cutree()] and dendrograms need heights that never fall. `$loss` has the true values.
#' * If the map has several parts, such as islands, each is first merged into one cluster. The last
#'   merges then join the parts by Ward's rule without the constraint, with a warning. Cut into at
#'   least `$components` clusters to keep them apart.
#'
#' @section Size:
#' There is no limit but memory. Time grows almost in proportion to the number of distinct rows
#' while the points fill up to about ten dimensions, and towards its square when they fill dozens.
#' With `neighbours`, a row that touches most of the others also makes it quadratic.
#' [stats::cutree()] is slow beyond some 100,000 rows; `HCPC(consol = FALSE)` cuts the same tree at
#' any size.
#'
#' @param x Numeric matrix or vector of coordinates, one row a point, used as they are; a data frame
#'   of them (see [correspond-input]); or a fit from [CA()], [MCA()] or another method, whose active
#'   rows are clustered on the axes it kept.
#' @param weights Numeric vector of non-negative weights, one a row, or the name of their
#'   column. By default a fit's own row weights (for [CA()], the row totals), and otherwise equal.
#' @param neighbours Which rows touch, or `NULL` for no constraint: a two-column matrix or data
#'   frame with a pair of row numbers or row names on each line; a square adjacency matrix, dense or
#'   sparse, non-zero where two rows touch; or a list of each row's neighbours, such as an `nb`
#'   or a `listw` of 'spdep' or what `sf::st_touches()` gives. A pair need be given in one direction
#'   only. The names of a matrix or an `nb` are used if they are the rows' names.
#' @param as.is `TRUE` or `FALSE`, as for [PCA()], if `x` is a data frame.
#' @return An [`hclust`][stats::hclust] object: `merge`, `height`, `order`, `labels`, `method`,
#'   `call` and `dist.method`. With `neighbours` it also has `loss`, the inertia lost by each merge,
#'   `inversions`, the numbers of the merges whose height was raised, and `components`, the number
#'   of parts in the map.
#' @references Ward, J. H. (1963). Hierarchical grouping to optimize an objective function.
#'   *Journal of the American Statistical Association*, 58, 236-244.
#' @examples
#' tree <- ward(scale(USArrests))
#' plot(tree, hang = -1, cex = 0.6)
#' table(cutree(tree, 4))
#'
#' # Periods of the Nile's flow: a year touches only the next.
#' flow <- setNames(as.vector(Nile), time(Nile))
#' periods <- ward(flow, neighbours = cbind(1:99, 2:100))
#' tapply(names(flow), cutree(periods, 2), range)
#' @export
ward <- function(x, weights = NULL, neighbours = NULL,
                 as.is = getOption("correspond.as.is", FALSE)) {
  check_required()
  points <- cluster_points(x, weights, as.is)
  call <- plain_call(match.call(), "ward")
  labels <- core_own(points$labels)
  is_map <- !is.null(neighbours)
  leaves <- if (is_map) touching_leaves(points, neighbours) else distinct_points(points)
  merges <- ward_merges(leaves)
  tree <- new_hclust(merges, leaves$group, labels, call)
  if (is_map) tree <- announce_contiguity(level_inversions(tree, merges$components))
  with_notes(tree, points$input)
}

ward_merges <- function(leaves) {
  build <- function(x) core_ward(x$coord, x$weights, x[["pairs"]], runtime("Building the tree"))
  if (is.null(leaves[["pairs"]])) merged_in_tie_order(leaves, build) else build(leaves)
}

# Where merges tie, that of the earliest point goes first. So points are put in an order that
# depends neither on that of the rows nor on the signs of the axes: from the outside inwards.
tie_order <- function(points) order(-signif(remoteness(points), 9))

remoteness <- function(points) {
  size <- nrow(points$coord)
  whole <- rep.int(1L, size)
  centre <- core_group_centres(points$coord, points$weights, whole, 1L)$coord
  distances <- centre_distances(points$coord, centre, whole)
  # Adding the greatest keeps rounding from deciding among the points that lie at the centre.
  distances + max(distances)
}

# The merges that `build()` makes of the `leaves` in their tie_order(), numbered as they came.
merged_in_tie_order <- function(leaves, build) {
  ranked <- tie_order(leaves)
  merges <- build(
    list(coord = leaves$coord[ranked, , drop = FALSE], weights = leaves$weights[ranked])
  )
  is_leaf <- merges$merge < 0
  merges$merge[is_leaf] <- -ranked[-merges$merge[is_leaf]]
  merges
}

# Every row is a leaf, since identical rows need not touch. They come in their tie_order(), and
# identical rows in that of their neighbours.
touching_leaves <- function(points, neighbours) {
  size <- nrow(points$coord)
  pairs <- given_pairs(neighbours, points, bridged = TRUE)
  own <- signif(remoteness(points), 9)
  from <- c(pairs)
  beside <- own[c(pairs[, 2], pairs[, 1])]
  # The last value that each row is given is that of its most remote neighbour.
  rising <- order(beside)
  around <- replace(numeric(size), from[rising], beside[rising])
  ranked <- order(-own, -around)
  group <- order(ranked)
  list(
    coord = points$coord[ranked, , drop = FALSE], group = group, gathered = FALSE,
    weights = points$weights[ranked] %||% rep(1, size), pairs = matrix(group[pairs], ncol = 2)
  )
}

# The tree of all rows from the `merges` of their groups. With `sorted_on`, the points of those
# rows, each merge has on its left the branch that is lower on the first axis.
new_hclust <- function(merges, group, labels, call, sorted_on = NULL, method = "ward",
                       metric = "euclidean") {
  tree <- core_expand_tree(merges$merge, group, sorted_on$coord, sorted_on$weights)
  height <- c(numeric(nrow(tree$merge) - length(merges$height)), merges$height)
  structure(
    list(
      merge = tree$merge, height = height, order = tree$order, labels = labels, method = method,
      call = call, dist.method = metric
    ),
    class = "hclust"
  )
}

level_inversions <- function(tree, components) {
  tree$loss <- tree$height
  tree$height <- cummax(tree$loss)
  tree$inversions <- which(tree$loss < tree$height * (1 - 1e-12))
  tree$components <- components
  tree
}

announce_contiguity <- function(tree) {
  components <- tree$components
  if (length(tree$inversions) > 0) {
    inform("inversions", c(
      "{length(tree$inversions)} merge{?s} lost less inertia than an earlier one.",
      i = "Heights are levelled so that they never fall; {.code $loss} holds the true values."
    ))
  }
  if (components > 1) {
    warn("disconnected", c(
      "{.arg neighbours} leaves the rows in {components} parts that do not touch.",
      i = "The last merges join them. Cut into at least {components} clusters to keep them apart."
    ))
  }
  tree
}
