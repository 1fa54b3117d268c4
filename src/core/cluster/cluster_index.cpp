#include "core/cluster/cluster_index.h"

#include <cmath>

#include "core/cluster/ties.h"

namespace correspond {
namespace {

// With fewer axes, exact costs take hardly longer than rough ones.
constexpr Index fewest_rough_axes = 8;

int cheapest_lane(const LaneRow& costs, unsigned candidates) {
  int cheapest = __builtin_ctz(candidates);
  for (; candidates != 0; candidates &= candidates - 1) {
    const int lane = __builtin_ctz(candidates);
    cheapest = costs.lane[lane] < costs.lane[cheapest] ? lane : cheapest;
  }
  return cheapest;
}

}  // namespace

ClusterIndex::ClusterIndex(const Cloud& cloud, const std::vector<int>& order,
                           std::vector<int> ranks, const Runtime& runtime)
    : axes_(cloud.axes), kernels_(cost_kernels(runtime.kernel)), ranks_(std::move(ranks)) {
  if (axes_ >= fewest_rough_axes) rough_.emplace(cloud, runtime.kernel);
  // A vacant lane lies at infinity, where no probe wants it.
  LaneRow vacant;
  std::fill_n(vacant.lane, lanes, infinity);
  for (Index members = cloud.size(); levels_.empty() || members > 1;) {
    const Index blocks = block_count(members, lanes);
    const int level = top() + 1;
    std::vector<LaneRow>& rows = levels_.emplace_back();
    rows.reserve(blocks * block_rows(level));
    prefer_huge_pages(rows.data(), sizeof(LaneRow) * rows.capacity());
    rows.resize(blocks * block_rows(level), vacant);
    *block(level, static_cast<int>(blocks) - 1) = LaneRow{};
    parallel_blocks(runtime.sized_for(members), members, 1024, [&](int begin, int end, int) {
      for (int i = begin; i < end; ++i) {
        if (level == 0) {
          write(i, cloud[order[i]], cloud.weights[order[i]]);
        } else {
          fit_box(level - 1, i);
        }
      }
    });
    members = blocks;
  }
}

void ClusterIndex::read_centre(int slot, double* centre) const {
  const LaneRow* const rows = block(0, slot / lanes) + 1;
  for (Index axis = 0; axis < axes_; ++axis) centre[axis] = rows[axis].lane[slot % lanes];
}

void ClusterIndex::write(int slot, const double* centre, double weight) {
  LaneRow* const rows = block(0, slot / lanes);
  rows[0].lane[slot % lanes] = 1 / weight;
  for (Index axis = 0; axis < axes_; ++axis) rows[1 + axis].lane[slot % lanes] = centre[axis];
  if (rough_) rough_->write(slot, centre, weight);
}

void ClusterIndex::replace(int slot, const double* centre, double weight, int rank) {
  write(slot, centre, weight);
  ranks_[slot] = rank;
  changed_blocks_.push_back(slot / lanes);
}

void ClusterIndex::remove(int slot) {
  LaneRow* const rows = block(0, slot / lanes);
  rows[0].lane[slot % lanes] = 0;
  rows[1].lane[slot % lanes] = infinity;
  if (rough_) rough_->remove(slot);
  changed_blocks_.push_back(slot / lanes);
}

// Writes the box around one block into its lane of the level above.
void ClusterIndex::fit_box(int level, int number) {
  const LaneRow* const rows = block(level, number);
  LaneRow* const box = block(level + 1, number / lanes);
  const int lane = number % lanes;
  int occupied[lanes];
  int count = 0;
  double lightness = 0;
  for (int i = 0; i < lanes; ++i) {
    occupied[count] = i;
    count += static_cast<int>(rows[0].lane[i] > 0);
    lightness = std::max(lightness, rows[0].lane[i]);
  }
  box[0].lane[lane] = lightness;
  for (Index axis = 0; axis < axes_; ++axis) {
    const LaneRow& lowers = rows[level == 0 ? 1 + axis : 1 + 2 * axis];
    const LaneRow& uppers = rows[level == 0 ? 1 + axis : 2 + 2 * axis];
    double lower = infinity, upper = -infinity;
    for (int i = 0; i < count; ++i) {
      lower = std::min(lower, lowers.lane[occupied[i]]);
      upper = std::max(upper, uppers.lane[occupied[i]]);
    }
    box[1 + 2 * axis].lane[lane] = lower;
    box[2 + 2 * axis].lane[lane] = upper;
  }
}

void ClusterIndex::refit() {
  std::vector<int>& changed = changed_blocks_;
  std::sort(changed.begin(), changed.end());
  for (int level = 0; level < top(); ++level) {
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
    for (int& number : changed) {
      fit_box(level, number);
      number /= lanes;
    }
  }
  changed.clear();
}

// Searches below one block, but for the lane that holds a probe's home.
void ClusterIndex::visit(int level, int number, Probe* const* probes, int count) const {
  Probe* hopeful[packet_size];
  if (level == 0 && rough_) {
    count = rough_->shortlist(number, probes, count, hopeful);
    probes = hopeful;
    if (count == 0) return;
  }
  LaneRow costs[packet_size];
  const CostKernel kernel = level == 0 ? kernels_.clusters : kernels_.boxes;
  unsigned wanted = kernel(block(level, number), axes_, probes, count, costs);
  while (wanted != 0) {
    // Among large boxes, the most promising goes first and may exclude the rest.
    const int lane = level > 1 ? cheapest_lane(costs[0], wanted) : __builtin_ctz(wanted);
    wanted ^= 1U << lane;
    const int member = number * lanes + lane;
    if (level == 0) {
      for (int p = 0; p < count; ++p) {
        Probe& probe = *probes[p];
        if (costs[p].lane[lane] > probe.cost || member == probe.home) continue;
        const double cost = tie_ceiling(costs[p].lane[lane]);
        if (cost == probe.cost && ranks_[member] > ranks_[probe.best]) continue;
        probe.cost = cost;
        probe.best = member;
        if (rough_) rough_->tighten(probe);
      }
      continue;
    }
    Probe* entering[packet_size];
    int entered = 0;
    for (int p = 0; p < count; ++p) {
      entering[entered] = probes[p];
      entered += static_cast<int>(costs[p].lane[lane] <= probes[p]->cost) &
                 static_cast<int>(probes[p]->home >> (lane_bits * level) != member);
    }
    if (entered > 0) visit(level - 1, member, entering, entered);
  }
}

// Climbing from home meets the closest clusters first, and their costs exclude most other boxes.
void ClusterIndex::search(Probe* probes, int count) const {
  Probe* packet[packet_size];
  std::vector<float> rough_centres(rough_ ? count * axes_ : 0);
  for (int p = 0; p < count; ++p) {
    packet[p] = probes + p;
    if (rough_) rough_->prepare(probes[p], &rough_centres[p * axes_]);
  }
  for (int level = 0; level <= top(); ++level) {
    const auto ancestor = [&](int p) { return probes[p].home >> (lane_bits * level) >> lane_bits; };
    for (int begin = 0, end = 0; begin < count; begin = end) {
      while (end < count && ancestor(end) == ancestor(begin)) ++end;
      visit(level, ancestor(begin), packet + begin, end - begin);
    }
  }
}

void ClusterIndex::settle(Probe& probe) const {
  Probe* const packet = &probe;
  LaneRow costs;
  int number = 0;
  for (int level = top(); level >= 0; --level) {
    (level == 0 ? kernels_.clusters : kernels_.boxes)(block(level, number), axes_, &packet, 1,
                                                      &costs);
    number = number * lanes + cheapest_lane(costs, (1U << lanes) - 1);
  }
  probe.home = probe.best = number;
  probe.cost = tie_ceiling(costs.lane[number % lanes]);
}

void nearest_targets(const Points& points, Cloud targets, const int* except, int* nearest,
                     double* distances, const Runtime& runtime) {
  // Between weights of 2, Ward's cost is the squared distance.
  constexpr double weight = 2;
  constexpr int packet_size = ClusterIndex::packet_size;
  std::fill(targets.weights.begin(), targets.weights.end(), weight);
  const std::vector<int> order = spatial_order(targets, runtime);
  const ClusterIndex index(targets, order, order, runtime);
  std::vector<int> slots(targets.size());
  for (Index slot = 0; slot < targets.size(); ++slot) slots[order[slot]] = static_cast<int>(slot);

  const auto task = [&](Index begin, Index end, int) {
    Cloud centres(packet_size, points.axes);
    for (Index first = begin; first < end; first += packet_size) {
      const int count = static_cast<int>(std::min<Index>(packet_size, end - first));
      Probe probes[packet_size];
      for (int p = 0; p < count; ++p) {
        for (Index axis = 0; axis < points.axes; ++axis) {
          centres[p][axis] = points.at(first + p, axis);
        }
        probes[p] = {centres[p], 1 / weight};
        if (except == nullptr) {
          index.settle(probes[p]);
        } else {
          probes[p].home = slots[except[first + p] - 1];
        }
      }
      index.search(probes, count);
      for (int p = 0; p < count; ++p) {
        const int target = order[probes[p].best];
        nearest[first + p] = target + 1;
        distances[first + p] =
            std::sqrt(squared_distance(centres[p], targets[target], points.axes));
      }
    }
  };
  parallel_blocks(runtime.sized_for(points.size), points.size, 8 * packet_size, task);
}

}  // namespace correspond
