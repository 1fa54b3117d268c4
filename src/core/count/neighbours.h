// Which rows touch.
#ifndef CORRESPOND_CORE_COUNT_NEIGHBOURS_H
#define CORRESPOND_CORE_COUNT_NEIGHBOURS_H

#include <vector>

#include "core/base/matrix.h"

namespace correspond {

// Borrowed links between rows, which are numbered from 1.
struct Edges {
  const int* from;
  const int* to;
  Index size;
  const double* weights = nullptr;  // Positive. Null means 1 for every link.
};

// Each row's neighbours, numbered from 0, with shares that add up to 1. No row is its own
// neighbour, and a link that is repeated counts once.
class Neighbours {
 public:
  struct Link {
    int row;
    double share;
  };
  struct Range {
    const Link *first, *last;
    const Link* begin() const { return first; }
    const Link* end() const { return last; }
  };

  // With `mutual`, each link also runs the other way.
  Neighbours(const Edges& edges, Index rows, bool mutual, const Runtime& runtime);

  Index rows() const { return static_cast<Index>(starts_.size()) - 1; }
  Range of(Index row) const {
    return {links_.data() + starts_[row], links_.data() + starts_[row + 1]};
  }

 private:
  std::vector<Index> starts_;
  std::vector<Link> links_;
};

// The mean of `values` over each row's neighbours, or 0 if it has none.
void neighbour_means(const Neighbours& neighbours, const MatrixView& values, MatrixSpan means,
                     const Runtime& runtime);

}  // namespace correspond

#endif
