// Primary ties: each ranked answer is a unit with a score of its own.
#ifndef CORRESPOND_CORE_SCALING_PRIMARY_TIES_H
#define CORRESPOND_CORE_SCALING_PRIMARY_TIES_H

#include <vector>

#include "core/count/rows.h"

namespace correspond {

// Units and categories count from 1.
struct TieUnits {
  std::vector<int> category;  // The one that each unit came from.
  std::vector<double> masses;
};

// Fills `units` for the rows' only factor. Categories of rank 0 stay whole and come last, with
// their own `masses`; a missing code stays as it is.
TieUnits split_ties(const Rows& rows, const int* ranks, const double* masses, double total,
                    int* units);

// The least, greatest and mean score of each category's units.
struct TieIntervals {
  std::vector<double> lower, upper, mean;
};

TieIntervals tie_intervals(const Factor& category, const double* masses, const double* scores,
                           Index units);

}  // namespace correspond

#endif
