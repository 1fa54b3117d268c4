// An iteration offers each point to every cluster, and then, until none moves, only to the cluster
// that came second. Centres follow each move, so the work is serial. Most points are far from a
// border, and sleep until the centres have drifted enough to reach them.
//
// A point counts as copies of the lightest one, and moves if its first copy gains by it: the others
// then gain more. So collapsing identical rows into one point does not change the result.
#include "core/cluster/kmeans.h"

#include <cmath>

#include "core/cluster/cluster_index.h"
#include "core/cluster/ties.h"

namespace correspond {
namespace {

constexpr int most_quick_passes = 1000;

class Transfers {
 public:
  Transfers(const Points& points, int* clusters, Index count, const Runtime& runtime)
      : points_(points),
        runtime_(runtime),
        cloud_(points),
        unit_(*std::min_element(cloud_.weights.begin(), cloud_.weights.end())),
        clusters_(clusters),
        centres_(group_means(points, clusters, count)),
        anchors_(centres_),
        runners_up_(points.size),
        due_(points.size) {}

  // Returns whether any point moved.
  bool offer_to_all(double progress) {
    centres_ = group_means(points_, clusters_, centres_.size());
    wake_all();
    bool moved = false;
    for (Index point = 0; point < cloud_.size(); ++point) {
      if (point % 1024 == 0) runtime_.poll(progress);
      double least = infinity;
      for (int cluster = 0; cluster < centres_.size(); ++cluster) {
        if (cluster == home(point)) continue;
        const double weight = centres_.weights[cluster];
        const double cost = tie_ceiling(distance2(point, cluster) * (weight / (weight + unit_)));
        runners_up_[point] = cost < least ? cluster : runners_up_[point];
        least = std::min(least, cost);
      }
      moved |= try_transfer(point);
    }
    return moved;
  }

  bool offer_to_runners_up(double progress) {
    runtime_.poll(progress);
    drop_anchors();
    bool moved = false;
    for (Index point = 0; point < cloud_.size(); ++point) {
      if (due_[point] <= drift_ + reach_) moved |= try_transfer(point);
    }
    return moved;
  }

 private:
  int home(Index point) const { return clusters_[point] - 1; }
  double distance2(Index point, int cluster) const {
    return squared_distance(cloud_[point], centres_[cluster], cloud_.axes);
  }

  void drop_anchors() {
    anchors_ = centres_;
    drift_ += reach_;
    reach_ = 0;
  }

  void wake_all() {
    drop_anchors();
    std::fill(due_.begin(), due_.end(), 0);
    drift_ = 0;
    weight_floor_ = *std::min_element(centres_.weights.begin(), centres_.weights.end()) / 2;
  }

  // How far both centres can drift, while no cluster is lighter than the floor, before a point at
  // these squared distances from them could gain by moving.
  double safe_drift(double own, double other) const {
    if (2 * unit_ > weight_floor_) return 0;
    const double bias = 1 + 2 * unit_ / weight_floor_;
    return (std::sqrt(other) - bias * std::sqrt(own)) / (1 + bias);
  }

  bool try_transfer(Index point) {
    const int from = home(point);
    const int to = runners_up_[point];
    const double weight = cloud_.weights[point];
    const double left = centres_.weights[from] - weight;
    const double joined = centres_.weights[to] + weight;
    due_[point] = 0;
    // A point that is its whole cluster, to within rounding, stays.
    if (left <= 1e-9 * weight) return false;
    const double own = distance2(point, from);
    const double other = distance2(point, to);
    if (other / (1 + unit_ / centres_.weights[to]) >=
        own / (1 - unit_ / centres_.weights[from]) * (1 - 1e-12)) {
      due_[point] = drift_ - reach_ + safe_drift(own, other);
      return false;
    }
    for (Index axis = 0; axis < cloud_.axes; ++axis) {
      const double x = cloud_[point][axis];
      centres_[from][axis] -= (x - centres_[from][axis]) * (weight / left);
      centres_[to][axis] += (x - centres_[to][axis]) * (weight / joined);
    }
    centres_.weights[from] = left;
    centres_.weights[to] = joined;
    clusters_[point] = to + 1;
    runners_up_[point] = from;
    for (const int cluster : {from, to}) {
      const double shift = squared_distance(centres_[cluster], anchors_[cluster], cloud_.axes);
      reach_ = std::max(reach_, std::sqrt(shift));
    }
    if (left < weight_floor_) wake_all();
    return true;
  }

  const Points& points_;
  const Runtime& runtime_;
  const Cloud cloud_;
  const double unit_;
  int* clusters_;
  Cloud centres_;
  Cloud anchors_;  // Where the centres were when this pass began.
  std::vector<int> runners_up_;
  std::vector<double> due_;  // The drift at which each point wakes.
  double reach_ = 0;         // The furthest that a centre has been from its anchor.
  double drift_ = 0;         // The sum of earlier passes' reach, since all points were woken.
  double weight_floor_ = 0;
};

// Gives each point to the nearest centre, unless that would empty a cluster.
void assign_to_nearest(const Points& points, int* clusters, Index count, const Runtime& runtime) {
  std::vector<int> nearest(points.size);
  std::vector<double> distances(points.size);
  nearest_targets(points, group_means(points, clusters, count), nullptr, nearest.data(),
                  distances.data(), runtime);
  std::vector<bool> used(count);
  for (const int cluster : nearest) used[cluster - 1] = true;
  if (std::find(used.begin(), used.end(), false) == used.end()) {
    std::copy(nearest.begin(), nearest.end(), clusters);
  }
}

}  // namespace

bool consolidate(const Points& points, int* clusters, Index count, int iterations,
                 const Runtime& runtime) {
  if (count < 2) return true;
  assign_to_nearest(points, clusters, count, runtime);
  Transfers transfers(points, clusters, count, runtime);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const double progress = static_cast<double>(iteration) / iterations;
    if (!transfers.offer_to_all(progress)) return true;
    for (int pass = 0; pass < most_quick_passes; ++pass) {
      if (!transfers.offer_to_runners_up(progress)) break;
    }
  }
  return false;
}

}  // namespace correspond
