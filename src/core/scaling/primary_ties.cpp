#include "core/scaling/primary_ties.h"

namespace correspond {

TieUnits split_ties(const Rows& rows, const int* ranks, const double* masses, double total,
                    int* units) {
  const Factor& answers = rows.factors[0];
  TieUnits result;
  const auto add_unit = [&](int category, double mass) {
    result.category.push_back(category);
    result.masses.push_back(mass);
    return static_cast<int>(result.category.size());
  };
  for (Index i = 0; i < rows.size; ++i) {
    const int slot = answers.slot(i);
    const bool ranked = slot > 0 && ranks[slot - 1] > 0;
    units[i] = ranked ? add_unit(slot, rows.weight(i) / total) : answers.codes[i];
  }
  std::vector<int> whole(answers.levels + 1);
  for (int k = 0; k < answers.levels; ++k) {
    if (ranks[k] == 0) whole[k + 1] = add_unit(k + 1, masses[k]);
  }
  for (Index i = 0; i < rows.size; ++i) {
    if (whole[answers.slot(i)] > 0) units[i] = whole[answers.slot(i)];
  }
  return result;
}

TieIntervals tie_intervals(const Factor& category, const double* masses, const double* scores,
                           Index units) {
  const int count = category.levels;
  TieIntervals result{std::vector<double>(count, infinity), std::vector<double>(count, -infinity),
                      std::vector<double>(count)};
  std::vector<double> totals(count);
  for (Index unit = 0; unit < units; ++unit) {
    const int k = category.slot(unit) - 1;
    if (k < 0) continue;
    result.lower[k] = std::min(result.lower[k], scores[unit]);
    result.upper[k] = std::max(result.upper[k], scores[unit]);
    result.mean[k] += scores[unit] * masses[unit];
    totals[k] += masses[unit];
  }
  // Rounding must not put the mean of equal scores outside them.
  for (int k = 0; k < count; ++k) {
    result.mean[k] =
        std::min(std::max(result.mean[k] / totals[k], result.lower[k]), result.upper[k]);
  }
  return result;
}

}  // namespace correspond
