// The transformations that a variable's level of measurement allows.
#ifndef CORRESPOND_CORE_SCALING_CONE_H
#define CORRESPOND_CORE_SCALING_CONE_H

#include <vector>

#include "core/linalg/nonnegative.h"

namespace correspond {

// A transformation is a vector of coefficients on the variable's centred columns. The allowed ones
// form a convex cone, or under a free order a union of such cones.
class Cone {
 public:
  // Scores of categories that never fall as `ranks` rise. Equal ranks leave each other free, and
  // rank 0 is free altogether.
  static Cone of_categories(const VectorView& masses, const std::vector<int>& ranks);

  // Scores by which those of equal rank fill an interval. The intervals do not overlap, and come in
  // any order. Rank 0 is free altogether.
  static Cone of_intervals(const VectorView& masses, const std::vector<int>& ranks);

  // Scores that never fall from a `lower` category to its `upper` one, both counted from 0. Those
  // in no pair have rank 0.
  static Cone of_pairs(const VectorView& masses, const std::vector<int>& ranks,
                       const std::vector<int>& lower, const std::vector<int>& upper);

  // Combinations of the columns of `basis`, whose covariance matrix is `gram`. A column of positive
  // rank cannot have a negative weight.
  static Cone of_basis(const MatrixView& basis, const MatrixView& gram,
                       const std::vector<int>& ranks);

  // The allowed transformation nearest to a target, given the target's `covariances` with the
  // columns. Its variance is its dot product with them. A free order is only searched for, but what
  // is found is at least as near as any multiple of the `present` transformation.
  Vector project(const Vector& covariances, const Vector& present) const;

  // Whether a transformation's negative is always allowed too.
  bool is_symmetric() const { return bound_.empty() || free_order_; }

 private:
  Vector masses_;
  Matrix basis_, gram_, whitening_;
  Inequalities pairs_;
  std::vector<int> ranks_;
  std::vector<Index> bound_;  // Where the rank is positive, in order of rank.
  bool free_order_ = false;
};

}  // namespace correspond

#endif
