// How good a partition is: its silhouettes, and how well it comes back in a resample.
#ifndef CORRESPOND_CORE_CLUSTER_VALIDITY_H
#define CORRESPOND_CORE_CLUSTER_VALIDITY_H

#include "core/cluster/points.h"

namespace correspond {

// Borrowed partitions of the same points, one a column. Clusters count from 1 to `most`.
struct Partitions {
  const int* clusters;
  Index size;
  Index count;
  Index most;

  int at(Index point, Index partition) const { return clusters[partition * size + point] - 1; }
};

// Writes each point's silhouette in each partition, from its mean distances to the `members` of
// each cluster. A point of weight w is itself that much of its own cluster's members, at distance
// 0, and does not count among them. A point that is alone in its cluster gets 0.
void silhouettes(const Points& points, const Partitions& partitions, const Points& members,
                 const Partitions& memberships, double* widths, const Runtime& runtime);

// How often each point is drawn in a bootstrap sample, if it stands for `counts` observations. It
// depends on the seed alone, on any platform.
std::vector<double> drawn_copies(const double* counts, Index size, std::uint64_t seed);

// Compares each of the `first` partitions with the same one of the `second`. Writes their adjusted
// Rand index to `rand`, and to `overlaps` a column of each first cluster's greatest Jaccard index
// with a second one. That is NaN for a cluster without points.
void compare_partitions(const Partitions& first, const Partitions& second, const double* weights,
                        double* rand, double* overlaps);

}  // namespace correspond

#endif
