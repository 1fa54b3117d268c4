#include "core/scoring/quantiles.h"

#include <array>
#include <cmath>
#include <cstdio>

namespace correspond {
namespace {

bool is_usable(const Rows& rows, Index i) {
  return std::isfinite(rows.numbers[0][i]) && rows.weight(i) > 0;
}

// Kahan's sum. It loses no more than a few roundings, however many terms it has.
class CompensatedSum {
 public:
  double add(double term) {
    const double corrected = term - lost_, sum = sum_ + corrected;
    lost_ = (sum - sum_) - corrected;
    sum_ = sum;
    return sum;
  }

 private:
  double sum_ = 0, lost_ = 0;
};

// Weights such as 0.1, or 1 less a rounding, must reach the whole numbers that they stand for.
double whole_if_near(double x) {
  const double whole = std::round(x);
  return std::abs(x - whole) <= 1e-13 * whole ? whole : x;
}

std::vector<double> running_weights(const WeightedValues& x) {
  std::vector<double> reached(x.size);
  CompensatedSum sum;
  for (Index k = 0; k < x.size; ++k) reached[k] = whole_if_near(sum.add(x.weights[k]));
  return reached;
}

// The value that holds the copy at `place`; both count from 0.
Index value_at(const std::vector<double>& reached, double place) {
  // A sum that equals the place but for rounding has not passed it.
  const double passed = place * (1 + 1e-13);
  return std::upper_bound(reached.begin(), reached.end() - 1, passed) - reached.begin();
}

}  // namespace

std::vector<double> finite_range(const Rows& rows) {
  double least = infinity, greatest = -infinity;
  for (Index i = 0; i < rows.size; ++i) {
    if (!is_usable(rows, i)) continue;
    least = std::min(least, rows.numbers[0][i]);
    greatest = std::max(greatest, rows.numbers[0][i]);
  }
  if (least > greatest) return {};
  return {least, greatest};
}

Distribution distribution(const Rows& rows, const int* order, const Runtime& runtime) {
  Distribution result;
  result.values.reserve(rows.size);
  result.weights.reserve(rows.size);
  CompensatedSum weight;
  for (Index k = 0; k < rows.size; ++k) {
    if (k % 65536 == 0) runtime.poll(static_cast<double>(k) / static_cast<double>(rows.size));
    const Index i = order[k] - 1;
    if (!is_usable(rows, i)) continue;
    if (result.values.empty() || rows.numbers[0][i] != result.values.back()) {
      result.values.push_back(rows.numbers[0][i]);
      result.weights.push_back(0);
      weight = CompensatedSum();
    }
    result.weights.back() = weight.add(rows.weight(i));
  }
  return result;
}

std::vector<double> repeated_quantiles(const WeightedValues& x, Index parts) {
  const std::vector<double> reached = running_weights(x);
  std::vector<double> quantiles;
  for (Index k = 1; k < parts; ++k) {
    const double share = static_cast<double>(k) / static_cast<double>(parts);
    const double place = std::max(0.0, reached.back() - 1) * share, whole = std::floor(place);
    const double below = x.values[value_at(reached, whole)];
    const double above = x.values[value_at(reached, whole + 1)];
    quantiles.push_back(below + (place - whole) * (above - below));
  }
  return quantiles;
}

std::vector<int> quantile_cuts(const WeightedValues& x, Index classes) {
  std::vector<int> cuts;
  if (x.size <= classes) {
    for (int k = 1; k < x.size; ++k) cuts.push_back(k);
    return cuts;
  }
  const std::vector<double> reached = running_weights(x);
  for (Index k = 1; k < classes; ++k) {
    const double place =
        (reached.back() - 1) * static_cast<double>(k) / static_cast<double>(classes);
    const auto cut = static_cast<int>(std::min(value_at(reached, place) + 1, x.size - 1));
    if (cuts.empty() || cut != cuts.back()) cuts.push_back(cut);
  }
  return cuts;
}

double roundest_between(double low, double high, NumberReader read) {
  if (low <= 0 && high > 0) return 0;
  std::array<char, 32> text{};
  for (int digits = 1; digits <= 15; ++digits) {
    for (const double target : {low / 2 + high / 2, low}) {
      std::snprintf(text.data(), text.size(), "%.*g", digits, target);
      char* end = nullptr;
      const double rounded = read(text.data(), &end);
      if (rounded >= low && rounded < high) return rounded;
    }
  }
  return low;
}

}  // namespace correspond
