#include "core/axes/solve.h"

#include <numeric>
#include <optional>

#include "core/axes/matches.h"
#include "core/axes/project.h"
#include "core/count/sums.h"

namespace correspond {
namespace {

constexpr Index most_table_size = 5000;

Eigenpairs clear_null_axes(Eigenpairs pairs, double magnitude, double relative_noise = 1e-13) {
  if (!pairs.converged) return pairs;
  const double noise = std::max(relative_noise * pairs.values[0], 1e-14 * magnitude);
  for (Index s = 0; s < pairs.values.size(); ++s) {
    if (pairs.values[s] > noise) continue;
    pairs.values[s] = 0;
    if (s < pairs.vectors.cols()) pairs.vectors.col(s).setZero();
  }
  return pairs;
}

Matrix materialise(const Operator& matrix, const Runtime& runtime) {
  Matrix result(matrix.size, matrix.size);
  for (Index first = 0; first < matrix.size; first += block_width) {
    const Index count = std::min(block_width, matrix.size - first);
    Matrix units = Matrix::Zero(matrix.size, block_width);
    for (Index s = 0; s < count; ++s) units(first + s, s) = 1;
    std::copy_n(matrix.times(units).data(), matrix.size * count, &result(0, first));
    runtime.poll(static_cast<double>(first) / static_cast<double>(matrix.size));
  }
  return result;
}

Eigenpairs iterated_axes(Operator matrix, double magnitude, Index count, const Limits& limits,
                         const Runtime& runtime) {
  if (matrix.trace <= 1e-14 * magnitude) matrix.trace = 0;
  return clear_null_axes(leading_eigenpairs(matrix, count, limits, runtime), magnitude);
}

// How many products it will take is not known beforehand. So they may go on until they have cost as
// much as the table of this `side` would, which is then made after all: at worst twice the best.
// Gives nothing if the table is the way.
std::optional<Eigenpairs> axes_by_products(const Operator& matrix, Index side,
                                           double products_per_table, double magnitude,
                                           const Request& request, const Runtime& runtime) {
  const bool tabled = side <= most_table_size;
  const auto fewest = static_cast<double>(10 + request.count);
  if (solved_densely(side, request) || (tabled && products_per_table < fewest)) return std::nullopt;
  Limits limits{request.max_restarts};
  if (tabled) limits.products = static_cast<Index>(products_per_table);
  Eigenpairs axes = iterated_axes(matrix, magnitude, request.count, limits, runtime);
  return axes.converged || !tabled ? std::optional(std::move(axes)) : std::nullopt;
}

void scale_rows(Matrix& x, const double* by) {
  for (Index s = 0; s < x.cols(); ++s) {
    for (Index i = 0; i < x.rows(); ++i) x(i, s) *= by[i];
  }
}

bool is_graded(const Matrix& covariance) {
  double largest = 0, least = infinity;
  for (Index k = 0; k < covariance.rows(); ++k) {
    largest = std::max(largest, covariance(k, k));
    if (covariance(k, k) > 0) least = std::min(least, covariance(k, k));
  }
  return covariance.rows() <= 300 && least < 1e-6 * largest;
}

// S = diag(sqrt(w / sum w)) (X - centre) diag(scale), through its products.
class ScaledRows {
 public:
  ScaledRows(const Rows& rows, const VectorView& centre, const VectorView& scale,
             const Runtime& runtime)
      : rows_(rows), centre_(centre), scale_(scale), runtime_(runtime) {
    const double total = rows.weights == nullptr
                             ? static_cast<double>(rows.size)
                             : std::accumulate(rows.weights, rows.weights + rows.size, 0.0);
    root_mass_ = root_weights(rows, 1 / total);
    rows_.weights = root_mass_.data();
  }

  DenseColumns numbers() const {
    const Index first = rows_.categories();
    DenseColumns columns = number_columns(rows_, centre_.data() + first);
    columns.scale = scale_.data() + first;
    columns.row_scale = root_mass_.data();
    return columns;
  }

  Matrix times(const MatrixView& v) const {
    Matrix coord(rows_.size, v.cols());
    project_rows(rows_, centre_, scale_, v, {coord.data()}, runtime_);
    scale_rows(coord, root_mass_.data());
    return coord;
  }

  Matrix transposed_times(const MatrixView& u) const {
    Matrix sums = centred_sums(rows_, centre_, u, runtime_);
    scale_rows(sums, scale_.data());
    return sums;
  }

  // SS', or with `twice` its rows and columns multiplied by the roots of the masses again.
  Matrix row_products(bool twice = false) const {
    DenseColumns unweighted = numbers();
    unweighted.row_scale = nullptr;
    Matrix result = gram(unweighted, runtime_);
    add_matches(rows_, centre_.data(), scale_.data(), result, runtime_);
    for (Index j = 0; j < rows_.size; ++j) {
      for (Index i = j; i < rows_.size; ++i) {
        const double roots = root_mass_[i] * root_mass_[j];
        result(i, j) *= twice ? roots * roots : roots;
      }
    }
    mirror_lower(result.data(), result.rows(), result.rows());
    return result;
  }

  Operator between_rows(double trace) const {
    return {rows_.size, trace, [this](const MatrixView& u) { return times(transposed_times(u)); }};
  }

  Operator between_columns(double trace) const {
    return {scale_.size(), trace,
            [this](const MatrixView& v) { return transposed_times(times(v)); }};
  }

