// Two clusters that are each other's cheapest partner merge in Ward's tree whatever happens
// elsewhere, because a merge never makes a cheaper partner than its parts were. So a round finds
// every cluster's partner in parallel and merges all such pairs. Where a round finds few (chains,
// lattices, a light point that attracts all others), the nearest-neighbour chain takes over: it is
// serial, but needs only about three searches a merge on any input.
#include "core/cluster/ward.h"

#include <cmath>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <tuple>

#include "core/cluster/cluster_index.h"
#include "core/cluster/ties.h"

namespace correspond {
namespace {

constexpr int none = -1;

struct Cluster {
  double weight;
  int node;  // In the tree; `none` once the slot is vacant.
  int partner = none;
  int partner_node = none;  // Shows whether the partner's slot still holds that cluster.
  double cost = 0;          // The tie_ceiling() of merging with the partner.
};

class Agglomeration {
 public:
  Agglomeration(Cloud cloud, const Runtime& runtime)
      : points_(cloud.size()),
        axes_(cloud.axes),
        runtime_{runtime.threads, runtime.kernel,
                 [this, &runtime](double) { runtime.poll(progress()); }},
        pair_(2, cloud.axes) {
    merges_.reserve(points_ - 1);
    std::vector<int> ranks(points_);
    std::iota(ranks.begin(), ranks.end(), 0);
    clusters_.reserve(points_);
    for (const int point : ranks) clusters_.push_back({cloud.weights[point], point});
    build_index(cloud, ranks, ranks);
  }

  std::vector<Merge> run() {
    while (true) {
      const Index target = (remaining() + 1) / 2;
      run_rounds(target);
      follow_chains(target);
      if (remaining() == 1) return std::move(merges_);
      compact();
    }
  }

 private:
  Index remaining() const { return points_ - static_cast<Index>(merges_.size()); }
  int slots() const { return static_cast<int>(clusters_.size()); }
  double progress() const { return 1 - static_cast<double>(remaining()) / points_; }
  bool is_vacant(int slot) const { return clusters_[slot].node == none; }

  bool has_partner(int slot) const {
    const Cluster& cluster = clusters_[slot];
    return cluster.partner != none && clusters_[cluster.partner].node == cluster.partner_node;
  }

  // A strict order on pairs, so that following partners cannot go round in a circle.
  std::tuple<double, int, int> priority(int slot) const {
    const int own = index_->rank(slot);
    const int other = index_->rank(clusters_[slot].partner);
    return {clusters_[slot].cost, std::min(own, other), std::max(own, other)};
  }

  // Point i of `cloud` is the cluster now in slot sources[i].
  void build_index(const Cloud& cloud, const std::vector<int>& sources,
                   const std::vector<int>& ranks) {
    const std::vector<int> order = spatial_order(cloud, runtime_);
    std::vector<int> new_slots(slots(), none);
    std::vector<int> new_ranks(order.size());
    std::vector<Cluster> moved(order.size());
    for (int slot = 0; slot < cloud.size(); ++slot) {
      new_slots[sources[order[slot]]] = slot;
      new_ranks[slot] = ranks[order[slot]];
      moved[slot] = clusters_[sources[order[slot]]];
    }
    for (Cluster& cluster : moved) {
      if (cluster.partner != none) cluster.partner = new_slots[cluster.partner];
    }
    clusters_ = std::move(moved);
    index_.emplace(cloud, order, std::move(new_ranks), runtime_);
  }

  void compact() {
    Cloud cloud(remaining(), axes_);
    std::vector<int> sources, ranks;
    for (int slot = 0; slot < slots(); ++slot) {
      if (is_vacant(slot)) continue;
      index_->read_centre(slot, cloud[sources.size()]);
      cloud.weights[sources.size()] = clusters_[slot].weight;
      sources.push_back(slot);
      ranks.push_back(index_->rank(slot));
    }
    build_index(cloud, sources, ranks);
  }

  void find_partners(const int* homes, int count, Cloud& centres) {
    Probe probes[ClusterIndex::packet_size];
    for (int p = 0; p < count; ++p) {
      index_->read_centre(homes[p], centres[p]);
      probes[p] = {centres[p], 1 / clusters_[homes[p]].weight, homes[p]};
    }
    index_->search(probes, count);
    for (int p = 0; p < count; ++p) {
      if (probes[p].best == none) throw std::logic_error("A cluster found no partner.");
      Cluster& cluster = clusters_[homes[p]];
      cluster.partner = probes[p].best;
      cluster.partner_node = clusters_[probes[p].best].node;
      cluster.cost = probes[p].cost;
    }
  }

  // The clusters to search from. One that has lost its partner can wait until it is another's
  // partner, which spares searching again and again for the many that follow one popular cluster.
  std::vector<int> seekers(bool everyone) const {
    std::vector<char> wanted(slots(), static_cast<char>(everyone));
    for (int slot = 0; slot < slots(); ++slot) {
      const Cluster& cluster = clusters_[slot];
      if (has_partner(slot)) wanted[cluster.partner] = 1;
      if (cluster.partner == none) wanted[slot] = 1;
    }
    std::vector<int> homes;
    for (int slot = 0; slot < slots(); ++slot) {
      if (wanted[slot] != 0 && !is_vacant(slot) && !has_partner(slot)) homes.push_back(slot);
    }
    return homes;
  }

