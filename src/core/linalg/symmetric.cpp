#include "core/linalg/symmetric.h"

#include <cmath>
#include <numeric>
#include <random>

#include "core/linalg/lapack.h"
#include "core/linalg/tridiagonal.h"

namespace correspond {
namespace {

// The `count` greatest values, and with `vectors` theirs, from the greatest down.
bool solve_tridiagonal(const Tridiagonal& t, Index count, Vector& values, Matrix* vectors) {
  const Index size = t.diagonal.size();
  Vector diagonal = t.diagonal, subdiagonal = t.subdiagonal;
  values.resize(size);
  if (vectors != nullptr) vectors->resize(size, count);
  if (!lapack::stevr(size, diagonal.data(), subdiagonal.data(), count, values.data(),
                     vectors != nullptr ? vectors->data() : nullptr)) {
    return false;
  }
  std::reverse(values.data(), values.data() + count);
  for (Index s = 0; s < count / 2 && vectors != nullptr; ++s) {
    std::swap_ranges(&(*vectors)(0, s), &(*vectors)(0, s) + size, &(*vectors)(0, count - 1 - s));
  }
  return true;
}

void rotate(double* x, double* y, Index size, Index stride, double cosine, double sine) {
  for (Index i = 0; i < size * stride; i += stride) {
    const double turned = cosine * x[i] - sine * y[i];
    y[i] = sine * x[i] + cosine * y[i];
    x[i] = turned;
  }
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
  // LAPACK finds a few vectors by inverse iteration, and all of them by a faster method.
  const Index found = count > std::min<Index>(size / 4, 100) ? size : count;
  Vector leading;
  bool solved[] = {true, true};
  parallel_for(runtime.sized_for(size * size / 8), 2, [&](Index task, int) {
    if (task == 0) solved[0] = solve_tridiagonal(t, size, result.values, nullptr);
    if (task == 1 && count > 0) solved[1] = solve_tridiagonal(t, found, leading, &result.vectors);
  });
  result.converged = solved[0] && solved[1];
  result.vectors.conservativeResize(size, count);
  if (result.converged) undo_reflections(t, result.vectors, runtime);
  result.values *= scale;
  return result;
}

// Jacobi rotations with a relative stopping rule (Demmel and Veselic, 1992). The LAPACK that comes
// with R has no solver of this accuracy.
Eigenpairs graded_eigenpairs(const MatrixView& covariance, const Runtime& runtime) {
  const Index size = covariance.rows();
  Matrix a = covariance, v = Matrix::Identity(size, size);
  bool settled = false;
  for (int sweep = 0; sweep < 60 && !settled; ++sweep) {
    settled = true;
    for (Index p = 0; p < size; ++p) {
      for (Index q = 0; q < p; ++q) {
        const double size_pq = std::sqrt(std::abs(a(p, p))) * std::sqrt(std::abs(a(q, q)));
        if (std::abs(a(p, q)) <= std::numeric_limits<double>::epsilon() * size_pq) continue;
        const double gap = (a(q, q) - a(p, p)) / (2 * a(p, q));
        const double tangent = std::copysign(1.0, gap) / (std::abs(gap) + std::hypot(1.0, gap));
        const double cosine = 1 / std::hypot(1.0, tangent), sine = tangent * cosine;
        rotate(&a(0, p), &a(0, q), size, 1, cosine, sine);
        rotate(&a(p, 0), &a(q, 0), size, size, cosine, sine);
        rotate(&v(0, p), &v(0, q), size, 1, cosine, sine);
        a(p, q) = a(q, p) = 0;
        settled = false;
      }
      runtime.poll(0);
    }
  }
  std::vector<std::pair<double, Index>> order;
  for (Index s = 0; s < size; ++s) {
    double magnitude = 0;
    for (Index k = 0; k < size; ++k) magnitude += v(k, s) * v(k, s) * covariance(k, k);
    order.emplace_back(a(s, s) < 1e-13 * magnitude ? 0.0 : -a(s, s), s);
  }
  std::sort(order.begin(), order.end());
  Eigenpairs result{Vector(size), Matrix(size, size), settled};
  for (Index s = 0; s < size; ++s) {
    result.values[s] = std::abs(order[s].first);
    std::copy_n(&v(0, order[s].second), size, &result.vectors(0, s));
  }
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
