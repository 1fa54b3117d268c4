// Finds a cluster's cheapest partner under Ward's cost, exactly.
//
// Clusters sit in slots, in the order of a k-d tree. Sixteen slots make a block, sixteen blocks'
// bounding boxes make a block of the next level, and so on. A box also records its lightest
// cluster, which bounds the cost of all within it. Probes travel in packets that share each block,
// so that with many axes, where boxes exclude little, the search is a blocked brute-force one.
#ifndef CORRESPOND_CORE_CLUSTER_CLUSTER_INDEX_H
#define CORRESPOND_CORE_CLUSTER_CLUSTER_INDEX_H

#include <optional>

#include "core/cluster/rough_index.h"

namespace correspond {

// The points of `cloud`, arranged so that those of a block, at every level, lie close together.
std::vector<int> spatial_order(const Cloud& cloud, const Runtime& runtime);

class ClusterIndex {
 public:
  static constexpr int packet_size = 48;

  // Slot i takes point order[i] and ranks[i]. Among costs that tie the lowest rank wins.
  ClusterIndex(const Cloud& cloud, const std::vector<int>& order, std::vector<int> ranks,
               const Runtime& runtime);

  int rank(int slot) const { return ranks_[slot]; }
  void read_centre(int slot, double* centre) const;

  // After changing slots, call refit() before the next search.
  void replace(int slot, const double* centre, double weight, int rank);
  void remove(int slot);
  void refit();

  // Improves at most packet_size probes. It is fastest when their homes are close and ascending.
  void search(Probe* probes, int count) const;

  // Gives a probe from outside the index a nearby home, which becomes its best so far.
  void settle(Probe& probe) const;

 private:
  Index block_rows(int level) const { return 1 + (level == 0 ? axes_ : 2 * axes_); }
  int top() const { return static_cast<int>(levels_.size()) - 1; }
  const LaneRow* block(int level, int number) const {
    return levels_[level].data() + number * block_rows(level);
  }
  LaneRow* block(int level, int number) {
    return levels_[level].data() + number * block_rows(level);
  }
  void write(int slot, const double* centre, double weight);
  void fit_box(int level, int number);
  void visit(int level, int number, Probe* const* probes, int count) const;

  Index axes_;
  CostKernels kernels_;
  std::vector<int> ranks_;
  std::vector<std::vector<LaneRow>> levels_;
  std::vector<int> changed_blocks_;
  std::optional<RoughIndex> rough_;
};

// For each of `points`, the nearest of `targets` (from 1) and its distance. With `except`, each
// point passes over that target, and there must be two targets or more.
void nearest_targets(const Points& points, Cloud targets, const int* except, int* nearest,
                     double* distances, const Runtime& runtime);

}  // namespace correspond

#endif
