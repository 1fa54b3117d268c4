#include "core/axes/joint.h"

#include "core/linalg/pace.h"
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

// The cells of all the diagonal blocks of the fit, one block after the other. There are none if the
// solver fails.
Vector fitted_cells(const Eigenpairs& axes, const std::vector<int>& widths, double bound,
                    const Runtime& runtime) {
  std::vector<double> cells;
  Index first = 0;
  for (const int width : widths) {
    Matrix block = fitted_block(axes, first, width, runtime);
    // No eigenvalue of the block exceeds its norm.
    if (block.norm() > bound) block = bounded_block(block, bound, runtime);
    if (block.size() == 0) return {};
    cells.insert(cells.end(), block.data(), block.data() + block.size());
    first += width;
  }
  return Vector::Map(cells.data(), static_cast<Index>(cells.size()));
}

void write_blocks(const Vector& cells, const std::vector<int>& widths, Matrix& table) {
  Index first = 0, cell = 0;
  for (const Index width : widths) {
    table.block(first, first, width, width) = Matrix::Map(&cells[cell], width, width);
    first += width;
    cell += width * width;
  }
}

}  // namespace

// Replacing the blocks by their fit is a step down the gradient of the loss. Nesterov's momentum
// carries each step on in the direction of the last ones, until it leads uphill.
JointFit fill_diagonal_blocks(const MatrixView& table, const std::vector<int>& widths,
                              Eigenpairs start, const JointControl& control,
                              const Runtime& runtime) {
  constexpr int steps_between_marks = 50;
  const Request request{start.vectors.cols()};
  JointFit fit{table, std::move(start)};
  Index cell_count = 0;
  for (const Index width : widths) cell_count += width * width;
  Vector tried = Vector::Zero(cell_count), earlier = tried;
  Pace pace;
  double steps_downhill = -1;  // The first step, from empty blocks, sets no direction.
  for (bool last = false; !last;) {
    const Vector cells = fitted_cells(fit.axes, widths, control.bound, runtime);
    if (cells.size() == 0) return {{}, {{}, {}, false}};
    const double change = (cells - tried).cwiseAbs().maxCoeff();
    const int left = control.max_iterations - ++fit.iterations;
    fit.settled = change <= control.threshold;
    const double excess = change / std::max(control.threshold, 1e-300);
    last = fit.settled || left <= 0 ||
           (fit.iterations % steps_between_marks == 0 && pace.is_hopeless(left, excess));
    const bool is_uphill = (cells - tried).dot(cells - earlier) < 0;
    steps_downhill = last || is_uphill ? 0 : steps_downhill + 1;
    tried = cells + steps_downhill / (steps_downhill + 3) * (cells - earlier);
    earlier = cells;
    write_blocks(tried, widths, fit.table);
    fit.axes = principal_axes(fit.table, 0, request, runtime);
    if (!fit.axes.converged) return fit;
    runtime.poll(0);
  }
  fit.axes.values.conservativeResize(request.count);
  orient(fit.axes.vectors);
  return fit;
}

}  // namespace correspond