  void update_partners(const std::vector<int>& homes) {
    constexpr Index packet_size = ClusterIndex::packet_size;
    const auto count = static_cast<Index>(homes.size());
    const Runtime runtime = runtime_.sized_for(count * axes_ * 4);
    std::vector<Cloud> centres(runtime.threads, Cloud(packet_size, axes_));
    const Index task_size = packet_size * std::clamp<Index>(64 / axes_, 1, 8);
    parallel_blocks(runtime, count, task_size, [&](Index begin, Index end, int worker) {
      for (Index first = begin; first < end; first += packet_size) {
        find_partners(&homes[first], std::min(packet_size, end - first), centres[worker]);
      }
    });
  }

  // The heavier cluster's slot takes the merged one, whose centre is nearer to it.
  void merge(int kept, int freed) {
    const auto precedence = [&](int slot) {
      return std::pair(tie_ceiling(clusters_[slot].weight), -index_->rank(slot));
    };
    if (precedence(kept) < precedence(freed)) std::swap(kept, freed);
    const Cluster heavy = clusters_[kept];
    const Cluster light = clusters_[freed];
    index_->read_centre(kept, pair_[0]);
    index_->read_centre(freed, pair_[1]);
    const double cost =
        squared_distance(pair_[0], pair_[1], axes_) / (1 / heavy.weight + 1 / light.weight);
    absorb(pair_[0], heavy.weight, pair_[1], light.weight, axes_);
    clusters_[kept] = {heavy.weight + light.weight, static_cast<int>(points_ + merges_.size())};
    clusters_[freed] = {0, none};
    merges_.push_back({heavy.node, light.node, cost});
    index_->replace(kept, pair_[0], clusters_[kept].weight,
                    std::min(index_->rank(kept), index_->rank(freed)));
    index_->remove(freed);
  }

  void merge_reciprocal_pairs() {
    for (int slot = 0; slot < slots(); ++slot) {
      const int partner = clusters_[slot].partner;
      if (partner <= slot || clusters_[partner].partner != slot) continue;
      if (has_partner(slot) && has_partner(partner)) merge(slot, partner);
    }
    index_->refit();
  }

  // Merges until `target` clusters remain, or gives up after a linear amount of work.
  void run_rounds(Index target) {
    const Index pass_cost = slots() / 64 + 1;  // Of going through the slots, in searches.
    Index searches = 0;
    for (Index budget = 4 * remaining(); budget > 0 && remaining() > target;) {
      const std::vector<int> homes = seekers(searches < pass_cost);
      update_partners(homes);
      merge_reciprocal_pairs();
      searches = static_cast<Index>(homes.size());
      budget -= searches + pass_cost;
    }
  }

  // Merges until `target` clusters remain. Each cluster in the chain is the partner of the one
  // before it.
  void follow_chains(Index target) {
    constexpr int patience = 32;
    std::vector<int> chain;
    const auto require_partner = [&](int slot) {
      if (has_partner(slot)) return;
      runtime_.poll(0);
      find_partners(&slot, 1, pair_);
    };
    for (int start = 0; remaining() > target;) {
      if (chain.empty()) {
        chain.push_back(start);
        start = (start + 1) % slots();
      }
      const int tip = chain.back();
      if (is_vacant(tip)) {
        chain.pop_back();
        continue;
      }
      require_partner(tip);
      const int partner = clusters_[tip].partner;
      require_partner(partner);
      if (priority(partner) < priority(tip)) {
        chain.push_back(partner);
        continue;
      }
      chain.pop_back();
      merge(tip, partner);
      index_->refit();
      // A heavy cluster that stays long in the chain clears the light ones from a widening ball,
      // whose whole surface each search must then cover. Moving on wastes a search a merge at most.
      if (remaining() % patience == 0 && chain.size() < patience) {
        chain.clear();
        start = static_cast<int>((start + slots() * Index{618} / 1000) % slots());
      }
    }
  }

  Index points_;
  Index axes_;
  Runtime runtime_;
  Cloud pair_;  // Scratch space for the serial steps.
  std::vector<Cluster> clusters_;
  std::optional<ClusterIndex> index_;
  std::vector<Merge> merges_;
};

}  // namespace

Cloud conditioned_cloud(const Points& points) {
  Cloud cloud(points);
  const int exponent = std::ilogb(*std::max_element(cloud.weights.begin(), cloud.weights.end()));
  for (double& weight : cloud.weights) weight = std::max(std::ldexp(weight, -exponent), 1e-100);
  for (Index axis = 0; axis < points.axes; ++axis) {
    const double* const column = points.coordinates + axis * points.size;
    // Subtraction is exact between numbers within a factor of 2 of each other.
    const double origin = column[0];
    const auto is_close = [&](double x) { return std::abs(x - origin) < std::abs(origin) / 4; };
    if (!std::all_of(column, column + points.size, is_close)) continue;
    const double lowest = *std::min_element(column, column + points.size);
    for (Index point = 0; point < points.size; ++point) cloud[point][axis] -= lowest;
  }
  return cloud;
}

std::vector<Merge> ward(Cloud cloud, const Runtime& runtime) {
  if (cloud.size() < 2) return {};
  return sorted_by_cost(Agglomeration(std::move(cloud), runtime).run());
}

}  // namespace correspond
