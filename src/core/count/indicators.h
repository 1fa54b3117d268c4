// The indicator matrix itself, for those who ask to see it.
#ifndef CORRESPOND_CORE_COUNT_INDICATORS_H
#define CORRESPOND_CORE_COUNT_INDICATORS_H

#include "core/count/rows.h"

namespace correspond {

// Writes rows by categories. A missing answer has `missing` in all the columns of its factor.
template <typename Cell>
void write_indicators(const Rows& rows, Cell missing, Cell* cells, const Runtime& runtime) {
  const std::vector<Index> offsets = rows.offsets();
  parallel_for(runtime.sized_for(rows.size), rows.factor_count(), [&](Index j, int) {
    const Factor factor = rows.factors[j];
    Cell* const block = cells + offsets[j] * rows.size;
    std::fill_n(block, factor.levels * rows.size, Cell{0});
    for (Index row = 0; row < rows.size; ++row) {
      if (const int slot = factor.slot(row); slot > 0) {
        block[(slot - 1) * rows.size + row] = 1;
      } else {
        for (Index k = 0; k < factor.levels; ++k) block[k * rows.size + row] = missing;
      }
    }
  });
}

}  // namespace correspond

#endif
