#include "core/count/levels.h"

namespace correspond {
namespace {

// Neighbouring rows add to separate copies, so that a repeated answer does not wait on itself.
template <typename Count, typename Weight>
std::vector<double> tally_factor(const Factor factor, Index size, const Weight& weight) {
  constexpr Index copies = 4;
  const Index slots = Index{factor.levels} + 1;
  std::vector<Count> counts(copies * slots);
  Index row = 0;
  for (; row + copies <= size; row += copies) {
#pragma GCC unroll 4
    for (Index copy = 0; copy < copies; ++copy) {
      counts[copy * slots + factor.slot(row + copy)] += weight(row + copy);
    }
  }
  for (; row < size; ++row) counts[factor.slot(row)] += weight(row);
  std::vector<double> totals(slots);
  for (Index cell = 0; cell < copies * slots; ++cell) {
    totals[cell % slots] += static_cast<double>(counts[cell]);
  }
  return totals;
}

bool keeps_codes(const int* map, int levels) {
  for (int code = 1; code <= levels; ++code) {
    if (map[code] != code) return false;
  }
  return map[0] < 1;
}

}  // namespace

std::vector<std::vector<double>> tally(const Rows& rows, const Runtime& runtime) {
  std::vector<std::vector<double>> result(rows.factors.size());
  parallel_for(runtime.sized_for(rows.size), rows.factor_count(), [&](Index j, int) {
    const Factor factor = rows.factors[j];
    result[j] =
        rows.weights == nullptr
            ? tally_factor<Index>(factor, rows.size, [](Index) { return 1; })
            : tally_factor<double>(factor, rows.size, [&](Index row) { return rows.weights[row]; });
  });
  return result;
}

void recode(const Rows& rows, const std::vector<const int*>& maps, const std::vector<int*>& outputs,
            const Runtime& runtime) {
  parallel_for(runtime.sized_for(rows.size), rows.factor_count(), [&](Index j, int) {
    const Factor factor = rows.factors[j];
    const int* map = maps[j];
    int* output = outputs[j];
    if (output != factor.codes) map_now(output, rows.size * sizeof(int));
    if (!keeps_codes(map, factor.levels)) {
      for (Index row = 0; row < rows.size; ++row) output[row] = map[factor.slot(row)];
    } else if (output != factor.codes) {
      std::copy_n(factor.codes, rows.size, output);
    }
  });
}

}  // namespace correspond
