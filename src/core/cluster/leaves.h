// From rows to the fewer points that a tree is built on.
#ifndef CORRESPOND_CORE_CLUSTER_LEAVES_H
#define CORRESPOND_CORE_CLUSTER_LEAVES_H

#include "core/cluster/points.h"

namespace correspond {

// One point for each set of identical rows, in lexicographic order and with their total weight.
// Writes each row's point, from 1, to `groups`. A row of weight 0 goes with the nearest point.
Cloud distinct_points(const Points& rows, int* groups, const Runtime& runtime);

// Lloyd's k-means, started from Ward's clusters of an evenly spaced sample so that it is not
// random. Writes each point's group, from 1. Fewer than `count` groups may be left.
void gather_points(const Points& points, Index count, int* groups, const Runtime& runtime);

}  // namespace correspond

#endif
