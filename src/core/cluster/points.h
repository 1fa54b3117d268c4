// Weighted points, as the clustering code takes them.
#ifndef CORRESPOND_CORE_CLUSTER_POINTS_H
#define CORRESPOND_CORE_CLUSTER_POINTS_H

#include <vector>

#include "core/base/runtime.h"

namespace correspond {

// Borrowed finite coordinates, one column an axis.
struct Points {
  const double* coordinates;
  Index size;
  Index axes;
  const double* weights = nullptr;  // Null means 1 for every point.

  double at(Index point, Index axis) const { return coordinates[axis * size + point]; }
  double weight(Index point) const { return weights == nullptr ? 1.0 : weights[point]; }
};

// A copy that keeps each point's coordinates together.
struct Cloud {
  Index axes = 0;
  std::vector<double> coordinates;
  std::vector<double> weights;

  Cloud(Index size, Index axis_count);
  explicit Cloud(const Points& points);

  Index size() const { return static_cast<Index>(weights.size()); }
  double* operator[](Index point) { return coordinates.data() + point * axes; }
  const double* operator[](Index point) const { return coordinates.data() + point * axes; }
};

inline double squared_distance(const double* a, const double* b, Index axes) {
  double sum = 0;
  for (Index axis = 0; axis < axes; ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

// Two coordinates that differ by no more than this may differ by rounding alone.
double rounding_slack(const Points& points);

// Numbers the distinct points from 1 in lexicographic order, which depends neither on the order
// they came in nor on rounding. Writes each point's number to `groups` and returns the first point
// of each group.
std::vector<int> group_identical(const Points& points, int* groups, const Runtime& runtime);

// The weight and mean of each group. Groups count from 1; one with no weight is left at 0.
Cloud group_means(const Points& points, const int* groups, Index count);

}  // namespace correspond

#endif
