// Costs that are equal in theory differ in their last bits, according to the order of the rows, the
// BLAS and the processor. Comparing only their leading bits lets them tie, for a rule to decide.
#ifndef CORRESPOND_CORE_CLUSTER_TIES_H
#define CORRESPOND_CORE_CLUSTER_TIES_H

#include <cstdint>
#include <cstring>

namespace correspond {

// The greatest number that ties with a finite `cost`, which is at most 1 part in 4e9 above it.
// Round numbers lie in the middle of those that they tie with, and 0 ties with itself alone.
inline double tie_ceiling(double cost) {
  constexpr std::uint64_t dropped = (std::uint64_t{1} << 20) - 1;
  constexpr std::uint64_t half = std::uint64_t{1} << 19;
  if (cost == 0) return 0;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &cost, sizeof bits);
  bits = ((bits + half) | dropped) - half;
  std::memcpy(&cost, &bits, sizeof bits);
  return cost;
}

}  // namespace correspond

#endif
