// The singular value decomposition, in steps that can be interrupted, unlike LAPACK's.
#ifndef CORRESPOND_CORE_LINALG_SINGULAR_H
#define CORRESPOND_CORE_LINALG_SINGULAR_H

#include "core/base/matrix.h"

namespace correspond {

// X = left diag(values) right', with the values from the greatest down. Both sets of vectors are
// orthonormal, even where a value is 0.
struct Singular {
  Vector values;
  Matrix left, right;
  bool converged = true;  // When false, the rest means nothing.
};

Singular singular_decomposition(const MatrixView& x, const Runtime& runtime);

}  // namespace correspond

#endif
