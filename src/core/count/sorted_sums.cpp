// Once a block's rows are sorted by category, a category's sums stay in registers. Adding each row
// to sums in memory takes several times as long, since it must wait for the rows before it.
#include "core/count/sorted_sums.h"

#include <numeric>

#include "core/base/lanes.h"
#include "core/count/sums.h"

namespace correspond {
namespace {

constexpr Index sorted_rows = 4096, sorted_width = 16;

struct alignas(64) RowOfPack {
  double value[sorted_width];
};

// A block's rows by one factor. Those of slot s end at ends[s], and slot 0 is for missing answers.
struct SortedBlock {
  std::vector<std::uint16_t> rows, ends;

  void sort(Factor factor, Index begin, Index end) {
    rows.resize(end - begin);
    ends.assign(factor.levels + 2, 0);
    for (Index i = begin; i < end; ++i) ++ends[factor.slot(i) + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    for (Index i = begin; i < end; ++i) {
      rows[ends[factor.slot(i)]++] = static_cast<std::uint16_t>(i - begin);
    }
    ends.pop_back();
  }
};

// Adds the first `count` numbers of a pack to as many columns of `sums`, which are `stride` apart.
struct PackSums {
  const std::vector<SortedBlock>& factors;
  const RowOfPack* pack;
  Index count;
  double* sums;
  Index stride;

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    constexpr Index lanes = lane_count<Lanes>, parts = sorted_width / lanes;
    double* category = sums;
    for (const SortedBlock& factor : factors) {
      for (std::size_t slot = 1; slot < factor.ends.size(); ++slot, ++category) {
        const Index begin = factor.ends[slot - 1], end = factor.ends[slot];
        if (begin == end) continue;
        Lanes total[parts] = {}, value;
        for (Index at = begin; at < end; ++at) {
          const double* const row = pack[factor.rows[at]].value;
#pragma GCC unroll 8
          for (Index part = 0; part < parts; ++part) {
            load(value, row + part * lanes);
            total[part] += value;
          }
        }
        double totals[sorted_width];
#pragma GCC unroll 8
        for (Index part = 0; part < parts; ++part) store(totals + part * lanes, total[part]);
        for (Index p = 0; p < count; ++p) category[p * stride] += totals[p];
      }
    }
  }
};

}  // namespace

Matrix sorted_sums(const Rows& rows, const VectorView& number_centres, const Runtime& runtime) {
  Matrix result = Matrix::Zero(rows.categories(), rows.number_count());
  std::vector<SortedBlock> factors(rows.factors.size());
  std::vector<std::vector<RowOfPack>> packs(runtime.threads);
  const Index blocks = block_count(rows.size, sorted_rows);
  for (Index block = 0; block < blocks; ++block) {
    const Index begin = block * sorted_rows, end = std::min(rows.size, begin + sorted_rows);
    parallel_for(runtime.unreported(), rows.factor_count(),
                 [&](Index j, int) { factors[j].sort(rows.factors[j], begin, end); });
    const auto add_pack = [&](Index first, Index last, int worker) {
      std::vector<RowOfPack>& pack = packs[worker];
      pack.resize(end - begin);
      for (Index i = begin; i < end; ++i) {
        for (Index p = first; p < last; ++p) {
          pack[i - begin].value[p - first] =
              rows.weight(i) * deviation(rows.numbers[p][i], number_centres[p]);
        }
      }
      run_kernel<true>(runtime.kernel, PackSums{factors, pack.data(), last - first,
                                                &result(0, first), result.rows()});
    };
    parallel_blocks(runtime.step(block, blocks), rows.number_count(), sorted_width, add_pack);
  }
  return result;
}

}  // namespace correspond
