// How far points lie from each other and from the centres of groups, which count from 1.
#ifndef CORRESPOND_CORE_CLUSTER_SPREAD_H
#define CORRESPOND_CORE_CLUSTER_SPREAD_H

#include "core/cluster/points.h"

namespace correspond {

enum class Metric : std::uint8_t { euclidean, manhattan };

struct Spread {
  Cloud centres;
  std::vector<double> within;  // Each group's part of the inertia.
  double between = 0;
};

Spread group_spread(const Points& points, const int* groups, Index count, const Runtime& runtime);

// Writes each point's distance to the centre of its group.
void own_distances(const Points& points, const Points& centres, const int* groups, Metric metric,
                   double* distances, const Runtime& runtime);

// Writes each point's distance to the nearest centre that is not its own. There must be one.
void other_distances(const Points& points, const Points& centres, const int* groups, Metric metric,
                     double* distances, const Runtime& runtime);

// Group after group, its `most` points of least or of `greatest` distance, numbered from 1. Ties go
// to the earlier point, and points of weight 0 are passed over.
std::vector<int> leading_points(const Points& points, const int* groups, Index count,
                                const double* distances, bool greatest, Index most,
                                const Runtime& runtime);

// Writes the lower triangle of the squared distances, column after column. Where the points have
// weights, each becomes Ward's cost of merging the pair. Those that tie are made equal.
void pair_costs(const Points& points, Metric metric, double* costs, const Runtime& runtime);

}  // namespace correspond

#endif
