#include "core/scaling/monotone.h"

#include <algorithm>

namespace correspond {
namespace {

// Each swap costs a pass over the units, so more ranks than this are only sorted.
constexpr std::size_t most_swapped_ranks = 50;

// A gain smaller than this share is rounding, and must not choose between two orders.
constexpr double least_order_gain = 1e-12;

}  // namespace

// Ties are put in the order of their targets (Kruskal, 1964).
MonotoneRegression::MonotoneRegression(const Vector& covariances, const Vector& masses,
                                       const std::vector<int>& ranks,
                                       const std::vector<Index>& bound)
    : covariances_(covariances), masses_(masses) {
  units_.reserve(bound.size());
  for (const Index k : bound) {
    const auto at = static_cast<Index>(units_.size());
    if (at == 0 || ranks[k] != ranks[units_.back().index]) runs_.push_back({at, at});
    ++runs_.back().end;
    units_.push_back({covariances[k] / masses[k], k});
  }
  for (const Run& run : runs_) {
    std::sort(units_.begin() + run.begin, units_.begin() + run.end,
              [](const Unit& a, const Unit& b) { return a.target < b.target; });
  }
}

Vector MonotoneRegression::in_rank_order() const { return scores(runs_); }

Vector MonotoneRegression::in_best_order(const Vector& present) const {
  const double direction = present.dot(covariances_) < 0 ? -1 : 1;
  Order kept = by_mean(direction * present.cwiseProduct(masses_));
  Order sorted = by_mean(covariances_);
  const double to_beat = improve(kept) * (1 + least_order_gain);
  return scores(improve(sorted) > to_beat ? sorted : kept);
}

std::vector<MonotoneRegression::Pool> MonotoneRegression::pool_violators(const Order& order) const {
  std::vector<Pool> pools;
  for (const Run& run : order) {
    for (Index at = run.begin; at < run.end; ++at) {
      const Unit& unit = units_[at];
      Pool pool{covariances_[unit.index], masses_[unit.index], unit.target, 1};
      for (; !pools.empty() && pools.back().mean > pool.mean; pools.pop_back()) {
        pool.sum += pools.back().sum;
        pool.mass += pools.back().mass;
        pool.size += pools.back().size;
        pool.mean = pool.sum / pool.mass;
      }
      pools.push_back(pool);
    }
  }
  return pools;
}

Vector MonotoneRegression::scores(const Order& order) const {
  Vector result = covariances_.cwiseQuotient(masses_);
  std::vector<Pool> pools = pool_violators(order);
  auto pool = pools.begin();
  for (const Run& run : order) {
    for (Index at = run.begin; at < run.end; ++at) {
      result[units_[at].index] = pool->mean;
      if (--pool->size == 0) ++pool;
    }
  }
  return result;
}

// The weighted sum of the squared scores, which rises as they near their targets.
double MonotoneRegression::explained(const Order& order) const {
  double sum = 0;
  for (const Pool& pool : pool_violators(order)) sum += pool.sum * pool.mean;
  return sum;
}

// The runs in order of their weighted means, from each unit's part of the weighted `sums`.
MonotoneRegression::Order MonotoneRegression::by_mean(const Vector& sums) const {
  std::vector<std::pair<double, Run>> means;
  for (const Run& run : runs_) {
    double sum = 0, mass = 0;
    for (Index at = run.begin; at < run.end; ++at) {
      sum += sums[units_[at].index];
      mass += masses_[units_[at].index];
    }
    means.emplace_back(sum / mass, run);
  }
  std::stable_sort(means.begin(), means.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  Order order;
  for (const auto& mean : means) order.push_back(mean.second);
  return order;
}

// Swaps neighbours for as long as that helps, and gives what the `order` then explains.
double MonotoneRegression::improve(Order& order) const {
  double best = explained(order);
  for (bool moved = order.size() <= most_swapped_ranks; moved;) {
    moved = false;
    for (std::size_t k = 1; k < order.size(); ++k) {
      std::swap(order[k - 1], order[k]);
      const double swapped = explained(order);
      if (swapped > best * (1 + least_order_gain)) {
        best = swapped;
        moved = true;
      } else {
        std::swap(order[k - 1], order[k]);
      }
    }
  }
  return best;
}

}  // namespace correspond
