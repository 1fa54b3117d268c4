// Weighted sums about an origin, from which a mean and a variance follow.
#ifndef CORRESPOND_CORE_COUNT_MOMENTS_H
#define CORRESPOND_CORE_COUNT_MOMENTS_H

#include <algorithm>

namespace correspond {

// An origin among the values makes a constant's variance exactly 0, and keeps the digits of values
// far from 0.
struct MomentSums {
  double origin = 0, count = 0, weight = 0, sum = 0, squares = 0;

  void add(double value, double value_weight) {
    const double distance = value - origin;
    count += 1;
    weight += value_weight;
    sum += value_weight * distance;
    squares += value_weight * distance * distance;
  }

  double shift() const { return weight > 0 ? sum / weight : 0.0; }
  double mean() const { return origin + shift(); }
  double variance() const {
    return weight > 0 ? std::max(squares / weight - shift() * shift(), 0.0) : 0.0;
  }

  // An outlier for an origin costs digits, which a second pass about the mean wins back.
  bool needs_second_pass() const { return shift() * shift() > 16 * variance(); }
};

}  // namespace correspond

#endif
