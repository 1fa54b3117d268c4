#include "core/count/values.h"

#include <memory>

#include "core/count/burt.h"

namespace correspond {
namespace {

// The `table` of factors that began at `before`, with room for the levels that they have gained.
Matrix widened(const Matrix& table, const std::vector<Index>& before,
               const std::vector<Index>& after) {
  std::vector<Index> places;
  for (std::size_t j = 0; j + 1 < before.size(); ++j) {
    for (Index k = 0; k < before[j + 1] - before[j]; ++k) places.push_back(after[j] + k);
  }
  Matrix result = Matrix::Zero(after.back(), after.back());
  for (Index k = 0; k < table.cols(); ++k) {
    for (Index i = 0; i < table.rows(); ++i) result(places[i], places[k]) = table(i, k);
  }
  return result;
}

}  // namespace

std::optional<ValueTable> count_values(std::vector<KeyColumn> columns, Index size,
                                       const double* weights, Index most_values,
                                       const Runtime& runtime) {
  const auto count = static_cast<Index>(columns.size());
  // Small batches stay in the cache. Only bitsets count them as fast as large ones.
  const bool by_bits = weights == nullptr && runtime.kernel != Kernel::portable && count <= 64;
  const Index batch = std::min(size, Index{1} << (by_bits ? 16 : 19));
  const std::unique_ptr<int[]> codes(new int[batch * count]);
  prefer_huge_pages(codes.get(), sizeof(int) * batch * count);
  Rows rows;
  for (Index j = 0; j < count; ++j) {
    columns[j].codes = codes.get() + j * batch;
    rows.factors.push_back({columns[j].codes, 0});
  }
  Matrix table;
  // A short first batch finds most values, and columns that have too many.
  for (Index first = 0; first < size; first += rows.size) {
    rows.size = std::min(first == 0 ? std::min(batch, 2 * most_values) : batch, size - first);
    rows.weights = weights != nullptr ? weights + first : nullptr;
    for (KeyColumn& column : columns) column.first = first;
    const std::vector<Index> before = rows.offsets();
    const auto new_rows = code_columns(columns, rows.size, runtime.unreported());
    for (Index j = 0; j < count; ++j) {
      for (const Index row : new_rows[j]) {
        columns[j].known_rows.push_back(first + row);
        columns[j].known_codes.push_back(++columns[j].levels);
      }
      rows.factors[j].levels = columns[j].levels;
    }
    if (rows.categories() > most_values) return std::nullopt;
    if (rows.categories() > table.rows()) table = widened(table, before, rows.offsets());
    const Index step = block_count(first, batch);
    add_burt(rows, table.data(), table.rows(), runtime.step(step, block_count(size, batch) + 1));
  }
  ValueTable result{{}, std::move(table)};
  for (KeyColumn& column : columns) result.first_rows.push_back(std::move(column.known_rows));
  return result;
}

}  // namespace correspond
