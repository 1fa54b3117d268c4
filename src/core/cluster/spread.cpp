#include "core/cluster/spread.h"

#include <cmath>

#include "core/cluster/cluster_index.h"
#include "core/cluster/ties.h"

namespace correspond {
namespace {

constexpr Index spread_block = 4096;

double distance_between(const Points& a, Index i, const Points& b, Index j, Metric metric) {
  double sum = 0;
  for (Index axis = 0; axis < a.axes; ++axis) {
    const double gap = a.at(i, axis) - b.at(j, axis);
    sum += metric == Metric::euclidean ? gap * gap : std::abs(gap);
  }
  return metric == Metric::euclidean ? std::sqrt(sum) : sum;
}

}  // namespace

Spread group_spread(const Points& points, const int* groups, Index count, const Runtime& runtime) {
  Spread spread{group_means(points, groups, count), std::vector<double>(count)};
  const Cloud& centres = spread.centres;
  double total = 0;
  for (const double weight : centres.weights) total += weight;
  for (Index point = 0; point < points.size; ++point) {
    if (point % spread_block == 0) runtime.poll(0);
    const Index group = groups[point] - 1;
    double square = 0;
    for (Index axis = 0; axis < points.axes; ++axis) {
      const double gap = points.at(point, axis) - centres[group][axis];
      square += gap * gap;
    }
    spread.within[group] += points.weight(point) / total * square;
  }
  std::vector<double> mean(points.axes);
  for (Index group = 0; group < count; ++group) {
    const double share = centres.weights[group] / total;
    for (Index axis = 0; axis < points.axes; ++axis) mean[axis] += share * centres[group][axis];
  }
  for (Index group = 0; group < count; ++group) {
    const double share = centres.weights[group] / total;
    spread.between += share * squared_distance(centres[group], mean.data(), points.axes);
  }
  return spread;
}

void own_distances(const Points& points, const Points& centres, const int* groups, Metric metric,
                   double* distances, const Runtime& runtime) {
  parallel_blocks(runtime, points.size, spread_block, [&](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      distances[i] = distance_between(points, i, centres, groups[i] - 1, metric);
    }
  });
}

void other_distances(const Points& points, const Points& centres, const int* groups, Metric metric,
                     double* distances, const Runtime& runtime) {
  if (metric == Metric::euclidean) {
    std::vector<int> nearest(points.size);
    nearest_targets(points, Cloud(centres), groups, nearest.data(), distances, runtime);
    return;
  }
  const Index block = 1 + spread_block / centres.size;
  parallel_blocks(runtime, points.size, block, [&](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      double least = infinity;
      for (Index other = 0; other < centres.size; ++other) {
        if (other == groups[i] - 1) continue;
        least = std::min(least, distance_between(points, i, centres, other, metric));
      }
      distances[i] = least;
    }
  });
}

std::vector<int> leading_points(const Points& points, const int* groups, Index count,
                                const double* distances, bool greatest, Index most,
                                const Runtime& runtime) {
  const auto precedes = [distances, greatest](int a, int b) {
    const double first = tie_ceiling(distances[a]);
    const double second = tie_ceiling(distances[b]);
    return first == second ? a < b : (first > second) == greatest;
  };
  // Each heap has on top the point that would be dropped first.
  std::vector<std::vector<int>> heaps(count);
  for (int point = 0; point < points.size; ++point) {
    if (point % spread_block == 0) runtime.poll(0);
    if (points.weight(point) == 0) continue;
    std::vector<int>& heap = heaps[groups[point] - 1];
    if (static_cast<Index>(heap.size()) == most) {
      if (heap.empty() || !precedes(point, heap.front())) continue;
      std::pop_heap(heap.begin(), heap.end(), precedes);
      heap.pop_back();
    }
    heap.push_back(point);
    std::push_heap(heap.begin(), heap.end(), precedes);
  }
  std::vector<int> leaders;
  for (std::vector<int>& heap : heaps) {
    runtime.poll(0);
    std::sort_heap(heap.begin(), heap.end(), precedes);
    for (const int point : heap) leaders.push_back(point + 1);
  }
  return leaders;
}

void pair_costs(const Points& points, Metric metric, double* costs, const Runtime& runtime) {
  parallel_for(runtime.sized_for(points.size * points.axes), points.size, [&](Index i, int) {
    double* cost = costs + i * (2 * points.size - i - 1) / 2;
    for (Index j = i + 1; j < points.size; ++j, ++cost) {
      const double distance = distance_between(points, i, points, j, metric);
      *cost = distance * distance;
      if (points.weights != nullptr) *cost /= 1 / points.weights[i] + 1 / points.weights[j];
      *cost = tie_ceiling(*cost);
    }
  });
}

}  // namespace correspond
