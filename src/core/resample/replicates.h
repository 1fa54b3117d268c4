// The analysis of redrawn data. Its points lie on its own axes or, in a partial bootstrap, on those
// of the fit. Borrowed matrices are column-major, one column an axis.
#ifndef CORRESPOND_CORE_RESAMPLE_REPLICATES_H
#define CORRESPOND_CORE_RESAMPLE_REPLICATES_H

#include "core/axes/table.h"

namespace correspond {

struct Replicate {
  std::vector<double> values;  // As many as requested; 0 for axes that the replicate lacks.
  Matrix coord;
  std::vector<int> present;  // Whether each point was drawn at all.
  bool converged = true;
};

struct Placement {
  Index axes;  // 0 for the values alone.
  bool partial;
};

// Redrawn rows, as cross_products() counts them about the `means` of their numbers.
struct CountedRows {
  const double* products;
  Index columns;
  double total;
  std::vector<int> levels;
  const double* means;
};

// What a column is divided by: the root of its share, its standard deviation, or nothing.
enum class ColumnKind : std::uint8_t { category, standardised, plain };

// An MCA, a PCA or a FAMD of the `active` columns of the cross-products. Columns count from 1.
struct RowFit {
  std::vector<ColumnKind> kinds;  // Of all the columns.
  std::vector<int> active, points;
  const double* weights;  // What multiplies each active column once it is divided.
  const double *centre, *scale, *vectors, *values;
  bool mean_points;  // Whether categories lie at the mean of their rows, or further out.
  bool squared;      // Whether the eigenvalues are those of the Burt table.
};

// An absent category gets no weight.
Replicate row_replicate(const CountedRows& rows, const RowFit& fit, const Placement& placement,
                        const Request& request, const Runtime& runtime);

// A CA: its standard coordinates, its mean row profile, and 1 for each column that it includes.
struct TableFit {
  const double *rows, *columns, *centre, *included;
};

// `table` is dense, and may have empty rows and columns. The points are its rows, then its columns.
Replicate table_replicate(const Table& table, const TableFit& fit, const Placement& placement,
                          const Request& request, const Runtime& runtime);

// Writes the products of each point's deviations from `target`, one column for every two axes.
void deviation_products(const MatrixView& coord, const double* target, const int* present,
                        double* products, const Runtime& runtime);

}  // namespace correspond

#endif
