// Principal axes: which solver runs, which values are null, and which way an axis points.
#ifndef CORRESPOND_CORE_AXES_SOLVE_H
#define CORRESPOND_CORE_AXES_SOLVE_H

#include "core/count/rows.h"
#include "core/linalg/columns.h"
#include "core/linalg/symmetric.h"

namespace correspond {

// Up to this size the whole spectrum is returned; beyond it, only the values asked for.
constexpr Index whole_spectrum_size = 1000;

struct Request {
  Index count;  // Of vectors.
  Index max_restarts = 1000;
};

// Whether a problem of this size goes to the dense solver.
bool solved_densely(Index size, const Request& request);

// Both set the values and vectors of null axes to exactly 0. Null means rounding noise: beside the
// first value, or beside `magnitude`, the size of the terms that cancelled in making the matrix.
// Large problems are iterated, and go to the dense solver if that stalls or leaves a residual.
Eigenpairs principal_axes(const MatrixView& symmetric, double magnitude, const Request& request,
                          const Runtime& runtime);
// A product with the operator takes as long as one with a dense matrix of so many `cells`.
Eigenpairs principal_axes(const Operator& matrix, double cells, double magnitude,
                          const Request& request, const Runtime& runtime);

// The oriented axes of X'X, whose trace is `inertia`, for a centred X. Small values keep their
// digits beside large ones.
Eigenpairs column_axes(const DenseColumns& x, double inertia, double magnitude,
                       const Request& request, const Runtime& runtime);

// Gives each column unit length and a positive sum; where the sum is 0, a positive first entry.
void orient(Matrix& vectors);

struct CovarianceAxes : Eigenpairs {
  // False if rounding in the table may have blurred small values, which only the rows still hold.
  bool precise;
};

// The oriented axes of a covariance matrix once each variable is multiplied by its `scale`.
CovarianceAxes covariance_axes(const MatrixView& covariance, const VectorView& scale,
                               const Request& request, const Runtime& runtime);

// The same axes straight from the rows, when their columns are too many for a table. `inertia` is
// the sum of all the eigenvalues.
Eigenpairs row_axes(const Rows& rows, const VectorView& centre, const VectorView& scale,
                    double inertia, const Request& request, const Runtime& runtime);

// The products of every two rows' scaled columns, times the roots of their masses.
Matrix row_products(const Rows& rows, const VectorView& centre, const VectorView& scale,
                    const Runtime& runtime);

// For each category of `groups`, the squared length of its rows' scaled columns once summed by
// their masses. It goes through the products of every two rows, so these must be few.
std::vector<double> group_lengths(const std::vector<Factor>& groups, const Rows& rows,
                                  const VectorView& centre, const VectorView& scale,
                                  const Runtime& runtime);

}  // namespace correspond

#endif
