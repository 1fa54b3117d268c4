#include "core/scaling/cone.h"

#include "core/linalg/symmetric.h"

namespace correspond {
namespace {

constexpr double rank_tolerance = 1e-12;

std::vector<Index> in_rank_order(const std::vector<int>& ranks) {
  std::vector<Index> order;
  for (Index k = 0; k < static_cast<Index>(ranks.size()); ++k) {
    if (ranks[k] > 0) order.push_back(k);
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](Index k, Index l) { return ranks[k] < ranks[l]; });
  return order;
}

Vector whitened_solution(const Matrix& whitening, const Vector& right) {
  const Vector coordinates = whitening.transpose() * right;
  return whitening * coordinates;
}

}  // namespace

Cone Cone::of_categories(const VectorView& masses, const std::vector<int>& ranks) {
  Cone cone;
  cone.masses_ = masses;
  cone.ranks_ = ranks;
  cone.bound_ = in_rank_order(ranks);
  return cone;
}

Cone Cone::of_basis(const MatrixView& basis, const MatrixView& gram,
                    const std::vector<int>& ranks) {
  Cone cone;
  cone.basis_ = basis;
  cone.gram_ = gram;
  cone.whitening_ = whitening(gram, rank_tolerance, {});
  cone.ranks_ = ranks;
  cone.bound_ = in_rank_order(ranks);
  return cone;
}

Vector Cone::project(const Vector& covariances) const {
  if (masses_.size() > 0) return pool_violators(covariances);
  const Vector right = basis_.transpose() * covariances;
  return basis_ * (is_subspace() ? whitened_solution(whitening_, right) : bounded_weights(right));
}

// Weighted monotone regression. Ties are first put in the order of their targets (Kruskal, 1964).
Vector Cone::pool_violators(const Vector& covariances) const {
  Vector scores = covariances.cwiseQuotient(masses_);
  std::vector<std::pair<double, Index>> order;
  order.reserve(bound_.size());
  for (const Index k : bound_) order.emplace_back(scores[k], k);
  for (auto first = order.begin(); first != order.end();) {
    const int rank = ranks_[first->second];
    const auto last =
        std::find_if(first, order.end(), [&](const auto& x) { return ranks_[x.second] != rank; });
    std::sort(first, last);
    first = last;
  }

  struct Pool {
    double sum, mass, mean;
    Index size;
  };
  std::vector<Pool> pools;
  for (const auto& [score, k] : order) {
    Pool pool{covariances[k], masses_[k], score, 1};
    for (; !pools.empty() && pools.back().mean > pool.mean; pools.pop_back()) {
      pool.sum += pools.back().sum;
      pool.mass += pools.back().mass;
      pool.size += pools.back().size;
      pool.mean = pool.sum / pool.mass;
    }
    pools.push_back(pool);
  }
  auto next = order.begin();
  for (const Pool& pool : pools) {
    for (Index i = 0; i < pool.size; ++i, ++next) scores[next->second] = pool.mean;
  }
  return scores;
}

// Least squares on the `used` columns of the basis; the others get weight 0.
Vector Cone::solve_on(const std::vector<char>& used, const Vector& covariances) const {
  Matrix gram = gram_;
  for (Index k = 0; k < gram.rows(); ++k) {
    if (used[k] != 0) continue;
    gram.row(k).setZero();
    gram.col(k).setZero();
  }
  Vector weights = whitened_solution(whitening(gram, rank_tolerance, {}), covariances);
  for (Index k = 0; k < gram.rows(); ++k) {
    if (used[k] == 0) weights[k] = 0;
  }
  return weights;
}

// Non-negative least squares by an active set (Lawson and Hanson, 1974).
Vector Cone::bounded_weights(const Vector& covariances) const {
  std::vector<char> used(ranks_.size(), 1);
  for (const Index k : bound_) used[k] = 0;
  Vector weights = solve_on(used, covariances);
  const double negligible = 1e-11 * covariances.cwiseAbs().maxCoeff();
  // Exact arithmetic never revisits a set; the limit stops rounding from cycling.
  for (Index round = 0; round < 4 * covariances.size(); ++round) {
    const Vector slope = covariances - gram_ * weights;
    Index entering = -1;
    for (const Index k : bound_) {
      if (used[k] == 0 && slope[k] > (entering < 0 ? negligible : slope[entering])) entering = k;
    }
    if (entering < 0) break;
    used[entering] = 1;
    for (Index leaving = entering; leaving >= 0;) {
      const Vector goal = solve_on(used, covariances);
      double step = 1;
      leaving = -1;
      for (const Index k : bound_) {
        if (goal[k] >= 0 || weights[k] > step * (weights[k] - goal[k])) continue;
        step = weights[k] / (weights[k] - goal[k]);
        leaving = k;
      }
      weights += step * (goal - weights);
      if (leaving >= 0) used[leaving] = 0;
      for (const Index k : bound_) weights[k] = used[k] == 0 ? 0.0 : std::max(0.0, weights[k]);
    }
  }
  return weights;
}

}  // namespace correspond
