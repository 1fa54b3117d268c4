#include "core/axes/solve.h"

#include <numeric>
#include <optional>

#include "core/axes/matches.h"
#include "core/axes/project.h"
#include "core/axes/stages.h"
#include "core/count/sums.h"

namespace correspond {
namespace {

// The largest table that the solver makes for itself takes 800 MB.
constexpr Index most_table_size = 10'000;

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

// Rounding in a table of products is about 1e-16 of its first value. That leaves ten digits to a
// kept axis that passes here, and eight to any other value that is not null.
bool are_precise(const Eigenpairs& axes) {
  for (Index s = 0; s < axes.values.size() && axes.converged; ++s) {
    const bool kept = s < axes.vectors.cols();
    if (!kept && axes.values[s] == 0) break;
    if (axes.values[s] < (kept ? 1e-6 : 1e-8) * axes.values[0]) return false;
  }
  return true;
}

// Whether some variances are so far below others that their axes could pass for null ones.
bool are_graded(const Vector& variances) {
  const double largest = variances.maxCoeff();
  return (variances.array() > 0 && variances.array() < 1e-6 * largest).any();
}

// Centring makes one value null in a wide or a two-way table.
bool has_more_nulls(const Eigenpairs& axes, const DenseColumns& x) {
  return (axes.values.array() == 0).count() > (x.rows <= x.count || x.profile != nullptr ? 1 : 0);
}

// Whether values may be null that should not be.
bool may_hide_axes(const Eigenpairs& axes, const DenseColumns& x, const Runtime& runtime) {
  return has_more_nulls(axes, x) && are_graded(squared_lengths({x, true}, runtime));
}

// The last few values of a nearly square table are tiny by chance. Their vectors are sound, so X
// itself gives those values their digits, at a fifth of the cost of going in stages. False if the
// blurred values are not of that kind.
bool refine_last_values(Eigenpairs& axes, const DenseColumns& x, const Runtime& runtime) {
  const Index side = axes.values.size(),
              count = (axes.values.array() < 1e-6 * axes.values[0]).count();
  if (side != std::min(x.rows, x.count) || 10 * count > side ||
      axes.vectors.cols() + count > side || has_more_nulls(axes, x)) {
    return false;
  }
  const bool of_rows = x.rows <= x.count;
  Matrix reversed = -gram({x, !of_rows}, runtime);
  reversed.diagonal().array() += axes.values[0];
  const Eigenpairs last = dense_eigenpairs(reversed, count, runtime);
  if (!last.converged) return false;
  const Matrix images = product({x, of_rows}, last.vectors, runtime);
  const Eigenpairs refined = dense_eigenpairs(gram(Operand(images).t(), runtime), 1, runtime);
  if (!refined.converged) return false;
  auto values = axes.values.tail(count).array();
  values = (values > 0).select(refined.values.array(), 0.0);
  return true;
}

Index value_count(Index size, const Request& request) {
  return size <= whole_spectrum_size ? size : std::min(size, request.count);
}

Eigenpairs dense_axes(const MatrixView& symmetric, double magnitude, const Request& request,
                      const Runtime& runtime) {
  Eigenpairs pairs = dense_eigenpairs(symmetric, request.count, runtime);
  if (pairs.converged) pairs.values.conservativeResize(value_count(symmetric.rows(), request));
  return clear_null_axes(std::move(pairs), magnitude);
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

// An iteration only estimates its residuals. This measures them, each against its own value, and
// all in one product with a few mixtures of the vectors.
bool leave_no_residual(const Operator& matrix, const Eigenpairs& pairs, double magnitude,
                       const Runtime& runtime) {
  const Index count = pairs.values.size();
  const double mean = matrix.trace / static_cast<double>(matrix.size);
  Matrix weights(count, block_width), stretched(count, block_width);
  for (Index s = 0; s < count; ++s) {
    const double allowed = 1e-8 * (std::abs(pairs.values[s]) + mean) + 1e-13 * magnitude;
    for (Index k = 0; k < block_width; ++k) {
      weights(s, k) = std::cos(static_cast<double>((s + 1) * (k + 1))) / allowed;
      stretched(s, k) = weights(s, k) * pairs.values[s];
    }
  }
  Matrix residuals = matrix.times(product(pairs.vectors, weights, runtime));
  add_product(pairs.vectors, stretched, -1, residuals.data(), matrix.size, runtime);
  return residuals.squaredNorm() <= static_cast<double>(count);
}

// How many products it will take is not known beforehand. So they may go on until they have cost as
// much as the other way would, with a table of this `side`: at worst twice the best. Gives nothing
// if the table is the way.
std::optional<Eigenpairs> axes_by_products(Operator matrix, Index side, double affordable_products,
                                           double magnitude, const Request& request,
                                           const Runtime& runtime) {
  const bool tabled = side <= most_table_size;
  const auto fewest = static_cast<double>(10 + request.count);
  if (solved_densely(side, request) || (tabled && affordable_products < fewest))
    return std::nullopt;
  Limits limits{request.max_restarts};
  if (tabled) limits.products = static_cast<Index>(affordable_products);
  if (matrix.trace <= 1e-14 * magnitude) matrix.trace = 0;
  Eigenpairs axes = leading_eigenpairs(matrix, request.count, limits, runtime);
  if (axes.converged && matrix.trace > 0) {
    axes.converged = leave_no_residual(matrix, axes, magnitude, runtime);
  }
  if (tabled && !axes.converged) return std::nullopt;
  return clear_null_axes(std::move(axes), magnitude);
}

// The axes of X'X by the cheapest of three ways: from that table, from XX', or from products with
// X.
Eigenpairs squared_axes(const DenseColumns& x, double inertia, double magnitude,
                        const Request& request, const Runtime& runtime) {
  const Index side = std::min(x.rows, x.count);
  const Operator between_rows{
      x.rows, inertia, [&](const MatrixView& u) { return times_row_products(x, u, runtime); }};
  // A table takes side / 2 multiplications for each cell, and a product as long as 20 of these.
  std::optional<Eigenpairs> axes = axes_by_products(
      between_rows, side, static_cast<double>(side) / 40, magnitude, request, runtime);
  // A square table goes through its rows too. Its null axis could hide a tiny column, whose
  // loadings only the rows give to their own digits.
  const bool of_rows = axes || x.rows <= x.count;
  if (!axes) axes = principal_axes(gram({x, !of_rows}, runtime), magnitude, request, runtime);
  if (axes->converged && of_rows) axes->vectors = product({x, true}, axes->vectors, runtime);
  orient(axes->vectors);
  return std::move(*axes);
}

// The axes of a problem of this `size` and of at most this `rank`, when squaring X blurs them.
Eigenpairs staged_axes(GradedColumns x, Index size, Index rank, const Request& request,
                       const Runtime& runtime) {
  const auto solve = [&](const Matrix& rest, double inertia, Index count) {
    return squared_axes(as_columns(rest), inertia, 0, {count, request.max_restarts}, runtime);
  };
  Eigenpairs axes = axes_in_stages(std::move(x), rank, value_count(size, request),
                                   std::min(request.count, size), solve, runtime);
  orient(axes.vectors);
  return axes;
}

void scale_rows(Matrix& x, const double* by) {
  for (Index s = 0; s < x.cols(); ++s) {
    for (Index i = 0; i < x.rows(); ++i) x(i, s) *= by[i];
  }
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

  // S itself.
  Matrix cells() const {
    Matrix result(rows_.size, scale_.size());
    Index k = 0;
    for (const Factor& factor : rows_.factors) {
      for (int level = 1; level <= factor.levels; ++level, ++k) {
        for (Index i = 0; i < rows_.size; ++i) {
          const int slot = factor.slot(i);
          result(i, k) = slot == 0 ? 0.0 : ((slot == level ? 1 : 0) - centre_[k]) * scale_[k];
          result(i, k) *= root_mass_[i];
        }
        runtime_.poll(0);
      }
    }
    result.rightCols(rows_.number_count()) = copy_cells(numbers(), runtime_);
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
  // The dense solver takes as long as size / 4 products.
  std::optional<Eigenpairs> axes =
      axes_by_products({size, symmetric.trace(), times}, size, static_cast<double>(size) / 4,
                       magnitude, request, runtime);
  return axes ? std::move(*axes) : dense_axes(symmetric, magnitude, request, runtime);
}

Eigenpairs principal_axes(const Operator& matrix, double cells, double magnitude,
                          const Request& request, const Runtime& runtime) {
  // Making the table takes size / 4 products, and solving it about as many with the table. Each
  // step of the iteration also has its basis to keep orthogonal.
  const auto size = static_cast<double>(matrix.size);
  const double step = cells + 25 * size * static_cast<double>(16 + request.count);
  std::optional<Eigenpairs> axes = axes_by_products(
      matrix, matrix.size, size / 4 * (cells + size * size) / step, magnitude, request, runtime);
  if (axes) return std::move(*axes);
  return dense_axes(materialise(matrix, runtime), magnitude, request, runtime);
}

Eigenpairs column_axes(const DenseColumns& x, double inertia, double magnitude,
                       const Request& request, const Runtime& runtime) {
  Eigenpairs axes = squared_axes(x, inertia, magnitude, request, runtime);
  if (are_precise(axes) && !may_hide_axes(axes, x, runtime)) return axes;
  if (refine_last_values(axes, x, runtime)) return axes;
  GradedColumns columns = graded_columns(copy_cells(x, runtime), x, runtime);
  return clear_null_axes(staged_axes(std::move(columns), std::min(x.rows, x.count),
                                     std::min(x.rows - 1, x.count), request, runtime),
                         magnitude, 0);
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

CovarianceAxes covariance_axes(const MatrixView& covariance, const VectorView& scale,
                               const Request& request, const Runtime& runtime) {
  Matrix scaled(scale.size(), scale.size());
  for (Index j = 0; j < scale.size(); ++j) {
    for (Index i = 0; i < scale.size(); ++i) scaled(i, j) = scale[i] * covariance(i, j) * scale[j];
  }
  runtime.poll(0);
  std::optional<TableRoot> root;
  if (are_graded(scaled.diagonal())) root = table_root(scaled, runtime);
  if (root) {
    const Index rank = root->columns.cells.rows();
    return {staged_axes(std::move(root->columns), scale.size(), rank, request, runtime),
            root->precise};
  }
  Eigenpairs axes = principal_axes(scaled, 0, request, runtime);
  orient(axes.vectors);
  const bool precise = are_precise(axes);
  return {std::move(axes), precise};
}

Eigenpairs row_axes(const Rows& rows, const VectorView& centre, const VectorView& scale,
                    double inertia, const Request& request, const Runtime& runtime) {
  const ScaledRows matrix(rows, centre, scale, runtime);
  if (rows.factors.empty()) return column_axes(matrix.numbers(), inertia, 0, request, runtime);
  Eigenpairs axes;
  if (rows.size >= scale.size()) {
    const auto cells =
        static_cast<double>(8 * rows.size * (rows.factor_count() + rows.number_count()));
    axes = principal_axes(matrix.between_columns(inertia), cells, 0, request, runtime);
  } else {
    const auto iterated =
        axes_by_products(matrix.between_rows(inertia), rows.size,
                         static_cast<double>(rows.size) / 100, 0, request, runtime);
    axes = iterated ? *iterated : principal_axes(matrix.row_products(), 0, request, runtime);
    if (axes.converged) axes.vectors = matrix.transposed_times(axes.vectors);
  }
  // Only numbers can dwarf the other columns, and the indicators must fit in memory beside them.
  const bool blurred = rows.number_count() > 0 &&
                       (!are_precise(axes) || may_hide_axes(axes, matrix.numbers(), runtime));
  if (blurred && rows.size * rows.categories() <= most_table_size * most_table_size) {
    return staged_axes(graded_columns(matrix.cells(), matrix.numbers(), runtime),
                       std::min(rows.size, scale.size()),
                       std::min(rows.size - 1, scale.size() - rows.factor_count()), request,
                       runtime);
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
