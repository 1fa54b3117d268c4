// Block Lanczos with thick restarts and full reorthogonalisation. Every step is short, so that it
// can be interrupted.

#include <array>
#include <cmath>

#include "core/linalg/pace.h"
#include "core/linalg/products.h"
#include "core/linalg/symmetric.h"

namespace correspond {
namespace {

constexpr double residual_limit = 1e-10;
using Square = std::array<std::array<double, block_width>, block_width>;

class Lanczos {
 public:
  // The search is orthogonal to the columns of `known`.
  Lanczos(const Operator& matrix, const Matrix& known, Index count, const Runtime& runtime,
          Index seed = 0)
      : matrix_(matrix),
        runtime_(runtime),
        count_(count),
        first_(known.cols()),
        most_(block_count(2 * count + count / 2 + 40, block_width) * block_width),
        basis_(matrix.size, first_ + most_ + block_width),
        projected_(Matrix::Zero(most_, most_)),
        seed_(seed << 16) {
    prefer_huge_pages(basis_.data(), sizeof(double) * basis_.size());
    std::copy_n(known.data(), known.size(), basis_.data());
    for (Index s = 0; s < block_width; ++s) draw(first_ + s);
    orthonormalise(first_, nullptr);
  }

  Eigenpairs solve(Limits& limits) {
    Pace pace;
    for (Index size = 0, coupled = 0; limits.products-- > 0;) {
      const Square residual = extend(size, coupled);
      coupled = size;
      size += block_width;
      // Testing for convergence is a dense problem of this size.
      if (size < most_ && (size < count_ || (size > 64 && size % (8 * block_width) != 0))) continue;
      const Index kept =
          size < most_ ? count_
                       : block_count(count_ + (most_ - count_) / 3, block_width) * block_width;
      Eigenpairs ritz = dense_eigenpairs(projected_.topLeftCorner(size, size), kept, runtime_);
      if (!ritz.converged) break;
      const DenseColumns searched{matrix_.size, size, column(first_), matrix_.size};
      const double excess = worst_excess(ritz, residual);
      if (excess <= 1) {
        ritz.values.conservativeResize(count_);
        ritz.vectors.conservativeResize(size, count_);
        return {ritz.values, product(searched, ritz.vectors, runtime_)};
      }
      if (size < most_) continue;
      if (limits.restarts-- <= 1 || pace.is_hopeless(limits.products, excess)) break;
      const Matrix best = product(searched, ritz.vectors, runtime_);
      std::copy_n(best.data(), best.size(), column(first_));
      std::copy_n(column(first_ + size), matrix_.size * block_width, column(first_ + kept));
      projected_.setZero();
      for (Index s = 0; s < kept; ++s) projected_(s, s) = ritz.values[s];
      size = kept;
      coupled = 0;
    }
    return {{}, {}, false};
  }

 private:
  double* column(Index j) { return &basis_(0, j); }
  VectorSpan vector(Index j) { return {column(j), matrix_.size}; }
  void draw(Index j) { vector(j) = noise_vector(matrix_.size, seed_++); }

  // Multiplies the block that follows `size` columns, which in theory is coupled only to those from
  // `coupled` on. Gives the next block's coefficients in the product.
  Square extend(Index size, Index coupled) {
    const Index next = first_ + size + block_width;
    const Matrix image =
        matrix_.times(Matrix::Map(column(first_ + size), matrix_.size, block_width));
    std::copy_n(image.data(), image.size(), column(next));
    std::vector<double> coefficients(next * block_width);
    const std::vector<double> near = remove(first_ + coupled, next);
    std::copy(near.begin(), near.end(), coefficients.begin() + (first_ + coupled) * block_width);
    const Square residual = orthonormalise(next, coefficients.data());
    for (Index j = 0; j < size + block_width; ++j) {
      for (Index s = 0; s < block_width; ++s)
        projected_(size + s, j) = coefficients[(first_ + j) * block_width + s];
    }
    return residual;
  }

  // Takes the columns from `begin` to `at` out of the block that starts there. Gives how much of
  // each.
  std::vector<double> remove(Index begin, Index at) {
    std::vector<double> amounts((at - begin) * block_width);
    if (at == begin) return amounts;
    const DenseColumns columns = as_columns(basis_);
    const Index share = block_count(at - begin, 4) * 2;
    // Each panel is used twice while it is in the cache.
    const auto add_shares = [&](Index first, Index last, Matrix& sum) {
      for (Index j = first; j < last; j += 8) {
        const Index end = begin + std::min(last, j + 8);
        block_dots(columns, begin + j, end, column(at), &amounts[j * block_width], runtime_.kernel);
        add_combinations(columns, begin + j, end, &amounts[j * block_width], sum.data(),
                         runtime_.kernel);
      }
    };
    const Matrix sum =
        sum_blocks(runtime_, at - begin, share, matrix_.size, block_width, add_shares);
    for (Index s = 0; s < block_width; ++s) vector(at + s) -= sum.col(s);
    return amounts;
  }

