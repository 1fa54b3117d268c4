// Rows of factors and numbers, borrowed from the host. They stand for the matrix that has one
// indicator column per category, factor by factor, and then one column per number.
#ifndef CORRESPOND_CORE_COUNT_ROWS_H
#define CORRESPOND_CORE_COUNT_ROWS_H

#include <vector>

#include "core/base/runtime.h"

namespace correspond {

struct Factor {
  const int* codes;
  int levels;

  // 1 to `levels` for an answer; 0 for any other code, which means missing.
  int slot(Index row) const {
    const auto code = static_cast<unsigned>(codes[row]);
    return code <= static_cast<unsigned>(levels) ? static_cast<int>(code) : 0;
  }
};

struct Rows {
  Index size = 0;
  std::vector<Factor> factors;
  std::vector<const double*> numbers;  // NaN means missing.
  const double* weights = nullptr;     // Null means 1 for every row.

  double weight(Index row) const { return weights == nullptr ? 1.0 : weights[row]; }
  Index factor_count() const { return static_cast<Index>(factors.size()); }
  Index number_count() const { return static_cast<Index>(numbers.size()); }

  // The first column of each factor, and then the number of categories.
  std::vector<Index> offsets() const {
    std::vector<Index> result{0};
    for (const Factor& factor : factors) result.push_back(result.back() + factor.levels);
    return result;
  }
  Index categories() const { return offsets().back(); }
  Index columns() const { return categories() + number_count(); }
};

}  // namespace correspond

#endif
