// A symmetric matrix as Q T Q', with T tridiagonal. These are the first and last steps of LAPACK's
// dsyevr, which as one call could not be interrupted.
#ifndef CORRESPOND_CORE_LINALG_TRIDIAGONAL_H
#define CORRESPOND_CORE_LINALG_TRIDIAGONAL_H

#include "core/base/matrix.h"

namespace correspond {

// Q is the product of the reflections I - coefficient v v'. Column i of `reflections` holds its v
// from row i + 1 down. The vectors all have the matrix's size, and so a spare last entry.
struct Tridiagonal {
  Vector diagonal, subdiagonal, coefficients;
  Matrix reflections;
};

// Only the lower triangle is read.
Tridiagonal tridiagonalise(Matrix symmetric, const Runtime& runtime);

// Multiplies `vectors` by Q.
void undo_reflections(const Tridiagonal& t, Matrix& vectors, const Runtime& runtime);

}  // namespace correspond

#endif
