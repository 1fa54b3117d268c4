#include "core/linalg/singular.h"

#include <cmath>

#include "core/linalg/products.h"
#include "core/linalg/symmetric.h"

namespace correspond {
namespace {

// Squaring blurs small values. So each round turns the columns to their own axes, keeps those that
// are within this share of the longest, and leaves the others for the next round.
constexpr double round_range = 1e-2;

// Columns that are shorter than this share of the first value are only rounding.
constexpr double rounding = 1e-17;

// `rest` has at least as many rows as columns, and cells of at most 1.
Singular decompose_tall(Matrix rest, const Runtime& runtime) {
  const Index rows = rest.rows(), size = rest.cols();
  Singular result{Vector::Zero(size), Matrix(rows, size), Matrix(size, size)};
  Matrix directions;
  bool is_spent = false;
  for (Index found = 0; found < size;) {
    if (!is_spent && rest.norm() <= rounding * result.values[0]) {
      // Any vectors that complete the basis will do for the values that are 0.
      is_spent = true;
      for (Index s = 0; s < rest.cols(); ++s) rest.col(s) = noise_vector(rows, s);
      remove_span(as_columns(result.left.leftCols(found)), rest, runtime);
    }
    const Eigenpairs axes = dense_eigenpairs(gram(Operand(rest).t(), runtime), size, runtime);
    if (!axes.converged) return {{}, {}, {}, false};
    rest = product(rest, axes.vectors, runtime);
    directions = found == 0 ? axes.vectors : product(directions, axes.vectors, runtime);
    const Index kept = (axes.values.array() >= round_range * round_range * axes.values[0]).count();
    for (Index s = 0; s < kept; ++s, ++found) {
      const double length = rest.col(s).norm();
      result.values[found] = is_spent ? 0.0 : std::sqrt(axes.values[s]);
      result.left.col(found) = rest.col(s) / length;
      result.right.col(found) = directions.col(s);
    }
    rest = rest.rightCols(size - found).eval();
    directions = directions.rightCols(size - found).eval();
    remove_span(as_columns(result.left.leftCols(found)), rest, runtime);
  }
  // Rounding can swap two tied values that fell to different rounds.
  std::sort(result.values.data(), result.values.data() + size, std::greater<>());
  return result;
}

}  // namespace

Singular singular_decomposition(const MatrixView& x, const Runtime& runtime) {
  const double largest = x.cwiseAbs().maxCoeff(), scale = largest > 0 ? largest : 1.0;
  const bool is_wide = x.rows() < x.cols();
  Singular result =
      decompose_tall(is_wide ? Matrix(x.transpose() / scale) : Matrix(x / scale), runtime);
  result.values *= scale;
  if (is_wide) result.left.swap(result.right);
  return result;
}

}  // namespace correspond
