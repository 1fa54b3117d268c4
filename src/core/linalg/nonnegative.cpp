#include "core/linalg/nonnegative.h"

#include <numeric>

#include "core/linalg/products.h"
#include "core/linalg/symmetric.h"

namespace correspond {
namespace {

// Least squares on the `used` columns; the others get weight 0.
Vector solve_on(const Matrix& gram, const std::vector<char>& used, const Vector& right) {
  std::vector<Index> at;
  for (Index k = 0; k < gram.rows(); ++k) {
    if (used[k] != 0) at.push_back(k);
  }
  const auto size = static_cast<Index>(at.size());
  Vector weights = Vector::Zero(gram.rows());
  if (size == 0) return weights;
  Matrix part(size, size);
  Vector side(size);
  for (Index b = 0; b < size; ++b) {
    side[b] = right[at[b]];
    for (Index a = 0; a < size; ++a) part(a, b) = gram(at[a], at[b]);
  }
  const Vector solution = whitened_solution(gram_whitening(part), side);
  for (Index a = 0; a < size; ++a) weights[at[a]] = solution[a];
  return weights;
}

}  // namespace

Matrix gram_whitening(const MatrixView& gram) { return whitening(gram, 1e-12, {}); }

Vector whitened_solution(const Matrix& whitening, const Vector& right) {
  const Vector coordinates = whitening.transpose() * right;
  return whitening * coordinates;
}

// By an active set (Lawson and Hanson, 1974).
Vector nonnegative_weights(const Matrix& gram, const Vector& right, const std::vector<Index>& bound,
                           const Runtime& runtime) {
  std::vector<char> used(right.size(), 1);
  for (const Index k : bound) used[k] = 0;
  Vector weights = solve_on(gram, used, right);
  const double negligible = 1e-11 * right.cwiseAbs().maxCoeff();
  // Exact arithmetic never revisits a set; the limit stops rounding from cycling.
  for (Index round = 0; round < 4 * right.size(); ++round) {
    runtime.poll(0);
    const Vector slope = right - gram * weights;
    Index entering = -1;
    for (const Index k : bound) {
      if (used[k] == 0 && slope[k] > (entering < 0 ? negligible : slope[entering])) entering = k;
    }
    if (entering < 0) break;
    used[entering] = 1;
    for (Index leaving = entering; leaving >= 0;) {
      const Vector goal = solve_on(gram, used, right);
      double step = 1;
      leaving = -1;
      for (const Index k : bound) {
        if (goal[k] >= 0 || weights[k] > step * (weights[k] - goal[k])) continue;
        step = weights[k] / (weights[k] - goal[k]);
        leaving = k;
      }
      weights += step * (goal - weights);
      if (leaving >= 0) used[leaving] = 0;
      for (const Index k : bound) weights[k] = used[k] == 0 ? 0.0 : std::max(0.0, weights[k]);
    }
  }
  return weights;
}

Inequalities::Inequalities(const MatrixView& rows, const Runtime& runtime) : rows_(rows) {
  for (Index k = 0; k < rows_.rows(); ++k) rows_.row(k).normalize();
  gram_ = gram(rows_, runtime);
}

// What is taken from the target is its projection on the polar cone, which the rows span.
Vector Inequalities::nearest_to(const Vector& target, const Runtime& runtime) const {
  std::vector<Index> all(rows_.rows());
  std::iota(all.begin(), all.end(), 0);
  const Vector shortfalls = -(rows_ * target);
  const Vector correction =
      rows_.transpose() * nonnegative_weights(gram_, shortfalls, all, runtime);
  return target + correction;
}

}  // namespace correspond
