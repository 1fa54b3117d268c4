#include "core/scaling/cone.h"

#include "core/scaling/monotone.h"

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

Cone Cone::of_intervals(const VectorView& masses, const std::vector<int>& ranks) {
  Cone cone = of_categories(masses, ranks);
  cone.free_order_ = true;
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

Vector Cone::project(const Vector& covariances, const Vector& present) const {
  if (!pairs_.empty()) {
    const Vector roots = masses_.cwiseSqrt();
    return pairs_.nearest_to(covariances.cwiseQuotient(roots), {}).cwiseQuotient(roots);
  }
  if (masses_.size() > 0) {
    const MonotoneRegression regression(covariances, masses_, ranks_, bound_);
    return free_order_ ? regression.in_best_order(present) : regression.in_rank_order();
  }
  const Vector right = basis_.transpose() * covariances;
  return basis_ * (bound_.empty() ? whitened_solution(whitening_, right)
                                  : nonnegative_weights(gram_, right, bound_, {}));
}

}  // namespace correspond
