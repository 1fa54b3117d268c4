// Points as each of several groups of columns sees them, and how far these views disagree.
#ifndef CORRESPOND_CORE_AXES_PARTIAL_H
#define CORRESPOND_CORE_AXES_PARTIAL_H

#include <vector>

#include "core/base/matrix.h"
#include "core/base/runtime.h"

namespace correspond {

// One column-major matrix of `size` points by `axes` for each group.
struct Views {
  std::vector<const double*> coord;
  Index size, axes;
  const double* weights;  // Null means 1 for every point.
  double total_weight;
};

// Column-major outputs. Those with a row for each point and group have the group varying fastest.
struct PartialPoints {
  double* coord;
  double* terms = nullptr;   // Each one's percentage of the disagreement on its axis.
  double* within = nullptr;  // The same summed for each point. Comes with `terms`.
};

struct ViewInertias {
  Matrix own;           // Groups by axes: the inertia of each view.
  Vector disagreement;  // Per axis: the inertia of the views about each point's mean view.
};

ViewInertias view_inertias(const Views& views, const Runtime& runtime);

void interleave_views(const Views& views, const double* disagreement, const PartialPoints& out,
                      const Runtime& runtime);

}  // namespace correspond

#endif
