// Rows on axes. Active rows, supplementary rows and predictions all take this path.
#ifndef CORRESPOND_CORE_AXES_PROJECT_H
#define CORRESPOND_CORE_AXES_PROJECT_H

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// Column-major outputs with one row per point. All but `coord` may be null.
struct Projection {
  double* coord;
  double* cos2 = nullptr;
  double* distance = nullptr;  // From the centre, in the full space; one column. Needs `cos2`.
  // These two come together. They need `eigenvalues`, and `total_weight` to turn the rows' weights
  // into masses.
  double* contrib = nullptr;
  double* standard = nullptr;  // Coordinates scaled to unit variance.
  const double* eigenvalues = nullptr;
  double total_weight = 1;
};

// coord = (X - centre) diag(scale) vectors. A missing value sits at the centre.
void project_rows(const Rows& rows, const VectorView& centre, const VectorView& scale,
                  const MatrixView& vectors, const Projection& out, const Runtime& runtime);

// Fills `cos2`, `contrib` and `standard` for points whose coordinates and squared distances are
// known.
void measure_points(const MatrixView& coord, const double* masses, const double* distances,
                    const Projection& out, const Runtime& runtime);

// The positions, from 1, of the `count` greatest values, greatest first.
std::vector<int> greatest_positions(const VectorView& values, Index count);

}  // namespace correspond

#endif