  // Makes the block at `at` orthonormal to all before it, adding what that takes to `coefficients`.
  // Gives the triangle that turns the new block into what was left of the old.
  Square orthonormalise(Index at, double* coefficients) {
    Square triangle{};
    for (Index s = 0; s < block_width; ++s) triangle[s][s] = 1;
    // Rounding matters only to a column that loses most of its length.
    for (int pass = 0, again = 1; again != 0 && pass < 6; ++pass) {
      again = 0;
      double before[block_width];
      for (Index s = 0; s < block_width; ++s) before[s] = vector(at + s).norm();
      const std::vector<double> amounts = remove(0, at);
      for (Index k = 0; k < at * block_width && coefficients != nullptr; ++k) {
        for (Index s = 0; s < block_width; ++s) {
          coefficients[k] += amounts[k - k % block_width + s] * triangle[s][k % block_width];
        }
      }
      for (Index s = 0; s < block_width; ++s) {
        for (Index r = 0; r < s; ++r) {
          const double along = vector(at + r).dot(vector(at + s));
          vector(at + s) -= along * vector(at + r);
          for (Index c = 0; c < block_width; ++c) triangle[r][c] += along * triangle[s][c];
        }
        const double length = vector(at + s).norm();
        const bool lost = length <= 1e-14 * before[s];
        if (lost) draw(at + s);
        vector(at + s) /= lost ? vector(at + s).norm() : length;
        for (double& entry : triangle[s]) entry *= lost ? 0.0 : length;
        again += length <= 0.05 * before[s] ? 1 : 0;
      }
    }
    return triangle;
  }

  // The greatest ratio of a pair's residual to what it is allowed. The mean eigenvalue keeps this
  // relative rule within reach of null ones.
  double worst_excess(const Eigenpairs& ritz, const Square& residual) const {
    const double mean = matrix_.trace / static_cast<double>(matrix_.size);
    const Index last = ritz.vectors.rows() - block_width;
    double worst = 0;
    for (Index s = 0; s < count_; ++s) {
      double squares = 0;
      for (const auto& line : residual) {
        double sum = 0;
        for (Index c = 0; c < block_width; ++c) sum += line[c] * ritz.vectors(last + c, s);
        squares += sum * sum;
      }
      worst = std::max(worst,
                       std::sqrt(squares) / (residual_limit * (std::abs(ritz.values[s]) + mean)));
    }
    return worst;
  }

  const Operator& matrix_;
  const Runtime& runtime_;
  Index count_, first_, most_;
  Matrix basis_;      // The known columns, those searched, and the next block.
  Matrix projected_;  // The lower triangle of the matrix on those searched.
  Index seed_;
};

// A block sees only as many copies of a repeated value as it has columns.
bool may_lack_copies(const Vector& values) {
  const double tie = 100 * residual_limit * values[0], last = values[values.size() - 1];
  for (Index s = 0; s + block_width <= values.size(); ++s) {
    if (values[s] > last + tie && values[s] - values[s + block_width - 1] <= tie) return true;
  }
  return false;
}

// Gives whether any of the `missed` pairs has displaced one.
bool insert(Eigenpairs& pairs, const Eigenpairs& missed) {
  const Index last = pairs.values.size() - 1;
  Index taken = 0;
  for (; taken < missed.values.size(); ++taken) {
    if (missed.values[taken] <= pairs.values[last] + 10 * residual_limit * pairs.values[0]) break;
    Index s = last;
    for (; s > 0 && pairs.values[s - 1] < missed.values[taken]; --s) {
      pairs.values[s] = pairs.values[s - 1];
      pairs.vectors.col(s) = pairs.vectors.col(s - 1);
    }
    pairs.values[s] = missed.values[taken];
    pairs.vectors.col(s) = missed.vectors.col(taken);
  }
  return taken > 0;
}

}  // namespace

Eigenpairs leading_eigenpairs(const Operator& matrix, Index count, Limits limits,
                              const Runtime& runtime) {
  if (matrix.trace <= 0) return {Vector::Zero(count), Matrix::Identity(matrix.size, count)};
  Eigenpairs pairs = Lanczos(matrix, Matrix(matrix.size, 0), count, runtime).solve(limits);
  for (Index seed = 1; pairs.converged && may_lack_copies(pairs.values); ++seed) {
    Eigenpairs missed = Lanczos(matrix, pairs.vectors, block_width, runtime, seed).solve(limits);
    if (!missed.converged) return missed;
    if (!insert(pairs, missed)) break;
  }
  return pairs;
}

}  // namespace correspond
