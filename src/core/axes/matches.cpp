#include "core/axes/matches.h"

#include "core/base/lanes.h"

namespace correspond {
namespace {

// For this many rows, a table holds their products with each possible answer to a few factors. Any
// other row then adds up the lines of its own answers.
constexpr Index match_width = 32;
constexpr Index most_lines = 96;

struct FactorRun {
  Index begin, end, lines;
  std::vector<int> places;  // Row after row, where each answer's line starts.
};

struct LookUps {
  const FactorRun& factors;
  const double* table;
  Index begin, end;
  double* sums;

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    constexpr Index lanes = lane_count<Lanes>, count = std::min<Index>(8, match_width / lanes);
    const Index size = factors.end - factors.begin;
    for (Index i = begin; i < end; ++i) {
      const int* const places = &factors.places[i * size];
      for (Index first = 0; first < match_width; first += count * lanes) {
        Lanes total[count] = {}, line;
        for (Index j = 0; j < size; ++j) {
#pragma GCC unroll 8
          for (Index k = 0; k < count; ++k) {
            load(line, table + places[j] + first + k * lanes);
            total[k] += line;
          }
        }
#pragma GCC unroll 8
        for (Index k = 0; k < count; ++k)
          add_to(sums + i * match_width + first + k * lanes, total[k]);
      }
    }
  }
};

std::vector<FactorRun> factor_runs(const Rows& rows, Index begin, Index end) {
  std::vector<FactorRun> runs;
  for (Index j = begin; j < end; ++j) {
    const Index lines = rows.factors[j].levels + 1;
    if (runs.empty() || runs.back().lines + lines > most_lines) runs.push_back({j, j, 0, {}});
    runs.back().end = j + 1;
    runs.back().lines += lines;
  }
  for (FactorRun& run : runs) {
    const Index size = run.end - run.begin;
    run.places.resize(rows.size * size);
    for (Index j = 0, line = 0; j < size; line += rows.factors[run.begin + j++].levels + 1) {
      const Factor factor = rows.factors[run.begin + j];
      for (Index i = 0; i < rows.size; ++i) {
        run.places[i * size + j] = static_cast<int>((line + factor.slot(i)) * match_width);
      }
    }
  }
  return runs;
}

// Answers k and l have the product [k = l] s_k^2 - s_k^2 c_k - s_l^2 c_l + sum of s^2 c^2.
void write_lines(const Factor& factor, const double* centre, const double* scale, Index first,
                 Index count, double* lines) {
  const auto pull = [&](Index k) { return scale[k] * scale[k] * centre[k]; };
  double common = 0, own[match_width] = {}, answered[match_width] = {};
  for (Index k = 0; k < factor.levels; ++k) common += pull(k) * centre[k];
  for (Index i = 0; i < count; ++i) {
    if (const int slot = factor.slot(first + i); slot > 0) {
      own[i] = common - pull(slot - 1);
      answered[i] = 1;
    }
  }
  std::fill_n(lines, match_width, 0.0);
  for (Index k = 0; k < factor.levels; ++k) {
    const double other = pull(k);
    double* const line = lines + (k + 1) * match_width;
    for (Index i = 0; i < match_width; ++i) line[i] = own[i] - answered[i] * other;
  }
  for (Index i = 0; i < count; ++i) {
    if (const int slot = factor.slot(first + i); slot > 0) {
      lines[slot * match_width + i] += scale[slot - 1] * scale[slot - 1];
    }
  }
}

}  // namespace

void add_matches(const Rows& rows, const double* centre, const double* scale, Matrix& sum,
                 const Runtime& runtime) {
  const std::vector<Index> offsets = rows.offsets();
  const Index batch = std::max<Index>(64, 1'000'000 / rows.size);
  for (Index begin = 0; begin < rows.factor_count(); begin += batch) {
    const auto runs = factor_runs(rows, begin, std::min(rows.factor_count(), begin + batch));
    const auto add_columns = [&](Index first, Index last, int) {
      std::vector<double> table, sums(rows.size * match_width);
      for (const FactorRun& run : runs) {
        table.resize(run.lines * match_width);
        for (Index j = run.begin, line = 0; j < run.end; line += rows.factors[j++].levels + 1) {
          write_lines(rows.factors[j], centre + offsets[j], scale + offsets[j], first, last - first,
                      &table[line * match_width]);
        }
        run_kernel(runtime.kernel, LookUps{run, table.data(), first, rows.size, sums.data()});
      }
      for (Index j = first; j < last; ++j) {
        for (Index i = first; i < rows.size; ++i) sum(i, j) += sums[i * match_width + j - first];
      }
    };
    parallel_blocks(runtime, rows.size, match_width, add_columns);
  }
}

}  // namespace correspond
