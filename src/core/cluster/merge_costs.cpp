#include "core/cluster/merge_costs.h"

namespace correspond {
namespace {

// The compiler's generic vectors take the instructions of the function they are inlined into.
template <int Bytes>
struct Vectors {
  using Real [[gnu::vector_size(Bytes), gnu::may_alias]] = double;
  using Bits [[gnu::vector_size(Bytes)]] = std::int64_t;
  static constexpr int width = Bytes / sizeof(double);
  static constexpr int per_row = lanes / width;
};

// `Tile` probes share each load. A lane of `dearer` keeps its sign bit while no probe wants it.
// Boxes and clusters go through the same roundings, so a bound never exceeds a cost within it.
template <typename V, bool Boxes, int Tile>
[[gnu::always_inline]] inline void cost_tile(const LaneRow* block, Index axes, Probe* const* probes,
                                             LaneRow* costs, typename V::Bits* dearer) {
  using Real = typename V::Real;
  const Real* const lightness = reinterpret_cast<const Real*>(block);
  const Real* row = lightness + V::per_row;
  Real sums[Tile][V::per_row] = {};
  for (Index axis = 0; axis < axes; ++axis, row += (Boxes ? 2 : 1) * V::per_row) {
#pragma GCC unroll 8
    for (int p = 0; p < Tile; ++p) {
      const Real x = probes[p]->centre[axis] - Real{};
#pragma GCC unroll 8
      for (int v = 0; v < V::per_row; ++v) {
        Real closest = row[v];
        if constexpr (Boxes) {
          const Real upper = row[V::per_row + v];
          closest = closest > x ? closest : x;
          closest = closest < upper ? closest : upper;
        }
        sums[p][v] += (closest - x) * (closest - x);
      }
    }
  }
#pragma GCC unroll 8
  for (int p = 0; p < Tile; ++p) {
#pragma GCC unroll 8
    for (int v = 0; v < V::per_row; ++v) {
      const Real cost = sums[p][v] / (lightness[v] + probes[p]->lightness);
      reinterpret_cast<Real*>(costs + p)[v] = cost;
      dearer[v] &= reinterpret_cast<typename V::Bits>(probes[p]->cost - cost);
    }
  }
}

template <typename V, bool Boxes>
[[gnu::always_inline]] inline unsigned cost_block(const LaneRow* block, Index axes,
                                                  Probe* const* probes, int count, LaneRow* costs) {
  using Bits = typename V::Bits;
  constexpr int tile = V::width / 2;
  Bits dearer[V::per_row];
#pragma GCC unroll 8
  for (int v = 0; v < V::per_row; ++v) dearer[v] = ~Bits{};
  int p = 0;
  for (; p + tile <= count; p += tile) {
    cost_tile<V, Boxes, tile>(block, axes, probes + p, costs + p, dearer);
  }
  for (; p < count; ++p) cost_tile<V, Boxes, 1>(block, axes, probes + p, costs + p, dearer);

  Bits lane_bit{};
  Bits wanted{};
#pragma GCC unroll 8
  for (int i = 0; i < V::width; ++i) lane_bit[i] = 1 << i;
#pragma GCC unroll 8
  for (int v = 0; v < V::per_row; ++v) wanted |= ~(dearer[v] >> 63) & (lane_bit << (v * V::width));
  unsigned mask = 0;
#pragma GCC unroll 8
  for (int i = 0; i < V::width; ++i) mask |= static_cast<unsigned>(wanted[i]);
  return mask;
}

template <bool Boxes>
unsigned portable_costs(const LaneRow* block, Index axes, Probe* const* probes, int count,
                        LaneRow* costs) {
  return cost_block<Vectors<16>, Boxes>(block, axes, probes, count, costs);
}

#ifdef CORRESPOND_X86_KERNELS
template <bool Boxes>
CORRESPOND_AVX2 unsigned avx2_costs(const LaneRow* block, Index axes, Probe* const* probes,
                                    int count, LaneRow* costs) {
  return cost_block<Vectors<32>, Boxes>(block, axes, probes, count, costs);
}

template <bool Boxes>
CORRESPOND_AVX512 unsigned avx512_costs(const LaneRow* block, Index axes, Probe* const* probes,
                                        int count, LaneRow* costs) {
  return cost_block<Vectors<64>, Boxes>(block, axes, probes, count, costs);
}
#endif

}  // namespace

CostKernels cost_kernels([[maybe_unused]] Kernel kernel) {
#ifdef CORRESPOND_X86_KERNELS
  if (kernel == Kernel::avx512) return {avx512_costs<false>, avx512_costs<true>};
  if (kernel == Kernel::avx2) return {avx2_costs<false>, avx2_costs<true>};
#endif
  return {portable_costs<false>, portable_costs<true>};
}

}  // namespace correspond
