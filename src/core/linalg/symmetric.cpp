#include "core/linalg/symmetric.h"

#include <cmath>
#include <random>

#include "core/linalg/lapack.h"
#include "core/linalg/tridiagonal.h"

namespace correspond {
namespace {

// From the quickest for a few vectors to the sturdiest. The first can fail among tied values.
enum class Method : std::uint8_t { inverse_iteration, robust_representations, divide_and_conquer };

// All the values from the greatest down, or none if LAPACK fails.
Vector tridiagonal_values(const Tridiagonal& t) {
  Vector values = t.diagonal, subdiagonal = t.subdiagonal;
  if (!lapack::stevd(values.size(), values.data(), subdiagonal.data(), nullptr)) return {};
  return values.reverse();
}

// The vectors of the `count` greatest values from the greatest down, or none if LAPACK fails.
Matrix tridiagonal_vectors(const Tridiagonal& t, Index count, Method method) {
  const Index size = t.diagonal.size(), found = method == Method::inverse_iteration ? count : size;
  Vector diagonal = t.diagonal, subdiagonal = t.subdiagonal;
  Matrix vectors(size, found);
  const bool solved =
      method == Method::divide_and_conquer
          ? lapack::stevd(size, diagonal.data(), subdiagonal.data(), vectors.data())
          : lapack::stevr(size, diagonal.data(), subdiagonal.data(), found, vectors.data());
  if (!solved) return {};
  for (Index s = 0; s < found / 2; ++s) vectors.col(s).swap(vectors.col(found - 1 - s));
  vectors.conservativeResize(size, count);
  return vectors;
}

// Whether the `vectors` are orthonormal, and each leaves no residual with its own value.
bool are_eigenvectors(const Tridiagonal& t, const Vector& values, const Matrix& vectors) {
  const Index size = values.size(), count = vectors.cols();
  if (count == 0) return false;
  const double tolerance = 1e-13 + 1e-15 * static_cast<double>(size);
  const double norm = std::max(values[0], -values[size - 1]);
  Vector residual(size), mixture = Vector::Zero(size);
  for (Index s = 0; s < count; ++s) {
    const double* const v = &vectors(0, s);
    for (Index i = 0; i < size; ++i) residual[i] = (t.diagonal[i] - values[s]) * v[i];
    for (Index i = 1; i < size; ++i) {
      residual[i] += t.subdiagonal[i - 1] * v[i - 1];
      residual[i - 1] += t.subdiagonal[i - 1] * v[i];
    }
    if (!(residual.norm() <= tolerance * norm)) return false;
  }
  // Orthonormal vectors give back the weights of a mixture, which is quicker than trying each pair.
  const auto weight = [](Index s) { return std::cos(static_cast<double>(s)); };
  for (Index s = 0; s < count; ++s) mixture += weight(s) * vectors.col(s);
  for (Index s = 0; s < count; ++s) {
    if (!(std::abs(mixture.dot(vectors.col(s)) - weight(s)) <= 100 * tolerance)) return false;
  }
  return true;
}

}  // namespace

Vector noise_vector(Index size, Index seed) {
  std::mt19937 generator(static_cast<std::uint32_t>(seed));
  Vector noise(size);
  for (Index i = 0; i < size; ++i) noise[i] = static_cast<double>(generator()) * 0x1p-32 - 0.5;
  return noise;
}

Eigenpairs dense_eigenpairs(const MatrixView& symmetric, Index count, const Runtime& runtime) {
  const Index size = symmetric.rows();
  count = std::min(count, size);
  double scale = 0, sum = 0;
  for (Index j = 0; j < size; ++j) {
    for (Index i = j; i < size; ++i) {
      scale = std::max(scale, std::abs(symmetric(i, j)));
      sum += 0 * symmetric(i, j);
    }
  }
  if (std::isnan(sum) || scale == 0)
    return {Vector::Zero(size), Matrix::Identity(size, count), sum == 0};

  Matrix lower(size, size);
  prefer_huge_pages(lower.data(), sizeof(double) * lower.size());
  for (Index j = 0; j < size; ++j) {
    for (Index i = j; i < size; ++i) lower(i, j) = symmetric(i, j) / scale;
    runtime.poll(0);
  }
  const Tridiagonal t = tridiagonalise(std::move(lower), runtime);
  Eigenpairs result{{}, Matrix(size, 0)};
  Method method = count > std::min<Index>(size / 4, 100) ? Method::robust_representations
                                                         : Method::inverse_iteration;
  parallel_for(runtime.sized_for(size * size / 8), 2, [&](Index task, int) {
    if (task == 0) result.values = tridiagonal_values(t);
    if (task == 1 && count > 0) result.vectors = tridiagonal_vectors(t, count, method);
  });
  if (result.values.size() == 0) return {{}, {}, false};
  while (count > 0 && !are_eigenvectors(t, result.values, result.vectors)) {
    if (method == Method::divide_and_conquer) return {{}, {}, false};
    method = method == Method::inverse_iteration ? Method::robust_representations
                                                 : Method::divide_and_conquer;
    result.vectors = tridiagonal_vectors(t, count, method);
  }
  undo_reflections(t, result.vectors, runtime);
  result.values *= scale;
  return result;
}

Matrix whitening(const MatrixView& symmetric, double tolerance, const Runtime& runtime) {
  Eigenpairs pairs = dense_eigenpairs(symmetric, symmetric.rows(), runtime);
  Index rank = 0;
  for (; pairs.converged && rank < pairs.values.size(); ++rank) {
    if (pairs.values[rank] <= std::max(0.0, tolerance * pairs.values[0])) break;
    const double factor = 1 / std::sqrt(pairs.values[rank]);
    for (Index i = 0; i < symmetric.rows(); ++i) pairs.vectors(i, rank) *= factor;
  }
  pairs.vectors.conservativeResize(symmetric.rows(), rank);
  return pairs.vectors;
}

}  // namespace correspond
