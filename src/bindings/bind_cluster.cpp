#include "bindings/bind_base.h"
#include "core/cluster/cluster_index.h"
#include "core/cluster/kmeans.h"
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

// `size` numbers from 1 to `count`.
const int* as_numbers(SEXP x, Index size, Index count) {
  const int* const numbers = INTEGER_RO(x);
  const auto is_valid = [count](int number) { return number >= 1 && number <= count; };
  if (Rf_xlength(x) != size || !std::all_of(numbers, numbers + size, is_valid)) {
    Rcpp::stop("Malformed numbers.");
  }
  return numbers;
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

// The `group` of identical rows that each row belongs to, and the `first` row of each group.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_group_identical(SEXP coord, const Rcpp::List& runtime) {
  Rcpp::IntegerVector group = new_integers(Rf_nrows(coord));
  std::vector<int> firsts = group_identical(as_points(coord), group.begin(), as_runtime(runtime));
  for (int& first : firsts) ++first;
  return Rcpp::List::create(Rcpp::Named("group") = group, Rcpp::Named("first") = firsts);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_group_centres(SEXP coord, SEXP weights, SEXP groups, int count) {
  const Points points = as_points(coord, weights);
  const Cloud means = group_means(points, as_numbers(groups, points.size, count), count);
  Rcpp::NumericMatrix centres = new_matrix(count, points.axes);
  for (int group = 0; group < count; ++group) {
    for (Index axis = 0; axis < points.axes; ++axis) centres(group, axis) = means[group][axis];
  }
  return Rcpp::List::create(Rcpp::Named("coord") = centres, Rcpp::Named("weights") = means.weights);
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
    const Index count = Rf_nrows(edges);
    const int* const ends = as_numbers(edges, 2 * count, cloud.size());
    tree = contiguous_ward(std::move(cloud), {ends, ends + count, count}, as_runtime(runtime));
  }
  Rcpp::NumericVector height = new_vector(static_cast<Index>(tree.merges.size()));
  for (Index i = 0; i < height.size(); ++i) {
    height[i] = tree.merges[i].cost / static_cast<double>(total);
  }
  return Rcpp::List::create(Rcpp::Named("merge") = to_r_merge(tree.merges),
                            Rcpp::Named("height") = height,
                            Rcpp::Named("components") = static_cast<int>(tree.components));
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
  return Rcpp::List::create(Rcpp::Named("merge") = to_r_merge(merges),
                            Rcpp::Named("order") = order);
}

// In linear time, where stats::cutree() is quadratic.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector core_cut_tree(SEXP merge, int count) {
  Rcpp::IntegerVector clusters = new_integers(Rf_nrows(merge) + 1);
  cut_tree(as_merges(merge), count, clusters.begin());
  return clusters;
}

// For each row of `coord`, the `nearest` row of `targets` other than `except`, and its `distance`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_nearest(SEXP coord, SEXP targets, SEXP except, const Rcpp::List& runtime) {
  const Points points = as_points(coord);
  const Points candidates = as_points(targets);
  const bool has_except = except != R_NilValue;
  if (candidates.axes != points.axes || candidates.size < (has_except ? 2 : 1)) {
    Rcpp::stop("Malformed targets.");
  }
  Rcpp::IntegerVector nearest = new_integers(points.size);
  Rcpp::NumericVector distance = new_vector(points.size);
  nearest_targets(points, Cloud(candidates),
                  has_except ? as_numbers(except, points.size, candidates.size) : nullptr,
                  nearest.begin(), distance.begin(), as_runtime(runtime));
  return Rcpp::List::create(Rcpp::Named("nearest") = nearest, Rcpp::Named("distance") = distance);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_consolidate(SEXP coord, SEXP weights, SEXP start, int count, int iterations,
                            const Rcpp::List& runtime) {
  const Points points = as_points(coord, weights);
  Rcpp::IntegerVector cluster = new_integers(points.size);
  std::copy_n(as_numbers(start, points.size, count), points.size, cluster.begin());
  const bool converged =
      consolidate(points, cluster.begin(), count, iterations, as_runtime(runtime));
  return Rcpp::List::create(Rcpp::Named("cluster") = cluster, Rcpp::Named("converged") = converged);
}
