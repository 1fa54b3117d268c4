// What a constrained analysis needs beyond cross-products. A basis is a set of combinations of the
// explanatory columns that are uncorrelated and have unit variance.
#ifndef CORRESPOND_CORE_AXES_CONSTRAINED_H
#define CORRESPOND_CORE_AXES_CONSTRAINED_H

#include "core/axes/spatial.h"

namespace correspond {

// The coefficients of a basis for columns with this `covariance`. Combination j is what column j
// adds to those before it. It is 0 if its variance is rounding noise: beside the variances that
// cancelled in making it, or below `floors[j]`.
Matrix ordered_basis(const MatrixView& covariance, const VectorView& floors,
                     const Runtime& runtime);

// The oriented axes of what is left of the rows, once a basis is taken out that has the covariances
// `removed` with their columns: one row for each combination. What is left has this `inertia`.
Eigenpairs residual_axes(const PackedRows& x, const double* masses, const MatrixView& removed,
                         double inertia, const Request& request, const Runtime& runtime);

// For each of the `orders`, which count rows from 1: the `tested` columns in that order, freed of
// the `fixed` ones and made a basis again. The results lie side by side in `out`. The fixed columns
// are orthonormal under the `masses`, and include the constant.
void permuted_bases(const MatrixView& tested, const MatrixView& fixed, const VectorView& masses,
                    const std::vector<const int*>& orders, MatrixSpan out, const Runtime& runtime);

}  // namespace correspond

#endif
