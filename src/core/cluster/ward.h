// Ward's hierarchy of weighted points, exact and in linear memory.
#ifndef CORRESPOND_CORE_CLUSTER_WARD_H
#define CORRESPOND_CORE_CLUSTER_WARD_H

#include "core/cluster/hierarchy.h"
#include "core/cluster/points.h"
#include "core/count/neighbours.h"

namespace correspond {

// A copy made safe for Ward's arithmetic: the greatest weight is near 1, none is quite 0, and no
// axis is far from its origin. Distances, and exact ties among them, are unchanged.
Cloud conditioned_cloud(const Points& points);

// Moves `centre` to the mean of itself and `other`.
inline void absorb(double* centre, double weight, const double* other, double other_weight,
                   Index axes) {
  const double share = other_weight / (weight + other_weight);
  for (Index axis = 0; axis < axes; ++axis) centre[axis] += share * (other[axis] - centre[axis]);
}

// The merges by increasing cost, which is the weighted sum of squares lost. Among costs that tie
// (see ties.h), the pair that holds the earliest point merges first.
std::vector<Merge> ward(Cloud cloud, const Runtime& runtime);

struct ContiguousTree {
  std::vector<Merge> merges;  // In the order made: a merge may cost less than the one before.
  Index components;           // The last components - 1 merges join parts that do not touch.
};

// At each step, the cheapest merge of two clusters that touch.
ContiguousTree contiguous_ward(Cloud cloud, const Edges& edges, const Runtime& runtime);

}  // namespace correspond

#endif
