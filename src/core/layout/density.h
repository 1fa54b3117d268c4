// Points counted on a grid, so that drawing takes the same time for any number of them.
#ifndef CORRESPOND_CORE_LAYOUT_DENSITY_H
#define CORRESPOND_CORE_LAYOUT_DENSITY_H

#include <vector>

#include "core/count/rows.h"
#include "core/layout/labels.h"

namespace correspond {

// Every cell of the grid, with x varying fastest. It has none if no point is shown.
struct DensityGrid {
  std::vector<double> x, y, weights;
  std::vector<double> means;  // Of the points' values, if they have any.
  std::vector<int> keys;      // The slot with most weight, or else that of the first point shown.
};

// The numbers of `points` are x, y and perhaps a value; their factor, if any, holds their keys.
// Shows the finite points inside `limits`, and only those `selected` (from 1) unless it is empty.
DensityGrid density_grid(const Rows& points, const std::vector<int>& selected, const Box& limits,
                         bool square, const Runtime& runtime);

}  // namespace correspond

#endif
