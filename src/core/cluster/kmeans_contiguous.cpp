// The greatest gain goes first, so the result does not depend on the order of the points.
#include <numeric>
#include <queue>

#include "core/cluster/kmeans.h"
#include "core/cluster/ties.h"

namespace correspond {
namespace {

// A point stays if its neighbours in the cluster cannot reach each other through this many others.
// An unbounded search would make the time quadratic.
constexpr std::size_t longest_detour = 2000;

class BorderTransfers {
 public:
  BorderTransfers(const Points& points, const Neighbours& neighbours, int* clusters, Index count)
      : points_(points),
        cloud_(points),
        neighbours_(neighbours),
        clusters_(clusters),
        count_(count),
        centres_(count, points.axes),
        search_of_(points.size, -1) {}

  // Makes every transfer that pays, and those that these open up. False if there was none.
  bool sweep(const Runtime& runtime) {
    centres_ = group_means(points_, clusters_, count_);
    std::priority_queue<std::pair<double, int>> waiting;
    const auto consider = [&](int point) {
      const double gain = best_transfer(point).gain;
      if (gain > 0) waiting.emplace(gain, point);
    };
    for (int point = 0; point < cloud_.size(); ++point) consider(point);
    bool moved = false;
    while (!waiting.empty()) {
      runtime.poll(0);
      const int point = waiting.top().second;
      waiting.pop();
      const Transfer transfer = best_transfer(point);
      if (transfer.gain <= 0 || !can_leave(point)) continue;
      shift_centre(clusters_[point], point, -cloud_.weights[point]);
      shift_centre(transfer.cluster, point, cloud_.weights[point]);
      clusters_[point] = transfer.cluster;
      moved = true;
      for (const auto& link : neighbours_.of(point)) consider(link.row);
    }
    return moved;
  }

 private:
  struct Transfer {
    double gain = 0;
    int cluster = 0;
  };

  // The sum of squares that a point adds to a cluster; with a negative `weight`, takes from it.
  double cost(int point, int cluster, double weight) const {
    const double total = centres_.weights[cluster - 1];
    return squared_distance(cloud_[point], centres_[cluster - 1], cloud_.axes) * total /
           (total + weight);
  }

  Transfer best_transfer(int point) const {
    const int own = clusters_[point];
    const double weight = cloud_.weights[point];
    Transfer best;
    if (centres_.weights[own - 1] - weight <= 1e-9 * weight) return best;
    for (const auto& link : neighbours_.of(point)) {
      const int other = clusters_[link.row];
      if (other == own || other == best.cluster) continue;
      // The margin keeps rounding from sending a point to and fro.
      const double gain = cost(point, own, -weight) * (1 - 1e-10) - cost(point, other, weight);
      if (gain <= 0) continue;
      const Transfer transfer{tie_ceiling(gain * weight), other};
      const bool wins_tie = transfer.gain == best.gain && other < best.cluster;
      if (transfer.gain > best.gain || wins_tie) best = transfer;
    }
    return best;
  }

  void shift_centre(int cluster, int point, double weight) {
    double* const centre = centres_[cluster - 1];
    const double share = weight / (centres_.weights[cluster - 1] += weight);
    for (Index axis = 0; axis < cloud_.axes; ++axis) {
      centre[axis] += share * (cloud_[point][axis] - centre[axis]);
    }
  }

  // Searches spread from all the point's neighbours in its cluster at once, and join as they meet.
  // One that runs out has found a part that hangs on the point.
  bool can_leave(int point) {
    const int own = clusters_[point];
    std::vector<int> reached;
    for (const auto& link : neighbours_.of(point)) {
      if (clusters_[link.row] != own) continue;
      search_of_[link.row] = static_cast<int>(reached.size());
      reached.push_back(link.row);
    }
    std::size_t searches = reached.size();
    std::vector<int> joined(searches), open(searches, 1);
    std::iota(joined.begin(), joined.end(), 0);
    const auto search = [&](int member) {
      int found = search_of_[member];
      while (joined[found] != found) found = joined[found] = joined[joined[found]];
      return found;
    };
    for (std::size_t next = 0; searches > 1 && next < longest_detour; ++next) {
      const int current = search(reached[next]);
      for (const auto& link : neighbours_.of(reached[next])) {
        if (link.row == point || clusters_[link.row] != own) continue;
        if (search_of_[link.row] < 0) {
          search_of_[link.row] = current;
          reached.push_back(link.row);
          ++open[current];
        } else if (const int met = search(link.row); met != current) {
          joined[met] = current;
          open[current] += open[met];
          --searches;
        }
      }
      if (--open[current] == 0) break;
    }
    for (const int member : reached) search_of_[member] = -1;
    return searches == 1;
  }

  const Points& points_;
  const Cloud cloud_;
  const Neighbours& neighbours_;
  int* clusters_;
  Index count_;
  Cloud centres_;
  std::vector<int> search_of_;
};

}  // namespace

bool consolidate_regions(const Points& points, const Neighbours& neighbours, int* clusters,
                         Index count, int iterations, const Runtime& runtime) {
  BorderTransfers transfers(points, neighbours, clusters, count);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    if (!transfers.sweep(runtime)) return true;
  }
  return false;
}

}  // namespace correspond
