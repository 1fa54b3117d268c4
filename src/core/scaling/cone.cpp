#include "core/scaling/cone.h"

namespace correspond {
namespace {

std::vector<Index> in_rank_order(const std::vector<int>& ranks) {
  std::vector<Index> order;
  for (Index k = 0; k < static_cast<Index>(ranks.size()); ++k) {
    if (ranks[k] > 0) order.push_back(k);
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](Index k, Index l) { return ranks[k] < ranks[l]; });
  return order;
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
  cone.whitening_ = gram_whitening(gram);
  cone.ranks_ = ranks;
  cone.bound_ = in_rank_order(ranks);
  return cone;
}

Cone Cone::of_pairs(const VectorView& masses, const std::vector<int>& ranks,
                    const std::vector<int>& lower, const std::vector<int>& upper) {
  Cone cone = of_categories(masses, ranks);
  Matrix steps = Matrix::Zero(static_cast<Index>(lower.size()), masses.size());
  for (Index k = 0; k < steps.rows(); ++k) {
    steps(k, lower[k]) = -1 / std::sqrt(masses[lower[k]]);
    steps(k, upper[k]) = 1 / std::sqrt(masses[upper[k]]);
  }
  cone.pairs_ = Inequalities(steps, {});
  return cone;
}

Vector Cone::project(const Vector& covariances) const {
  if (!pairs_.empty()) {
    const Vector roots = masses_.cwiseSqrt();
    return pairs_.nearest_to(covariances.cwiseQuotient(roots), {}).cwiseQuotient(roots);
  }
  if (masses_.size() > 0) return pool_violators(covariances);
  const Vector right = basis_.transpose() * covariances;
  return basis_ * (is_subspace() ? whitened_solution(whitening_, right)
                                 : nonnegative_weights(gram_, right, bound_, {}));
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

}  // namespace correspond
