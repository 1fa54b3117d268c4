#include "core/linalg/products.h"

#include <memory>

#include "core/base/lanes.h"
#include "core/linalg/lapack.h"

namespace correspond {
namespace {

// A product is taken as A B', where both have one line for each row or column of the result. Lines
// are packed into panels, which hold `panel_width` of them for each step of the depth.
constexpr Index tile_columns = 4;
constexpr Index most_panel_width = 24;

Index panel_width(Kernel kernel) { return kernel == Kernel::avx512 ? most_panel_width : 12; }

struct Range {
  Index begin, end;
  Index size() const { return end - begin; }
};

class Scratch {
 public:
  double* reserve(Index size) {
    if (size > size_) {
      cells_.reset(new double[size_ = size]);
      prefer_huge_pages(cells_.get(), sizeof(double) * size);
    }
    return cells_.get();
  }

 private:
  std::unique_ptr<double[]> cells_;
  Index size_ = 0;
};

template <Index Width>
void pack(const Operand& a, Range lines, Range depth, double* panels, Kernel kernel) {
  constexpr Index run = 20 * most_panel_width;
  double buffer[2][run];
  const Index panel_size = Width * depth.size(), spare = lines.size() % Width;
  if (spare > 0) std::fill_n(panels + lines.size() / Width * panel_size, panel_size, 0.0);
  for (Index k = 0; k < depth.size() && !a.transposed; ++k) {
    for (Index first = 0; first < lines.size(); first += run) {
      const Index size = std::min(run, lines.size() - first);
      const double* from = a.x.read(depth.begin + k, lines.begin + first, size, buffer[0], kernel);
      double* to = panels + first / Width * panel_size + k * Width;
      for (Index i = 0; i + Width <= size; i += Width, to += panel_size) {
        std::memcpy(to, from + i, sizeof(double) * Width);
      }
      std::copy_n(from + size / Width * Width, size % Width, to);
    }
  }
  // Two columns at a time, so that their cells can be stored in pairs.
  for (Index line = 0; line < lines.size() && a.transposed; line += 2) {
    const bool paired = line + 1 < lines.size();
    for (Index first = 0; first < depth.size(); first += run) {
      const Index size = std::min(run, depth.size() - first), j = lines.begin + line;
      const double* left = a.x.read(j, depth.begin + first, size, buffer[0], kernel);
      const double* right =
          paired ? a.x.read(j + 1, depth.begin + first, size, buffer[1], kernel) : left;
      double* to = panels + line / Width * panel_size + first * Width + line % Width;
      for (Index k = 0; k < size; ++k, to += Width) store(to, Double2{left[k], right[k]});
    }
  }
}

// Adds factor times the product of two panels to `rows` by `columns` cells at `sum`.
struct PanelProduct {
  const double *a, *b;
  Index depth, rows, columns;
  double factor;
  double* sum;
  Index stride;

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    constexpr Index lanes = lane_count<Lanes>, height = 3 * lanes, width = lanes == 8 ? 24 : 12;
    for (Index j = 0; j < columns; j += tile_columns) {
      for (Index i = 0; i < rows; i += height) {
        Lanes sums[3 * tile_columns] = {}, x[3];
        const double *left = a + i, *right = b + j;
        for (Index k = 0; k < depth; ++k, left += width, right += width) {
#pragma GCC unroll 3
          for (Index h = 0; h < 3; ++h) load(x[h], left + h * lanes);
#pragma GCC unroll 12
          for (Index c = 0; c < 3 * tile_columns; ++c) sums[c] += x[c % 3] * right[c / 3];
        }
        double tile[height * tile_columns];
        const bool whole = i + height <= rows && j + tile_columns <= columns;
        double* const to = sum + j * stride + i;
#pragma GCC unroll 12
        for (Index c = 0; c < 3 * tile_columns; ++c) {
          sums[c] *= factor;
          if (whole) add_to(to + c / 3 * stride + c % 3 * lanes, sums[c]);
          if (!whole) store(tile + c * lanes, sums[c]);
        }
        for (Index c = 0; c < std::min(tile_columns, columns - j) && !whole; ++c) {
          for (Index r = 0; r < std::min(height, rows - i); ++r)
            to[c * stride + r] += tile[c * height + r];
        }
      }
    }
  }
};

// factor A B', or if `lower` the part of A A' on and below the diagonal.
struct Product {
  Operand a, b;
  bool lower;
  double factor;

