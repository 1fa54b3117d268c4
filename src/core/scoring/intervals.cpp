#include "core/scoring/intervals.h"

#include <cmath>
#include <tuple>
#include <utility>

namespace correspond {
namespace {

// Sums over a run of values, about an origin inside the run. Differences of running totals would
// be simpler, but one far value would then drown the spread of all the others.
struct Run {
  double origin = 0, weight = 0, sum = 0, squares = 0;

  void add(double value, double value_weight) {
    const double gap = value - origin;
    weight += value_weight;
    sum += value_weight * gap;
    squares += value_weight * gap * gap;
  }
  double spread() const { return squares - sum * (sum / weight); }
};

// The last class ends at one of [first_end, last_end] and starts at one of [first_start,
// last_start]. `shared` holds the values from last_start up to first_end, if there are any.
struct Search {
  Index first_end, last_end, first_start, last_start;
  Run shared;
};

// Adds a class to the best partitions of every prefix. The best start never falls as the end
// rises, so settling the middle end halves the search on both sides.
class Layer {
 public:
  Layer(const WeightedValues& x, const double* before, double* after, int* starts)
      : x_(x), before_(before), after_(after), starts_(starts) {}

  std::pair<Search, Search> split(const Search& search) const {
    const Index end = (search.first_end + search.last_end) / 2;
    const Index highest = std::min(search.last_start, end);
    Run tail = search.shared;
    if (tail.weight == 0) tail.origin = x_.values[end - 1];
    extend(tail, std::max(highest, search.first_end), end);

    Run run = tail;
    Index best = highest;
    double least = highest < end ? before_[highest] + run.spread() : infinity;
    for (Index start = highest - 1; start >= search.first_start; --start) {
      run.add(x_.values[start], x_.weights[start]);
      const double cost = before_[start] + run.spread();
      best = cost <= least ? start : best;
      least = std::min(cost, least);
    }
    after_[end] = least;
    starts_[end] = static_cast<int>(best);

    Search left{search.first_end, end - 1, search.first_start, best, search.shared};
    Search right{end + 1, search.last_end, best, search.last_start, tail};
    if (left.first_end <= left.last_end) {
      extend(left.shared, best, std::min(search.last_start, search.first_end));
    }
    if (right.first_end <= right.last_end && search.last_start <= end) {
      extend(right.shared, end, end + 1);
    }
    return {left, right};
  }

  void settle(const Search& search) const {
    const auto [left, right] = split(search);
    if (left.first_end <= left.last_end) settle(left);
    if (right.first_end <= right.last_end) settle(right);
  }

  // The first halvings are made here, to give the threads independent searches.
  void settle(const Search& whole, const Runtime& runtime) const {
    std::vector<Search> searches{whole};
    for (Index ends = whole.last_end - whole.first_end; ends > 8192; ends /= 2) {
      std::vector<Search> halves(2 * searches.size());
      parallel_for(runtime, static_cast<Index>(searches.size()), [&](Index i, int) {
        std::tie(halves[2 * i], halves[2 * i + 1]) = split(searches[i]);
      });
      searches.swap(halves);
    }
    parallel_for(runtime, static_cast<Index>(searches.size()),
                 [&](Index i, int) { settle(searches[i]); });
  }

 private:
  void extend(Run& run, Index begin, Index end) const {
    if (begin >= end) return;
    Run longer = run;
    if (longer.weight == 0) longer.origin = x_.values[begin];
    for (Index i = begin; i < end; ++i) longer.add(x_.values[i], x_.weights[i]);
    run = longer;
  }

  WeightedValues x_;
  const double* before_;
  double* after_;
  int* starts_;
};

}  // namespace

std::vector<int> least_variance_cuts(const WeightedValues& x, Index classes,
                                     const Runtime& runtime) {
  // A power of two keeps squares in range without rounding anything.
  int exponent = 0;
  std::frexp(std::max(-x.values[0], x.values[x.size - 1]), &exponent);
  std::vector<double> values(x.values, x.values + x.size);
  if (std::abs(exponent) > 64) {
    for (double& value : values) value = std::ldexp(value, 64 - exponent);
  }

  std::vector<double> before(x.size + 1), after(x.size + 1);
  Run prefix{values[0]};
  for (Index i = 0; i < x.size; ++i) {
    prefix.add(values[i], x.weights[i]);
    before[i + 1] = prefix.spread();
  }
  std::vector<std::vector<int>> starts(classes - 1);
  for (Index cuts = 1; cuts < classes; ++cuts) {
    const Index last_end = x.size - (classes - 1 - cuts);
    const Index first_end = cuts + 1 == classes ? last_end : cuts + 1;
    starts[cuts - 1].resize(x.size + 1);
    const Layer layer({values.data(), x.weights, x.size}, before.data(), after.data(),
                      starts[cuts - 1].data());
    layer.settle({first_end, last_end, cuts, last_end, {}}, runtime.step(cuts - 1, classes - 1));
    before.swap(after);
  }

  std::vector<int> result(classes - 1);
  Index end = x.size;
  for (Index cut = classes - 2; cut >= 0; --cut) end = result[cut] = starts[cut][end];
  return result;
}

}  // namespace correspond
