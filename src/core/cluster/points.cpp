#include "core/cluster/points.h"

namespace correspond {

Cloud::Cloud(Index size, Index axis_count) : axes(axis_count), weights(size) {
  coordinates.reserve(size * axes);
  prefer_huge_pages(coordinates.data(), sizeof(double) * size * axes);
  coordinates.resize(size * axes);
}

Cloud::Cloud(const Points& points) : Cloud(points.size, points.axes) {
  for (Index point = 0; point < points.size; ++point) {
    weights[point] = points.weight(point);
    for (Index axis = 0; axis < axes; ++axis) (*this)[point][axis] = points.at(point, axis);
  }
}

double rounding_slack(const Points& points) {
  double range = 0;
  for (Index axis = 0; axis < points.axes && points.size > 0; ++axis) {
    const double* const column = points.coordinates + axis * points.size;
    const auto [lowest, highest] = std::minmax_element(column, column + points.size);
    range = std::max(range, *highest - *lowest);
  }
  return 1e-12 * range;
}

std::vector<int> group_identical(const Points& points, int* groups, const Runtime& runtime) {
  struct Entry {
    double key;
    int point;
    bool operator<(const Entry& other) const { return key < other.key; }
  };
  // Entries that agree in every earlier pass. There is one pass for each axis that overlooks
  // rounding, and then one for each that does not.
  struct Run {
    Index begin, end, pass;
  };
  const double slack = rounding_slack(points);
  std::vector<Entry> entries(points.size);
  for (Index i = 0; i < points.size; ++i) entries[i].point = static_cast<int>(i);
  std::vector<int> firsts;
  std::vector<Run> pending;
  if (points.size > 0) pending.push_back({0, points.size, 0});
  while (!pending.empty()) {
    const Run run = pending.back();
    pending.pop_back();
    Entry* const begin = entries.data() + run.begin;
    Entry* const end = entries.data() + run.end;
    if (end - begin == 1 || run.pass == 2 * points.axes) {
      firsts.push_back(begin->point);
      for (const Entry* entry = begin; entry != end; ++entry) {
        groups[entry->point] = static_cast<int>(firsts.size());
        firsts.back() = std::min(firsts.back(), entry->point);
      }
      continue;
    }
    if (end - begin > 256) runtime.poll(0);
    const Index axis = run.pass % points.axes;
    const double tolerance = run.pass < points.axes ? slack : 0;
    for (Entry* entry = begin; entry != end; ++entry) entry->key = points.at(entry->point, axis);
    if (!std::is_sorted(begin, end)) std::sort(begin, end);
    for (Index i = run.end - 1, last = run.end; i >= run.begin; --i) {
      if (i > run.begin && entries[i].key <= entries[i - 1].key + tolerance) continue;
      pending.push_back({i, last, run.pass + 1});
      last = i;
    }
  }
  return firsts;
}

Cloud group_means(const Points& points, const int* groups, Index count) {
  Cloud means(count, points.axes);
  for (Index point = 0; point < points.size; ++point) {
    const double weight = points.weight(point);
    double* const sum = means[groups[point] - 1];
    means.weights[groups[point] - 1] += weight;
    for (Index axis = 0; axis < points.axes; ++axis) sum[axis] += weight * points.at(point, axis);
  }
  for (Index group = 0; group < count; ++group) {
    if (means.weights[group] == 0) continue;
    for (Index axis = 0; axis < points.axes; ++axis) means[group][axis] /= means.weights[group];
  }
  return means;
}

}  // namespace correspond
