// A cluster at b costs a probe at a no more than its best so far, c, only if
//   a.b - |b|^2 / 2 + (c / 2) lightness(b) + (c / 2) lightness(a) - |a|^2 / 2 >= 0.
// Each term is moved upwards by more than rounding can take from it.
#include "core/cluster/rough_index.h"

#include <cmath>

#include "core/base/lanes.h"

namespace correspond {
namespace {

constexpr float rough_infinity = std::numeric_limits<float>::infinity();

// Well above a positive `x`, and clear of the numbers that are too small to keep their digits.
float rounded_up(double x) {
  return x < 1e30 ? static_cast<float>(x * (1 + 1e-5) + 1e-18) : rough_infinity;
}

template <int Bytes>
struct RoughVectors {
  using Real [[gnu::vector_size(Bytes), gnu::may_alias]] = float;
  using Flags [[gnu::vector_size(Bytes)]] = std::int32_t;
  static constexpr int per_row = sizeof(RoughRow) / Bytes;

  static CORRESPOND_INLINE bool are_all_set(const Flags& flags) {
    std::uint64_t words[Bytes / 8], all = ~std::uint64_t{0};
    std::memcpy(words, &flags, Bytes);
#pragma GCC unroll 8
    for (const std::uint64_t word : words) all &= word;
    return ~all == 0;
  }
};

struct Shortlist {
  const RoughRow* block;
  Index axes;
  Probe* const* probes;
  int count;
  Probe** hopeful;
  int& found;

  // `Tile` probes from the `first` share each load.
  template <typename V, int Tile>
  CORRESPOND_INLINE void try_probes(int first) const {
    using Real = typename V::Real;
    using Flags = typename V::Flags;
    const Real* const lightness = reinterpret_cast<const Real*>(block);
    const Real* const half_square = lightness + V::per_row;
    const float* centres[Tile];
    Real sums[Tile][V::per_row];
#pragma GCC unroll 8
    for (int p = 0; p < Tile; ++p) {
      const Probe::Rough& probe = probes[first + p]->rough;
      centres[p] = probe.centre;
#pragma GCC unroll 4
      for (int v = 0; v < V::per_row; ++v) {
        sums[p][v] = lightness[v] * probe.half_cost + (probe.constant - half_square[v]);
      }
    }
    const Real* row = half_square + V::per_row;
    for (Index axis = 0; axis < axes; ++axis, row += V::per_row) {
#pragma GCC unroll 8
      for (int p = 0; p < Tile; ++p) {
#pragma GCC unroll 4
        for (int v = 0; v < V::per_row; ++v) sums[p][v] += row[v] * centres[p][axis];
      }
    }
    // A sum that is not a number, as infinite terms can make it, is let through.
    Flags dearer[Tile], all_dearer = ~Flags{};
#pragma GCC unroll 8
    for (int p = 0; p < Tile; ++p) {
      dearer[p] = ~Flags{};
#pragma GCC unroll 4
      for (int v = 0; v < V::per_row; ++v) dearer[p] &= sums[p][v] < 0;
      all_dearer &= dearer[p];
    }
    if (V::are_all_set(all_dearer)) return;
#pragma GCC unroll 8
    for (int p = 0; p < Tile; ++p) {
      if (!V::are_all_set(dearer[p])) hopeful[found++] = probes[first + p];
    }
  }

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    using V = RoughVectors<sizeof(Lanes)>;
    constexpr int tile = V::per_row == 4 ? 2 : 6;
    int p = 0;
    for (; p + tile <= count; p += tile) try_probes<V, tile>(p);
    for (; p + 2 <= count; p += 2) try_probes<V, 2>(p);
    if (p < count) try_probes<V, 1>(p);
  }
};

}  // namespace

RoughIndex::RoughIndex(const Cloud& cloud, Kernel kernel)
    : axes_(cloud.axes), kernel_(kernel), origin_(cloud.axes) {
  const auto size = static_cast<int>(cloud.size());
  double extent = 1e-100;
  for (int point = 0; point < size; ++point) {
    for (Index axis = 0; axis < axes_; ++axis) {
      origin_[axis] += cloud[point][axis] / size;
      extent = std::max(extent, std::abs(cloud[point][axis] - cloud[0][axis]));
    }
  }
  // This size leaves room for the squares, above and below.
  scale_ = 1e3 / extent;
  const auto blocks = static_cast<int>(block_count(size, lanes));
  rows_.resize(first_row(blocks));
  for (int slot = 0; slot < blocks * lanes; ++slot) remove(slot);
}

// Gives half the squared length, less what rounding may add to a product with this centre.
double RoughIndex::round_centre(const double* centre, float* rounded, Index stride) const {
  double square = 0;
  for (Index axis = 0; axis < axes_; ++axis) {
    const double x = (centre[axis] - origin_[axis]) * scale_;
    rounded[axis * stride] = static_cast<float>(std::clamp(x, -1e15, 1e15));
    square += x * x;
  }
  const double error = 2 * static_cast<double>(axes_ + 8) * std::numeric_limits<float>::epsilon();
  return square / 2 * (1 - error);
}

void RoughIndex::write(int slot, const double* centre, double weight) {
  RoughRow* const rows = &rows_[first_row(slot / lanes)];
  const int lane = slot % lanes;
  rows[0].lane[lane] = rounded_up(1 / weight);
  rows[1].lane[lane] = static_cast<float>(round_centre(centre, &rows[2].lane[lane], lanes));
}

void RoughIndex::remove(int slot) {
  rows_[first_row(slot / lanes) + 1].lane[slot % lanes] = rough_infinity;
}

void RoughIndex::prepare(Probe& probe, float* room) const {
  const double half_square = round_centre(probe.centre, room, 1);
  // A probe from far outside the cloud is let through everywhere.
  probe.rough = {room, half_square < 1e25 ? static_cast<float>(half_square) : -rough_infinity};
  tighten(probe);
}

void RoughIndex::tighten(Probe& probe) const {
  const double half_cost = probe.cost * scale_ * scale_ / 2;
  probe.rough.half_cost = rounded_up(half_cost);
  probe.rough.constant = rounded_up(half_cost * probe.lightness) - probe.rough.half_square;
}

int RoughIndex::shortlist(int block, Probe* const* probes, int count, Probe** hopeful) const {
  int found = 0;
  run_kernel<true>(kernel_,
                   Shortlist{&rows_[first_row(block)], axes_, probes, count, hopeful, found});
  return found;
}

}  // namespace correspond
