#include <Spectra/SymEigsSolver.h>

#include "core/linalg/symmetric.h"

namespace correspond {
namespace {

constexpr double tolerance = 1e-10;

// What Spectra sees: A / mean eigenvalue + I, with the `known` vectors projected out of A. The
// shift keeps its relative stopping rule within reach of null eigenvalues.
class Deflated {
 public:
  Deflated(const Operator& matrix, const Matrix& known, const Runtime& runtime)
      : matrix_(matrix), known_(known), runtime_(runtime) {}

  Index rows() const { return matrix_.size; }
  Index cols() const { return matrix_.size; }
  double unit() const { return matrix_.trace / static_cast<double>(matrix_.size); }

  Vector deflate(Vector x) const {
    for (Index s = 0; s < known_.cols(); ++s) x -= known_.col(s).dot(x) * known_.col(s);
    return x;
  }

  void perform_op(const double* in, double* out) const {
    const Eigen::Map<const Vector> x(in, rows());
    VectorSpan(out, rows()) = deflate(matrix_.times(deflate(x))) / unit() + x;
    runtime_.poll(0);
  }

 private:
  const Operator& matrix_;
  const Matrix& known_;
  const Runtime& runtime_;
};

Eigenpairs lanczos(Deflated matrix, Index count, Index basis, double accuracy, const Vector& start,
                   Index max_restarts) {
  Spectra::SymEigsSolver<double, Spectra::LARGEST_ALGE, Deflated> solver(
      &matrix, count, std::min(basis, matrix.rows()));
  solver.init(start.data());
  solver.compute(max_restarts, accuracy);
  if (solver.info() != Spectra::SUCCESSFUL) return {{}, {}, false};
  return {(solver.eigenvalues().array() - 1) * matrix.unit(), solver.eigenvectors()};
}

// Spectra estimates residuals, and its estimate can mislead when the iteration breaks down.
bool verified(const Operator& matrix, const Eigenpairs& pairs) {
  const Matrix residuals = matrix.times(pairs.vectors) - pairs.vectors * pairs.values.asDiagonal();
  const double rounding = 1e-14 * std::sqrt(pairs.values[0]);
  return residuals.colwise().norm().maxCoeff() <= 1e3 * tolerance * pairs.values[0] + rounding;
}

void insert(Eigenpairs& pairs, const Eigenpairs& missed) {
  Index s = pairs.values.size() - 1;
  for (; s > 0 && pairs.values[s - 1] < missed.values[0]; --s) {
    pairs.values[s] = pairs.values[s - 1];
    pairs.vectors.col(s) = pairs.vectors.col(s - 1);
  }
  pairs.values[s] = missed.values[0];
  pairs.vectors.col(s) = missed.vectors.col(0);
}

}  // namespace

Eigenpairs leading_eigenpairs(const Operator& matrix, Index count, Index max_restarts,
                              const Runtime& runtime) {
  if (matrix.trace <= 0) return {Vector::Zero(count), Matrix::Identity(matrix.size, count)};
  const Matrix none(matrix.size, 0);
  Eigenpairs pairs = lanczos({matrix, none, runtime}, count, 2 * count + 20, tolerance,
                             noise_vector(matrix.size, 0), max_restarts);

  // One starting vector sees one direction of a repeated eigenvalue. So search what is left from
  // a fresh start, until it holds nothing above the last value kept.
  for (Index round = 1; pairs.converged; ++round) {
    const double last = pairs.values[count - 1], tie = 10 * tolerance * pairs.values[0];
    Index above = count - 1;
    while (above >= 0 && pairs.values[above] <= last + tie) --above;
    if (above < 0) break;

    const Deflated rest(matrix, pairs.vectors, runtime);
    const Vector start = rest.deflate(noise_vector(matrix.size, round));
    // A missed copy lies at least this gap above all else, so a rough search cannot overlook it.
    const double gap = (pairs.values[above] - last) / (last + rest.unit());
    const double rough = std::clamp(1e-3 * gap, tolerance, 1e-3);
    Eigenpairs missed = lanczos(rest, 1, 16, rough, start, max_restarts);
    if (missed.converged && missed.values[0] <= last + tie) break;
    if (missed.converged) missed = lanczos(rest, 1, 24, tolerance, start, max_restarts);
    if (!missed.converged) return missed;
    insert(pairs, missed);
  }
  pairs.converged = pairs.converged && verified(matrix, pairs);
  return pairs;
}

}  // namespace correspond
