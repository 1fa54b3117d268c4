// Counting unweighted rows by bits: a block of rows becomes one bitset per category, and a cell of
// the table is the population count of two bitsets' intersection.

#include "core/count/burt.h"

#ifdef CORRESPOND_X86_KERNELS
#include <immintrin.h>
#endif
#ifdef CORRESPOND_NEON_KERNELS
#include <arm_neon.h>
#endif

namespace correspond {

#if defined(CORRESPOND_X86_KERNELS) || defined(CORRESPOND_NEON_KERNELS)
namespace {

constexpr Index bitset_rows = 4096;
constexpr Index words = bitset_rows / 64;

struct alignas(64) Bitset {
  std::uint64_t word[words];
};

#ifdef CORRESPOND_NEON_KERNELS

// Any order of a block's rows will do, so bit b of a byte comes from the b-th run of 16 codes.
// Those that do not fit in a byte become 255, which is no level.
void mark_neon(const int* codes, int levels, Bitset* sets) {
  for (Index part = 0; part < bitset_rows / 128; ++part) {
    uint8x16_t runs[8];
    for (uint8x16_t& run : runs) {
      const auto narrow = [codes](int at) {
        return vqmovn_u32(vreinterpretq_u32_s32(vld1q_s32(codes + at)));
      };
      run = vcombine_u8(vqmovn_u16(vcombine_u16(narrow(0), narrow(4))),
                        vqmovn_u16(vcombine_u16(narrow(8), narrow(12))));
      codes += 16;
    }
    for (int level = 0; level < levels; ++level) {
      const uint8x16_t wanted = vdupq_n_u8(static_cast<std::uint8_t>(level + 1));
      uint8x16_t bits = vdupq_n_u8(0);
#pragma GCC unroll 8
      for (const uint8x16_t& run : runs)
        bits = vsliq_n_u8(vshrq_n_u8(vceqq_u8(run, wanted), 7), bits, 1);
      vst1q_u64(sets[level].word + 2 * part, vreinterpretq_u64_u8(bits));
    }
  }
}

void intersect_neon(const Bitset& set, const Bitset* others, Index count, std::int64_t* sums) {
  for (Index k = 0; k < count; ++k) {
    uint16x8_t sum = vdupq_n_u16(0);
#pragma GCC unroll 8
    for (Index w = 0; w < words; w += 2) {
      const uint64x2_t both = vandq_u64(vld1q_u64(set.word + w), vld1q_u64(others[k].word + w));
      sum = vpadalq_u8(sum, vcntq_u8(vreinterpretq_u8_u64(both)));
    }
    sums[k] += vaddvq_u16(sum);
  }
}

bool has_bitsets(const Rows& rows, Kernel kernel) {
  return kernel == Kernel::neon && std::all_of(rows.factors.begin(), rows.factors.end(),
                                               [](Factor factor) { return factor.levels < 255; });
}

auto bitset_kernels(Kernel) { return std::pair(&mark_neon, &intersect_neon); }

#else

CORRESPOND_AVX2 void mark_avx2(const int* codes, int levels, Bitset* sets) {
  for (int level = 0; level < levels; ++level) {
    const __m256i wanted = _mm256_set1_epi32(level + 1);
    auto* bytes = reinterpret_cast<unsigned char*>(sets[level].word);
    for (Index i = 0; i < bitset_rows / 8; ++i) {
      const __m256i x = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(codes + 8 * i));
      bytes[i] = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(x, wanted)));
    }
  }
}

CORRESPOND_AVX512 void mark_avx512(const int* codes, int levels, Bitset* sets) {
  for (Index w = 0; w < words; ++w, codes += 64) {
    const __m512i a = _mm512_loadu_si512(codes), b = _mm512_loadu_si512(codes + 16);
    const __m512i c = _mm512_loadu_si512(codes + 32), d = _mm512_loadu_si512(codes + 48);
    for (int level = 0; level < levels; ++level) {
      const __m512i wanted = _mm512_set1_epi32(level + 1);
      sets[level].word[w] = std::uint64_t{_mm512_cmpeq_epi32_mask(a, wanted)} |
                            std::uint64_t{_mm512_cmpeq_epi32_mask(b, wanted)} << 16 |
                            std::uint64_t{_mm512_cmpeq_epi32_mask(c, wanted)} << 32 |
                            std::uint64_t{_mm512_cmpeq_epi32_mask(d, wanted)} << 48;
    }
  }
}

CORRESPOND_AVX2 void intersect_avx2(const Bitset& set, const Bitset* others, Index count,
                                    std::int64_t* sums) {
  for (Index k = 0; k < count; ++k) {
    std::int64_t sum = 0;
#pragma GCC unroll 16
    for (Index w = 0; w < words; ++w) sum += __builtin_popcountll(set.word[w] & others[k].word[w]);
    sums[k] += sum;
  }
}

