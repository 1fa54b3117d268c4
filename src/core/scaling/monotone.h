// Weighted monotone regression, in which units of equal rank leave each other free.
#ifndef CORRESPOND_CORE_SCALING_MONOTONE_H
#define CORRESPOND_CORE_SCALING_MONOTONE_H

#include <vector>

#include "core/base/matrix.h"

namespace correspond {

// A unit's target is its covariance over its mass. Units that are not `bound` keep their targets.
class MonotoneRegression {
 public:
  // `bound` lists units in order of their `ranks`. The `covariances` and `masses` are borrowed.
  MonotoneRegression(const Vector& covariances, const Vector& masses, const std::vector<int>& ranks,
                     const std::vector<Index>& bound);

  // The nearest scores that never fall as the rank rises.
  Vector in_rank_order() const;

  // The same for the best order of the ranks that is found from two starts: the order of their mean
  // targets, and that of the `present` scores.
  Vector in_best_order(const Vector& present) const;

 private:
  struct Unit {
    double target;
    Index index;
  };
  // The units of one rank, as a range of `units_`.
  struct Run {
    Index begin, end;
  };
  // Consecutive units that share a score.
  struct Pool {
    double sum, mass, mean;
    Index size;
  };
  using Order = std::vector<Run>;

  std::vector<Pool> pool_violators(const Order& order) const;
  Vector scores(const Order& order) const;
  double explained(const Order& order) const;
  Order by_mean(const Vector& sums) const;
  double improve(Order& order) const;

  const Vector& covariances_;
  const Vector& masses_;
  std::vector<Unit> units_;
  Order runs_;
};

}  // namespace correspond

#endif
