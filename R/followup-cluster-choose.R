#' How many clusters, and whether they are real
#'
#' Compares the cuts of Ward's tree from 2 clusters upwards, and says whether the best of them gives
#' separated groups or only convenient cuts of one cloud. [HCPC()] takes this choice by default.
#'
#' Each cut is consolidated by k-means, on the axes that beat chance (see [choose_axes()]) as far as
#' the fit kept them. Numbers can fall into groups without being correlated, so a fit with numbers
#' is also tried on all its axes, which are used if they show more groups.
#'
#' Weights count throughout, and sampling weights do not make the sample larger. Beyond 2,000
#' observations an evenly spaced sample of that many is used, which can miss a group of under 1%.
#' Each bootstrap sample finds its own axes too, if they are the principal axes of the fit's own
#' rows and these have at most some 700 columns. Otherwise, as with `data`, the axes stay fixed.
#' The draws have a seed of their own, so the answer repeats and R's random numbers are left alone.
#'
#' @section Separated groups:
#' Two groups have a *gap* between them: on the line that joins their centres, the rows thin out and
#' then thicken again. Two halves of a cloud have none, however reliably it is cut in the same
#' place. Neither is the space between two possible answers a gap.
#'
#' A cut is `separated` if its stability is at least 0.8 and each cluster has a gap with its three
#' nearest. The middle must be at most 65% as full as either side, and the two clusters must be
#' significantly tighter than the two parts of an evenly filled stretch. For \eqn{k} groups the
#' level of each test is \eqn{0.002^{1 / (k - 1)}}, and at most 0.1.
#' A cluster of fewer than four observations holds strays, and is passed over. Answers of which no
#' axis beats chance are never separated.
#'
#' The choice is the separated cut with the most groups. If none is separated, it is the cut with
#' the greatest product of silhouette and stability, of at most two clusters more than axes.
#'
#' @section How often it is right:
#' These are 60 simulated samples of each kind, of 600 rows unless stated, on seeds that the rule
#' was not tuned on. `inst/bench/clusters.R` repeats them. Groups are right if they are called
#' separated and their number is found, and anything else is right if it is called one cloud.
#'
#' | Simulated data | Right |
#' |---|--:|
#' | 2 to 5 latent classes, 12 questions, with or without sampling weights | 92% |
#' | 6 to 8 such classes, with `ncp = 10` | 75% |
#' | 2 to 5 normal groups, 6 standard deviations apart, in a simplex or on a line | 100% |
#' | The simplex, each group half the size of the last | 83% |
#' | The simplex, 2 to 4 groups in 60 rows | 88% |
#' | Noise, as answers or as numbers | 100% |
#' | Noise, as numbers, in 25 rows | 95% |
#' | A continuum of answers or ratings, an even gradient, a skewed cloud | 100% |
#' | One trait whose answers make a horseshoe | 98% |
#'
#' Groups that overlap are not told from one cloud. Classes whose members give their favourite
#' answer 55% of the time, rather than 70%, are right in only 2% of samples, though the cut has
#' their number in 87%. Likewise `iris` and the Palmer penguins each give two separated groups for
#' three species. The eruptions of `faithful`, and the biopsies and the crabs' shapes of 'MASS',
#' give their known two, two and four groups, with adjusted Rand indices of 0.99, 0.85 and 0.77.
#'
#' @inheritParams HCPC
#' @param min,max Whole numbers: the fewest and most clusters to compare, in at most 50 cuts. By
#'   default `max` is 10, or half the number of rows if that is less, and rises if that many are
#'   separated.
#' @param neighbours Which rows touch, as for [ward()], or `NULL`. Clusters are then connected
#'   regions, and only those that touch need a gap.
#' @param x,object A result of `choose_clusters()`.
#' @param ... For `plot()`, the arguments of [correspond-plots] that suit a chart, such as `title`.
#' @return A list of class `correspond_choose_clusters`:
#' * `nb.clust`: the number of clusters chosen.
#' * `separated`: `TRUE` if they are separated groups, and `FALSE` if they are cuts of one cloud.
#' * `table`: a data frame with a row for each number of `clusters`. It has the percentage of the
#'   inertia between them (`percent.between`), the mean `silhouette`, the `stability`, the
#'   percentage of the weight in the smallest (`percent.smallest`), the least `gap` (1 if it is
#'   empty, 0 if it is as full as a side), and whether the cut is `separated`. Stability is the mean
#'   adjusted Rand index between the cut and those of 20 bootstrap samples.
#' * `axes`: how many were `used`, how many the fit `kept`, and how many `beat.chance`.
#' * `observations`: how many were `used`, out of `all`.
#'
#' `tidy()` gives the table, `glance()` its chosen row, and `plot()` a ggplot of its measures.
#' @references Rousseeuw, P. J. (1987). Silhouettes: a graphical aid to the interpretation and
#'   validation of cluster analysis. *Journal of Computational and Applied Mathematics*, 20, 53-65.
#' @seealso [name_clusters()] and [cluster_table()] to hand the clusters on.
#' @examples
#' choice <- choose_clusters(PCA(faithful, graph = FALSE))
#' choice
#' plot(choice)
#'
#' # Earthquakes of every size: one cloud.
#' choose_clusters(PCA(quakes[c("mag", "stations")], graph = FALSE))$separated
#' @export
choose_clusters <- function(res, min = 2, max = NULL, cluster.CA = "rows", neighbours = NULL,
                            data = NULL, row.w = NULL,
                            weight.type = c("auto", "frequency", "sampling"),
                            as.is = getOption("correspond.as.is", FALSE),
                            route = getOption("correspond.route", "auto")) {
  check_required()
  cluster.CA <- check_clustered_side(cluster.CA)
  bounds <- check_cut_bounds(min, max, firm_min = TRUE)
  if (!is.null(neighbours)) check_contiguous_settings("ward", "euclidean", Inf, data)
  subject <- cluster_subject(res, as.is, cluster.CA, data, row.w, weight.type, route)
  leaves <- subject_leaves(subject, cluster.CA, neighbours, Inf)
  compare_cuts(subject$fit, cluster_sample(subject, leaves, cluster.CA), bounds)$choice
}

