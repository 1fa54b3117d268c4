// Fisher's problem: the intervals of one variable with the least within-class sum of squares.
#ifndef CORRESPOND_CORE_SCORING_INTERVALS_H
#define CORRESPOND_CORE_SCORING_INTERVALS_H

#include <vector>

#include "core/base/runtime.h"

namespace correspond {

// Increasing finite values with positive weights.
struct WeightedValues {
  const double* values;
  const double* weights;
  Index size;
};

// The exact optimum, as the number of values below each of the `classes - 1` cuts. `classes` runs
// from 2 to the number of values. Takes time classes * size * log(size).
std::vector<int> least_variance_cuts(const WeightedValues& x, Index classes,
                                     const Runtime& runtime);

}  // namespace correspond

#endif
