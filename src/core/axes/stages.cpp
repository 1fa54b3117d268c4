#include "core/axes/stages.h"

#include <cmath>

#include "core/linalg/products.h"

namespace correspond {
namespace {

// What is left of a column that the stages have used up, as a share of its length.
constexpr double column_noise = 1e-12;

// A stage takes the values down to this share of its first, so that it leaves less than that noise.
// The last stage leaves nothing to others, and may go further.
constexpr double stage_range = 1e-4, last_stage_range = 1e-6;

Matrix with_unit_columns(Matrix x) {
  for (Index s = 0; s < x.cols(); ++s) x.col(s).normalize();
  return x;
}

// Sets to 0 the columns of which only rounding is left. Gives the inertia of the others.
double clear_spent_columns(GradedColumns& x) {
  double inertia = 0;
  for (Index j = 0; j < x.cells.cols(); ++j) {
    const double length = x.cells.col(j).norm();
    if (length > x.noise[j]) {
      inertia += length * length;
    } else {
      x.cells.col(j).setZero();
    }
  }
  return inertia;
}

}  // namespace

Matrix copy_cells(const DenseColumns& x, const Runtime& runtime) {
  Matrix cells(x.rows, x.count);
  prefer_huge_pages(cells.data(), sizeof(double) * cells.size());
  parallel_for(runtime.sized_for(cells.size() / 16), x.count, [&](Index j, int) {
    double* const to = &cells(0, j);
    const double* const from = x.read(j, 0, x.rows, to, runtime.kernel);
    if (from != to) std::copy_n(from, x.rows, to);
  });
  return cells;
}

GradedColumns graded_columns(Matrix cells, const DenseColumns& source, const Runtime& runtime) {
  const Vector lengths = squared_lengths(Operand(cells).t(), runtime).cwiseSqrt();
  Vector noise = column_noise * lengths;
  const auto at = [](const double* x, Index i) { return x != nullptr ? x[i] : 1.0; };
  double squares = 0;
  for (Index i = 0; i < source.rows; ++i) {
    squares += std::pow(at(source.profile, i) * at(source.row_scale, i), 2);
  }
  for (Index j = 0, k = cells.cols() - source.count; j < source.count; ++j, ++k) {
    const double offset = std::abs(source.centre[j] * at(source.scale, j)) * std::sqrt(squares);
    // Numbers far from zero may well be exact, so their rounding never outweighs their spread.
    noise[k] += std::min(2 * std::numeric_limits<double>::epsilon() * offset, 1e-7 * lengths[k]);
  }
  return {std::move(cells), std::move(noise)};
}

// The axes of the correlations do not depend on the scales, which are put back afterwards.
std::optional<TableRoot> table_root(const Matrix& table, const Runtime& runtime) {
  const Index size = table.rows();
  const Vector variances = table.diagonal(), lengths = variances.cwiseMax(0).cwiseSqrt();
  if (variances.minCoeff() < -1e-13 * variances.maxCoeff()) return std::nullopt;
  Matrix correlations(size, size);
  for (Index j = 0; j < size; ++j) {
    for (Index i = j; i < size; ++i) {
      const bool varying = lengths[i] > 0 && lengths[j] > 0;
      correlations(i, j) = varying ? table(i, j) / lengths[i] / lengths[j] : 0.0;
    }
  }
  const Eigenpairs pairs = dense_eigenpairs(correlations, size, runtime);
  if (!pairs.converged || pairs.values[size - 1] < -1e-10 * pairs.values[0]) return std::nullopt;
  const Index rank = (pairs.values.array() > 1e-13 * pairs.values[0]).count();
  Matrix cells(rank, size);
  for (Index s = 0; s < rank; ++s) {
    const double root = std::sqrt(pairs.values[s]);
    for (Index j = 0; j < size; ++j) cells(s, j) = root * pairs.vectors(j, s) * lengths[j];
  }
  const Index varying = (lengths.array() > 0).count();
  return TableRoot{{std::move(cells), column_noise * lengths},
                   pairs.values[varying - 1] >= last_stage_range * pairs.values[0]};
}

Eigenpairs axes_in_stages(GradedColumns x, Index rank, Index values, Index vectors,
                          const StageSolver& solve, const Runtime& runtime) {
  Eigenpairs result{Vector::Zero(values), Matrix::Zero(x.cells.cols(), vectors)};
  for (Index found = 0; found < values && rank > 0;) {
    const double inertia = clear_spent_columns(x);
    if (inertia == 0) break;
    const Index wanted = std::min(values - found, rank);
    Eigenpairs stage = solve(x.cells, inertia, std::clamp<Index>(vectors - found, 1, wanted));
    if (stage.converged && stage.values.size() < wanted) stage = solve(x.cells, inertia, wanted);
    if (!stage.converged) return stage;
    const Vector spectrum = stage.values.head(wanted);
    const bool last = spectrum[wanted - 1] >= last_stage_range * spectrum[0];
    const Index taken = last ? wanted : (spectrum.array() >= stage_range * spectrum[0]).count();
    if (!last && taken > stage.vectors.cols()) stage = solve(x.cells, inertia, taken);
    if (!stage.converged) return stage;
    stage.vectors.conservativeResize(x.cells.cols(), std::min(taken, stage.vectors.cols()));

    // Going through the rows gives a small column's loadings digits of their own.
    const Matrix scores = with_unit_columns(product(x.cells, stage.vectors, runtime));
    const Matrix loadings = with_unit_columns(product(Operand(x.cells).t(), scores, runtime));

    const Index room = std::max(result.vectors.cols(), found + loadings.cols());
    result.vectors.conservativeResizeLike(Matrix::Zero(x.cells.cols(), room));
    for (Index s = 0; s < taken; ++s) {
      if (s < loadings.cols()) {
        // The way through the rows magnifies the trace of each earlier axis, even of this stage.
        // Taking these out also gives the loadings of the columns that are spent.
        Matrix axis = loadings.col(s);
        remove_span(as_columns(result.vectors.leftCols(found)), axis, runtime);
        axis.normalize();
        if (spectrum[s] <= axis.cwiseProduct(x.noise).squaredNorm()) continue;
        result.vectors.col(found) = axis;
      }
      result.values[found++] = spectrum[s];
    }
    if (last) break;
    remove_span(as_columns(scores), x.cells, runtime);
    rank -= taken;
  }
  result.vectors.conservativeResize(x.cells.cols(), vectors);
  // Rounding can swap two tied values that fell to different stages.
  std::sort(result.values.data(), result.values.data() + values, std::greater<>());
  return result;
}

}  // namespace correspond
