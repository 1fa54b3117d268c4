// Under a contiguity constraint a merge can bring a cheaper partner within reach, so merges must be
// made one by one, cheapest first. Each pair of neighbours is in the care of its younger cluster,
// which keeps one offer in a heap: a lower bound on all of its pairs.
#include <numeric>
#include <queue>
#include <tuple>

#include "core/cluster/ties.h"
#include "core/cluster/ward.h"

namespace correspond {
namespace {

struct Offer {
  double cost;  // Its tie_ceiling().
  int younger;
  int older;

  // Old clusters go first among equals, which keeps a uniform region's clusters balanced.
  bool operator>(const Offer& other) const {
    return std::tie(cost, younger) > std::tie(other.cost, other.younger);
  }
};

// Clusters are known by their node in the tree.
class RegionGrowth {
 public:
  RegionGrowth(Cloud cloud, const Edges& edges)
      : cloud_(std::move(cloud)),
        neighbours_(cloud_.size()),
        places_(2 * cloud_.size() - 1),
        successors_(places_.size()),
        last_seen_(places_.size(), -1) {
    std::iota(places_.begin(), places_.end(), 0);
    std::iota(successors_.begin(), successors_.end(), 0);
    for (Index edge = 0; edge < edges.size; ++edge) {
      neighbours_[edges.from[edge] - 1].push_back(edges.to[edge] - 1);
      neighbours_[edges.to[edge] - 1].push_back(edges.from[edge] - 1);
    }
  }

  ContiguousTree run(const Runtime& runtime) {
    for (int point = 0; point < cloud_.size(); ++point) make_offer(point);
    while (!offers_.empty()) {
      runtime.poll(static_cast<double>(merges_.size()) / cloud_.size());
      const Offer offer = offers_.top();
      offers_.pop();
      if (!is_current(offer.younger)) continue;
      make_offer(is_current(offer.older) ? merge(offer) : offer.younger);
    }
    const Index components = cloud_.size() - static_cast<Index>(merges_.size());
    join_components(components, runtime);
    return {std::move(merges_), components};
  }

 private:
  int next_node() const { return static_cast<int>(cloud_.size() + merges_.size()); }
  bool is_current(int node) const { return successors_[node] == node; }

  int current(int node) {
    while (!is_current(node)) node = successors_[node] = successors_[successors_[node]];
    return node;
  }

  double merge_cost(int place, int other) const {
    return squared_distance(cloud_[place], cloud_[other], cloud_.axes) /
           (1 / cloud_.weights[place] + 1 / cloud_.weights[other]);
  }

  // Also brings the cluster's list of neighbours up to date.
  void make_offer(int node) {
    const int place = places_[node];
    std::vector<int>& neighbours = neighbours_[place];
    Offer best{0, node, -1};
    std::size_t kept = 0;
    last_seen_[node] = ++visit_;
    for (std::size_t i = 0; i < neighbours.size(); ++i) {
      const int other = current(neighbours[i]);
      if (last_seen_[other] == visit_) continue;
      last_seen_[other] = visit_;
      neighbours[kept++] = other;
      if (other > node) continue;
      const double cost = tie_ceiling(merge_cost(place, places_[other]));
      if (best.older < 0 || std::tie(cost, other) < std::tie(best.cost, best.older)) {
        best = {cost, node, other};
      }
    }
    neighbours.resize(kept);
    if (best.older >= 0) offers_.push(best);
  }

  int merge(const Offer& offer) {
    int kept = places_[offer.older];
    int freed = places_[offer.younger];
    const double cost = merge_cost(kept, freed);
    if (cloud_.weights[kept] < cloud_.weights[freed]) std::swap(kept, freed);
    absorb(cloud_[kept], cloud_.weights[kept], cloud_[freed], cloud_.weights[freed], cloud_.axes);
    cloud_.weights[kept] += cloud_.weights[freed];
    const std::vector<int> inherited = std::move(neighbours_[freed]);
    neighbours_[kept].insert(neighbours_[kept].end(), inherited.begin(), inherited.end());
    const int node = next_node();
    places_[node] = kept;
    successors_[offer.older] = successors_[offer.younger] = node;
    merges_.push_back({offer.older, offer.younger, cost});
    return node;
  }

  void join_components(Index components, const Runtime& runtime) {
    Cloud centres(components, cloud_.axes);
    std::vector<int> nodes;
    for (int node = 0; node < next_node(); ++node) {
      if (!is_current(node)) continue;
      std::copy_n(cloud_[places_[node]], cloud_.axes, centres[nodes.size()]);
      centres.weights[nodes.size()] = cloud_.weights[places_[node]];
      nodes.push_back(node);
    }
    for (const Merge& merge : ward(std::move(centres), runtime)) {
      nodes.push_back(next_node());
      merges_.push_back({nodes[merge.left], nodes[merge.right], merge.cost});
    }
  }

  Cloud cloud_;
  std::vector<std::vector<int>> neighbours_;  // By place. May name clusters that have since merged.
  std::vector<int> places_;                   // Where in the cloud each node's centre is.
  std::vector<int> successors_;
  std::vector<Index> last_seen_;
  Index visit_ = 0;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers_;
  std::vector<Merge> merges_;
};

}  // namespace

ContiguousTree contiguous_ward(Cloud cloud, const Edges& edges, const Runtime& runtime) {
  return RegionGrowth(std::move(cloud), edges).run(runtime);
}

}  // namespace correspond
