#' Hierarchical clustering on principal components
#'
#' Clusters the rows of a factor analysis on the axes it kept: builds Ward's tree, cuts it, improves
#' the partition by k-means, and describes each cluster by variables, axes and typical rows.
#'
#' @details
#' The tree is that of [ward()], so a height is the inertia lost by a merge. The cut undoes the last
#' merges and gives the number of clusters asked for even where heights tie. Consolidation is
#' Hartigan and Wong's k-means, started from the centres of the cut; it leaves the tree as it is.
#' Clusters are numbered by their mean on the first axis.
#'
#' The fit's row weights (for [CA()], the totals of the rows or columns) count at every step, and a
#' whole-number weight acts as that many copies of a row. Identical rows always share a cluster.
#' The result depends neither on the order of the rows and columns nor on R's random numbers.
#'
#' @section What kind of clusters:
#' There is always a partition, even of noise. The result says whether its clusters are `separated`
#' groups or convenient cuts of one cloud, by the test of [choose_clusters()], and so do its print,
#' plots and report. A cluster's `stability` is its mean overlap (the Jaccard index) with the most
#' similar cluster in 20 bootstrap samples. Below 0.6 it is called unstable.
#'
#' @section The number of clusters:
#' By default it is that of [choose_clusters()]. With `nb.clust = -1`, or if you give a `rule`, it
#' comes from the tree alone, as in 'FactoMineR'. Let \eqn{g_j} be the \eqn{j}-th greatest height,
#' \eqn{I_k = \sum_{j \ge k} g_j} the inertia within \eqn{k} clusters and \eqn{q} the number of
#' axes. Each `rule` chooses the \eqn{k} with:
#'
#' * `"krzanowski-lai"`: the greatest \eqn{|A_{k-1} - A_k| / |A_k - A_{k+1}|}, where
#'   \eqn{A_k = k^{2/q} I_k}. This is the rule of 'FactoMineR' since 2.15.
#' * `"inertia-ratio"`: the least \eqn{I_k / I_{k-1}}. This is the rule of Husson, Lê and Pagès, and
#'   of 'FactoMineR' up to 2.13.
#' * `"height-ratio"`: the greatest \eqn{g_{k-1} / g_k}. As in 'FactoMineR' 2.14, the search starts
#'   at `min + 1` and the default `max` is greater by 2. A `max` that you give is never passed.
#'
#' @section Size:
#' Ward's method with Euclidean distances needs memory in proportion to the number of rows, and no
#' `kk`: see [ward()]. Any other `method` or `metric` goes through [stats::hclust()], which holds
#' every distance, cannot be interrupted, and is limited to 20,000 distinct rows (about 5 GB); `kk`
#' lifts that limit. At most 5,000 clusters can be described.
#'
#' @section Regions:
#' With `neighbours`, every cluster is connected. The tree joins only clusters that touch, as in
#' [ward()]. Consolidation moves a row only to a cluster that it touches, and never if that would
#' cut its own in two (or leave it joined by a detour of over 2,000 rows). Identical rows may then
#' be in different clusters. The rules use the inertia that each merge truly loses, and there are at
#' least as many clusters as the map has separate parts. Stability is measured on maps of up to
#' 20,000 rows. `plot(x, geometry = )` draws the regions.
#'
#' @section Rows that are not in memory:
#' With `data`, one pass sums its rows into fine cells on the axes: a grid of about 30,000 cells
#' within three standard deviations, or up to 30,000 rows one cell for each distinct point. The
#' cells are clustered as weighted points. Another pass gives every row its nearest centre, as
#' `predict()` does, and counts the sizes, inertias and descriptions exactly.
#'
#' The result has no `data.clust` or `desc.ind`. Its `partitions` and `call$X` are of the cells,
#' whose `coord`, `weights` and numbers of `rows` are in `call$t$cells`, and the map draws a point
#' for each.
#'
#' @param res A fit from [CA()], [MCA()], [PCA()], [FAMD()], [MFA()] or another method that gives
#'   the rows coordinates. Or a data frame, numeric matrix or numeric vector, which first goes
#'   through an unscaled [PCA()] on all axes; its categorical columns only describe the clusters.
#' @param nb.clust Whole number of clusters. With 0 or 1 [choose_clusters()] chooses it, and with -1
#'   the `rule`.
#' @param consol Logical: improve the cut by k-means?
#' @param iter.max Whole number: the most iterations of k-means.
#' @param min,max Whole numbers: the fewest and most clusters to choose. Unless you give `min`,
#'   [choose_clusters()] starts from 2. By default `max` is 10, or half the number of rows if that
#'   is less.
#' @param metric String: the distance for the tree and for `desc.ind`, `"euclidean"` or
#'   `"manhattan"`. Consolidation and `predict()` are always Euclidean.
#' @param method String: the linkage, one of `"ward"`, `"average"`, `"single"`, `"complete"`,
#'   `"mcquitty"`, `"median"` and `"centroid"`. All but the first work on \eqn{d^2 / 2W}, where
#'   \eqn{W} is the total weight.
#' @param order Logical: turn the tree's branches so that they run along the first axis? The
#'   clusters are the same either way, and rows stay in input order.
#' @param graph.scale String, `"inertia"` or `"sqrt-inertia"`: the scale on which `plot()` draws
#'   heights. The stored heights are inertias with either.
#' @param nb.par Whole number: how many rows of each cluster `desc.ind` lists.
#' @param graph Logical: draw the tree and the map of the clusters?
#' @param proba Number from 0 to 1: the greatest p-value that the descriptions report.
#' @param cluster.CA String: for a [CA()], whether to cluster its `"rows"` or `"columns"`.
#' @param kk Whole number or `Inf`. If less than the number of distinct rows, these are first
#'   gathered by weighted k-means into at most `kk` groups, which become the leaves of the tree and
#'   the rows of `call$X`. There is then no consolidation.
#' @param description Logical: compute `desc.var`, `desc.axes` and `desc.ind`?
#' @param ... Not used. `nstart` and `trace`, which cannot change a k-means from given centres, are
#'   accepted; anything else gives a warning.
#' @param rule String: how to choose the number of clusters from the tree alone. See below.
#' @param as.is `TRUE`, `FALSE` or column names, as for [PCA()], if `res` is not a fit.
#' @param data A lazy table, Arrow data (see [correspond-lazy]) or a data frame: rows to cluster on
#'   the axes of an [MCA()], [JCA()], [PCA()], [FAMD()] or [MFA()], in place of the fit's own.
#' @param row.w A string: the column of weights in `data`. By default it is the one that the fit
#'   used, and a data frame of the fit's own rows has their weights. With `1`, all rows count alike.
#' @param weight.type A string: what those weights stand for; see [correspond-weights]. With
#'   `"auto"` they are of the same type as the fit's.
#' @inheritParams ward
#' @inheritParams MCA
#' @return A list of class `correspond_hcpc`, with rows in input order throughout:
#' \describe{
#'   \item{`data.clust`}{The active rows of the data and, last, the factor `clust`. A sparse table
#'     of over a million cells is not copied here.}
#'   \item{`desc.var`}{[catdes()] of the clusters by the data. For a CA it is [descfreq()] of the
#'     active counts or, with supplementary variables, a list of that (`frequency`) and their
#'     `catdes()` tables.}
#'   \item{`desc.axes`}{[catdes()] of the clusters by the coordinates.}
#'   \item{`desc.ind`}{For each cluster, `para`, the rows nearest its centre, and `dist`, the rows
#'     furthest from any other centre, with those distances.}
#'   \item{`call`}{`X`, the coordinates and `clust`; `bw.before.consol` and `bw.after.consol`, the
#'     inertia between clusters; `min`, `max` and `rule`; and `t`, which holds the fit (`res`), the
#'     `tree`, the suggested `nb.clust`, \eqn{I_k} (`within`), \eqn{g_j} (`inert.gain`), the rule's
#'     criterion (`quot`) for each of its `candidates` and, with `kk`, the `leaf` of each row.}
#'   \item{`partitions`}{A data frame of each row's cluster in the cut of the `tree` and once
#'     `consolidated`, numbered alike. Without consolidation the two are equal.}
#'   \item{`centres`}{A matrix of the clusters' weighted means on the axes.}
#'   \item{`clusters`}{A data frame of each cluster's `size` in rows, its `weight`, and its part of
#'     the inertia `within` clusters.}
#'   \item{`stability`}{The stability of each cluster, from 0 to 1.}
#'   \item{`separated`}{`TRUE` if these clusters are separated groups.}
#'   \item{`choice`}{The result of [choose_clusters()], if that chose their number.}
#' }
#' @references Husson, F., Lê, S. and Pagès, J. (2017). *Exploratory Multivariate Analysis by
#'   Example Using R*, 2nd edition, chapter 4. CRC Press.
#'
#'   Hartigan, J. A. and Wong, M. A. (1979). A k-means clustering algorithm. *Applied Statistics*,
#'   28, 100-108.
#'
#'   Krzanowski, W. J. and Lai, Y. T. (1988). A criterion for determining the number of groups in a
#'   data set using sum-of-squares clustering. *Biometrics*, 44, 23-34.
#' @seealso [name_clusters()] and [cluster_table()] to hand the clusters on,
#'   [predict.correspond_hcpc()] to place new rows, and [summary.correspond_hcpc()].
#' @examples
#' fit <- PCA(iris, quali.sup = "Species", graph = FALSE)
#' groups <- HCPC(fit, graph = FALSE)
#' groups
#' table(groups$data.clust$clust, iris$Species)
#' groups$desc.var$quanti
#'
#' # Only setosa stands apart. Which rows does k-means move if we ask for three?
#' table(HCPC(fit, 3, graph = FALSE)$partitions)
#' @export
HCPC <- function(res, nb.clust = 0, consol = TRUE, iter.max = 10, min = 3, max = NULL,
                 metric = "euclidean", method = "ward", order = TRUE, graph.scale = "inertia",
                 nb.par = 5, graph = TRUE, proba = 0.05, cluster.CA = "rows", kk = Inf,
                 description = TRUE, ...,
                 rule = c("krzanowski-lai", "inertia-ratio", "height-ratio"),
                 as.is = getOption("correspond.as.is", FALSE), data = NULL, row.w = NULL,
                 route = getOption("correspond.route", "auto"), neighbours = NULL,
                 weight.type = c("auto", "frequency", "sampling")) {
  check_required()
  if (is_factominer_result(res) && !is_clusterable_fit(res)) {
    return(hand_over("HCPC"))
  }
  nb.clust <- check_clusters_asked(nb.clust)
  check_count(iter.max)
  check_count(nb.par, infinite = TRUE)
  check_count(kk, 2, infinite = TRUE)
  check_number(proba, 0, 1)
  consol <- check_flag(consol)
  order <- check_flag(order)
  graph <- check_flag(graph)
  description <- check_flag(description)
  metric <- check_choice(metric, c("euclidean", "manhattan"))
  method <- check_linkage(method)
  graph.scale <- check_choice(graph.scale, c("inertia", "sqrt-inertia"))
  takes_choice <- nb.clust %in% 0:1 && missing(rule)
  rule <- check_choice(rule, names(cut_rules))
  cluster.CA <- check_clustered_side(cluster.CA)
  bounds <- check_cut_bounds(min, max, firm_min = !missing(min))
  warn_unused_by_kmeans(...)
  if (description) check_described_clusters(nb.clust)
  if (!is.null(neighbours)) check_contiguous_settings(method, metric, kk, data)

  subject <- cluster_subject(res, as.is, cluster.CA, data, row.w, weight.type, route)
  fit <- subject$fit
  lazy <- subject$lazy
  points <- subject$points
  leaves <- subject_leaves(subject, cluster.CA, neighbours, kk)
  merges <- linkage_merges(leaves, method, metric)
  suggested <- suggest_cut(merges, leaves, rule, bounds)
  count <- if (nb.clust > 1) check_cluster_count(nb.clust, merges) else suggested$nb.clust
  sample <- cluster_sample(subject, leaves, cluster.CA)
  compared <- NULL
  if (takes_choice) {
    compared <- compare_cuts(fit, sample, bounds)
    count <- suggested$nb.clust <- pmin(compared$choice$nb.clust, most_clusters(merges))
  }
  if (description) check_described_clusters(count)
  consol <- consol && can_consolidate(leaves)
  clustering <- new_clustering(method, metric, if (consol) iter.max)
  parts <- partition_leaves(leaves, core_cut_tree(merges$merge, count), clustering$iterations)
  axes <- axis_columns(fit, points$coord)
  centres <- with_names(parts$centres, levels(parts$tree), axes)
  partitions <- lapply(parts[c("tree", "consolidated")], `[`, leaves$group)
  clust <- partitions$consolidated
  verdict <- judge_partition(clust[sample$rows], sample, clustering, compared)

  clustered <- if (is.null(lazy)) clustered_data(fit, points, clust, cluster.CA)
  row_names <- .row_names_info(clustered, 0L)
  placed <- coordinate_frame(points, clust, axes, row_names)
  fields <- if (is.null(lazy)) {
    list(clusters = cluster_sizes(points, clust), described = if (description) {
      list(
        desc.var = describe_by_variables(fit, clustered, points, cluster.CA, proba),
        desc.axes = describe_clusters(placed, points, proba),
        desc.ind = describe_by_rows(points, clust, centres, metric, nb.par)
      )
    })
  } else {
    counted_clusters(lazy, points, centres, if (description) proba)
  }
  made_by <- plain_call(match.call(), "HCPC")
  tree <- leaves_hclust(merges, leaves, points, order, made_by, method, metric)
  call <- list(
    t = c(list(res = fit, tree = tree), suggested, leaf_fields(subject, leaves, fields$whole)),
    min = suggested$candidates[1], max = utils::tail(suggested$candidates, 1),
    X = if (leaves$gathered) coordinate_frame(leaves, parts$consolidated, axes) else placed,
    bw.before.consol = parts$before, bw.after.consol = if (consol) parts$after,
    vec = is_plain_vector(res), call = made_by, rule = rule,
    cluster.CA = if (inherits(fit, "CA")) cluster.CA, graph.scale = graph.scale
  )
  result <- new_fit(c(list(data.clust = clustered), fields$described, list(
    call = Filter(Negate(is.null), call),
    partitions = new_data_frame(partitions, length(clust), row_names), centres = centres,
    clusters = fields$clusters, stability = stats::setNames(verdict$stability, levels(clust)),
    separated = verdict$separated, choice = compared$choice
  )), "HCPC")
  if (graph) draw_default_plots(result)
  result
}

