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

// Most factors soon show every level, which leaves only missing answers to look for.
std::vector<int> used_slots_of(const Factor factor, Index size) {
  constexpr Index run = 256;  // Fixed, so that the compiler turns the search into vector code.
  std::vector<int> used(Index{factor.levels} + 1);
  const auto levels = static_cast<unsigned>(factor.levels);
  Index row = 0;
  for (int unseen = factor.levels; row < size && unseen > 0; ++row) {
    const int slot = factor.slot(row);
    unseen -= slot > 0 && used[slot] == 0 ? 1 : 0;
    used[slot] = 1;
  }
  for (; row + run <= size && used[0] == 0; row += run) {
    const int* const codes = factor.codes + row;
    int missing = 0;
    for (Index i = 0; i < run; ++i)
      missing |= static_cast<unsigned>(codes[i]) - 1 >= levels ? 1 : 0;
    used[0] = missing;
  }
  for (; row < size && used[0] == 0; ++row) used[factor.slot(row)] = 1;
  return used;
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

std::vector<std::vector<int>> used_slots(const Rows& rows, const Runtime& runtime) {
  std::vector<std::vector<int>> result(rows.factors.size());
  parallel_for(runtime.sized_for(rows.size), rows.factor_count(),
               [&](Index j, int) { result[j] = used_slots_of(rows.factors[j], rows.size); });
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
