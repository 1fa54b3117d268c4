#include <optional>

#include "bindings/bind_base.h"
#include "core/cluster/cluster_index.h"
#include "core/cluster/kmeans.h"
#include "core/cluster/leaves.h"
#include "core/cluster/spread.h"
#include "core/cluster/validity.h"
#include "core/cluster/ward.h"

using namespace correspond;

namespace {

Points as_points(SEXP coord, SEXP weights = R_NilValue) {
  Points points{REAL_RO(coord), Rf_nrows(coord), Rf_ncols(coord)};
  if (weights == R_NilValue) return points;
  if (Rf_xlength(weights) != points.size) Rcpp::stop("Malformed weights.");
  points.weights = REAL_RO(weights);
  return points;
}

Points as_centres(SEXP coord, const Points& points, Index fewest) {
  const Points centres = as_points(coord);
  if (centres.axes != points.axes || centres.size < fewest) Rcpp::stop("Malformed centres.");
  return centres;
}

// From an integer vector, or a matrix with one column for each partition.
Partitions as_partitions(SEXP clusters, Index size, Index most) {
  const Index count = Rf_ncols(clusters);
  return {as_numbers(clusters, size * count, most), size, count, most};
}

Metric as_metric(const std::string& name) {
  return name == "manhattan" ? Metric::manhattan : Metric::euclidean;
}

Rcpp::NumericMatrix to_r_coord(const Cloud& cloud) {
  Rcpp::NumericMatrix coord = new_matrix(cloud.size(), cloud.axes);
  double* cell = coord.begin();
  for (Index axis = 0; axis < cloud.axes; ++axis) {
    for (Index point = 0; point < cloud.size(); ++point) *cell++ = cloud[point][axis];
  }
  return coord;
}

// hclust writes leaf i as -i and the result of merge i as i, both from 1.
std::vector<Merge> as_merges(SEXP merge) {
  const int count = Rf_nrows(merge);
  const int* const codes = INTEGER_RO(merge);
  const auto node = [count](int code) { return code < 0 ? -code - 1 : count + code; };
  std::vector<Merge> merges(count);
  for (int i = 0; i < count; ++i) merges[i] = {node(codes[i]), node(codes[Index{count} + i])};
  return merges;
}

Rcpp::IntegerVector to_r_merge(const std::vector<Merge>& merges) {
  const auto count = static_cast<int>(merges.size());
  const auto code = [count](int node) { return node <= count ? -node - 1 : node - count; };
  Rcpp::IntegerVector merge = new_integers(Index{2} * count);
  for (int i = 0; i < count; ++i) {
    merge[i] = code(merges[i].left);
    merge[Index{count} + i] = code(merges[i].right);
  }
  merge.attr("dim") = Rcpp::Dimension(count, 2);
  return merge;
}

}  // namespace

// The `coord` and `weights` of the distinct points, and the `group` of each row.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_distinct_points(SEXP coord, SEXP weights, const Rcpp::List& runtime) {
  Rcpp::IntegerVector group = new_integers(Rf_nrows(coord));
  const Cloud kept = distinct_points(as_points(coord, weights), group.begin(), as_runtime(runtime));
  return named_list({{"coord", to_r_coord(kept)}, {"weights", kept.weights}, {"group", group}});
}

// A group for each point, among at most `count`.
// [[Rcpp::export(rng = false)]]
SEXP core_gather_points(SEXP coord, SEXP weights, int count, const Rcpp::List& runtime) {
  const Points points = as_points(coord, weights);
  if (count < 1 || count >= points.size) Rcpp::stop("Malformed count.");
  Rcpp::IntegerVector group = new_integers(points.size);
  gather_points(points, count, group.begin(), as_runtime(runtime));
  return group;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_group_centres(SEXP coord, SEXP weights, SEXP groups, int count) {
  const Points points = as_points(coord, weights);
  const Cloud means = group_means(points, as_numbers(groups, points.size, count), count);
  return named_list({{"coord", to_r_coord(means)}, {"weights", means.weights}});
}

// As core_group_centres(), with the inertia `within` each group and `between` them.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_group_spread(SEXP coord, SEXP weights, SEXP groups, int count,
                             const Rcpp::List& runtime) {
  const Points points = as_points(coord, weights);
  const Spread spread =
      group_spread(points, as_numbers(groups, points.size, count), count, as_runtime(runtime));
  return named_list({{"coord", to_r_coord(spread.centres)},
                     {"weights", spread.centres.weights},
                     {"within", spread.within},
                     {"between", spread.between}});
}

