#include "core/scaling/block_diagonal.h"

namespace correspond {

void multiply_blocks(const std::vector<DiagonalBlock>& blocks, bool transposed, const double* x,
                     Index width, double* product, const Runtime& runtime) {
  for (Index j = 0; j < width; ++j) {
    runtime.poll(static_cast<double>(j) / static_cast<double>(width));
    for (const DiagonalBlock& block : blocks) {
      const Index height = transposed ? block.columns : block.rows;
      const Index depth = transposed ? block.rows : block.columns;
      const Index down = transposed ? block.rows : 1, across = transposed ? 1 : block.rows;
      for (Index i = 0; i < height; ++i) {
        double sum = block.diagonal ? block.values[i] * x[i] : 0;
        for (Index k = 0; k < depth && !block.diagonal; ++k) {
          sum += block.values[i * down + k * across] * x[k];
        }
        product[i] = sum;
      }
      x += depth;
      product += height;
    }
  }
}

}  // namespace correspond