 private:
  Rows rows_;
  Vector centre_, scale_, root_mass_;
  const Runtime& runtime_;
};

}  // namespace

bool solved_densely(Index size, const Request& request) {
  return size <= whole_spectrum_size || 10 * request.count > size;
}

Eigenpairs principal_axes(const MatrixView& symmetric, double magnitude, const Request& request,
                          const Runtime& runtime) {
  const Index size = symmetric.rows();
  if (solved_densely(size, request)) {
    Eigenpairs pairs = dense_eigenpairs(symmetric, request.count, runtime);
    if (size > whole_spectrum_size) pairs.values.conservativeResize(pairs.vectors.cols());
    return clear_null_axes(std::move(pairs), magnitude);
  }
  const auto times = [&](const MatrixView& x) {
    const Matrix block = x;
    Matrix y(size, block_width);
    parallel_blocks(runtime, size, 64, [&](Index begin, Index end, int) {
      double sums[64 * block_width];
      block_dots(as_columns(symmetric), begin, end, block.data(), sums, runtime.kernel);
      for (Index k = 0; k < (end - begin) * block_width; ++k) {
        y(begin + k / block_width, k % block_width) = sums[k];
      }
    });
    return y;
  };
  return principal_axes(Operator{size, symmetric.trace(), times}, magnitude, request, runtime);
}

Eigenpairs principal_axes(const Operator& matrix, double magnitude, const Request& request,
                          const Runtime& runtime) {
  if (solved_densely(matrix.size, request)) {
    return principal_axes(materialise(matrix, runtime), magnitude, request, runtime);
  }
  return iterated_axes(matrix, magnitude, request.count, {request.max_restarts}, runtime);
}

Eigenpairs column_axes(const DenseColumns& x, double inertia, double magnitude,
                       const Request& request, const Runtime& runtime) {
  const Index side = std::min(x.rows, x.count);
  const Operator between_rows{
      x.rows, inertia, [&](const MatrixView& u) { return times_row_products(x, u, runtime); }};
  // A table takes side / 2 multiplications for each cell, and a product as long as 20 of these.
  std::optional<Eigenpairs> axes = axes_by_products(
      between_rows, side, static_cast<double>(side) / 40, magnitude, request, runtime);
  const bool of_rows = axes || x.rows < x.count;
  if (!axes) axes = principal_axes(gram({x, !of_rows}, runtime), magnitude, request, runtime);
  if (axes->converged && of_rows) axes->vectors = product({x, true}, axes->vectors, runtime);
  orient(axes->vectors);
  return std::move(*axes);
}

void orient(Matrix& vectors) {
  for (Index s = 0; s < vectors.cols(); ++s) {
    auto v = vectors.col(s);
    if (v.squaredNorm() == 0) continue;
    v.normalize();
    double sign = v.sum();
    for (Index k = 0; k < v.size() && std::abs(sign) < 1e-8; ++k) sign = v[k];
    if (sign < 0) v = -v;
  }
}

Eigenpairs covariance_axes(const MatrixView& covariance, const VectorView& scale,
                           const Request& request, const Runtime& runtime) {
  Matrix scaled(scale.size(), scale.size());
  for (Index j = 0; j < scale.size(); ++j) {
    for (Index i = 0; i < scale.size(); ++i) scaled(i, j) = scale[i] * covariance(i, j) * scale[j];
  }
  runtime.poll(0);
  Eigenpairs axes = is_graded(scaled) ? clear_null_axes(graded_eigenpairs(scaled, runtime), 0, 0)
                                      : principal_axes(scaled, 0, request, runtime);
  axes.vectors.conservativeResize(axes.vectors.rows(),
                                  std::min(request.count, axes.vectors.cols()));
  orient(axes.vectors);
  return axes;
}

Eigenpairs row_axes(const Rows& rows, const VectorView& centre, const VectorView& scale,
                    double inertia, const Request& request, const Runtime& runtime) {
  const ScaledRows matrix(rows, centre, scale, runtime);
  if (rows.factors.empty()) return column_axes(matrix.numbers(), inertia, 0, request, runtime);
  Eigenpairs axes;
  if (rows.size >= scale.size()) {
    axes = principal_axes(matrix.between_columns(inertia), 0, request, runtime);
  } else {
    const auto iterated =
        axes_by_products(matrix.between_rows(inertia), rows.size,
                         static_cast<double>(rows.size) / 100, 0, request, runtime);
    axes = iterated ? *iterated : principal_axes(matrix.row_products(), 0, request, runtime);
    if (axes.converged) axes.vectors = matrix.transposed_times(axes.vectors);
  }
  orient(axes.vectors);
  return axes;
}

Matrix row_products(const Rows& rows, const VectorView& centre, const VectorView& scale,
                    const Runtime& runtime) {
  return ScaledRows(rows, centre, scale, runtime).row_products();
}

std::vector<double> group_lengths(const std::vector<Factor>& groups, const Rows& rows,
                                  const VectorView& centre, const VectorView& scale,
                                  const Runtime& runtime) {
  const Matrix products = ScaledRows(rows, centre, scale, runtime).row_products(true);
  const std::vector<Index> offsets = Rows{rows.size, groups, {}}.offsets();
  std::vector<double> lengths(offsets.back());
  parallel_for(runtime, static_cast<Index>(groups.size()), [&](Index g, int) {
    std::vector<std::vector<int>> members(groups[g].levels + 1);
    for (Index j = 0; j < rows.size; ++j) {
      const int slot = groups[g].slot(j);
      if (slot == 0) continue;
      double sum = 0;
      for (const int i : members[slot]) sum += products(i, j);
      lengths[offsets[g] + slot - 1] += 2 * sum + products(j, j);
      members[slot].push_back(static_cast<int>(j));
    }
  });
  return lengths;
}

}  // namespace correspond
