#include "core/resample/shuffle.h"

#include <numeric>
#include <random>

#include "core/count/burt.h"

namespace correspond {
namespace {

// The standard fixes the generator's output but not that of its distributions.
Index draw_below(Index bound, std::mt19937_64& generator) {
  const double uniform =
      static_cast<double>(static_cast<std::int64_t>(generator() >> 12)) * 0x1p-52;
  return static_cast<Index>(uniform * static_cast<double>(bound));
}

// Random draws must come in order, on one thread.
template <typename Step>
void in_order(Index begin, Index end, const Runtime& runtime, const Step& step) {
  constexpr Index block = Index{1} << 20;
  for (Index from = begin; from < end; from += block) {
    const Index to = std::min(end, from + block);
    for (Index i = from; i < to; ++i) step(i);
    runtime.poll(static_cast<double>(to) / static_cast<double>(end));
  }
}

// In data order, so that each factor is read from front to back.
std::vector<int> draw_rows(Index size, std::mt19937_64& generator, const Runtime& runtime) {
  std::vector<int> copies(size), drawn(size + 1);
  in_order(0, size, runtime, [&](Index) { ++copies[draw_below(size, generator)]; });
  // Marking where each row's copies end, then adding up, has no branch to mispredict.
  Index end = 0;
  for (const int count : copies) ++drawn[end += count];
  drawn.pop_back();
  std::partial_sum(drawn.begin(), drawn.end(), drawn.begin());
  return drawn;
}

template <typename T>
void gather(const T* values, const std::vector<int>& drawn, T* out) {
  std::transform(drawn.begin(), drawn.end(), out, [values](int row) { return values[row]; });
}

void shuffle(const int* codes, Index size, std::mt19937_64& generator, int* out,
             const Runtime& runtime) {
  std::copy_n(codes, size, out);
  in_order(1, size, runtime,
           [&](Index i) { std::swap(out[i], out[draw_below(i + 1, generator)]); });
}

}  // namespace

double resampled_burt(const Rows& rows, Resampling kind, std::uint64_t seed, double* table,
                      const Runtime& runtime) {
  std::mt19937_64 generator(seed);
  const bool bootstrap = kind == Resampling::bootstrap;
  const std::vector<int> drawn =
      bootstrap ? draw_rows(rows.size, generator, runtime) : std::vector<int>();
  Rows sample{rows.size, rows.factors, {}, rows.weights};
  Eigen::MatrixXi codes(rows.size, rows.factor_count());
  for (Index j = 0; j < rows.factor_count(); ++j) sample.factors[j].codes = codes.col(j).data();
  if (bootstrap) {
    parallel_for(runtime, rows.factor_count(),
                 [&](Index j, int) { gather(rows.factors[j].codes, drawn, codes.col(j).data()); });
  } else {
    for (Index j = 0; j < rows.factor_count(); ++j) {
      shuffle(rows.factors[j].codes, rows.size, generator, codes.col(j).data(), runtime);
    }
  }
  std::vector<double> weights(bootstrap && rows.weights != nullptr ? rows.size : 0);
  if (!weights.empty()) {
    gather(rows.weights, drawn, weights.data());
    sample.weights = weights.data();
  }
  const Index size = rows.categories();
  std::fill_n(table, size * size, 0.0);
  add_burt(sample, table, size, runtime);
  return sample.weights == nullptr
             ? static_cast<double>(rows.size)
             : std::accumulate(sample.weights, sample.weights + rows.size, 0.0);
}

}  // namespace correspond