// From each row to the centre of its group or, with `other`, to the nearest other centre.
// [[Rcpp::export(rng = false)]]
SEXP core_centre_distances(SEXP coord, SEXP centres, SEXP groups, const std::string& metric,
                           bool other, const Rcpp::List& runtime) {
  const Points points = as_points(coord);
  const Points targets = as_centres(centres, points, other ? 2 : 1);
  Rcpp::NumericVector distances = new_vector(points.size);
  const auto measure = other ? other_distances : own_distances;
  measure(points, targets, as_numbers(groups, points.size, targets.size), as_metric(metric),
          distances.begin(), as_runtime(runtime));
  return distances;
}

// Group after group, the `most` rows that have weight and the least or `greatest` distances.
// [[Rcpp::export(rng = false)]]
std::vector<int> core_leading_rows(SEXP distances, SEXP weights, SEXP groups, int count,
                                   bool greatest, double most, const Rcpp::List& runtime) {
  const Points points = as_points(distances, weights);
  const auto limit = static_cast<Index>(std::min(most, static_cast<double>(points.size)));
  return leading_points(points, as_numbers(groups, points.size, count), count, points.coordinates,
                        greatest, limit, as_runtime(runtime));
}

// What stats::hclust() starts from: squared distances or, given `weights`, Ward's costs.
// [[Rcpp::export(rng = false)]]
SEXP core_pair_costs(SEXP coord, SEXP weights, const std::string& metric,
                     const Rcpp::List& runtime) {
  const Points points = as_points(coord, weights);
  Rcpp::NumericVector costs = new_vector(points.size * (points.size - 1) / 2);
  pair_costs(points, as_metric(metric), costs.begin(), as_runtime(runtime));
  costs.attr("Size") = static_cast<int>(points.size);
  return costs;
}

// `edges` is NULL, or a two-column integer matrix.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_ward(SEXP coord, SEXP weights, SEXP edges, const Rcpp::List& runtime) {
  Cloud cloud = conditioned_cloud(as_points(coord, weights));
  long double total = 0;
  for (const double weight : cloud.weights) total += weight;
  ContiguousTree tree{{}, 1};
  if (edges == R_NilValue) {
    tree.merges = ward(std::move(cloud), as_runtime(runtime));
  } else {
    const Edges links = as_edges(edges, cloud.size());
    tree = contiguous_ward(std::move(cloud), links, as_runtime(runtime));
  }
  Rcpp::NumericVector height = new_vector(static_cast<Index>(tree.merges.size()));
  for (Index i = 0; i < height.size(); ++i) {
    height[i] = tree.merges[i].cost / static_cast<double>(total);
  }
  return named_list({{"merge", to_r_merge(tree.merges)},
                     {"height", height},
                     {"components", static_cast<int>(tree.components)}});
}

// The `merge` and `order` of an hclust of rows, from the `merge` of their groups. Branches are
// sorted on the first column of `coord`, or, if that is NULL, as stats::hclust() sorts them.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_expand_tree(SEXP merge, SEXP groups, SEXP coord, SEXP weights) {
  const Index size = Rf_xlength(groups);
  std::vector<Merge> merges =
      expand_groups(as_merges(merge), as_numbers(groups, size, Rf_nrows(merge) + 1), size);
  for (Merge& step : merges) {
    if (step.left > step.right) std::swap(step.left, step.right);
  }
  if (coord != R_NilValue) orient_by_first_axis(merges, as_points(coord, weights));
  Rcpp::IntegerVector order = new_integers(size);
  order_leaves(merges, order.begin());
  return named_list({{"merge", to_r_merge(merges)}, {"order", order}});
}

