#include "core/cluster/validity.h"

#include <cmath>
#include <numeric>
#include <random>

namespace correspond {
namespace {

// From the weighted `sums` of a point's distances to each cluster, and the clusters' `totals`.
double silhouette(const std::vector<double>& sums, const double* totals, int own, double weight) {
  const double others = totals[own] - weight;
  if (others <= 1e-9 * weight) return 0;
  const double within = sums[own] / others;
  double nearest = infinity;
  for (int cluster = 0; cluster < static_cast<int>(sums.size()); ++cluster) {
    if (cluster == own || totals[cluster] == 0) continue;
    nearest = std::min(nearest, sums[cluster] / totals[cluster]);
  }
  if (nearest == infinity || nearest == within) return 0;
  return (nearest - within) / std::max(nearest, within);
}

double sum_of_squares(const std::vector<double>& x) {
  return std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
}

}  // namespace

void silhouettes(const Points& points, const Partitions& partitions, const Points& members,
                 const Partitions& memberships, double* widths, const Runtime& runtime) {
  const Index most = memberships.most;
  std::vector<double> totals(most * memberships.count);
  for (Index cut = 0; cut < memberships.count; ++cut) {
    for (Index member = 0; member < members.size; ++member) {
      totals[cut * most + memberships.at(member, cut)] += members.weight(member);
    }
  }
  const Cloud cloud(members);
  const auto task = [&](Index begin, Index end, int) {
    std::vector<double> place(points.axes), distances(members.size), sums(most);
    for (Index point = begin; point < end; ++point) {
      for (Index axis = 0; axis < points.axes; ++axis) place[axis] = points.at(point, axis);
      for (Index member = 0; member < members.size; ++member) {
        const double squared = squared_distance(place.data(), cloud[member], points.axes);
        distances[member] = cloud.weights[member] * std::sqrt(squared);
      }
      for (Index cut = 0; cut < memberships.count; ++cut) {
        std::fill(sums.begin(), sums.end(), 0.0);
        for (Index member = 0; member < members.size; ++member) {
          sums[memberships.at(member, cut)] += distances[member];
        }
        widths[cut * points.size + point] =
            silhouette(sums, &totals[cut * most], partitions.at(point, cut), points.weight(point));
      }
    }
  };
  parallel_blocks(runtime.sized_for(points.size * members.size / 64), points.size, 64, task);
}

std::vector<double> drawn_copies(const double* counts, Index size, std::uint64_t seed) {
  std::vector<double> ends(size), copies(size);
  std::partial_sum(counts, counts + size, ends.begin());
  std::mt19937_64 generator(seed);
  for (auto left = std::llround(ends.back()); left > 0; --left) {
    // The standard fixes the generator's output but not that of its distributions.
    const double place = static_cast<double>(generator() >> 12) * 0x1p-52 * ends.back();
    ++copies[std::upper_bound(ends.begin(), ends.end() - 1, place) - ends.begin()];
  }
  return copies;
}

void compare_partitions(const Partitions& first, const Partitions& second, const double* weights,
                        double* rand, double* overlaps) {
  const double total = std::accumulate(weights, weights + first.size, 0.0);
  for (Index cut = 0; cut < first.count; ++cut) {
    std::vector<double> shared(first.most * second.most), rows(first.most), columns(second.most);
    for (Index point = 0; point < first.size; ++point) {
      const double share = weights[point] / total;
      shared[first.at(point, cut) * second.most + second.at(point, cut)] += share;
      rows[first.at(point, cut)] += share;
      columns[second.at(point, cut)] += share;
    }
    // Each sum of squares is the chance that two observations are together.
    const double expected = sum_of_squares(rows) * sum_of_squares(columns);
    const double room = (sum_of_squares(rows) + sum_of_squares(columns)) / 2 - expected;
    rand[cut] = room > 1e-12 ? (sum_of_squares(shared) - expected) / room : 1;
    for (Index row = 0; row < first.most; ++row) {
      double best = rows[row] > 0 ? 0 : std::numeric_limits<double>::quiet_NaN();
      for (Index column = 0; column < second.most; ++column) {
        const double both = shared[row * second.most + column];
        if (both > 0) best = std::max(best, both / (rows[row] + columns[column] - both));
      }
      overlaps[cut * first.most + row] = best;
    }
  }
}

}  // namespace correspond
