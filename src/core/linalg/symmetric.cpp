#include "core/linalg/symmetric.h"

#include <Eigen/Eigenvalues>
#include <limits>
#include <numeric>
#include <random>

namespace correspond {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

// A = Q T Q', with Q kept as Householder reflections.
struct Tridiagonal {
  Vector diagonal, subdiagonal;
  Matrix reflections;  // Column i holds reflection i from row i + 1 down.
  Vector coefficients;
};

// Eigen's own reduction cannot be interrupted, and takes many seconds on a large matrix.
Tridiagonal reduce(Matrix a, const Runtime& runtime) {
  const Index size = a.rows();
  Vector subdiagonal(size - 1), coefficients(size - 1), work(size);
  for (Index i = 0; i + 1 < size; ++i) {
    const Index rest = size - i - 1;
    auto v = a.col(i).tail(rest);
    v.makeHouseholderInPlace(coefficients[i], subdiagonal[i]);
    v[0] = 1;
    auto trailing = a.bottomRightCorner(rest, rest);
    auto w = work.head(rest);
    w.noalias() = trailing.selfadjointView<Eigen::Lower>() * v;
    w *= coefficients[i];
    w -= 0.5 * coefficients[i] * w.dot(v) * v;
    trailing.selfadjointView<Eigen::Lower>().rankUpdate(v, w, -1.0);
    runtime.poll(static_cast<double>(i) / static_cast<double>(size));
  }
  Vector diagonal = a.diagonal();
  return {std::move(diagonal), std::move(subdiagonal), std::move(a), std::move(coefficients)};
}

void undo_reflections(const Tridiagonal& t, Matrix& vectors, const Runtime& runtime) {
  const Index size = vectors.rows();
  parallel_blocks(runtime, vectors.cols(), 16, [&](Index begin, Index end, int) {
    for (Index i = size - 2; i >= 0; --i) {
      const auto v = t.reflections.col(i).tail(size - i - 1);
      for (Index s = begin; s < end; ++s) {
        auto x = vectors.col(s).tail(v.size());
        x -= t.coefficients[i] * v.dot(x) * v;
      }
    }
  });
}

// Solves (T - shift I) y = x in place, by elimination with row exchanges.
void solve_shifted(const Tridiagonal& t, double shift, Vector& x) {
  const Index size = x.size();
  Vector pivot = t.diagonal.array() - shift, next = Vector::Zero(size), fill = Vector::Zero(size);
  next.head(size - 1) = t.subdiagonal;
  for (Index i = 0; i < size; ++i) {
    if (std::abs(pivot[i]) < epsilon) pivot[i] = epsilon;
    if (i + 1 == size) break;
    double below = t.subdiagonal[i];
    if (std::abs(below) > std::abs(pivot[i])) {
      std::swap(pivot[i], below);
      std::swap(next[i], pivot[i + 1]);
      std::swap(fill[i], next[i + 1]);
      std::swap(x[i], x[i + 1]);
    }
    const double factor = below / pivot[i];
    pivot[i + 1] -= factor * next[i];
    next[i + 1] -= factor * fill[i];
    x[i + 1] -= factor * x[i];
  }
  for (Index i = size - 1; i >= 0; --i) {
    if (i + 1 < size) x[i] -= next[i] * x[i + 1];
    if (i + 2 < size) x[i] -= fill[i] * x[i + 2];
    x[i] /= pivot[i];
  }
}

// Finds a few vectors of T far sooner than QR finds all. False if one fails its residual check.
bool inverse_iteration(const Tridiagonal& t, const Vector& values, Matrix& vectors,
                       const Runtime& runtime) {
  const Index size = vectors.rows();
  const double norm = values.cwiseAbs().maxCoeff();
  for (Index s = 0; s < vectors.cols(); ++s) {
    Vector x = noise_vector(size, s);
    for (int step = 0; step < 3; ++step) {
      // Just off the value, so that all the vectors of a repeated one grow alike.
      solve_shifted(t, values[s] + 64 * epsilon * norm, x);
      for (Index earlier = 0; earlier < s; ++earlier) {
        x -= vectors.col(earlier).dot(x) * vectors.col(earlier);
      }
      x.normalize();
    }
    Vector residual = (t.diagonal.array() - values[s]) * x.array();
    residual.head(size - 1) += t.subdiagonal.cwiseProduct(x.tail(size - 1));
    residual.tail(size - 1) += t.subdiagonal.cwiseProduct(x.head(size - 1));
    if (!(residual.norm() <= 1e-13 * norm)) return false;
    vectors.col(s) = x;
    runtime.poll(static_cast<double>(s) / static_cast<double>(vectors.cols()));
  }
  return true;
}

}  // namespace

