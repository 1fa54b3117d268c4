#include "core/linalg/tridiagonal.h"

#include <cmath>

#include "core/base/lanes.h"
#include "core/linalg/lapack.h"
#include "core/linalg/products.h"

namespace correspond {
namespace {

// Below this size the matrix stays in the cache, where our own single pass keeps up with any BLAS.
constexpr Index fewest_blocked = 800;

// For columns `begin` to `end` of a lower triangle A: takes away v w' + w v', and adds what they
// then contribute to A u to y.
struct UpdateAndMultiply {
  double* a;
  Index size, begin, end;
  const double *v, *w, *u;
  double* y;

  // Columns go in pairs, which share the loads of the vectors.
  template <typename Lanes>
  CORRESPOND_INLINE void cells(Index j, Index i, const double (&at)[2][3], Lanes (&dots)[2]) const {
    Lanes x, vi, wi, ui, sum;
    load(vi, v + i);
    load(wi, w + i);
    load(ui, u + i);
    load(sum, y + i);
#pragma GCC unroll 2
    for (Index c = 0; c < 2; ++c) {
      double* const cell = a + (j + c) * size + i;
      load(x, cell);
      x = x - vi * at[c][1] - wi * at[c][0];
      store(cell, x);
      dots[c] += x * ui;
      sum += x * at[c][2];
    }
    store(y + i, sum);
  }

  CORRESPOND_INLINE double update(Index i, Index j) const {
    return a[j * size + i] -= v[i] * w[j] + w[i] * v[j];
  }

