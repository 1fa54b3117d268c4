#include "core/resample/shrinkage.h"

#include <cmath>

#include "core/count/reciprocal.h"

namespace correspond {

std::optional<ShrunkAxes> shrunk_axes(const MatrixView& given, const MatrixView& added,
                                      const Shrinkage& shrinkage, const Request& request,
                                      const Runtime& runtime) {
  const Index size = given.rows(), kept = request.count - 1;
  ShrunkAxes model{Vector(size), Matrix(kept, size), Matrix(kept, size), false};
  Matrix covariance(size, size);
  Vector scale(size);
  for (Index k = 0; k < size; ++k) {
    runtime.poll(0);
    long double sum = 0;
    for (Index l = 0; l < size; ++l) {
      covariance(l, k) = (given(l, k) + added(l, k)) / shrinkage.total;
      sum += covariance(l, k);
    }
    const double share = static_cast<double>(sum) / shrinkage.questions;
    if (!std::isfinite(share) || share <= 0) return std::nullopt;
    model.centre[k] = share;
    scale[k] = 1 / std::sqrt(shrinkage.questions * share);
  }
  double remaining = 0;
  for (Index k = 0; k < size; ++k) {
    for (Index l = 0; l < size; ++l) covariance(l, k) -= model.centre[l] * model.centre[k];
    remaining += covariance(k, k) * (scale[k] * scale[k]);
  }

  const Eigenpairs axes = covariance_axes(covariance, scale, request, runtime);
  model.converged = axes.converged;
  if (!axes.converged) return model;
  for (Index s = 0; s < kept; ++s) remaining -= axes.values[s];
  const double mean = std::max(remaining, 0.0) / (shrinkage.rank - static_cast<double>(kept));
  const double noise = std::min(shrinkage.ridge * mean, axes.values[kept]);
  for (Index s = 0; s < kept; ++s) {
    const double signal = (axes.values[s] - noise) * reciprocal(axes.values[s]);
    for (Index k = 0; k < size; ++k) {
      model.scoring(s, k) = axes.vectors(k, s) * scale[k];
      model.loadings(s, k) = axes.vectors(k, s) / scale[k] * signal;
    }
  }
  return model;
}

}  // namespace correspond
