// Correspondence analysis of a two-way table, dense or sparse. A sparse one stays sparse.
#ifndef CORRESPOND_CORE_AXES_TABLE_H
#define CORRESPOND_CORE_AXES_TABLE_H

#include "core/axes/solve.h"

namespace correspond {

// Borrowed counts: column-major, or compressed by column when `starts` is not null.
struct Table {
  Index rows, columns;
  const double* values;
  const int* starts = nullptr;
  const int* row_indices = nullptr;

  // Calls visit(row, count) for the stored cells of a column with rows in [begin, end).
  template <typename Visit>
  void visit_column(Index column, Index begin, Index end, const Visit& visit) const {
    if (starts == nullptr) {
      for (Index i = begin; i < end; ++i) visit(i, values[column * rows + i]);
      return;
    }
    const int* last = row_indices + starts[column + 1];
    const int* row = row_indices + starts[column];
    if (begin > 0) row = std::lower_bound(row, last, begin);
    for (; row != last && *row < end; ++row) visit(Index{*row}, values[row - row_indices]);
  }
};

struct Margins {
  Vector rows, columns;
  bool valid;  // Whether no cell is negative or NaN.
};

Margins table_margins(const Table& table, const Runtime& runtime);

// The standardised residuals S = diag(row_scale) (X - row_centre column_centre')
// diag(column_scale).
struct Residuals {
  Table table;
  Vector row_centre, row_scale, column_centre, column_scale;
};

// The eigenvalues of S'S, which sum to `inertia`, and its oriented vectors.
Eigenpairs table_axes(const Residuals& residuals, double inertia, const Request& request,
                      const Runtime& runtime);

// Profiles are the rows or the columns of a table, each cell multiplied by the `weight` of its
// place in the profile and each profile divided by its total. One row of the result per profile.
struct Profiles {
  Table table;
  bool by_row;
  Vector weight, totals;
  Vector centre;
};

// Squared chi-square distances from the centre, over the places where `included` is 1.
Vector profile_distances(const Profiles& profiles, const VectorView& included,
                         const Runtime& runtime);

// (profile - centre) standard, given the standard coordinates of the places.
void project_profiles(const Profiles& profiles, const MatrixView& standard, MatrixSpan coord,
                      const Runtime& runtime);

}  // namespace correspond

#endif
