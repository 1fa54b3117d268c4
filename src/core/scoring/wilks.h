// What each predictor adds to the separation of the groups, given some of the others.
#ifndef CORRESPOND_CORE_SCORING_WILKS_H
#define CORRESPOND_CORE_SCORING_WILKS_H

#include <vector>

#include "core/base/matrix.h"

namespace correspond {

struct PartialWilks {
  std::vector<double> logarithms;  // Of Wilks's lambda with the predictor over that without it.
  std::vector<int> degrees;        // The dimensions that it adds.
  int rank = 0;                    // The dimensions of the included predictors.
};

// From a Burt table whose first variable is the group; `levels` gives each variable's size. Each
// predictor is set against those that are `included`, itself excepted.
PartialWilks partial_wilks(const MatrixView& burt, const std::vector<int>& levels,
                           const std::vector<bool>& included, const Runtime& runtime);

}  // namespace correspond

#endif
