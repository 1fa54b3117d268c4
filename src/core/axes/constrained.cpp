#include "core/axes/constrained.h"

#include "core/linalg/products.h"

namespace correspond {
namespace {

// X'DX block, for a block of `block_width` vectors.
Matrix times_covariance(const PackedRows& x, const double* masses, const MatrixView& block,
                        const Runtime& runtime) {
  using Pack = Eigen::Matrix<double, block_width, 1>;
  const Index size = x.centre.size();
  const Matrix packs = block.transpose();
  const auto pack = [&](Index column) { return Pack::Map(&packs(0, column)); };
  Pack at_centre = Pack::Zero();
  for (Index j = 0; j < size; ++j) at_centre += x.centre[j] * pack(j);
  // The last column of the sums adds up the rows' scores, by which the centre is multiplied.
  const auto add_rows = [&](Index begin, Index end, Matrix& sums) {
    for (Index i = begin; i < end; ++i) {
      Pack score = -at_centre;
      for (Index k = x.starts[i]; k < x.starts[i + 1]; ++k) {
        score += x.values[k] * pack(x.columns[k]);
      }
      score *= masses[i];
      for (Index k = x.starts[i]; k < x.starts[i + 1]; ++k) {
        Pack::Map(&sums(0, x.columns[k])) += x.values[k] * score;
      }
      Pack::Map(&sums(0, size)) += score;
    }
  };
  const Matrix sums = sum_blocks(runtime.sized_for(x.starts.back() / 4), x.size(), x.size() / 8 + 1,
                                 block_width, size + 1, add_rows);
  Matrix result = sums.leftCols(size).transpose();
  for (Index s = 0; s < block_width; ++s) result.col(s) -= sums(s, size) * x.centre;
  return result;
}

Matrix with_scaled_rows(Matrix x, const Vector& by) {
  for (Index s = 0; s < x.cols(); ++s) x.col(s).array() *= by.array();
  return x;
}

}  // namespace

// This is Cholesky's factorisation, which passes over the columns that would make it fail.
Matrix ordered_basis(const MatrixView& covariance, const VectorView& floors,
                     const Runtime& runtime) {
  const Index size = covariance.rows();
  const Vector variances = covariance.diagonal();
  Matrix basis = Matrix::Zero(size, size), factor = Matrix::Zero(size, size);
  for (Index j = 0; j < size; ++j) {
    Vector rest = covariance.col(j).tail(size - j);
    Vector combination = Vector::Zero(j + 1);
    combination[j] = 1;
    for (Index k = 0; k < j; ++k) {
      rest -= factor(j, k) * factor.col(k).tail(size - j);
      combination.head(k + 1) -= factor(j, k) * basis.col(k).head(k + 1);
    }
    runtime.poll(static_cast<double>(j) / static_cast<double>(size));
    const double cancelled = combination.cwiseAbs2().dot(variances.head(j + 1));
    if (rest[0] <= 1e-11 * cancelled + floors[j]) continue;
    const double spread = std::sqrt(rest[0]);
    factor.col(j).tail(size - j) = rest / spread;
    basis.col(j).head(j + 1) = combination / spread;
  }
  return basis;
}

Eigenpairs residual_axes(const PackedRows& x, const double* masses, const MatrixView& removed,
                         double inertia, const Request& request, const Runtime& runtime) {
  const Operand effects(as_columns(removed));
  const auto times = [&](const MatrixView& block) {
    Matrix result = times_covariance(x, masses, block, runtime);
    add_product(effects.t(), product(effects, as_columns(block), runtime), -1, result.data(),
                result.rows(), runtime);
    return result;
  };
  const auto cells = static_cast<double>(8 * x.starts.back() + 2 * removed.size());
  Eigenpairs axes = principal_axes({x.centre.size(), inertia, times}, cells, removed.squaredNorm(),
                                   request, runtime);
  orient(axes.vectors);
  return axes;
}

void permuted_bases(const MatrixView& tested, const MatrixView& fixed, const VectorView& masses,
                    const std::vector<const int*>& orders, MatrixSpan out, const Runtime& runtime) {
  const Index size = tested.rows(), width = tested.cols();
  // Times the roots of the masses, weighted products become plain ones.
  const Vector roots = masses.cwiseSqrt(), inverse_roots = roots.cwiseInverse();
  const Matrix others = with_scaled_rows(fixed, roots);
  const Vector floors = Vector::Constant(width, 1e-10);
  const Runtime alone = runtime.serial();
  parallel_for(runtime, static_cast<Index>(orders.size()), [&](Index index, int) {
    Matrix x(size, width);
    for (Index s = 0; s < width; ++s) {
      for (Index i = 0; i < size; ++i) x(i, s) = roots[i] * tested(orders[index][i] - 1, s);
    }
    add_product(others, product(Operand(others).t(), x, alone), -1, x.data(), size, alone);
    const Matrix basis = ordered_basis(gram(Operand(x).t(), alone), floors, alone);
    out.middleCols(index * width, width) =
        with_scaled_rows(product(x, basis, alone), inverse_roots);
  });
}

}  // namespace correspond
