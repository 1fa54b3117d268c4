#include "core/count/distances.h"

#include <cmath>
#include <vector>

#include "core/linalg/products.h"

namespace correspond {
namespace {

// The distance between two columns, given the sum of their squared lengths and their product. If
// over three digits cancel, `measure` gives its square.
template <typename Measure>
double distance_from(double squares, double product, const Measure& measure) {
  const double square = squares - 2 * product;
  return std::sqrt(square > 1e-3 * squares ? square : measure());
}

// Where the distances from column j to the later ones begin.
Index first_pair(Index j, Index columns) { return j * (2 * columns - j - 1) / 2; }

double squared_gap(const SparseColumns& x, Index j, Index k) {
  const int a_end = x.starts[j + 1], b_end = x.starts[k + 1];
  double sum = 0;
  for (int a = x.starts[j], b = x.starts[k]; a < a_end || b < b_end;) {
    const Index a_row = a < a_end ? x.row_indices[a] : x.rows;
    const Index b_row = b < b_end ? x.row_indices[b] : x.rows;
    const double from = a_row <= b_row ? x.values[a++] : 0.0;
    const double to = b_row <= a_row ? x.values[b++] : 0.0;
    sum += (to - from) * (to - from);
  }
  return sum;
}

}  // namespace

void sparse_distances(const SparseColumns& x, double* distances, const Runtime& runtime) {
  // The cells are copied row after row; `places` says where each went.
  const int cells = x.starts[x.columns];
  std::vector<int> ends(x.rows + 1), places(cells), columns(cells);
  std::vector<double> values(cells), squares(x.columns);
  for (int cell = 0; cell < cells; ++cell) ++ends[x.row_indices[cell] + 1];
  for (Index row = 0; row < x.rows; ++row) ends[row + 1] += ends[row];
  for (int j = 0; j < x.columns; ++j) {
    runtime.poll(0);
    for (int cell = x.starts[j]; cell < x.starts[j + 1]; ++cell) {
      const int place = ends[x.row_indices[cell]]++;
      places[cell] = place;
      columns[place] = j;
      values[place] = x.values[cell];
      squares[j] += x.values[cell] * x.values[cell];
    }
  }
  parallel_for(runtime.sized_for(cells), x.columns, [&](Index j, int) {
    const Index later = x.columns - j - 1;
    double* const pairs = distances + first_pair(j, x.columns);
    std::fill_n(pairs, later, 0.0);
    for (int cell = x.starts[j]; cell < x.starts[j + 1]; ++cell) {
      const double value = x.values[cell];
      for (int other = places[cell] + 1; other < ends[x.row_indices[cell]]; ++other) {
        pairs[columns[other] - j - 1] += value * values[other];
      }
    }
    for (Index k = 0; k < later; ++k) {
      pairs[k] = distance_from(squares[j] + squares[j + 1 + k], pairs[k],
                               [&] { return squared_gap(x, j, j + 1 + k); });
    }
  });
}

void dense_distances(const MatrixView& x, double* distances, const Runtime& runtime) {
  constexpr Index strip = 240;
  const Index size = x.cols();
  // Less cancels about the mean column.
  const Vector mean = x.rowwise().mean();
  const Matrix centred = x.colwise() - mean;
  const Vector squares = squared_lengths(Operand(centred).t(), runtime.unreported());
  for (Index first = 0; first < size; first += strip) {
    const Runtime stage = runtime.step(first / strip, block_count(size, strip));
    const Index width = std::min(strip, size - first);
    const Matrix products = product({as_columns(centred.rightCols(size - first)), true},
                                    as_columns(centred.middleCols(first, width)), stage.step(0, 2));
    parallel_for(stage.step(1, 2), width, [&](Index offset, int) {
      const Index j = first + offset;
      double* pair = distances + first_pair(j, size);
      for (Index k = j + 1; k < size; ++k) {
        *pair++ = distance_from(squares[j] + squares[k], products(k - first, offset),
                                [&] { return (x.col(j) - x.col(k)).squaredNorm(); });
      }
    });
  }
}

}  // namespace correspond
