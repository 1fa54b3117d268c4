// Counts random factors by bitsets and by the portable path, and fails unless the tables are equal.

#include <cstdio>
#include <random>

#include "core/count/burt.h"

using namespace correspond;

namespace {

bool tables_agree(Index size, const std::vector<int>& levels, int threads) {
  std::mt19937 generator(static_cast<unsigned>(size));
  // R's missing value, and codes that would be levels if they were cut to 8 or 16 bits.
  const int missing[] = {std::numeric_limits<int>::min(), 0, 257, 65537};
  std::vector<std::vector<int>> codes;
  Rows rows;
  rows.size = size;
  for (const int count : levels) {
    for (int& code : codes.emplace_back(size)) {
      code = generator() % 10 == 0 ? missing[generator() % 4] : 1 + generator() % count;
    }
    rows.factors.push_back({codes.back().data(), count});
  }
  const Index width = rows.categories();
  const Runtime runtime{threads, supported_kernel()};
  if (bitset_cost(rows, runtime.kernel) == infinity) return false;
  std::vector<double> by_bits(width * width), portable(width * width);
  add_bitsets(rows, by_bits.data(), width, runtime);
  add_grouped(rows, portable.data(), width, {});
  for (Index j = 0; j < width; ++j) {
    for (Index i = j; i < width; ++i) {
      if (by_bits[j * width + i] != portable[j * width + i]) return false;
    }
  }
  return by_bits[0] > 0;
}

}  // namespace

int main() {
  bool passed = supported_kernel() == Kernel::neon;
  for (const Index size : {1024, 4096, 4097, 20011}) {
    passed = passed && tables_agree(size, {2, 5, 1, 17}, 2) && tables_agree(size, {3, 254}, 1) &&
             tables_agree(size, std::vector(10, 203), 2);
  }
  std::puts(passed ? "NEON counts equal the portable ones" : "NEON counts are wrong");
  return passed ? 0 : 1;
}
