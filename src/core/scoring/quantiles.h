// The distribution of one weighted variable, and where to cut it.
#ifndef CORRESPOND_CORE_SCORING_QUANTILES_H
#define CORRESPOND_CORE_SCORING_QUANTILES_H

#include <vector>

#include "core/count/rows.h"
#include "core/scoring/intervals.h"

namespace correspond {

// These two read the rows' only number, where it is finite and has a weight.

// The least and the greatest value, or nothing.
std::vector<double> finite_range(const Rows& rows);

// The distinct values in increasing order, and the weight of each.
struct Distribution {
  std::vector<double> values, weights;
};

// `order` sorts the rows, and counts from 1.
Distribution distribution(const Rows& rows, const int* order, const Runtime& runtime);

// The quantiles of type 7 once each value is repeated by its weight, at `parts - 1` even steps.
std::vector<double> repeated_quantiles(const WeightedValues& x, Index parts);

// The number of values at or below each of those quantiles, without repeats. One that falls on the
// largest value cuts just below it. With no more values than `classes`, each is a class.
std::vector<int> quantile_cuts(const WeightedValues& x, Index classes);

// The host's strtod(), so that a cut equals the value that the host reads from the same digits.
using NumberReader = double (*)(const char*, char**);

// The number with the fewest digits from `low` up to, but not including, `high`; of several, the
// nearest to the middle. It is made from its decimal text, as a database will make it.
double roundest_between(double low, double high, NumberReader read);

}  // namespace correspond

#endif
