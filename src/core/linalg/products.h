// Products of dense matrices. Sums are added in an order that does not depend on the number of
// threads, and can be interrupted. Eigen's own products are slow to compile, and use no AVX.
#ifndef CORRESPOND_CORE_LINALG_PRODUCTS_H
#define CORRESPOND_CORE_LINALG_PRODUCTS_H

#include "core/linalg/columns.h"

namespace correspond {

// Adds up what task(begin, end, sum) contributes for each block of [0, size).
Matrix sum_blocks(const Runtime& runtime, Index size, Index block, Index rows, Index columns,
                  const std::function<void(Index, Index, Matrix&)>& task);

// One side of a product.
struct Operand {
  DenseColumns x;
  bool transposed = false;

  Operand(const DenseColumns& columns, bool transpose = false)
      : x(columns), transposed(transpose) {}
  Operand(const Matrix& matrix) : x(as_columns(matrix)) {}
  Index rows() const { return transposed ? x.count : x.rows; }
  Index columns() const { return transposed ? x.rows : x.count; }
  Operand t() const { return {x, !transposed}; }
};

// Adds factor A B to the matrix at `sum`, whose columns are `stride` apart.
void add_product(const Operand& a, const Operand& b, double factor, double* sum, Index stride,
                 const Runtime& runtime);

Matrix product(const Operand& a, const Operand& b, const Runtime& runtime);

// A A'.
Matrix gram(const Operand& a, const Runtime& runtime);

// Its diagonal.
Vector squared_lengths(const Operand& a, const Runtime& runtime);

// Takes out of `x` its part along the orthonormal `basis`.
void remove_span(const DenseColumns& basis, Matrix& x, const Runtime& runtime);

// Copies the lower triangle to the upper.
void mirror_lower(double* x, Index size, Index stride);

}  // namespace correspond

#endif
