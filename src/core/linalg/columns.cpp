#include "core/linalg/columns.h"

#include "core/base/lanes.h"
#include "core/linalg/products.h"

namespace correspond {
namespace {

// So many rows of a block stay in the first cache while a panel of columns goes by, and the panel
// stays in a later one between its two uses.
constexpr Index chunk_rows = 512;
constexpr Index panel_columns = 16;

struct Reading {
  const double *x, *next, *profile, *row_scale;  // `next` is likely to be read after `x`.
  double centre, scale;
  Index size;
  double* out;

  template <typename Lanes>
  CORRESPOND_INLINE void cells(Index i) const {
    Lanes value, factor;
    __builtin_prefetch(next + i, 0, 2);
    load(value, x + i);
    if (profile != nullptr) {
      load(factor, profile + i);
      value -= factor * centre;
    } else {
      value -= centre;
    }
    value = value == value ? value * scale : Lanes{};  // NOLINT(misc-redundant-expression): NaN
    if (row_scale != nullptr) {
      load(factor, row_scale + i);
      value *= factor;
    }
    store(out + i, value);
  }

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    const Reading local = *this;  // Stores through `out` cannot alter a copy.
    Index i = 0;
    for (; i + lane_count<Lanes> <= size; i += lane_count<Lanes>) local.cells<Lanes>(i);
    for (; i < size; ++i) local.cells<double>(i);
  }
};

// A panel of columns and a chunk of rows, with what centres them.
struct Panel {
  const double* columns[panel_columns];
  const double* next[panel_columns];  // Those of the panel after this one.
  double centres[panel_columns];
  const double* profile;
  Index count, rows, stride;
};

template <typename Visit>
void for_panels(const DenseColumns& x, Index begin, Index end, const Visit& visit) {
  static const std::vector<double> ones(chunk_rows, 1.0);
  Panel panel{};
  panel.stride = x.rows;
  for (Index first = begin; first < end; first += panel_columns) {
    panel.count = std::min(panel_columns, end - first);
    for (Index row = 0; row < x.rows; row += chunk_rows) {
      panel.rows = std::min(chunk_rows, x.rows - row);
      panel.profile = x.profile != nullptr ? x.profile + row : ones.data();
      for (Index j = 0; j < panel_columns; ++j) {
        const Index column = first + std::min(j, panel.count - 1);
        panel.columns[j] = x.column(column) + row;
        panel.next[j] = x.column(std::min(column + panel.count, x.count - 1)) + row;
        panel.centres[j] = x.centre != nullptr ? x.centre[column] : 0.0;
      }
      visit(panel, (first - begin) * block_width, row);
    }
  }
}

struct Dots {
  const Panel& panel;
  const double* block;
  double* products;

  // Two columns at a time, on the rows from `begin` to `end`.
  template <typename Lanes>
  CORRESPOND_INLINE void add_pair(Index j, Index begin, Index end) const {
    Lanes sums[2 * block_width] = {}, profile, left, right, b;
    for (Index i = begin; i < end; i += lane_count<Lanes>) {
      load(profile, panel.profile + i);
      load(left, panel.columns[j] + i);
      load(right, panel.columns[j + 1] + i);
      left -= profile * panel.centres[j];
      right -= profile * panel.centres[j + 1];
#pragma GCC unroll 4
      for (Index s = 0; s < block_width; ++s) {
        load(b, block + s * panel.stride + i);
        sums[s] += left * b;
        sums[block_width + s] += right * b;
      }
    }
#pragma GCC unroll 8
    for (Index s = 0; s < 2 * block_width; ++s) {
      if (j + s / block_width < panel.count) products[j * block_width + s] += lane_sum(sums[s]);
    }
  }

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    const Index whole = panel.rows / lane_count<Lanes> * lane_count<Lanes>;
    for (Index j = 0; j < panel.count; j += 2) {
      add_pair<Lanes>(j, 0, whole);
      if (whole < panel.rows) add_pair<double>(j, whole, panel.rows);
    }
  }
};

struct Combinations {
  const Panel& panel;
  const double* coefficients;
  double* block;

