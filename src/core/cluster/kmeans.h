// Weighted k-means by single transfers (Hartigan and Wong 1979).
#ifndef CORRESPOND_CORE_CLUSTER_KMEANS_H
#define CORRESPOND_CORE_CLUSTER_KMEANS_H

#include "core/cluster/points.h"
#include "core/count/neighbours.h"

namespace correspond {

// Improves in place a partition into `count` non-empty clusters, numbered from 1; none is ever
// emptied. Weights must be positive. Returns whether the transfers came to an end.
bool consolidate(const Points& points, int* clusters, Index count, int iterations,
                 const Runtime& runtime);

// The same for clusters that are connected, and stay so: a point moves only to a cluster that it
// touches, and never cuts its own in two. `neighbours` must be mutual.
bool consolidate_regions(const Points& points, const Neighbours& neighbours, int* clusters,
                         Index count, int iterations, const Runtime& runtime);

}  // namespace correspond

#endif
