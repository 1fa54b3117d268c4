#include "core/axes/spatial.h"

#include <numeric>

#include "core/count/sums.h"

namespace correspond {
namespace {

// A direction with this much less variance than the first has none.
constexpr double least_variance = 1e-11;

// for_each_cell(visit) calls visit(row, column, value) for every cell, and is called twice.
template <typename Cells>
PackedRows pack_cells(Index size, const Cells& for_each_cell) {
  PackedRows x{std::vector<Index>(size + 1), {}, {}, {}};
  for_each_cell([&](Index row, Index, double) { ++x.starts[row + 1]; });
  std::partial_sum(x.starts.begin(), x.starts.end(), x.starts.begin());
  x.columns.resize(x.starts.back());
  x.values.resize(x.starts.back());
  std::vector<Index> ends(x.starts);
  for_each_cell([&](Index row, Index column, double value) {
    x.columns[ends[row]] = static_cast<int>(column);
    x.values[ends[row]++] = value;
  });
  return x;
}

void add_cells(const PackedRows& x, Index row, double factor, double* dense) {
  for (Index at = x.starts[row]; at < x.starts[row + 1]; ++at) {
    dense[x.columns[at]] += factor * x.values[at];
  }
}

double times_cells(const PackedRows& x, Index row, const double* dense) {
  double sum = 0;
  for (Index at = x.starts[row]; at < x.starts[row + 1]; ++at) {
    sum += dense[x.columns[at]] * x.values[at];
  }
  return sum;
}

// X'DX and X'(DL + L'D)X / 2.
std::pair<Matrix, Matrix> spatial_products(const PackedRows& x, const double* masses,
                                           const Neighbours& neighbours, const Runtime& runtime) {
  const Index width = x.centre.size();
  const Index block = std::clamp<Index>(40000000 / (width * width), 16, 4096);
  // Side by side: the cells' products with themselves and with the neighbours' means, and the mean
  // of those means.
  const Matrix sums = sum_blocks(
      runtime, x.size(), block, width, 2 * width + 1, [&](Index begin, Index end, Matrix& sum) {
        Vector around(width);
        for (Index row = begin; row < end; ++row) {
          const auto links = neighbours.of(row);
          around = x.centre * (links.begin() == links.end() ? 0.0 : -1.0);
          for (const auto& link : links) add_cells(x, link.row, link.share, around.data());
          sum.col(2 * width) += masses[row] * around;
          for (Index at = x.starts[row]; at < x.starts[row + 1]; ++at) {
            const double weighted = masses[row] * x.values[at];
            add_cells(x, row, weighted, &sum(0, x.columns[at]));
            sum.col(width + x.columns[at]) += weighted * around;
          }
        }
      });
  Matrix own(width, width), linked(width, width);
  const auto lagged = [&](Index a, Index b) {
    return sums(a, width + b) - sums(a, 2 * width) * x.centre[b];
  };
  for (Index b = 0; b < width; ++b) {
    runtime.poll(1);
    for (Index a = 0; a < width; ++a) {
      own(a, b) = sums(a, b) - x.centre[a] * x.centre[b];
      linked(a, b) = (lagged(a, b) + lagged(b, a)) / 2;
    }
  }
  return {std::move(own), std::move(linked)};
}

}  // namespace

PackedRows pack_rows(const Rows& rows, const VectorView& centre, const VectorView& scale,
                     const Runtime& runtime) {
  const std::vector<Index> first = rows.offsets();
  PackedRows x = pack_cells(rows.size, [&](const auto& visit) {
    for (Index i = 0; i < rows.size; ++i) {
      if (i % 4096 == 0) runtime.poll(0);
      for (Index j = 0; j < rows.factor_count(); ++j) {
        const int slot = rows.factors[j].slot(i);
        if (slot > 0) visit(i, first[j] + slot - 1, scale[first[j] + slot - 1]);
        for (Index k = first[j]; slot == 0 && k < first[j + 1]; ++k) {
          visit(i, k, centre[k] * scale[k]);
        }
      }
      for (Index j = 0, k = first.back(); j < rows.number_count(); ++j, ++k) {
        visit(i, k, deviation(rows.numbers[j][i], centre[k]) * scale[k]);
      }
    }
  });
  x.centre = centre.cwiseProduct(scale);
  x.centre.tail(rows.number_count()).setZero();
  return x;
}

PackedRows pack_profiles(const Table& table, const VectorView& centre, const VectorView& scale,
                         const Runtime& runtime) {
  const Vector totals = table_margins(table, runtime).rows;
  PackedRows x = pack_cells(table.rows, [&](const auto& visit) {
    for (Index j = 0; j < table.columns; ++j) {
      runtime.poll(0);
      table.visit_column(j, 0, table.rows, [&](Index i, double count) {
        if (count != 0) visit(i, j, count / totals[i] * scale[j]);
      });
    }
  });
  x.centre = centre.cwiseProduct(scale);
  return x;
}

// Within the space in which the rows vary, so that no null direction comes between the signs.
SpatialAxes spatial_axes(const PackedRows& x, const double* masses, const Neighbours& neighbours,
                         Index count, bool negative, const Runtime& runtime) {
  const auto [own, linked] = spatial_products(x, masses, neighbours, runtime);
  const Eigenpairs principal = dense_eigenpairs(own, own.rows(), runtime);
  SpatialAxes result{principal, {}, {}, own.diagonal()};
  if (!principal.converged) return result;
  const Index rank = (principal.values.array() > least_variance * principal.values[0]).count();
  const Matrix space = principal.vectors.leftCols(rank);
  const double sign = negative ? -1 : 1;
  const Matrix within =
      sign * product(Operand(space).t(), product(linked, space, runtime), runtime);
  result.axes = dense_eigenpairs(within, rank, runtime);
  if (!result.axes.converged) return result;
  result.axes.values *= sign;
  result.variances.resize(rank);
  for (Index s = 0; s < rank; ++s) {
    result.variances[s] = result.axes.vectors.col(s).cwiseAbs2().dot(principal.values.head(rank));
  }
  const Matrix leading = result.axes.vectors.leftCols(std::min(count, rank));
  result.axes.vectors = product(space, leading, runtime);
  orient(result.axes.vectors);
  result.covariances = product(own, result.axes.vectors, runtime);
  return result;
}

double spatial_inertia(const PackedRows& x, const double* masses, const Neighbours& neighbours,
                       const int* order, const Runtime& runtime) {
  const double centre_length = x.centre.squaredNorm();
  return sum_blocks(runtime, x.size(), 4096, 1, 1, [&](Index begin, Index end, Matrix& sum) {
    Vector own = -x.centre;
    for (Index place = begin; place < end; ++place) {
      const Index row = order[place] - 1;
      add_cells(x, row, 1, own.data());
      const double along_centre = times_cells(x, row, x.centre.data()) - centre_length;
      double products = 0;
      for (const auto& link : neighbours.of(place)) {
        products += link.share * (times_cells(x, order[link.row] - 1, own.data()) - along_centre);
      }
      sum(0, 0) += masses[row] * products;
      for (Index at = x.starts[row]; at < x.starts[row + 1]; ++at) {
        own[x.columns[at]] = -x.centre[x.columns[at]];
      }
    }
  })(0, 0);
}

}  // namespace correspond