// In linear time, where stats::cutree() is quadratic.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector core_cut_tree(SEXP merge, int count) {
  Rcpp::IntegerVector clusters = new_integers(Rf_nrows(merge) + 1);
  cut_tree(as_merges(merge), count, clusters.begin());
  return clusters;
}

// For each row of `coord`, the `nearest` of the `centres` and its `distance`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_nearest(SEXP coord, SEXP centres, const Rcpp::List& runtime) {
  const Points points = as_points(coord);
  Rcpp::IntegerVector nearest = new_integers(points.size);
  Rcpp::NumericVector distance = new_vector(points.size);
  nearest_targets(points, Cloud(as_centres(centres, points, 1)), nullptr, nearest.begin(),
                  distance.begin(), as_runtime(runtime));
  return named_list({{"nearest", nearest}, {"distance", distance}});
}

// `edges` is as for core_ward(). `start` has a column for each partition, into `counts` clusters.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_consolidate(SEXP coord, SEXP weights, SEXP edges, SEXP start,
                            const std::vector<int>& counts, int iterations,
                            const Rcpp::List& runtime) {
  const Points points = as_points(coord, weights);
  const Runtime host = as_runtime(runtime);
  if (counts.size() != static_cast<std::size_t>(Rf_ncols(start))) Rcpp::stop("Malformed counts.");
  const Partitions cuts =
      as_partitions(start, points.size, *std::max_element(counts.begin(), counts.end()));
  Rcpp::IntegerVector cluster = new_integers(cuts.size * cuts.count);
  std::copy_n(cuts.clusters, cluster.size(), cluster.begin());
  std::optional<Neighbours> neighbours;
  if (edges != R_NilValue) neighbours.emplace(as_edges(edges, cuts.size), cuts.size, true, host);
  bool converged = true;
  for (Index cut = 0; cut < cuts.count; ++cut) {
    int* const clusters = cluster.begin() + cut * cuts.size;
    const int count = counts[cut];
    if (*std::max_element(clusters, clusters + cuts.size) > count) Rcpp::stop("Malformed cut.");
    converged &= neighbours
                     ? consolidate_regions(points, *neighbours, clusters, count, iterations, host)
                     : consolidate(points, clusters, count, iterations, host);
  }
  cluster.attr("dim") = Rf_getAttrib(start, R_DimSymbol);
  return named_list({{"cluster", cluster}, {"converged", converged}});
}

// A matrix of rows by partitions. `own_weights` is how much of the `members` each row is itself.
// [[Rcpp::export(rng = false)]]
SEXP core_silhouettes(SEXP coord, SEXP own_weights, SEXP clusters, SEXP members, SEXP weights,
                      SEXP memberships, int most, const Rcpp::List& runtime) {
  const Points points = as_points(coord, own_weights);
  const Points others = as_points(members, weights);
  const Partitions own = as_partitions(clusters, points.size, most);
  const Partitions theirs = as_partitions(memberships, others.size, most);
  if (points.axes != others.axes || own.count != theirs.count) Rcpp::stop("Malformed members.");
  Rcpp::NumericMatrix widths = new_matrix(points.size, own.count);
  silhouettes(points, own, others, theirs, widths.begin(), as_runtime(runtime));
  return widths;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_drawn_copies(SEXP counts, int seed) {
  if (Rf_xlength(counts) == 0) Rcpp::stop("Malformed counts.");
  return drawn_copies(REAL_RO(counts), Rf_xlength(counts), seed);
}

// The adjusted `rand` index of each pair of partitions, and the `overlaps` of the first's clusters.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_compare_partitions(SEXP first, SEXP second, SEXP weights, int most) {
  const Index size = Rf_xlength(weights);
  const Partitions ours = as_partitions(first, size, most);
  const Partitions theirs = as_partitions(second, size, most);
  if (ours.count != theirs.count) Rcpp::stop("Malformed partitions.");
  Rcpp::NumericVector rand = new_vector(ours.count);
  Rcpp::NumericMatrix overlaps = new_matrix(most, ours.count);
  compare_partitions(ours, theirs, REAL_RO(weights), rand.begin(), overlaps.begin());
  return named_list({{"rand", rand}, {"overlaps", overlaps}});
}