  Index depth() const { return a.columns(); }
};

void pack_lines(const Operand& a, Range lines, Range depth, double* panels, Kernel kernel) {
  (panel_width(kernel) == 12 ? pack<12> : pack<most_panel_width>)(a, lines, depth, panels, kernel);
}

// One block of the result, from packed lines that start at its corner.
void add_block(const Product& p, const double* a, const double* b, Range rows, Range columns,
               Index depth, double* sum, Index stride, Kernel kernel) {
  const Index width = panel_width(kernel);
  for (Index j = columns.begin; j < columns.end; j += width) {
    for (Index i = p.lower ? std::max(rows.begin, j) : rows.begin; i < rows.end; i += width) {
      run_kernel<true>(
          kernel, PanelProduct{a + (i - rows.begin) * depth, b + (j - columns.begin) * depth, depth,
                               std::min(width, rows.end - i), std::min(width, columns.end - j),
                               p.factor, sum + j * stride + i, stride});
    }
  }
}

Index padded(Index lines) { return block_count(lines, most_panel_width) * most_panel_width; }

// A small result: threads share out the depth.
void add_by_depth(const Product& p, double* sum, Index stride, const Runtime& runtime) {
  constexpr Index step = 256;
  const Range rows{0, p.a.rows()}, columns{0, p.b.rows()};
  const auto add_steps = [&](Index begin, Index end, double* to, Index to_stride) {
    Scratch scratch;
    const Index most = std::min(step, end - begin);
    double* const a = scratch.reserve((padded(rows.end) + padded(columns.end)) * most);
    double* const b = p.lower ? a : a + padded(rows.end) * most;
    for (Index first = begin; first < end; first += step) {
      const Range depth{first, std::min(end, first + step)};
      pack_lines(p.a, rows, depth, a, runtime.kernel);
      if (!p.lower) pack_lines(p.b, columns, depth, b, runtime.kernel);
      add_block(p, a, b, rows, columns, depth.size(), to, to_stride, runtime.kernel);
    }
  };
  const Index share = step * std::clamp<Index>(p.depth() / (8 * step), 1, 32);
  if (p.depth() <= share) return add_steps(0, p.depth(), sum, stride);
  const Matrix total = sum_blocks(runtime, p.depth(), share, rows.end, columns.end,
                                  [&](Index begin, Index end, Matrix& part) {
                                    add_steps(begin, end, part.data(), part.rows());
                                  });
  for (Index j = 0; j < columns.end; ++j) {
    for (Index i = 0; i < rows.end; ++i) sum[j * stride + i] += total(i, j);
  }
}

// Threads share out blocks of the result. B is packed for all of them, a few million cells at a
// time.
void add_by_blocks(const Product& p, double* sum, Index stride, const Runtime& runtime) {
  const Index size = p.a.rows(), width = p.b.rows(), lines = padded(width);
  // Reading A is most of a narrow product, and is quickest in long runs down its columns.
  const bool narrow = width <= most_panel_width;
  const Index step = !narrow ? 256 : p.a.transposed ? 960 : 16;
  const Index height = !narrow ? 96 : p.a.transposed ? 24 : size > 4000 ? 960 : 240;
  const Index span = std::max<Index>(1, std::min<Index>((1 << 20) / lines, 4096) / step) * step;
  constexpr Index breadth = 960;
  const Index down = block_count(size, height), across = block_count(width, breadth);
  Scratch shared;
  std::vector<Scratch> own(runtime.threads);
  double* const packed = shared.reserve(lines * std::min(span, p.depth()));
  for (Index start = 0; start < p.depth(); start += span) {
    const Runtime stage = runtime.step(start / span, block_count(p.depth(), span));
    const Index steps = block_count(std::min(span, p.depth() - start), step);
    const auto depth_of = [&](Index k) {
      return Range{start + k * step, std::min(p.depth(), start + (k + 1) * step)};
    };
    const auto panels = [&](Index k, Index line) {
      return packed + k * step * lines + line * depth_of(k).size();
    };
    const Index parts = block_count(width, 240);
    parallel_for(stage.step(0, 1000), steps * parts, [&](Index task, int) {
      const Index first = task % parts * 240, k = task / parts;
      pack_lines(p.b, {first, std::min(width, first + 240)}, depth_of(k), panels(k, first),
                 runtime.kernel);
    });
    parallel_for(stage, down * across, [&](Index task, int worker) {
      // The longest rows of a triangle go first.
      const Index i = (down - 1 - task / across) * height, j = task % across * breadth;
      const Range rows{i, std::min(size, i + height)}, columns{j, std::min(width, j + breadth)};
      double* const buffer = own[worker].reserve(height * step);
      for (Index k = 0; k < steps && !(p.lower && j >= rows.end); ++k) {
        if (!p.lower) pack_lines(p.a, rows, depth_of(k), buffer, runtime.kernel);
        add_block(p, p.lower ? panels(k, i) : buffer, panels(k, j), rows, columns,
                  depth_of(k).size(), sum, stride, runtime.kernel);
      }
    });
  }
}

// Some lines of an operand for the BLAS, laid out as in its own columns. Gives their stride too.
std::pair<const double*, int> for_blas(const Operand& a, Range lines, Range depth, Scratch& scratch,
                                       Kernel kernel) {
  const Range rows = a.transposed ? depth : lines, columns = a.transposed ? lines : depth;
  if (a.x.centre == nullptr && a.x.listed == nullptr) {
    return {a.x.column(columns.begin) + rows.begin, static_cast<int>(a.x.stride)};
  }
  double* const cells = scratch.reserve(rows.size() * columns.size());
  for (Index j = columns.begin; j < columns.end; ++j) {
    double* const to = cells + (j - columns.begin) * rows.size();
    const double* const from = a.x.read(j, rows.begin, rows.size(), to, kernel);
    if (from != to) std::copy_n(from, rows.size(), to);
  }
  return {cells, static_cast<int>(rows.size())};
}

// In pieces of a few billion operations, between which the user can interrupt.
void add_by_blas(const Product& p, double* sum, Index stride, const Runtime& runtime) {
  const Index size = p.a.rows(), width = p.b.rows(), step = size * width > 16'000'000 ? 128 : 512;
  const Index height = p.lower ? size : std::clamp<Index>(4'000'000 / width, 64, 4096);
  Scratch left, right;
  for (Index first = 0; first < p.depth(); first += step) {
    const Range depth{first, std::min(p.depth(), first + step)};
    const auto [b, b_stride] = for_blas(p.b, {0, width}, depth, right, runtime.kernel);
    for (Index i = 0; i < size; i += height) {
      const Range rows{i, std::min(size, i + height)};
      if (p.lower) {
        lapack::syrk(p.b.transposed, size, depth.size(), b, b_stride, sum, stride);
      } else {
        const auto [a, a_stride] = for_blas(p.a, rows, depth, left, runtime.kernel);
        lapack::gemm(p.a.transposed, !p.b.transposed, rows.size(), width, depth.size(), p.factor, a,
                     a_stride, b, b_stride, sum + i, stride);
      }
      runtime.poll(static_cast<double>(first) / static_cast<double>(p.depth()));
    }
  }
}

void add(const Product& p, double* sum, Index stride, const Runtime& runtime) {
  const Index size = p.a.rows(), width = p.b.rows();
  if (size == 0 || width == 0 || p.depth() == 0) return;
  // With AVX our kernel keeps up with a tuned BLAS, and spares it the copies. Without, it beats
  // only the reference one.
  if (runtime.tuned_blas && runtime.kernel < Kernel::avx2 &&
      std::min({size, width, p.depth()}) >= 64) {
    return add_by_blas(p, sum, stride, runtime);
  }
  const Runtime sized = runtime.sized_for(size * width / 64 * p.depth());
  (std::max(size, width) <= 192 ? add_by_depth : add_by_blocks)(p, sum, stride, sized);
}

Matrix zeros(Index rows, Index columns) {
  Matrix result(rows, columns);
  prefer_huge_pages(result.data(), sizeof(double) * result.size());
  std::fill_n(result.data(), result.size(), 0.0);
  return result;
}

}  // namespace

