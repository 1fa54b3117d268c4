// Symmetric eigenproblems. Values come largest first, vectors have unit length.
#ifndef CORRESPOND_CORE_LINALG_SYMMETRIC_H
#define CORRESPOND_CORE_LINALG_SYMMETRIC_H

#include "core/base/matrix.h"

namespace correspond {

struct Eigenpairs {
  Vector values;
  Matrix vectors;
  bool converged = true;  // When false, the rest means nothing.
};

// All the values, and the vectors of the first `count`. Only the lower triangle is read. Each
// vector is checked by its residual, and a sturdier method follows if one fails.
Eigenpairs dense_eigenpairs(const MatrixView& symmetric, Index count, const Runtime& runtime);

// W with W'AW = I, for a positive semi-definite A: one column for each eigenvalue above
// `tolerance` times the largest. WW' is A's pseudo-inverse, and W turns a generalised problem
// with metric A into an ordinary one. Has no column if the solver fails.
Matrix whitening(const MatrixView& symmetric, double tolerance, const Runtime& runtime);

// A positive semi-definite matrix known through its products with `block_width` vectors.
struct Operator {
  Index size;
  double trace;
  std::function<Matrix(const MatrixView&)> times;
};

// How much an iteration may do before it gives up.
struct Limits {
  Index restarts;
  // It stops early if its pace shows that so many will not be enough.
  Index products = std::numeric_limits<Index>::max();
};

// The first `count` pairs by Lanczos iteration, repeated values included. `count` must be well
// below the size.
Eigenpairs leading_eigenpairs(const Operator& matrix, Index count, Limits limits,
                              const Runtime& runtime);

// Reproducible noise in [-0.5, 0.5], for starting vectors. It leaves the host's generator alone.
Vector noise_vector(Index size, Index seed);

}  // namespace correspond

#endif
