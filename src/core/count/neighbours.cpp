#include "core/count/neighbours.h"

#include <numeric>

namespace correspond {

Neighbours::Neighbours(const Edges& edges, Index rows, bool mutual, const Runtime& runtime)
    : starts_(rows + 1) {
  const auto for_each_link = [&](const auto& visit) {
    for (Index edge = 0; edge < edges.size; ++edge) {
      const int from = edges.from[edge] - 1, to = edges.to[edge] - 1;
      if (from == to) continue;
      const double weight = edges.weights == nullptr ? 1.0 : edges.weights[edge];
      visit(from, Link{to, weight});
      if (mutual) visit(to, Link{from, weight});
    }
    runtime.poll(0);
  };
  for_each_link([&](int row, const Link&) { ++starts_[row + 1]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  links_.resize(starts_.back());
  std::vector<Index> ends(starts_);
  for_each_link([&](int row, const Link& link) { links_[ends[row]++] = link; });

  std::vector<Index> seen_from(rows, -1);
  Index kept = 0;
  for (Index row = 0; row < rows; ++row) {
    const Index first = kept;
    double total = 0;
    for (Index at = starts_[row]; at < ends[row]; ++at) {
      const Link link = links_[at];
      if (seen_from[link.row] == row) continue;
      seen_from[link.row] = row;
      links_[kept++] = link;
      total += link.share;
    }
    for (Index at = first; at < kept; ++at) links_[at].share /= total;
    starts_[row] = first;
  }
  starts_.back() = kept;
}

void neighbour_means(const Neighbours& neighbours, const MatrixView& values, MatrixSpan means,
                     const Runtime& runtime) {
  parallel_blocks(runtime, neighbours.rows(), 4096, [&](Index begin, Index end, int) {
    for (Index column = 0; column < values.cols(); ++column) {
      for (Index row = begin; row < end; ++row) {
        double mean = 0;
        for (const auto& link : neighbours.of(row)) mean += link.share * values(link.row, column);
        means(row, column) = mean;
      }
    }
  });
}

}  // namespace correspond
