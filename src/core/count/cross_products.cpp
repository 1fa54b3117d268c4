#include "core/count/cross_products.h"

#include <numeric>

#include "core/count/burt.h"
#include "core/count/sums.h"

namespace correspond {

void add_burt(const Rows& rows, double* table, Index stride, const Runtime& runtime) {
  const bool by_bits = bitset_cost(rows, runtime.kernel) < grouped_cost(rows);
  (by_bits ? add_bitsets : add_grouped)(rows, table, stride, runtime);
  mirror_lower(table, rows.categories(), stride);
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
  Vector shares = result.diagonal();
  const auto for_factors = [&](const auto& visit) {
    Index first = 0;
    for (const int size : levels) {
      visit(first, size);
      first += size;
    }
  };
  for_factors([&](Index first, Index size) {
    const double answered = shares.segment(first, size).sum();
    shares.segment(first, size) /= answered > 0 ? answered : 1.0;
  });
  // Centre each factor's indicators on one side of the product, then on the other.
  for (Index column = 0; column < result.cols() && !levels.empty(); ++column) {
    double* const cells = &result(0, column);
    for_factors([&](Index first, Index size) {
      const double sum = std::accumulate(cells + first, cells + first + size, 0.0);
      for (Index k = first; k < first + size; ++k) cells[k] -= sum * shares[k];
    });
  }
  Vector sum(result.rows());
  for_factors([&](Index first, Index size) {
    sum.setZero();
    for (Index k = first; k < first + size; ++k) sum += result.col(k);
    for (Index k = first; k < first + size; ++k) result.col(k) -= shares[k] * sum;
  });
  return result;
}

}  // namespace correspond
