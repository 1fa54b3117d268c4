// Tests of the three-way interaction between two predictors and the group.
#ifndef CORRESPOND_CORE_SCORING_THREE_WAY_H
#define CORRESPOND_CORE_SCORING_THREE_WAY_H

#include <vector>

#include "core/base/runtime.h"

namespace correspond {

// For the pairs (1, 2), (1, 3), ..., (2, 3) and so on.
struct ThreeWayTests {
  std::vector<double> statistics, pearson, degrees;
  // About how far small cells move the mean of the likelihood ratio.
  std::vector<double> bias;
  // A statistic that follows a chi-square law however thin the table, and its degrees of freedom.
  std::vector<double> thin_statistics, thin_degrees;
};

// Likelihood ratios and Pearson's statistics for the model with all the two-way associations.
// `tables` holds each group's Burt table of predictors that have the given numbers of `levels`.
ThreeWayTests three_way_tests(const std::vector<const double*>& tables,
                              const std::vector<int>& levels, const Runtime& runtime);

}  // namespace correspond

#endif
