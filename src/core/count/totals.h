// Lines of a table that are the sums of other lines.
#ifndef CORRESPOND_CORE_COUNT_TOTALS_H
#define CORRESPOND_CORE_COUNT_TOTALS_H

#include <vector>

#include "core/base/matrix.h"

namespace correspond {

// The chance that a `line` of counts would lie as close as it does to `parts`, the sum of `count`
// other lines, if it were no total. It is infinite unless they agree, within rounding, in all their
// cells or in more than a `share` of them. Cells that are not finite are passed over.
double sum_chance(const VectorView& line, const VectorView& parts, Index count, double share);

// A line that may be the sum of the lines from `first` to `last`, itself apart.
struct Sum {
  Index line;
  Index first;
  Index last;
};

// The columns of `cells` that add up all the others, in more than a `share` of their cells, or a
// run of at most `longest` neighbours, with a chance below `most_chance`.
std::vector<Sum> find_sums(const MatrixView& cells, Index longest, double share,
                           double most_chance);

}  // namespace correspond

#endif
