#include "core/axes/joint.h"

#include "core/linalg/products.h"

namespace correspond {
namespace {

// The diagonal block of V diag(values) V' that has `size` rows from `first`.
Matrix fitted_block(const Eigenpairs& axes, Index first, Index size, const Runtime& runtime) {
  const Matrix vectors = axes.vectors.middleRows(first, size);
  Matrix stretched = vectors;
  for (Index s = 0; s < vectors.cols(); ++s) stretched.col(s) *= axes.values[s];
  return product(stretched, Operand(vectors).t(), runtime);
}

// The nearest block with no eigenvalue above `bound`. It is empty if the solver fails.
Matrix bounded_block(const Matrix& block, double bound, const Runtime& runtime) {
  Eigenpairs pairs = dense_eigenpairs(block, block.rows(), runtime);
  if (!pairs.converged) return {};
  pairs.values = pairs.values.cwiseMin(bound);
  return fitted_block(pairs, 0, block.rows(), runtime);
}

}  // namespace

JointFit fill_diagonal_blocks(const MatrixView& table, const std::vector<int>& widths,
                              Eigenpairs start, const JointControl& control,
                              const Runtime& runtime) {
  const Request request{start.vectors.cols()};
  JointFit fit{table, std::move(start)};
  while (!fit.settled && fit.iterations < control.max_iterations) {
    double change = 0;
    Index first = 0;
    for (const int width : widths) {
      Matrix block = fitted_block(fit.axes, first, width, runtime);
      if (control.bound < infinity) block = bounded_block(block, control.bound, runtime);
      if (block.size() == 0) return {{}, {{}, {}, false}};
      auto cells = fit.table.block(first, first, width, width);
      change = std::max(change, (block - cells).cwiseAbs().maxCoeff());
      cells = block;
      first += width;
    }
    fit.axes = principal_axes(fit.table, 0, request, runtime);
    if (!fit.axes.converged) return fit;
    fit.settled = change <= control.threshold;
    ++fit.iterations;
    runtime.poll(0);
  }
  fit.axes.values.conservativeResize(request.count);
  orient(fit.axes.vectors);
  return fit;
}

}  // namespace correspond
