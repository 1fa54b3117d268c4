// Weighted k-means by single transfers (Hartigan and Wong 1979).
#ifndef CORRESPOND_CORE_CLUSTER_KMEANS_H
#define CORRESPOND_CORE_CLUSTER_KMEANS_H

#include "core/cluster/points.h"

namespace correspond {

// Improves in place a partition into `count` non-empty clusters, numbered from 1; none is ever
// emptied. Weights must be positive. Returns whether the transfers came to an end.
bool consolidate(const Points& points, int* clusters, Index count, int iterations,
                 const Runtime& runtime);

}  // namespace correspond

#endif
