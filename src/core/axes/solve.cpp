#include "core/axes/solve.h"

#include "core/axes/project.h"
#include "core/count/sums.h"

namespace correspond {
namespace {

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
  constexpr Index width = 12;
  Matrix result(matrix.size, matrix.size);
  for (Index first = 0; first < matrix.size; first += width) {
    Matrix units = Matrix::Zero(matrix.size, std::min(width, matrix.size - first));
    units.middleRows(first, units.cols()).setIdentity();
    result.middleCols(first, units.cols()) = matrix.times(units);
    runtime.poll(static_cast<double>(first) / static_cast<double>(matrix.size));
  }
  return result;
}

bool is_graded(const Matrix& covariance) {
  const Vector variance = covariance.diagonal();
  const double largest = variance.maxCoeff();
  return variance.size() <= 300 &&
         (variance.array() > 0 && variance.array() < 1e-6 * largest).any();
}

// S = diag(sqrt(w / sum w)) (X - centre) diag(scale), through its products.
class ScaledRows {
 public:
  ScaledRows(const Rows& rows, const VectorView& centre, const VectorView& scale,
             const Runtime& runtime)
      : rows_(rows), centre_(centre), scale_(scale), root_mass_(rows.size), runtime_(runtime) {
    for (Index i = 0; i < rows.size; ++i) root_mass_[i] = rows.weight(i);
    root_mass_ = (root_mass_ / root_mass_.sum()).cwiseSqrt();
    rows_.weights = root_mass_.data();
  }

  Matrix times(const MatrixView& v) const {
    Matrix coord(rows_.size, v.cols());
    project_rows(rows_, centre_, scale_, v, {coord.data()}, runtime_);
    return root_mass_.asDiagonal() * coord;
  }

  Matrix transposed_times(const MatrixView& u) const {
    return scale_.asDiagonal() * centred_sums(rows_, centre_, u, runtime_);
  }

  // SS'. Numbers are dense, so blocks of them beat products with unit vectors.
  Matrix row_products() const {
    const Index categories = rows_.categories();
    const auto fill = [&](Index begin, Eigen::Ref<Matrix> block) {
      for (Index p = 0; p < block.rows(); ++p) {
        const Index column = categories + begin + p;
        for (Index i = 0; i < rows_.size; ++i) {
          block(p, i) = root_mass_[i] * scale_[column] *
                        deviation(rows_.numbers[begin + p][i], centre_[column]);
        }
      }
    };
    Matrix result = gram(rows_.number_count(), rows_.size, fill, runtime_);
    if (categories == 0) return result;
    const Matrix squared = root_mass_.cwiseAbs2();
    const ScaledRows factors({rows_.size, rows_.factors, {}, squared.data()},
                             centre_.head(categories), scale_.head(categories), runtime_);
    return result + materialise(factors.between_rows(0), runtime_);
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
    Matrix y(size, x.cols());
    parallel_blocks(runtime, size, 256, [&](Index begin, Index end, int) {
      for (Index i = begin; i < end; ++i) {
        for (Index s = 0; s < x.cols(); ++s) y(i, s) = symmetric.col(i).dot(x.col(s));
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
  Operator above_noise = matrix;
  if (matrix.trace <= 1e-14 * magnitude) above_noise.trace = 0;
  return clear_null_axes(
      leading_eigenpairs(above_noise, request.count, request.max_restarts, runtime), magnitude);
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
  const Matrix scaled = scale.asDiagonal() * covariance * scale.asDiagonal();
  runtime.poll(0);
  Eigenpairs axes = is_graded(scaled) ? clear_null_axes(graded_eigenpairs(scaled, runtime), 0, 0)
                                      : principal_axes(scaled, 0, request, runtime);
  axes.vectors = axes.vectors.leftCols(std::min(request.count, axes.vectors.cols())).eval();
  orient(axes.vectors);
  return axes;
}

Eigenpairs row_axes(const Rows& rows, const VectorView& centre, const VectorView& scale,
                    double inertia, const Request& request, const Runtime& runtime) {
  const ScaledRows matrix(rows, centre, scale, runtime);
  Eigenpairs axes;
  if (rows.size >= scale.size()) {
    axes = principal_axes(matrix.between_columns(inertia), 0, request, runtime);
  } else {
    axes = solved_densely(rows.size, request)
               ? principal_axes(matrix.row_products(), 0, request, runtime)
               : principal_axes(matrix.between_rows(inertia), 0, request, runtime);
    if (axes.converged) axes.vectors = matrix.transposed_times(axes.vectors);
  }
  orient(axes.vectors);
  return axes;
}

}  // namespace correspond