most_compared_cuts <- 50

# The `choice` that choose_clusters() returns, with the `cuts` of the sample that are in its table.
compare_cuts <- function(fit, sample, bounds) {
  kept <- ncol(sample$coord)
  beat_chance <- if (is_axes(fit)) axis_choice(fit)$ncp else NA_integer_
  tested <- if (isTRUE(beat_chance > 0)) min(beat_chance, kept) else kept
  # Numbers can fall into groups without being correlated, and then no axis shows it by its size.
  has_numbers <- length(fit[["model"]]$blueprint$numbers) > 0
  found <- candidate_cuts(sample, tested, bounds)
  if (isTRUE(beat_chance == 0) && !has_numbers) found$groups[] <- 0
  found <- with_cut_stability(found)
  if (has_numbers && tested < kept) {
    wider <- candidate_cuts(sample, kept, bounds)
    if (max(wider$groups) > max(found$groups)) wider <- with_cut_stability(wider)
    if (max(wider$groups) > max(found$groups)) found <- wider
  }
  table <- cut_table(found)
  used <- ncol(found$sample$coord)
  best <- if (any(table$separated)) which.max(found$groups) else most_convenient_cut(table, used)
  choice <- new_fit(list(
    table = table, nb.clust = table$clusters[best], separated = table$separated[best],
    axes = c(used = used, kept = kept, beat.chance = beat_chance),
    observations = c(used = sum(sample$counts), all = sample$size)
  ), "choose_clusters")
  list(choice = choice, cuts = found$cuts)
}

# The `stability` of each cluster that HCPC() made, and whether they are `separated`. The factor
# `clust` is on the points of the `sample`. `compared` is from compare_cuts(), if that chose them.
judge_partition <- function(clust, sample, clustering, compared = NULL) {
  count <- nlevels(clust)
  cut <- cbind(as.integer(clust))
  stability <- cut_stability(sample, cut, count, clustering)
  same <- match(count, compared$choice$table$clusters)
  agreement <- if (!is.na(same)) {
    core_compare_partitions(cut, compared$cuts[, same], sample$weights, count)$rand
  }
  # More axes, or another linkage, can give other clusters than those that were chosen.
  separated <- if (isFALSE(compared$choice$separated)) {
    FALSE
  } else if (isTRUE(agreement >= separation$stability)) {
    compared$choice$table$separated[same]
  } else {
    !isTRUE(stability$rand < separation$stability) && cut_gaps(sample, c(cut))[["groups"]] > 0
  }
  list(stability = c(stability$overlaps), separated = separated)
}

# Cuts of the `sample` on its first `axes` into each of the `counts` of clusters, with the `density`
# and `groups` that cut_gaps() finds in each.
candidate_cuts <- function(sample, axes, bounds) {
  sample$coord <- sample$coord[, seq_len(axes), drop = FALSE]
  merges <- linkage_merges(sample, "ward", "euclidean")
  fewest <- max(if (bounds$firm) bounds$min else 2, merges$components)
  limit <- min(most_clusters(merges), fewest + most_compared_cuts - 1, bounds$max)
  limit <- min(limit, max(2, sum(sample$counts) - 1))
  limit <- max(limit, merges$components)
  most <- bounds$max %||% max(min(10, round(sum(sample$counts) / 2)), fewest)
  repeat {
    counts <- seq.int(min(fewest, limit), min(max(most, fewest), limit))
    cuts <- cut_points(sample, counts, new_clustering(), merges)
    gaps <- apply(cuts, 2, cut_gaps, sample = sample)
    # Unless the user set the limit, groups that reach it are a reason to look further.
    if (most >= limit || gaps["groups", length(counts)] == 0) break
    most <- 2 * most
  }
  list(
    sample = sample, counts = counts, cuts = cuts, density = unname(gaps["density", ]),
    groups = unname(gaps["groups", ])
  )
}

with_cut_stability <- function(found) {
  found$stability <- cut_stability(found$sample, found$cuts, found$counts, new_clustering())$rand
  found$groups[which(found$stability < separation$stability)] <- 0
  found
}

cut_table <- function(found) {
  sample <- found$sample
  shares <- apply(found$cuts, 2, function(cut) {
    spread <- group_spread(sample, cut)
    c(
      spread$between / (spread$between + sum(spread$within)),
      min(spread$weights) / sum(spread$weights)
    )
  })
  new_data_frame(list(
    clusters = as.integer(found$counts), percent.between = 100 * shares[1, ],
    silhouette = mean_silhouettes(sample, found$cuts), stability = found$stability,
    percent.smallest = 100 * shares[2, ], gap = 1 - found$density,
    separated = found$groups > 0
  ), length(found$counts))
}

# Where there are no groups to find, the best cut is one that is both compact and repeatable. Many
# clusters on few `axes` are both merely because each holds a few patterns of answers.
most_convenient_cut <- function(table, axes) {
  stability <- replace(table$stability, is.na(table$stability), 1)
  merit <- signif(pmax(table$silhouette, 0) * pmax(stability, 0), 9)
  which.max(merit[table$clusters <= max(axes + 2, table$clusters[1])])
}
