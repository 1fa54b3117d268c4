#include <numeric>

#include "core/axes/table.h"
#include "core/base/lanes.h"
#include "core/count/sums.h"

namespace correspond {
namespace {

// Squaring before centring leaves errors near 1e-16 in the eigenvalues: harmless above this
// inertia, and only a nearly full table has less.
constexpr double safe_inertia = 1e-2;

// S or its transpose, so that the smaller side is the inner one. Cells are compressed by outer
// index, and already scaled: S = cells - inner outer'.
struct SparseResiduals {
  std::vector<int> starts, indices;
  std::vector<double> cells;
  Vector inner, outer;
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

SparseResiduals compress(const Residuals& s, bool rows_inner) {
  const Table& x = s.table;
  const Index stored = x.starts[x.columns];
  SparseResiduals result;
  result.inner = s.row_scale.cwiseProduct(s.row_centre);
  result.outer = s.column_scale.cwiseProduct(s.column_centre);
  if (!rows_inner) result.inner.swap(result.outer);

  // SS' does not depend on the outer order. Sorted by length, short runs end where the processor
  // predicts.
  const std::vector<int> lengths = outer_lengths(x, rows_inner);
  const std::vector<int> order = order_of_counts(lengths, result.inner.size());
  const Vector outer = result.outer;
  std::vector<int> next(order.size());
  result.starts.assign(1, 0);
  for (std::size_t k = 0; k < order.size(); ++k) {
    result.outer[static_cast<Index>(k)] = outer[order[k]];
    next[order[k]] = result.starts.back();
    result.starts.push_back(result.starts.back() + lengths[order[k]]);
  }
  result.indices.reserve(stored);
  result.cells.reserve(stored);
  prefer_huge_pages(result.indices.data(), stored * sizeof(int));
  prefer_huge_pages(result.cells.data(), stored * sizeof(double));
  result.indices.resize(stored);
  result.cells.resize(stored);
  for (Index j = 0; j < x.columns; ++j) {
    x.visit_column(j, 0, x.rows, [&](Index i, double count) {
      const int cell = next[rows_inner ? j : i]++;
      result.indices[cell] = static_cast<int>(rows_inner ? i : j);
      result.cells[cell] = s.row_scale[i] * count * s.column_scale[j];
    });
  }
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

// One share of SS'x, in one pass over its cells. The columns of x and of the sum are interleaved,
// so that a cell costs one vector operation each way. The sum's last line is for the centring.
struct SparseProducts {
  const SparseResiduals& s;
  Index share;
  const double *x, *offsets;
  double* sum;

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    const int* const index = s.indices.data();
    const double *const cell = s.cells.data(), *const in = x;
    double* const out = sum;
    Double4 offset, centring{}, line;
    load(offset, offsets);
    for (Index j = s.shares[share]; j < s.shares[share + 1]; ++j) {
      const Index begin = s.starts[j], end = s.starts[j + 1];
      Double4 even = offset * -s.outer[j], odd{};
      Index c = begin;
      for (; c + 1 < end; c += 2) {
        load(line, in + index[c] * block_width);
        even += line * cell[c];
        load(line, in + index[c + 1] * block_width);
        odd += line * cell[c + 1];
      }
      if (c < end) {
        load(line, in + index[c] * block_width);
        even += line * cell[c];
      }
      even += odd;
      for (c = begin; c < end; ++c) {
        line = even * cell[c];
        add_to(out + index[c] * block_width, line);
      }
      centring += even * s.outer[j];
    }
    add_to(out + s.inner.size() * block_width, centring);
  }
};

// SS'x, centred between the two products.
Matrix times_block(const SparseResiduals& s, const MatrixView& x, const Runtime& runtime) {
  static_assert(block_width == lane_count<Double4>);
  const Index size = x.rows();
  std::vector<double> interleaved(size * block_width);
  double offsets[block_width] = {};
  for (Index i = 0; i < size; ++i) {
    for (Index k = 0; k < block_width; ++k)
      offsets[k] += s.inner[i] * (interleaved[i * block_width + k] = x(i, k));
  }
  const Matrix sum =
      sum_blocks(runtime, static_cast<Index>(s.shares.size()) - 1, 1, block_width, size + 1,
                 [&](Index share, Index, Matrix& part) {
                   run_kernel(runtime.kernel,
                              SparseProducts{s, share, interleaved.data(), offsets, part.data()});
                 });
  Matrix y(size, block_width);
  for (Index i = 0; i < size; ++i) {
    for (Index k = 0; k < block_width; ++k) y(i, k) = sum(k, i) - sum(k, size) * s.inner[i];
  }
  return y;
}

// The lower triangle of SS', centred after squaring.
Matrix squared(const SparseResiduals& s, const Runtime& runtime) {
  const Index size = s.inner.size();
  const auto add_block = [&](Index first, Index last, Matrix& sum) {
    for (Index j = first; j < last; ++j) {
      for (Index b = s.starts[j]; b < s.starts[j + 1]; ++b) {
        double* column = &sum(0, s.indices[b]);
        for (Index a = b; a < s.starts[j + 1]; ++a) column[s.indices[a]] += s.cells[a] * s.cells[b];
        sum(s.indices[b], size) += s.cells[b] * s.outer[j];
      }
    }
  };
  Matrix sum = sum_blocks(runtime, s.outer.size(), 512, size, size + 1, add_block);
  const Vector border = sum.col(size) - 0.5 * s.outer.squaredNorm() * s.inner;
  for (Index i = 0; i < size; ++i) sum.col(i) -= border * s.inner[i] + s.inner * border[i];
  return sum.leftCols(size);
}

Eigenpairs sparse_axes(const Residuals& residuals, bool rows_inner, double inertia,
                       const Request& request, const Runtime& runtime) {
  const SparseResiduals s = compress(residuals, rows_inner);
  if (solved_densely(s.inner.size(), request) && inertia > safe_inertia) {
    return principal_axes(squared(s, runtime), 1, request, runtime);
  }
  const auto times = [&](const MatrixView& x) { return times_block(s, x, runtime); };
  // A product's rounding error is that of one centring times the largest singular value.
  return principal_axes(Operator{s.inner.size(), inertia, times}, std::sqrt(inertia) + 1e-14,
                        request, runtime);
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
  Eigenpairs axes = sparse_axes(s, rows_inner, inertia, request, runtime);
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
