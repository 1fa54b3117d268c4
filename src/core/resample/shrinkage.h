// The regularised MCA of a completed table, from which its gaps are next filled.
#ifndef CORRESPOND_CORE_RESAMPLE_SHRINKAGE_H
#define CORRESPOND_CORE_RESAMPLE_SHRINKAGE_H

#include <optional>

#include "core/axes/solve.h"

namespace correspond {

struct Shrinkage {
  double total, questions;
  double rank;   // Of the centred indicator matrix.
  double ridge;  // How much of the mean of the remaining eigenvalues counts as noise.
};

// The parts of a Reconstruction.
struct ShrunkAxes {
  Vector centre;
  Matrix scoring, loadings;
  bool converged;
};

// From the cross-products of the answers `given` and what the memberships have `added`. The last
// axis of `request` only bounds the noise. Gives nothing if a category has lost all its weight.
std::optional<ShrunkAxes> shrunk_axes(const MatrixView& given, const MatrixView& added,
                                      const Shrinkage& shrinkage, const Request& request,
                                      const Runtime& runtime);

}  // namespace correspond

#endif
