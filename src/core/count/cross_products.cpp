#include "core/count/cross_products.h"

#include "core/count/burt.h"
#include "core/count/sums.h"

namespace correspond {

void add_burt(const Rows& rows, double* table, Index stride, const Runtime& runtime) {
  const bool by_bits = bitset_cost(rows, runtime.kernel) < grouped_cost(rows);
  (by_bits ? add_bitsets : add_grouped)(rows, table, stride, runtime);
  const Index size = rows.categories();
  for (Index l = 0; l < size; ++l) {
    for (Index k = l + 1; k < size; ++k) table[k * stride + l] = table[l * stride + k];
  }
}

Matrix cross_products(const Rows& rows, const VectorView& number_centres, const Runtime& runtime) {
  const Index categories = rows.categories(), numbers = rows.number_count();
  const auto among_numbers = [&] {
    const Vector roots = rows.weights != nullptr ? root_weights(rows) : Vector();
    DenseColumns columns = number_columns(rows, number_centres.data());
    columns.row_scale = rows.weights != nullptr ? roots.data() : nullptr;
    return gram({columns, true}, runtime);
  };
  if (categories == 0) return among_numbers();
  Matrix table = Matrix::Zero(rows.columns(), rows.columns());
  add_burt(rows, table.data(), table.rows(), runtime);
  if (numbers == 0) return table;

  const Matrix border = category_sums(rows, number_centres, runtime);
  table.topRightCorner(categories, numbers) = border;
  table.bottomLeftCorner(numbers, categories) = border.transpose();
  table.bottomRightCorner(numbers, numbers) = among_numbers();
  return table;
}

Matrix covariance(const MatrixView& products, const std::vector<int>& levels, double total_weight) {
  Matrix result = products / total_weight;
  const Vector counts = result.diagonal();
  // Centre each factor's indicators on one side of the product, then on the other.
  for (int side = 0; side < 2 && !levels.empty(); ++side) {
    Index first = 0;
    for (const int size : levels) {
      const double answered = counts.segment(first, size).sum();
      const Vector shares = counts.segment(first, size) / (answered > 0 ? answered : 1.0);
      for (Index column = 0; column < result.cols(); ++column) {
        auto cells = result.col(column).segment(first, size);
        cells -= cells.sum() * shares;
      }
      first += size;
    }
    result.transposeInPlace();
  }
  return result;
}

}  // namespace correspond