  // Two vectors of rows at a time, or a last row alone.
  template <typename Lanes, int Height>
  CORRESPOND_INLINE void add_rows(Index i) const {
    constexpr Index lanes = lane_count<Lanes>;
    Lanes sums[Height * block_width] = {}, profile[Height], x[Height];
#pragma GCC unroll 2
    for (Index h = 0; h < Height; ++h) load(profile[h], panel.profile + i + h * lanes);
    for (Index j = 0; j < panel.count; ++j) {
      // These columns are in the cache by now, which leaves memory free to fetch the next.
      for (Index k = 0; k < Height * lanes; k += 8) __builtin_prefetch(panel.next[j] + i + k, 0, 2);
#pragma GCC unroll 2
      for (Index h = 0; h < Height; ++h) {
        load(x[h], panel.columns[j] + i + h * lanes);
        x[h] -= profile[h] * panel.centres[j];
      }
#pragma GCC unroll 8
      for (Index k = 0; k < Height * block_width; ++k) {
        sums[k] += x[k % Height] * coefficients[j * block_width + k / Height];
      }
    }
#pragma GCC unroll 8
    for (Index k = 0; k < Height * block_width; ++k) {
      add_to(block + k / Height * panel.stride + i + k % Height * lanes, sums[k]);
    }
  }

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    Index i = 0;
    for (; i + 2 * lane_count<Lanes> <= panel.rows; i += 2 * lane_count<Lanes>)
      add_rows<Lanes, 2>(i);
    for (; i < panel.rows; ++i) add_rows<double, 1>(i);
  }
};

}  // namespace

const double* DenseColumns::read(Index j, Index begin, Index size, double* buffer,
                                 Kernel kernel) const {
  if (centre == nullptr) return column(j) + begin;
  const auto from = [begin](const double* x) { return x != nullptr ? x + begin : nullptr; };
  run_kernel(kernel,
             Reading{from(column(j)), from(column(std::min(j + 2, count - 1))), from(profile),
                     from(row_scale), centre[j], scale != nullptr ? scale[j] : 1.0, size, buffer});
  return buffer;
}

void block_dots(const DenseColumns& x, Index begin, Index end, const double* block,
                double* products, Kernel kernel) {
  std::fill_n(products, (end - begin) * block_width, 0.0);
  for_panels(x, begin, end, [&](const Panel& panel, Index at, Index row) {
    run_kernel<true>(kernel, Dots{panel, block + row, products + at});
  });
}

void add_combinations(const DenseColumns& x, Index begin, Index end, const double* coefficients,
                      double* block, Kernel kernel) {
  for_panels(x, begin, end, [&](const Panel& panel, Index at, Index row) {
    run_kernel<true>(kernel, Combinations{panel, coefficients + at, block + row});
  });
}

Matrix times_row_products(const DenseColumns& x, const MatrixView& block, const Runtime& runtime) {
  const auto scale_rows = [&](Matrix& y) {
    for (Index s = 0; s < block_width && x.row_scale != nullptr; ++s) {
      for (Index i = 0; i < x.rows; ++i) y(i, s) *= x.row_scale[i];
    }
  };
  Matrix scaled = block;
  scale_rows(scaled);
  const auto add_columns = [&](Index begin, Index end, Matrix& sum) {
    double products[panel_columns * block_width];
    for (Index first = begin; first < end; first += panel_columns) {
      const Index last = std::min(end, first + panel_columns);
      block_dots(x, first, last, scaled.data(), products, runtime.kernel);
      for (Index k = 0; k < (last - first) * block_width && x.scale != nullptr; ++k) {
        products[k] *= x.scale[first + k / block_width] * x.scale[first + k / block_width];
      }
      add_combinations(x, first, last, products, sum.data(), runtime.kernel);
    }
  };
  const Index share = block_count(x.count, 8 * panel_columns) * panel_columns;
  Matrix result = sum_blocks(runtime, x.count, share, x.rows, block_width, add_columns);
  scale_rows(result);
  return result;
}

}  // namespace correspond