Vector noise_vector(Index size, Index seed) {
  std::mt19937 generator(static_cast<std::uint32_t>(seed));
  Vector noise(size);
  for (Index i = 0; i < size; ++i)
    noise[i] = std::ldexp(static_cast<double>(generator()), -32) - 0.5;
  return noise;
}

Eigenpairs dense_eigenpairs(const MatrixView& symmetric, Index count, const Runtime& runtime) {
  const Index size = symmetric.rows();
  count = std::min(count, size);
  Matrix lower = symmetric.triangularView<Eigen::Lower>();
  runtime.poll(0);
  Eigenpairs result{Vector::Zero(size), Matrix::Identity(size, count), lower.allFinite()};
  const double scale = size == 0 ? 0.0 : lower.cwiseAbs().maxCoeff();
  if (!result.converged || scale == 0) return result;

  lower /= scale;
  const Tridiagonal t = reduce(std::move(lower), runtime);
  Eigen::SelfAdjointEigenSolver<Matrix> solver;
  const auto solve = [&](int options) {
    solver.computeFromTridiagonal(t.diagonal, t.subdiagonal, options);
    result.converged = solver.info() == Eigen::Success;
    result.values = solver.eigenvalues().reverse();
  };
  const bool few = 3 * count < size || size > 500;
  if (few) solve(Eigen::EigenvaluesOnly);
  if (!few || !inverse_iteration(t, result.values, result.vectors, runtime)) {
    solve(Eigen::ComputeEigenvectors);
    result.vectors = solver.eigenvectors().rightCols(count).rowwise().reverse();
  }
  undo_reflections(t, result.vectors, runtime);
  result.values *= scale;
  return result;
}

// Jacobi rotations with a relative stopping rule (Demmel and Veselic, 1992).
Eigenpairs graded_eigenpairs(const MatrixView& covariance, const Runtime& runtime) {
  const Index size = covariance.rows();
  Matrix a = covariance, v = Matrix::Identity(size, size);
  bool settled = false;
  for (int sweep = 0; sweep < 60 && !settled; ++sweep) {
    settled = true;
    for (Index p = 0; p < size; ++p) {
      for (Index q = 0; q < p; ++q) {
        const double size_pq = std::sqrt(std::abs(a(p, p))) * std::sqrt(std::abs(a(q, q)));
        if (std::abs(a(p, q)) <= epsilon * size_pq) continue;
        Eigen::JacobiRotation<double> rotation;
        rotation.makeJacobi(a, p, q);
        a.applyOnTheLeft(p, q, rotation.adjoint());
        a.applyOnTheRight(p, q, rotation);
        v.applyOnTheRight(p, q, rotation);
        a(p, q) = a(q, p) = 0;
        settled = false;
      }
    }
    runtime.poll(0);
  }
  Vector values = a.diagonal();
  for (Index s = 0; s < size; ++s) {
    if (values[s] < 1e-13 * v.col(s).cwiseAbs2().dot(covariance.diagonal())) values[s] = 0;
  }
  std::vector<Index> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Index i, Index j) { return values[i] > values[j]; });
  Eigenpairs result{Vector(size), Matrix(size, size), settled};
  for (Index s = 0; s < size; ++s) {
    result.values[s] = values[order[s]];
    result.vectors.col(s) = v.col(order[s]);
  }
  return result;
}

Matrix whitening(const MatrixView& symmetric, double tolerance, const Runtime& runtime) {
  const Eigenpairs pairs = dense_eigenpairs(symmetric, symmetric.rows(), runtime);
  Index rank = 0;
  while (pairs.converged && rank < pairs.values.size() &&
         pairs.values[rank] > std::max(0.0, tolerance * pairs.values[0])) {
    ++rank;
  }
  return pairs.vectors.leftCols(rank) *
         pairs.values.head(rank).cwiseSqrt().cwiseInverse().asDiagonal();
}

}  // namespace correspond
