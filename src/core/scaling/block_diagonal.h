// Products with a matrix that has one block for each variable.
#ifndef CORRESPOND_CORE_SCALING_BLOCK_DIAGONAL_H
#define CORRESPOND_CORE_SCALING_BLOCK_DIAGONAL_H

#include <vector>

#include "core/base/runtime.h"

namespace correspond {

// Column-major. A `diagonal` block is square, and holds only its diagonal.
struct DiagonalBlock {
  const double* values;
  Index rows, columns;
  bool diagonal;
};

// Fills `product` with the matrix of `blocks`, or its transpose, times the `width` columns of `x`.
void multiply_blocks(const std::vector<DiagonalBlock>& blocks, bool transposed, const double* x,
                     Index width, double* product, const Runtime& runtime);

}  // namespace correspond

#endif