  template <typename Lanes>
  CORRESPOND_INLINE void run() const {
    const UpdateAndMultiply local = *this;
    Index j = begin;
    for (; j + 1 < end; j += 2) {
      const double at[2][3] = {{v[j], w[j], u[j]}, {v[j + 1], w[j + 1], u[j + 1]}};
      const double between = update(j + 1, j);
      double rest[2] = {update(j, j) * u[j] + between * u[j + 1],
                        between * u[j] + update(j + 1, j + 1) * u[j + 1]};
      Lanes dots[2] = {};
      Index i = j + 2;
      for (; i + lane_count<Lanes> <= local.size; i += lane_count<Lanes>)
        local.cells(j, i, at, dots);
      for (; i < local.size; ++i) local.cells(j, i, at, rest);
      for (Index c = 0; c < 2; ++c) y[j + c] += rest[c] + lane_sum(dots[c]);
    }
    if (j < end) y[j] += update(j, j) * u[j];  // Only the very last column can be alone.
  }
};

double dot_product(const double* x, const double* y, Index size) {
  return Vector::Map(x, size).dot(Vector::Map(y, size));
}

// Turns x into the v of a reflection that takes it to (length, 0, ...). Gives the coefficient.
double make_reflection(double* x, Index size, double& length) {
  const double head = x[0], rest = dot_product(x + 1, x + 1, size - 1);
  const bool done = rest < 1e-290;
  length = done ? head : -std::copysign(std::sqrt(head * head + rest), head);
  const double factor = done ? 0.0 : 1 / (head - length);
  for (Index i = 1; i < size; ++i) x[i] *= factor;
  x[0] = 1;
  return done ? 0.0 : (length - head) / length;
}

// Each reflection's update waits for the next one's product, so that a column costs one pass.
void reduce_in_one_pass(Tridiagonal& t, Index first, const Runtime& runtime) {
  Matrix& a = t.reflections;
  const Index size = a.rows();
  std::vector<double> zero(size), w(size), y(2 * size);
  const double* v = zero.data();
  for (Index j = first; j < size; ++j) {
    double* const u = &a(0, j);
    for (Index i = j; i < size; ++i) u[i] -= v[i] * w[j] + w[i] * v[j];
    t.diagonal[j] = u[j];
    const Index next = j + 1, rest = size - next;
    if (rest == 0) break;
    const double coefficient = t.coefficients[j] =
        make_reflection(u + next, rest, t.subdiagonal[j]);
    // The first three tenths of the columns are half of the triangle.
    const Index halves = rest > 192 ? 2 : 1;
    const Index bounds[] = {next, halves == 2 ? next + rest * 3 / 20 * 2 : size, size};
    std::fill(y.begin(), y.end(), 0.0);
    parallel_for(runtime.step(j, size), halves, [&](Index half, int) {
      run_kernel<true>(runtime.kernel,
                       UpdateAndMultiply{a.data(), size, bounds[half], bounds[half + 1], v,
                                         w.data(), u, y.data() + half * size});
    });
    for (Index i = next; i < size; ++i) w[i] = coefficient * (y[i] + y[size + i]);
    const double along = coefficient / 2 * dot_product(w.data() + next, u + next, rest);
    for (Index i = next; i < size; ++i) w[i] -= along * u[i];
    v = u;
  }
}

// As LAPACK's dsytrd, while more than `fewest_blocked` columns are left. Gives how many it did.
Index reduce_by_blocks(Tridiagonal& t, const Runtime& runtime) {
  Matrix& a = t.reflections;
  const Index size = a.rows(), width = size > 3000 ? 16 : 32;
  Matrix w(size, width);
  Index j = 0;
  for (; size - j > fewest_blocked; j += width) {
    const Index next = j + width;
    lapack::latrd(size - j, width, &a(j, j), size, &t.subdiagonal[j], &t.coefficients[j], w.data(),
                  size);
    lapack::subtract_syr2k(size - next, width, &a(next, j), size, &w(width, 0), size,
                           &a(next, next), size);
    for (Index k = j; k < next; ++k) t.diagonal[k] = a(k, k);
    runtime.poll(static_cast<double>(j) / static_cast<double>(size));
  }
  return j;
}

// Reflections `first` to `last` are together I - V T V', with T upper triangular.
void reflect_together(const Tridiagonal& t, Index first, Index last, Matrix& vectors,
                      const Runtime& runtime) {
  const Index count = last - first, rest = vectors.rows() - first - 1;
  Matrix v = Matrix::Zero(rest, count), triangle = Matrix::Zero(count, count);
  for (Index k = 0; k < count; ++k) {
    std::copy_n(&t.reflections(first + k + 1, first + k), rest - k, &v(k, k));
  }
  const Matrix overlaps = gram(Operand(v).t(), runtime);
  for (Index k = 0; k < count; ++k) {
    const double coefficient = triangle(k, k) = t.coefficients[first + k];
    for (Index l = 0; l < k; ++l) {
      for (Index i = 0; i <= l; ++i)
        triangle(i, k) -= coefficient * triangle(i, l) * overlaps(l, k);
    }
  }
  double* const corner = &vectors(first + 1, 0);
  const DenseColumns x{rest, vectors.cols(), corner, vectors.rows()};
  const Matrix along = product(triangle, product(Operand(v).t(), x, runtime), runtime);
  add_product(v, along, -1, corner, vectors.rows(), runtime);
}

}  // namespace

Tridiagonal tridiagonalise(Matrix symmetric, const Runtime& runtime) {
  const Index size = symmetric.rows();
  Tridiagonal t{Vector::Zero(size), Vector::Zero(size), Vector::Zero(size), std::move(symmetric)};
  const bool blocked = runtime.tuned_blas && size > fewest_blocked * 3 / 2;
  reduce_in_one_pass(t, blocked ? reduce_by_blocks(t, runtime) : 0, runtime);
  return t;
}

void undo_reflections(const Tridiagonal& t, Matrix& vectors, const Runtime& runtime) {
  const Index size = vectors.rows();
  if (vectors.cols() > 48) {
    for (Index last = size - 1; last > 0; last -= 96) {
      reflect_together(t, std::max<Index>(0, last - 96), last, vectors, runtime);
    }
    return;
  }
  parallel_blocks(runtime.sized_for(size * size / 16), vectors.cols(), 4,
                  [&](Index begin, Index end, int) {
                    for (Index j = size - 2; j >= 0; --j) {
                      const auto v = Vector::Map(&t.reflections(j + 1, j), size - j - 1);
                      for (Index s = begin; s < end; ++s) {
                        auto x = Vector::Map(&vectors(j + 1, s), v.size());
                        x -= t.coefficients[j] * dot_product(v.data(), x.data(), v.size()) * v;
                      }
                    }
                  });
}

}  // namespace correspond