CORRESPOND_AVX512 void intersect_avx512(const Bitset& set, const Bitset* others, Index count,
                                        std::int64_t* sums) {
  for (Index k = 0; k < count; ++k) {
    __m512i sum = _mm512_setzero_si512();
#pragma GCC unroll 8
    for (Index w = 0; w < words; w += 8) {
      sum += _mm512_popcnt_epi64(_mm512_load_si512(set.word + w) &
                                 _mm512_load_si512(others[k].word + w));
    }
    // A lane counts at most 512, so all eight narrow to 16 bits and one product adds them up.
    const __m128i lanes = _mm512_maskz_cvtepi64_epi16(0xff, sum);
    const auto halves = static_cast<std::uint64_t>(lanes[0] + lanes[1]);
    sums[k] += static_cast<std::int64_t>(halves * 0x0001000100010001 >> 48);
  }
}

bool has_bitsets(const Rows&, Kernel kernel) { return kernel >= Kernel::avx2; }

auto bitset_kernels(Kernel kernel) {
  return kernel == Kernel::avx512 ? std::pair(&mark_avx512, &intersect_avx512)
                                  : std::pair(&mark_avx2, &intersect_avx2);
}

#endif

// Sets the bits of rows [begin, end), which are at most one block.
void mark_block(Factor factor, Index begin, Index end, Bitset* sets, Kernel kernel) {
  const int* const codes = factor.codes + begin;
  std::vector<int> padded(end - begin < bitset_rows ? bitset_rows : 0);
  if (!padded.empty()) std::copy(codes, codes + (end - begin), padded.begin());
  bitset_kernels(kernel).first(padded.empty() ? codes : padded.data(), factor.levels, sets);
}

// Threads share out the rows, and each keeps a table of its own.
void add_narrow_bitsets(const Rows& rows, double* table, Index stride, const Runtime& runtime) {
  const std::vector<Index> offsets = rows.offsets();
  const Index size = offsets.back();
  const auto intersect = bitset_kernels(runtime.kernel).second;
  std::vector<std::vector<Bitset>> bitsets(runtime.threads);
  std::vector<std::vector<std::int64_t>> counts(runtime.threads);

  parallel_blocks(runtime, rows.size, bitset_rows, [&](Index begin, Index end, int worker) {
    std::vector<Bitset>& sets = bitsets[worker];
    sets.resize(size);
    counts[worker].resize(size * size);
    for (Index j = 0; j < rows.factor_count(); ++j) {
      mark_block(rows.factors[j], begin, end, sets.data() + offsets[j], runtime.kernel);
    }
    for (Index k = 0; k < size; ++k) {
      intersect(sets[k], &sets[k], size - k, &counts[worker][k * size + k]);
    }
  });
  for (const std::vector<std::int64_t>& count : counts) {
    for (Index k = 0; k < size && !count.empty(); ++k) {
      for (Index i = k; i < size; ++i) {
        table[k * stride + i] += static_cast<double>(count[k * size + i]);
      }
    }
  }
}

// Threads share out the columns of the one table, a block of rows at a time.
void add_wide_bitsets(const Rows& rows, double* table, Index stride, const Runtime& runtime) {
  constexpr Index tile = 32;  // Two runs of so many bitsets stay in the nearest cache.
  const std::vector<Index> offsets = rows.offsets();
  const Index size = offsets.back(), blocks = block_count(rows.size, bitset_rows);
  const auto intersect = bitset_kernels(runtime.kernel).second;
  std::vector<Bitset> sets(size);
  const auto add_columns = [&](Index first, Index last, int) {
    for (Index top = first; top < size; top += tile) {
      for (Index k = first; k < last; ++k) {
        const Index from = std::max(top, k), count = std::min(top + tile, size) - from;
        std::int64_t counts[tile] = {};
        intersect(sets[k], &sets[from], count, counts);
        double* const cells = table + k * stride + from;
        for (Index i = 0; i < count; ++i) cells[i] += static_cast<double>(counts[i]);
      }
    }
  };
  for (Index block = 0; block < blocks; ++block) {
    const Index begin = block * bitset_rows, end = std::min(rows.size, begin + bitset_rows);
    parallel_for(runtime.unreported(), rows.factor_count(), [&](Index j, int) {
      mark_block(rows.factors[j], begin, end, sets.data() + offsets[j], runtime.kernel);
    });
    parallel_blocks(runtime.step(block, blocks), size, tile, add_columns);
  }
}

}  // namespace

double bitset_cost(const Rows& rows, Kernel kernel) {
  if (rows.weights != nullptr || !has_bitsets(rows, kernel) || rows.size < bitset_rows / 4) {
    return infinity;
  }
  const auto size = static_cast<double>(rows.categories());
  return kernel == Kernel::avx512 ? size * size / 700 + size / 16 : size * size / 200 + size / 8;
}

void add_bitsets(const Rows& rows, double* table, Index stride, const Runtime& runtime) {
  const bool wide = rows.categories() > 2000;  // Too many for each thread to have a table.
  (wide ? add_wide_bitsets : add_narrow_bitsets)(rows, table, stride, runtime);
}

#else

double bitset_cost(const Rows&, Kernel) { return infinity; }

void add_bitsets(const Rows& rows, double* table, Index stride, const Runtime& runtime) {
  add_grouped(rows, table, stride, runtime);
}

#endif

}  // namespace correspond
