// Least squares under inequalities.
#ifndef CORRESPOND_CORE_LINALG_NONNEGATIVE_H
#define CORRESPOND_CORE_LINALG_NONNEGATIVE_H

#include <vector>

#include "core/base/matrix.h"

namespace correspond {

// The pseudo-inverse of `gram` is WW', with W from here.
Matrix gram_whitening(const MatrixView& gram);

Vector whitened_solution(const Matrix& whitening, const Vector& right);

// Solves the normal equations gram w = right as nearly as can be with no negative weight at
// `bound`.
Vector nonnegative_weights(const Matrix& gram, const Vector& right, const std::vector<Index>& bound,
                           const Runtime& runtime);

// The vectors whose product with each row of a matrix is not negative.
class Inequalities {
 public:
  Inequalities() = default;
  Inequalities(const MatrixView& rows, const Runtime& runtime);

  bool empty() const { return rows_.size() == 0; }
  Vector nearest_to(const Vector& target, const Runtime& runtime) const;

 private:
  Matrix rows_, gram_;
};

}  // namespace correspond

#endif
