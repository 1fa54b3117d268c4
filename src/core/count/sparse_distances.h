// Euclidean distances between sparse columns, through their products so that nothing is filled in.
#ifndef CORRESPOND_CORE_COUNT_SPARSE_DISTANCES_H
#define CORRESPOND_CORE_COUNT_SPARSE_DISTANCES_H

#include "core/base/runtime.h"

namespace correspond {

// A borrowed matrix, compressed by column.
struct SparseColumns {
  Index rows, columns;
  const int* starts;
  const int* row_indices;
  const double* values;
};

// Writes the lower triangle, column after column.
void sparse_distances(const SparseColumns& x, double* distances, const Runtime& runtime);

}  // namespace correspond

#endif
