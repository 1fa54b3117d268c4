// Optimal scaling by alternating least squares. Each step is the exact minimum over some of the
// unknowns, so the loss never rises.
#ifndef CORRESPOND_CORE_SCALING_ALS_H
#define CORRESPOND_CORE_SCALING_ALS_H

#include "core/scaling/cone.h"
#include "core/scaling/transformed.h"

namespace correspond {

struct ScalingProblem {
  Transformed& variables;
  std::vector<Columns> columns;
  std::vector<Cone> cones;
  Vector fallback;   // Coefficients for a variable whose start has nothing that its cone allows.
  double tolerance;  // Iterations stop once the loss falls by no more than this.
  Index max_iterations;
  const Runtime& within;  // For the work inside an iteration, whose fractions are not progress.
};

struct Scaling {
  Vector coefficients;  // On all the columns. Each variable has variance 1.
  Vector signs;         // -1 for a variable that lies in the negative of its cone.
  Vector slopes;        // Of a regression; 0 for the response.
  std::vector<double> loss;
  bool converged = false;
};

// Maximises the sum of the first `dimensions` eigenvalues of the correlation matrix. The loss is
// 1 - sum / (variables * dimensions).
Scaling scale_components(const ScalingProblem& problem, const VectorView& start, Index dimensions,
                         const Runtime& runtime);

// Predictors whose cones are subspaces, to be solved together. `axes` has a row for each of their
// columns, and gives uncorrelated combinations of variance 1 that span them all. Only the best
// `kept` groups of axes are used, or with `in_order` the first; axes in a group are adjacent.
struct JointPredictors {
  std::vector<int> members;
  Eigen::Map<const Matrix> axes;
  std::vector<int> group_sizes;
  Index kept;
  bool in_order;
};

// Regresses variable `response` on the others. The loss is 1 - R^2.
Scaling scale_regression(const ScalingProblem& problem, const VectorView& start, Index response,
                         const JointPredictors& joint, const Runtime& runtime);

}  // namespace correspond

#endif