Matrix sum_blocks(const Runtime& runtime, Index size, Index block, Index rows, Index columns,
                  const std::function<void(Index, Index, Matrix&)>& task) {
  const Index blocks = block_count(size, block);
  const Index stripes = std::clamp<Index>(blocks, 1, rows * columns > 100000 ? 2 : 8);
  std::vector<Matrix> sums(stripes);
  const Index waves = block_count(blocks, stripes);
  for (Index wave = 0; wave < waves; ++wave) {
    const Index first = wave * stripes;
    parallel_for(runtime.step(wave, waves), std::min(stripes, blocks - first),
                 [&](Index stripe, int) {
                   const Index begin = (first + stripe) * block;
                   if (wave == 0) sums[stripe] = zeros(rows, columns);
                   task(begin, std::min(size, begin + block), sums[stripe]);
                 });
  }
  for (Index stripe = 1; stripe < stripes; ++stripe) sums[0] += sums[stripe];
  return waves == 0 ? zeros(rows, columns) : std::move(sums[0]);
}

void add_product(const Operand& a, const Operand& b, double factor, double* sum, Index stride,
                 const Runtime& runtime) {
  add({a, b.t(), false, factor}, sum, stride, runtime);
}

Matrix product(const Operand& a, const Operand& b, const Runtime& runtime) {
  Matrix result = zeros(a.rows(), b.columns());
  add_product(a, b, 1, result.data(), result.rows(), runtime);
  return result;
}