# Any negative number asks for the suggested cut.
check_clusters_asked <- function(nb.clust) {
  if (is_number(nb.clust) && nb.clust < 0) nb.clust <- -1
  check_count(nb.clust, -1)
  nb.clust
}

check_clustered_side <- function(cluster.CA) {
  if (identical(cluster.CA, "cols")) "columns" else check_choice(cluster.CA, c("rows", "columns"))
}

# The `fit`, and the `points` to cluster: its own, or the cells of the `lazy` rows of `data`.
cluster_subject <- function(res, as.is, cluster.CA, data, row.w, weight.type, route) {
  weight.type <- check_choice(weight.type, weight_types)
  if (!is.null(data)) {
    lazy <- weighted_rows_to_cluster(res, data, row.w, weight.type, route)
    points <- cell_points(lazy)
    if (lazy$lacks_weights) check_unweighted_rows(lazy$fit, sum(points$rows))
    return(list(fit = with_pca_labels(lazy$fit), lazy = lazy, points = points))
  }
  if (!is.null(row.w) || weight.type != "auto") {
    fail("argument", c(
      "{.arg row.w} and {.arg weight.type} are about a column of {.arg data}.",
      i = "Without {.arg data}, give them to the fit."
    ))
  }
  fit <- with_pca_labels(fit_to_cluster(res, as.is))
  list(fit = fit, points = fit_points(fit, cluster.CA))
}

# What the tree's leaves stand for, if not for rows. `whole` is from counted_clusters().
leaf_fields <- function(subject, leaves, whole) {
  cells <- if (!is.null(subject$lazy)) c(subject$points[c("coord", "weights", "rows")], whole)
  without_empty(list(leaf = if (leaves$gathered) leaves$group, cells = cells))
}

warn_unused_by_kmeans <- function(...) {
  unused <- setdiff(...names(), c("nstart", "trace"))
  if (length(unused) > 0) {
    warn("unused_argument", "{.fn HCPC} does not use the argument{?s} {.arg {unused}}.")
  }
}
