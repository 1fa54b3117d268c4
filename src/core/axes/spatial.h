// Axes that maximise variance times Moran's I (Dray, Said and Debias 2008). With X the centred and
// scaled columns, D the masses and L the neighbours' shares, they are those of X'(DL + L'D)X / 2.
#ifndef CORRESPOND_CORE_AXES_SPATIAL_H
#define CORRESPOND_CORE_AXES_SPATIAL_H

#include "core/axes/table.h"
#include "core/count/neighbours.h"

namespace correspond {

// X, a row at a time and without its zeros: a row of X is its cells less the `centre`.
struct PackedRows {
  std::vector<Index> starts;
  std::vector<int> columns;
  std::vector<double> values;
  Vector centre;

  Index size() const { return static_cast<Index>(starts.size()) - 1; }
};

// A missing value sits at the centre.
PackedRows pack_rows(const Rows& rows, const VectorView& centre, const VectorView& scale,
                     const Runtime& runtime);

// The rows of a table, each divided by its total.
PackedRows pack_profiles(const Table& table, const VectorView& centre, const VectorView& scale,
                         const Runtime& runtime);

// One value and one variance for each direction in which the rows vary.
struct SpatialAxes {
  Eigenpairs axes;
  Vector variances;
  Matrix covariances;  // Of the columns with the axes that have vectors.
  Vector column_variances;
};

// The first `count` axes have vectors. With `negative` the lowest values come first.
SpatialAxes spatial_axes(const PackedRows& x, const double* masses, const Neighbours& neighbours,
                         Index count, bool negative, const Runtime& runtime);

// The sum of all the values, once place i is given to row order[i], counted from 1.
double spatial_inertia(const PackedRows& x, const double* masses, const Neighbours& neighbours,
                       const int* order, const Runtime& runtime);

}  // namespace correspond

#endif
