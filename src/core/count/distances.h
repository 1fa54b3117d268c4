// Euclidean distances between columns. They come from the columns' products, which is quick and
// fills in no sparse table. Close pairs would lose their digits that way, and are measured
// directly.
#ifndef CORRESPOND_CORE_COUNT_DISTANCES_H
#define CORRESPOND_CORE_COUNT_DISTANCES_H

#include "core/base/matrix.h"

namespace correspond {

// A borrowed matrix, compressed by column.
struct SparseColumns {
  Index rows, columns;
  const int* starts;
  const int* row_indices;
  const double* values;
};

// Both write the lower triangle, column after column.
void sparse_distances(const SparseColumns& x, double* distances, const Runtime& runtime);
void dense_distances(const MatrixView& x, double* distances, const Runtime& runtime);

}  // namespace correspond

#endif
