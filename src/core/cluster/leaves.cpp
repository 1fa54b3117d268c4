#include "core/cluster/leaves.h"

#include <cmath>

#include "core/cluster/cluster_index.h"
#include "core/cluster/ward.h"

namespace correspond {
namespace {

constexpr Index least_sample = 5000;
constexpr int gathering_passes = 10;

// The coordinates of the `chosen` points, laid out as Points borrows them.
std::vector<double> coordinates_of(const Points& points, const std::vector<int>& chosen) {
  std::vector<double> coordinates;
  coordinates.reserve(chosen.size() * points.axes);
  for (Index axis = 0; axis < points.axes; ++axis) {
    for (const int point : chosen) coordinates.push_back(points.at(point, axis));
  }
  return coordinates;
}

Cloud starting_centres(const Points& points, Index count, const Runtime& runtime) {
  const Index size = std::min(points.size, std::max(least_sample, 3 * count));
  const double stride = static_cast<double>(points.size - 1) / static_cast<double>(size - 1);
  std::vector<int> picked(size), clusters(size);
  std::vector<double> weights(size);
  for (Index i = 0; i < size; ++i) {
    picked[i] = static_cast<int>(std::nearbyint(1 + static_cast<double>(i) * stride)) - 1;
    weights[i] = points.weight(picked[i]);
  }
  const std::vector<double> coordinates = coordinates_of(points, picked);
  const Points sample{coordinates.data(), size, points.axes, weights.data()};
  cut_tree(ward(conditioned_cloud(sample), runtime), count, clusters.data());
  return group_means(sample, clusters.data(), count);
}

// Renumbers the groups that have members, and returns how many they are.
Index drop_empty_groups(int* groups, Index size, Index count) {
  std::vector<int> numbers(count);
  for (Index i = 0; i < size; ++i) numbers[groups[i] - 1] = 1;
  for (Index group = 1; group < count; ++group) numbers[group] += numbers[group - 1];
  for (Index i = 0; i < size; ++i) groups[i] = numbers[groups[i] - 1];
  return numbers.back();
}

}  // namespace

Cloud distinct_points(const Points& rows, int* groups, const Runtime& runtime) {
  const std::vector<int> firsts = group_identical(rows, groups, runtime);
  const auto count = static_cast<Index>(firsts.size());
  std::vector<double> weights(count);
  for (Index row = 0; row < rows.size; ++row) weights[groups[row] - 1] += rows.weight(row);

  Cloud kept(count - std::count(weights.begin(), weights.end(), 0.0), rows.axes);
  std::vector<int> idle, numbers(count);
  int next = 0;
  for (Index group = 0; group < count; ++group) {
    if (weights[group] == 0) {
      idle.push_back(firsts[group]);
      continue;
    }
    kept.weights[next] = weights[group];
    for (Index axis = 0; axis < rows.axes; ++axis) kept[next][axis] = rows.at(firsts[group], axis);
    numbers[group] = ++next;
  }
  if (idle.empty() || kept.size() == 0) return kept;

  const std::vector<double> coordinates = coordinates_of(rows, idle);
  const Points strays{coordinates.data(), static_cast<Index>(idle.size()), rows.axes};
  std::vector<int> nearest(strays.size);
  std::vector<double> distances(strays.size);
  nearest_targets(strays, kept, nullptr, nearest.data(), distances.data(), runtime);
  for (Index i = 0; i < strays.size; ++i) numbers[groups[idle[i]] - 1] = nearest[i];
  for (Index row = 0; row < rows.size; ++row) groups[row] = numbers[groups[row] - 1];
  return kept;
}

void gather_points(const Points& points, Index count, int* groups, const Runtime& runtime) {
  Cloud centres = starting_centres(points, count, runtime);
  std::vector<int> nearest(points.size);
  std::vector<double> distances(points.size);
  for (int pass = 0; pass < gathering_passes; ++pass) {
    nearest_targets(points, centres, nullptr, nearest.data(), distances.data(),
                    runtime.step(pass, gathering_passes));
    if (pass > 0 && std::equal(nearest.begin(), nearest.end(), groups)) break;
    std::copy(nearest.begin(), nearest.end(), groups);
    centres = group_means(points, groups, drop_empty_groups(groups, points.size, centres.size()));
  }
}

}  // namespace correspond
