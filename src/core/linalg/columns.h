// A borrowed matrix that is centred and scaled as it is read, so that no copy of it is made.
#ifndef CORRESPOND_CORE_LINALG_COLUMNS_H
#define CORRESPOND_CORE_LINALG_COLUMNS_H

#include "core/base/matrix.h"

namespace correspond {

// Cell (i, j) is row_scale[i] (x_ij - profile[i] centre[j]) scale[j], and 0 where x_ij is NaN. A
// null scale or profile is 1 throughout. Without a `centre` the matrix is read as it is.
struct DenseColumns {
  Index rows = 0, count = 0;
  const double* first = nullptr;  // Columns are `stride` apart from here, unless they are `listed`.
  Index stride = 0;
  const double* const* listed = nullptr;
  const double *centre = nullptr, *profile = nullptr, *scale = nullptr, *row_scale = nullptr;

  const double* column(Index j) const { return listed != nullptr ? listed[j] : first + j * stride; }

  // Gives `size` cells of column j from row `begin`, in `buffer` unless they can be used in place.
  const double* read(Index j, Index begin, Index size, double* buffer, Kernel kernel) const;
};

// A Matrix, a Map or a block of one.
template <typename Dense>
DenseColumns as_columns(const Dense& x) {
  return {x.rows(), x.cols(), x.data(), x.outerStride()};
}

// Iterative solvers multiply by this many vectors at once, for hardly more memory traffic than one.
constexpr Index block_width = 4;

// For a `block` of that width: writes X' block for the columns from `begin` to `end`, one after
// the other, to `products`. These two ignore both scales, and take no NaN.
void block_dots(const DenseColumns& x, Index begin, Index end, const double* block,
                double* products, Kernel kernel);

// Adds X `coefficients`, laid out as those products, to the `block`.
void add_combinations(const DenseColumns& x, Index begin, Index end, const double* coefficients,
                      double* block, Kernel kernel);

// XX' block, in one pass over X.
Matrix times_row_products(const DenseColumns& x, const MatrixView& block, const Runtime& runtime);

}  // namespace correspond

#endif
