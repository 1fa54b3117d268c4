#include "core/count/sums.h"

#include "core/count/moments.h"

#include <cstring>

namespace correspond {
namespace {

// Whole vectors of eight, short enough for a block to stay in cache, and no power of two, which
// would map all its columns to the same cache sets.
constexpr Index gram_block = 248;
constexpr Index tile = 4;

using Double2 = double __attribute__((vector_size(16)));
using Double4 = double __attribute__((vector_size(32)));
using Double8 = double __attribute__((vector_size(64)));

// The dot products of `tile` columns from `left` with `Width` columns from `right`.
template <typename Lanes, int Width>
__attribute__((always_inline)) inline void add_tile(const double* left, const double* right,
                                                    double* sum, Index stride) {
  constexpr Index lanes = sizeof(Lanes) / sizeof(double);
  Lanes dots[tile * Width] = {};
  for (Index row = 0; row < gram_block; row += lanes) {
#pragma GCC unroll 16
    for (Index cell = 0; cell < tile * Width; ++cell) {
      Lanes a, b;
      std::memcpy(&a, left + cell % tile * gram_block + row, sizeof a);
      std::memcpy(&b, right + cell / tile * gram_block + row, sizeof b);
      dots[cell] += a * b;
    }
  }
#pragma GCC unroll 16
  for (Index cell = 0; cell < tile * Width; ++cell) {
    double dot = 0;
#pragma GCC unroll 8
    for (Index lane = 0; lane < lanes; ++lane) dot += dots[cell][lane];
    sum[cell / tile * stride + cell % tile] += dot;
  }
}

template <typename Lanes, int Width>
__attribute__((always_inline)) inline void add_lower_gram(const Matrix& block, Matrix& sum) {
  const Index size = block.cols();
  for (Index j = 0; j < size; j += Width) {
    for (Index i = j / tile * tile; i < size; i += tile) {
      add_tile<Lanes, Width>(block.data() + i * gram_block, block.data() + j * gram_block,
                             sum.data() + j * size + i, size);
    }
  }
}

#ifdef CORRESPOND_X86_KERNELS
CORRESPOND_AVX2 void add_gram_avx2(const Matrix& block, Matrix& sum) {
  add_lower_gram<Double4, 2>(block, sum);
}
CORRESPOND_AVX512 void add_gram_avx512(const Matrix& block, Matrix& sum) {
  add_lower_gram<Double8, 4>(block, sum);
}
#endif

void add_gram(const Matrix& block, Matrix& sum, [[maybe_unused]] Kernel kernel) {
#ifdef CORRESPOND_X86_KERNELS
  if (kernel == Kernel::avx512) return add_gram_avx512(block, sum);
  if (kernel == Kernel::avx2) return add_gram_avx2(block, sum);
#endif
  add_lower_gram<Double2, 2>(block, sum);
}

}  // namespace

Matrix sum_blocks(const Runtime& runtime, Index size, Index block, Index rows, Index columns,
                  const std::function<void(Index, Index, Matrix&)>& task) {
  const Index blocks = block_count(size, block);
  const Index stripes = std::clamp<Index>(blocks, 1, rows * columns > 100000 ? 2 : 8);
  std::vector<Matrix> sums(stripes);
  for (Matrix& sum : sums) {
    sum.setZero(rows, columns);
    runtime.poll(0);
  }
  const Index waves = block_count(blocks, stripes);
  for (Index wave = 0; wave < waves; ++wave) {
    const Index first = wave * stripes;
    parallel_for(runtime.step(wave, waves), std::min(stripes, blocks - first),
                 [&](Index stripe, int) {
                   const Index begin = (first + stripe) * block;
                   task(begin, std::min(size, begin + block), sums[stripe]);
                 });
  }
  for (Index stripe = 1; stripe < stripes; ++stripe) sums[0] += sums[stripe];
  return std::move(sums[0]);
}

Matrix gram(Index size, Index columns, const std::function<void(Index, Eigen::Ref<Matrix>)>& fill,
            const Runtime& runtime) {
  const Index padded = block_count(columns, tile) * tile;
  const Index rows_per_task = gram_block * (columns > 1000 ? 1 : 4);
  const Matrix lower = sum_blocks(runtime, size, rows_per_task, padded, padded,
                                  [&](Index begin, Index end, Matrix& sum) {
                                    Matrix block = Matrix::Zero(gram_block, padded);
                                    for (; begin < end; begin += gram_block) {
                                      const Index height = std::min(gram_block, end - begin);
                                      block.bottomRows(gram_block - height).setZero();
                                      fill(begin, block.topLeftCorner(height, columns));
                                      add_gram(block, sum, runtime.kernel);
                                    }
                                  });
  return lower.topLeftCorner(columns, columns).selfadjointView<Eigen::Lower>();
}

Matrix category_sums(const Rows& rows, const VectorView& number_centres, const Runtime& runtime) {
  // Numbers go `width` at a time, so that an answer costs one fixed-size addition.
  constexpr Index width = 6, block = 4096;
  using Pack = Eigen::Matrix<double, width, 1>;
  const std::vector<Index> offsets = rows.offsets();
  Matrix result(offsets.back(), rows.number_count());
  for (Index first = 0; first < rows.number_count() && result.rows() > 0; first += width) {
    const Index count = std::min(width, rows.number_count() - first);
    const auto add_block = [&](Index begin, Index end, Matrix& sum) {
      Matrix values = Matrix::Zero(width, end - begin);
      for (Index p = 0; p < count; ++p) {
        const double* x = rows.numbers[first + p];
        for (Index i = begin; i < end; ++i) {
          values(p, i - begin) = rows.weight(i) * deviation(x[i], number_centres[first + p]);
        }
      }
      for (Index j = 0; j < rows.factor_count(); ++j) {
        const Factor factor = rows.factors[j];
        double* const sums = sum.data() + offsets[j] * width;
        const double* value = values.data();
        for (Index i = begin; i < end; ++i, value += width) {
          const Index slot = factor.slot(i);
          if (slot > 0) Pack::Map(sums + (slot - 1) * width) += Pack::Map(value);
        }
      }
    };
    result.middleCols(first, count) =
        sum_blocks(runtime, rows.size, block, width, offsets.back(), add_block)
            .topRows(count)
            .transpose();
  }
  return result;
}

Matrix centred_sums(const Rows& rows, const VectorView& centre, const MatrixView& values,
                    const Runtime& runtime) {
  const std::vector<Index> offsets = rows.offsets();
  Rows valued = rows;
  valued.numbers.clear();
  for (Index s = 0; s < values.cols(); ++s) valued.numbers.push_back(values.col(s).data());

  Matrix result(rows.columns(), values.cols());
  result.topRows(offsets.back()) = category_sums(valued, Vector::Zero(values.cols()), runtime);
  for (Index j = 0; j < rows.factor_count(); ++j) {
    for (Index s = 0; s < values.cols(); ++s) {
      auto sums = result.col(s).segment(offsets[j], rows.factors[j].levels);
      sums -= sums.sum() * centre.segment(offsets[j], sums.size());
    }
  }
  parallel_for(runtime.sized_for(rows.size), rows.number_count(), [&](Index p, int) {
    const Index column = offsets.back() + p;
    Vector x(rows.size);
    for (Index i = 0; i < rows.size; ++i) {
      x[i] = rows.weight(i) * deviation(rows.numbers[p][i], centre[column]);
    }
    for (Index s = 0; s < values.cols(); ++s) result(column, s) = x.dot(values.col(s));
  });
  return result;
}

Matrix square_sums(const Rows& rows, const Rows& targets, const Runtime& runtime) {
  const Vector centres = number_moments(rows, runtime).mean;
  const Vector target_centres = number_moments(targets, runtime).mean;
  const std::vector<Index> offsets = rows.offsets();
  const Index count = targets.number_count(), width = 2 * count, lines = rows.columns() + 1;
  const auto add_block = [&](Index begin, Index end, Matrix& sum) {
    std::vector<double> values(width);
    const auto add = [&](Index line, double factor) {
      double* const to = sum.data() + line * width;
      for (Index s = 0; s < width; ++s) to[s] += factor * values[s];
    };
    for (Index i = begin; i < end; ++i) {
      for (Index s = 0; s < count; ++s) {
        const double b = deviation(targets.numbers[s][i], target_centres[s]);
        values[s] = rows.weight(i) * b * b;
        values[count + s] = rows.weight(i) * values[s];
      }
      for (Index j = 0; j < rows.factor_count(); ++j) {
        if (const int slot = rows.factors[j].slot(i); slot > 0) add(offsets[j] + slot - 1, 1);
      }
      for (Index p = 0; p < rows.number_count(); ++p) {
        const double a = deviation(rows.numbers[p][i], centres[p]);
        add(offsets.back() + p, a * a);
      }
      add(lines - 1, 1);
    }
  };
  return sum_blocks(runtime, rows.size, 8192, width, lines, add_block).transpose();
}

Moments number_moments(const Rows& rows, const Runtime& runtime) {
  const Index count = rows.number_count();
  Moments result{Vector::Zero(count), Vector::Zero(count), Vector::Zero(count)};
  parallel_for(runtime.sized_for(rows.size), count, [&](Index p, int) {
    const double* x = rows.numbers[p];
    const double* present = std::find_if(x, x + rows.size, [](double v) { return !std::isnan(v); });
    const auto sums_about = [&](double origin) {
      MomentSums sums{origin};
      for (Index i = 0; i < rows.size; ++i) {
        if (!std::isnan(x[i])) sums.add(x[i], rows.weight(i));
      }
      return sums;
    };
    MomentSums sums = sums_about(present == x + rows.size ? 0.0 : *present);
    if (sums.needs_second_pass()) sums = sums_about(sums.mean());
    if (sums.weight == 0) return;
    result.weight[p] = sums.weight;
    result.mean[p] = sums.mean();
    result.variance[p] = sums.variance();
  });
  return result;
}

}  // namespace correspond
