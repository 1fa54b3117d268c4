#include "core/scoring/discriminant.h"

#include "core/axes/solve.h"
#include "core/count/cross_products.h"
#include "core/linalg/products.h"

namespace correspond {
namespace {

constexpr double null_value = 1e-12;
constexpr double tied_values = 1e-10;
// Perfectly separated groups have no variance of their own; this stands in for it.
constexpr double least_within = 1e-10;

Vector reciprocal(const Vector& x) {
  return x.unaryExpr([](double value) { return value > 0 ? 1 / value : 0.0; });
}

// Any basis of a repeated eigenvalue's space is as good for the MCA, but not for a selection of
// axes. The one that packs the separation into the fewest axes does not depend on rounding.
void align_tied_axes(DiscriminantAxes& axes, const Vector& shares, const Runtime& runtime) {
  const Index count = axes.values.size();
  for (Index first = 0, size = 1; first < count; first += size) {
    size = 1;
    while (first + size < count &&
           axes.values[first + size] > (1 - tied_values) * axes.values[first]) {
      ++size;
    }
    if (size == 1) continue;
    const Matrix means = axes.means.middleCols(first, size);
    const Matrix weighted = (shares.asDiagonal() * means).transpose();
    const Eigenpairs turn = dense_eigenpairs(product(weighted, means, runtime), size, runtime);
    axes.converged = axes.converged && turn.converged;
    const Matrix loadings = axes.loadings.middleCols(first, size);
    axes.loadings.middleCols(first, size) = product(loadings, turn.vectors, runtime);
    axes.means.middleCols(first, size) = product(means, turn.vectors, runtime);
  }
}

}  // namespace

DiscriminantAxes discriminant_axes(const MatrixView& burt, const std::vector<int>& levels,
                                   const Runtime& runtime) {
  const Index groups = levels[0], categories = burt.rows() - groups;
  const auto variables = static_cast<Index>(levels.size()) - 1;
  const double total = burt.diagonal().head(groups).sum();
  const Vector shares = burt.diagonal() / total;
  const Matrix joint = covariance(burt, levels, total);
  runtime.poll(0);
  const Vector scale =
      reciprocal(shares.tail(categories) * static_cast<double>(variables)).cwiseSqrt();
  // Asking for every vector keeps the problem with the dense solver.
  const Eigenpairs pairs = covariance_axes(joint.bottomRightCorner(categories, categories), scale,
                                           {categories}, runtime);
  DiscriminantAxes axes;
  axes.converged = pairs.converged;
  if (!axes.converged) return axes;

  axes.values = pairs.values.head((pairs.values.array() > null_value).count());
  axes.loadings = pairs.vectors.leftCols(axes.values.size());
  for (Index s = 0; s < axes.values.size(); ++s) {
    axes.loadings.col(s).array() *= scale.array() / std::sqrt(axes.values[s]);
  }
  const Matrix profiles =
      reciprocal(shares.head(groups)).asDiagonal() * joint.topRightCorner(groups, categories);
  axes.means = product(profiles, axes.loadings, runtime);
  align_tied_axes(axes, shares.head(groups), runtime);
  return axes;
}

// The total covariance is I, so the functions are the eigenvectors of the between-group covariance
// A'A. They come from the smaller AA'.
DiscriminantFunctions discriminant_functions(const MatrixView& means, const VectorView& sizes,
                                             const Runtime& runtime) {
  const double total = sizes.sum();
  const Vector roots = (sizes / total).cwiseSqrt();
  const Matrix a = roots.asDiagonal() * means;
  const Matrix transposed = a.transpose();
  const Eigenpairs pairs = dense_eigenpairs(product(a, transposed, runtime), a.rows(), runtime);
  const double noise = std::max(1e-20, null_value * pairs.values[0]);
  const Index count = pairs.converged ? (pairs.values.array() > noise).count() : 0;
  const auto groups = static_cast<double>((sizes.array() > 0).count());
  const double unbiased = total > groups ? total / (total - groups) : 1.0;

  const Matrix leading = pairs.vectors.leftCols(count);
  DiscriminantFunctions result{pairs.values.head(count).cwiseMin(1.0),
                               product(transposed, leading, runtime)};
  for (Index s = 0; s < count; ++s) {
    // The last group that is off the centre scores high.
    Index last = leading.rows() - 1;
    while (last > 0 && std::abs(leading(last, s)) < 1e-8) --last;
    const double within = std::max(1 - pairs.values[s], least_within) * unbiased;
    result.weights.col(s) /= std::copysign(std::sqrt(pairs.values[s] * within), leading(last, s));
  }
  return result;
}

std::vector<double> held_out_errors(const MatrixView& loadings, const MatrixView& means,
                                    const VectorView& sizes, const MatrixView& held,
                                    Index available, Index most, const Runtime& runtime) {
  const Index groups = sizes.size(), categories = loadings.rows(), kept = std::min(most, available);
  const double total = sizes.sum();
  double held_total = 0, error = 0;
  for (Index g = 0; g < groups; ++g) held_total += held(g, g);
  for (Index g = 0; g < groups; ++g) {
    const double share = sizes[g] / total;
    if (share > 0) error += (held(g, g) * (1 - 2 * share) + held_total * share * share) / share;
  }
  std::vector<double> errors(most + 1, error);
  if (kept == 0) return errors;

  Matrix transposed(kept, categories);
  for (Index c = 0; c < categories; ++c) {
    for (Index s = 0; s < kept; ++s) transposed(s, c) = loadings(c, s);
  }
  const auto block = [&](Index column, Index width) {
    return as_columns(held.block(groups, column, categories, width));
  };
  // Sums over the held rows: of the coordinates in each group, and of their products.
  const Matrix sums = product(transposed, block(0, groups), runtime);
  const Matrix by_category = product(transposed, block(groups, categories), runtime);
  const Matrix products = product(by_category, as_columns(loadings.leftCols(kept)), runtime);
  for (Index s = 0; s < kept; ++s) {
    runtime.poll(1);
    for (Index g = 0; g < groups; ++g) {
      // The axis's product with itself, and twice those with the axes before it.
      double overlap = means(g, s) * products(s, s);
      for (Index t = 0; t < s; ++t) overlap += 2 * means(g, t) * products(t, s);
      error += means(g, s) * (sizes[g] / total * overlap - 2 * sums(s, g));
    }
    errors[s + 1] = error;
  }
  std::fill(errors.begin() + kept, errors.end(), error);
  return errors;
}

}  // namespace correspond
