#include <memory>
#include <numeric>

#include "core/axes/table.h"
#include "core/base/lanes.h"
#include "core/count/sums.h"

namespace correspond {
namespace {

// Squaring before centring leaves errors near 1e-16 in the eigenvalues: harmless above this
// inertia, and only a nearly full table has less.
constexpr double safe_inertia = 1e-2;

// Products ask for the memory of the cell this far ahead.
constexpr Index look_ahead = 24;

// Products are bound by memory, so a cell takes half of it where that loses nothing.
struct __attribute__((packed)) WideCell {
  double count;
  int index;
};

struct __attribute__((packed)) NarrowCell {
  float count;
  std::uint16_t index;
};

bool fits_narrow_cells(const Table& x) {
  const auto is_float = [](double count) {
    return count < 1e30 && static_cast<float>(count) == count;
  };
  return std::min(x.rows, x.columns) <= 65536 &&
         std::all_of(x.values, x.values + x.starts[x.columns], is_float);
}

// S or its transpose, so that the smaller side is the inner one. Cells are compressed by outer
// index: S = diag(inner_scale) cells diag(outer_scale) - inner outer'.
template <typename Cell>
struct SparseResiduals {
  std::vector<int> starts;
  std::unique_ptr<Cell[]> cells;
  Vector inner, outer, inner_scale, outer_scale;
  std::vector<Index> shares;  // Bounds of runs of the outer index with equal numbers of cells.
};

std::vector<int> outer_lengths(const Table& x, bool rows_inner) {
  std::vector<int> lengths(rows_inner ? x.columns : x.rows);
  if (rows_inner) {
    for (Index j = 0; j < x.columns; ++j) lengths[j] = x.starts[j + 1] - x.starts[j];
  } else {
    for (Index cell = 0; cell < x.starts[x.columns]; ++cell) ++lengths[x.row_indices[cell]];
  }
  return lengths;
}

// A stable counting sort of the positions of `counts`, none of which exceeds `most`.
std::vector<int> order_of_counts(const std::vector<int>& counts, Index most) {
  std::vector<int> next(most + 2), order(counts.size());
  for (const int count : counts) ++next[count + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (std::size_t k = 0; k < counts.size(); ++k) order[next[counts[k]]++] = static_cast<int>(k);
  return order;
}

template <typename Cell>
SparseResiduals<Cell> compress(const Residuals& s, bool rows_inner, const Runtime& runtime) {
  const Table& x = s.table;
  const Index stored = x.starts[x.columns];
  SparseResiduals<Cell> result;
  result.inner = s.row_scale.cwiseProduct(s.row_centre);
  result.outer = s.column_scale.cwiseProduct(s.column_centre);
  if (!rows_inner) result.inner.swap(result.outer);
  result.inner_scale = rows_inner ? s.row_scale : s.column_scale;
  const Vector& outer_scale = rows_inner ? s.column_scale : s.row_scale;
  result.outer_scale.resize(outer_scale.size());

  // SS' does not depend on the outer order. Sorted by length, short runs end where the processor
  // predicts.
  const std::vector<int> lengths = outer_lengths(x, rows_inner);
  const std::vector<int> order = order_of_counts(lengths, result.inner.size());
  const Vector outer = result.outer;
  std::vector<int> next(order.size());
  result.starts.assign(1, 0);
  for (std::size_t k = 0; k < order.size(); ++k) {
    result.outer[static_cast<Index>(k)] = outer[order[k]];
    result.outer_scale[static_cast<Index>(k)] = outer_scale[order[k]];
    next[order[k]] = result.starts.back();
    result.starts.push_back(result.starts.back() + lengths[order[k]]);
  }
  result.cells.reset(new Cell[stored + look_ahead]);
  prefer_huge_pages(result.cells.get(), stored * sizeof(Cell));
  std::fill_n(&result.cells[stored], look_ahead, Cell{});
  // Tasks share out the outer index, so that each writes cells of its own.
  const Index outers = result.outer.size();
  parallel_blocks(
      runtime, outers, block_count(outers, rows_inner ? 32 : 2), [&](Index begin, Index end, int) {
        for (Index j = rows_inner ? begin : 0; j < (rows_inner ? end : x.columns); ++j) {
          x.visit_column(j, rows_inner ? 0 : begin, rows_inner ? x.rows : end,
                         [&](Index i, double count) {
                           result.cells[next[rows_inner ? j : i]++] = {
                               static_cast<decltype(Cell::count)>(count),
                               static_cast<decltype(Cell::index)>(rows_inner ? i : j)};
                         });
        }
      });
  // Each share has a sum of its own to clear and to add.
  const Index shares = stored > 500 * result.inner.size() ? 8 : 2;
  for (Index share = 0; share < shares; ++share) {
    const auto start =
        std::lower_bound(result.starts.begin(), result.starts.end() - 1, stored * share / shares);
    result.shares.push_back(start - result.starts.begin());
  }
  result.shares.push_back(result.outer.size());
  return result;
}

// A row of a block and of its product share a cache line, so a cell costs one trip to memory.
struct alignas(64) Line {
  double in[block_width], out[block_width];
};

// Adds one share of SS'x to the `lines`, in one pass over its cells. The last line is the centring.
template <typename Cell>
struct SparseProducts {
  const SparseResiduals<Cell>& s;
  Index share;
  Line* lines;

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    const Cell* const cell = s.cells.get();
    Line* const line = lines;
    Double4 offset, centring{}, x;
    load(offset, line[s.inner.size()].in);
    for (Index j = s.shares[share]; j < s.shares[share + 1]; ++j) {
      const Index begin = s.starts[j], end = s.starts[j + 1];
      Double4 even{}, odd{};
      const auto gather = [&](Index c, Double4 & sum) __attribute__((always_inline)) {
        __builtin_prefetch(line + cell[c + look_ahead].index);
        load(x, line[cell[c].index].in);
        sum += x * double{cell[c].count};
      };
      Index c = begin;
      for (; c + 1 < end; c += 2) {
        gather(c, even);
        gather(c + 1, odd);
      }
      if (c < end) gather(c, even);
      even = (even + odd) * s.outer_scale[j] - offset * s.outer[j];
      centring += even * s.outer[j];
      even *= s.outer_scale[j];
      // Backwards, so that a long run starts with the lines that are still in the cache.
      for (c = end - 1; c >= begin; --c) {
        x = even * double{cell[c].count};
        add_to(line[cell[c].index].out, x);
      }
    }
    add_to(line[s.inner.size()].out, centring);
  }
};

// SS'x, centred between the two products. Each share has its own `lines`.
template <typename Cell>
Matrix times_block(const SparseResiduals<Cell>& s, const MatrixView& x,
                   std::vector<std::vector<Line>>& lines, const Runtime& runtime) {
  static_assert(block_width == lane_count<Double4>);
  const Index size = x.rows(), shares = static_cast<Index>(s.shares.size()) - 1;
  Line centring{};
  for (Index k = 0; k < block_width; ++k) centring.in[k] = s.inner.dot(x.col(k));
  lines.resize(shares);
  parallel_for(runtime, shares, [&](Index share, int) {
    std::vector<Line>& own = lines[share];
    own.resize(size + 1);
    for (Index i = 0; i < size; ++i) {
      own[i] = {};
      for (Index k = 0; k < block_width; ++k) own[i].in[k] = x(i, k) * s.inner_scale[i];
    }
    own[size] = centring;
    run_kernel(runtime.kernel, SparseProducts<Cell>{s, share, own.data()});
  });
  Matrix y(size, block_width);
  parallel_blocks(runtime, size, 4096, [&](Index begin, Index end, int) {
    for (Index i = begin; i < end; ++i) {
      for (Index k = 0; k < block_width; ++k) {
        double sum = 0;
        for (const auto& own : lines)
          sum += own[i].out[k] * s.inner_scale[i] - own[size].out[k] * s.inner[i];
        y(i, k) = sum;
      }
    }
  });
  return y;
}

// The lower triangle of SS', centred after squaring.
template <typename Cell>
Matrix squared(const SparseResiduals<Cell>& s, const Runtime& runtime) {
  const Index size = s.inner.size();
  const auto add_block = [&](Index first, Index last, Matrix& sum) {
    for (Index j = first; j < last; ++j) {
      for (Index b = s.starts[j]; b < s.starts[j + 1]; ++b) {
        double* const column = &sum(0, s.cells[b].index);
        const double value = s.cells[b].count * s.outer_scale[j], twice = value * s.outer_scale[j];
        for (Index a = b; a < s.starts[j + 1]; ++a)
          column[s.cells[a].index] += s.cells[a].count * twice;
        sum(s.cells[b].index, size) += value * s.outer[j];
      }
    }
  };
  Matrix sum = sum_blocks(runtime, s.outer.size(), 512, size, size + 1, add_block);
  const double half = s.outer.squaredNorm() / 2;
  Vector border(size);
  for (Index i = 0; i < size; ++i) border[i] = sum(i, size) * s.inner_scale[i] - half * s.inner[i];
  sum.conservativeResize(size, size);
  for (Index j = 0; j < size; ++j) {
    for (Index i = j; i < size; ++i) {
      sum(i, j) = sum(i, j) * s.inner_scale[i] * s.inner_scale[j] - border[i] * s.inner[j] -
                  s.inner[i] * border[j];
    }
  }
  return sum;
}

template <typename Cell>
Eigenpairs sparse_axes(const Residuals& residuals, bool rows_inner, double inertia,
                       const Request& request, const Runtime& runtime) {
  const auto s = compress<Cell>(residuals, rows_inner, runtime);
  if (solved_densely(s.inner.size(), request) && inertia > safe_inertia) {
    return principal_axes(squared(s, runtime), 1, request, runtime);
  }
  std::vector<std::vector<Line>> lines;
  const auto times = [&](const MatrixView& x) { return times_block(s, x, lines, runtime); };
  // A product's rounding error is that of one centring times the largest singular value.
  return principal_axes(Operator{s.inner.size(), inertia, times}, 4.0 * s.starts.back(),
                        std::sqrt(inertia) + 1e-14, request, runtime);
}

}  // namespace

Eigenpairs table_axes(const Residuals& s, double inertia, const Request& request,
                      const Runtime& runtime) {
  const Table& x = s.table;
  if (x.starts == nullptr) {
    const DenseColumns residuals{x.rows,
                                 x.columns,
                                 x.values,
                                 x.rows,
                                 nullptr,
                                 s.column_centre.data(),
                                 s.row_centre.data(),
                                 s.column_scale.data(),
                                 s.row_scale.data()};
    return column_axes(residuals, inertia, 1e-14, request, runtime);
  }
  const bool rows_inner = x.rows < x.columns;
  const auto solve = fits_narrow_cells(x) ? sparse_axes<NarrowCell> : sparse_axes<WideCell>;
  Eigenpairs axes = solve(s, rows_inner, inertia, request, runtime);
  if (axes.converged && rows_inner) {
    // S'u is a projection of the columns, taken as profiles whose totals are their centres.
    Matrix vectors(s.table.columns, axes.vectors.cols());
    project_profiles(
        {s.table, false, s.row_scale, s.column_centre, s.row_scale.cwiseProduct(s.row_centre)},
        axes.vectors, {vectors.data(), vectors.rows(), vectors.cols()}, runtime);
    axes.vectors = s.column_scale.cwiseProduct(s.column_centre).asDiagonal() * vectors;
  }
  orient(axes.vectors);
  return axes;
}

}  // namespace correspond