Matrix gram(const Operand& a, const Runtime& runtime) {
  Matrix result = zeros(a.rows(), a.rows());
  add({a, a, true, 1}, result.data(), result.rows(), runtime);
  mirror_lower(result.data(), result.rows(), result.rows());
  return result;
}

Vector squared_lengths(const Operand& a, const Runtime& runtime) {
  constexpr Index run = 1024;
  Vector lengths = Vector::Zero(a.rows());
  const Index lines = a.transposed ? 1 + 65536 / (a.x.rows + 1) : std::min(run, a.x.rows / 4 + 64);
  const Runtime sized = runtime.sized_for(a.x.rows * a.x.count / 16);
  parallel_blocks(sized, a.rows(), lines, [&](Index begin, Index end, int) {
    double buffer[run];
    const Range rows = a.transposed ? Range{0, a.x.rows} : Range{begin, end};
    const Range columns = a.transposed ? Range{begin, end} : Range{0, a.x.count};
    for (Index j = columns.begin; j < columns.end; ++j) {
      for (Index i = rows.begin; i < rows.end; i += run) {
        const Index size = std::min(run, rows.end - i);
        const auto x = Vector::Map(a.x.read(j, i, size, buffer, runtime.kernel), size);
        if (a.transposed) lengths[j] += x.squaredNorm();
        if (!a.transposed) Vector::Map(&lengths[i], size) += x.cwiseAbs2();
      }
    }
  });
  return lengths;
}

// A second pass takes what rounding left.
void remove_span(const DenseColumns& basis, Matrix& x, const Runtime& runtime) {
  for (int pass = 0; pass < 2; ++pass) {
    add_product(basis, product({basis, true}, x, runtime), -1, x.data(), x.rows(), runtime);
  }
}

void mirror_lower(double* x, Index size, Index stride) {
  constexpr Index tile = 32;
  for (Index first = 0; first < size; first += tile) {
    for (Index i = first; i < size; ++i) {
      for (Index j = first; j < std::min(i, first + tile); ++j)
        x[i * stride + j] = x[j * stride + i];
    }
  }
}

}  // namespace correspond
