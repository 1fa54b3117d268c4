#include "core/scoring/performance.h"

#include <cmath>

namespace correspond {

std::vector<double> confusion_weights(const Rows& rows) {
  const Factor &truth = rows.factors[0], &decision = rows.factors[1];
  std::vector<double> table(static_cast<Index>(truth.levels) * decision.levels);
  for (Index i = 0; i < rows.size; ++i) {
    const Index row = truth.slot(i) - 1, column = decision.slot(i) - 1;
    if (row >= 0 && column >= 0) table[column * truth.levels + row] += rows.weight(i);
  }
  return table;
}

RocCurve roc_curve(const Rows& rows, const int* order, int member, const Runtime& runtime) {
  const double* const values = rows.numbers[0];
  RocCurve curve{{0.0}, {0.0}};
  long double members = 0, others = 0;
  for (Index k = 0; k < rows.size; ++k) {
    if (k % 65536 == 0) runtime.poll(static_cast<double>(k) / static_cast<double>(rows.size));
    const Index i = order[k] - 1;
    (rows.factors[0].slot(i) == member ? members : others) += rows.weight(i);
    if (k + 1 < rows.size) {
      // Sums of points that are equal on paper can differ in their last digits.
      const double next = values[order[k + 1] - 1];
      if (values[i] - next <= 1e-12 * std::abs(next)) continue;
    }
    curve.hits.push_back(static_cast<double>(members));
    curve.alarms.push_back(static_cast<double>(others));
  }
  for (std::size_t k = 1; k < curve.hits.size(); ++k) {
    curve.hits[k] /= static_cast<double>(members);
    curve.alarms[k] /= static_cast<double>(others);
  }
  return curve;
}

RocSummary summarise_roc(const double* hits, const double* alarms, Index size) {
  long double twice_area = 0;
  double largest_gap = 0;
  for (Index k = 1; k < size; ++k) {
    twice_area += (alarms[k] - alarms[k - 1]) * (hits[k] + hits[k - 1]);
    // In this order, the NaN of a curve without members is kept.
    largest_gap = std::max(std::abs(hits[k] - alarms[k]), largest_gap);
  }
  return {static_cast<double>(twice_area) / 2, largest_gap};
}

}  // namespace correspond
