// Tells early that an iteration will not reach its goal in the steps that it has.
#ifndef CORRESPOND_CORE_LINALG_PACE_H
#define CORRESPOND_CORE_LINALG_PACE_H

#include <cmath>
#include <vector>

#include "core/base/runtime.h"

namespace correspond {

class Pace {
 public:
  // Takes, now and then, the steps that are `left` and the ratio of the error to what is allowed.
  // Once a fair share is spent, the pace over the later half of the steps tells what the rest can
  // do.
  bool is_hopeless(Index left, double excess) {
    const double best = marks_.empty() ? infinity : marks_.back().distance;
    marks_.push_back({static_cast<double>(left), std::min(best, std::log(excess))});
    const Mark first = marks_.front(), middle = marks_[marks_.size() / 2], last = marks_.back();
    if (marks_.size() < 6 || last.left > 0.85 * first.left) return false;
    const double gain = (middle.distance - last.distance) / (middle.left - last.left);
    return gain * last.left < last.distance;
  }

 private:
  struct Mark {
    double left, distance;
  };
  std::vector<Mark> marks_;
};

}  // namespace correspond

#endif
