// Axes whose values differ too widely for one table of products, where rounding in the large ones
// swamps the small. Each stage finds the largest axes that are left and takes them out of the
// columns, which changes no column by more than its own rounding.
#ifndef CORRESPOND_CORE_AXES_STAGES_H
#define CORRESPOND_CORE_AXES_STAGES_H

#include <optional>

#include "core/linalg/columns.h"
#include "core/linalg/symmetric.h"

namespace correspond {

struct GradedColumns {
  Matrix cells;
  Vector noise;  // For each column, the length below which a part of it is only rounding.
};

Matrix copy_cells(const DenseColumns& x, const Runtime& runtime);

// The last columns of `cells` were read from `source`, whose centres add to their rounding.
GradedColumns graded_columns(Matrix cells, const DenseColumns& source, const Runtime& runtime);

// Columns whose products are a given table.
struct TableRoot {
  GradedColumns columns;
  bool precise;  // False if some are so nearly collinear that the table has lost their difference.
};

// Gives nothing if no columns have these products.
std::optional<TableRoot> table_root(const Matrix& table, const Runtime& runtime);

// Gives at least `count` values and vectors of X'X, whose trace is `inertia`.
using StageSolver = std::function<Eigenpairs(const Matrix& x, double inertia, Index count)>;

// The first `values` of X'X, whose rank is at most `rank`, and its first `vectors`. Those of null
// axes are exactly 0.
Eigenpairs axes_in_stages(GradedColumns x, Index rank, Index values, Index vectors,
                          const StageSolver& solve, const Runtime& runtime);

}  // namespace correspond

#endif
