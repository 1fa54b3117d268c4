#include "core/count/sparse_distances.h"

#include <cmath>
#include <vector>

namespace correspond {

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
    double* const pairs = distances + j * (2 * x.columns - j - 1) / 2;
    std::fill_n(pairs, later, 0.0);
    for (int cell = x.starts[j]; cell < x.starts[j + 1]; ++cell) {
      const double value = x.values[cell];
      for (int other = places[cell] + 1; other < ends[x.row_indices[cell]]; ++other) {
        pairs[columns[other] - j - 1] += value * values[other];
      }
    }
    for (Index k = 0; k < later; ++k) {
      pairs[k] = std::sqrt(std::max(squares[j] + squares[j + 1 + k] - 2 * pairs[k], 0.0));
    }
  });
}

}  // namespace correspond
