#include "core/cluster/cluster_index.h"

namespace correspond {
namespace {

struct Keyed {
  double key;
  int point;
};

struct Range {
  Keyed* begin;
  Keyed* end;
  Index size() const { return end - begin; }
};

// Judged on a sample: a poor choice costs time, never accuracy.
Index widest_axis(const Cloud& cloud, const Range& range) {
  const Index step = std::max<Index>(1, range.size() / 32) | 1;
  Index widest = 0;
  double greatest = -1;
  for (Index axis = 0; axis < cloud.axes; ++axis) {
    const double origin = cloud[range.begin->point][axis];
    double count = 0, sum = 0, squares = 0;
    for (Index i = 0; i < range.size(); i += step, ++count) {
      const double x = cloud[range.begin[i].point][axis] - origin;
      sum += x;
      squares += x * x;
    }
    const double spread = squares - sum * sum / count;
    if (spread > greatest) {
      greatest = spread;
      widest = axis;
    }
  }
  return widest;
}

// std::nth_element, but free of unpredictable branches for as long as its pivots are good.
void select(Range range, Keyed* nth) {
  for (int tries = 0; range.size() > 4 && tries < 48; ++tries) {
    const double a = range.begin[range.size() / 4].key;
    const double b = range.begin[range.size() / 2].key;
    const double c = range.end[-1 - range.size() / 8].key;
    const double pivot = std::max(std::min(a, b), std::min(std::max(a, b), c));
    Keyed* border = range.begin;
    for (Keyed* entry = range.begin; entry != range.end; ++entry) {
      const Keyed moved = *entry;
      *entry = *border;
      *border = moved;
      border += static_cast<int>(moved.key < pivot);
    }
    if (border == nth) return;
    if (border == range.begin) break;
    (border < nth ? range.begin : range.end) = border;
  }
  std::nth_element(range.begin, nth, range.end,
                   [](const Keyed& a, const Keyed& b) { return a.key < b.key; });
}

// Splits near the median, between two whole blocks of the highest level that the range spans.
Keyed* split(const Cloud& cloud, const Range& range) {
  Index unit = lanes;
  while (unit * lanes < range.size()) unit *= lanes;
  Keyed* const middle = range.begin + block_count(range.size(), unit) / 2 * unit;
  const Index axis = widest_axis(cloud, range);
  for (Keyed* entry = range.begin; entry != range.end; ++entry) {
    entry->key = cloud[entry->point][axis];
  }
  select(range, middle);
  return middle;
}

void arrange(const Cloud& cloud, const Range& range) {
  if (range.size() <= lanes) return;
  Keyed* const middle = split(cloud, range);
  arrange(cloud, {range.begin, middle});
  arrange(cloud, {middle, range.end});
}

}  // namespace

std::vector<int> spatial_order(const Cloud& cloud, const Runtime& runtime) {
  std::vector<Keyed> entries(cloud.size());
  for (Index i = 0; i < cloud.size(); ++i) entries[i].point = static_cast<int>(i);
  const Index task_size = std::max<Index>(1024, cloud.size() / 32);
  std::vector<Range> ranges{{entries.data(), entries.data() + cloud.size()}};
  while (!ranges.empty()) {
    std::vector<Keyed*> middles(ranges.size());
    parallel_for(runtime.sized_for(cloud.size()), ranges.size(), [&](Index i, int) {
      if (ranges[i].size() > task_size) {
        middles[i] = split(cloud, ranges[i]);
      } else {
        arrange(cloud, ranges[i]);
      }
    });
    std::vector<Range> halves;
    for (std::size_t i = 0; i < ranges.size(); ++i) {
      if (middles[i] == nullptr) continue;
      halves.push_back({ranges[i].begin, middles[i]});
      halves.push_back({middles[i], ranges[i].end});
    }
    ranges.swap(halves);
  }
  std::vector<int> order(cloud.size());
  for (Index i = 0; i < cloud.size(); ++i) order[i] = entries[i].point;
  return order;
}

}  // namespace correspond
