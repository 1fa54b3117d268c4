// DISQUAL: linear discrimination on the axes of a multiple correspondence analysis.
#ifndef CORRESPOND_CORE_SCORING_DISCRIMINANT_H
#define CORRESPOND_CORE_SCORING_DISCRIMINANT_H

#include <vector>

#include "core/base/matrix.h"

namespace correspond {

// The predictors' axes that are not null, by falling eigenvalue, each with unit variance.
struct DiscriminantAxes {
  Vector values;
  Matrix loadings;  // Categories by axes: a row's coordinate is the sum over its answers.
  Matrix means;     // Groups by axes.
  bool converged = true;
};

// From a Burt table whose first variable is the group; `levels` gives each variable's size. An
// empty category gets loadings of 0, and an empty group means of 0.
DiscriminantAxes discriminant_axes(const MatrixView& burt, const std::vector<int>& levels,
                                   const Runtime& runtime);

// Fisher's functions, without those on which the groups coincide.
struct DiscriminantFunctions {
  Vector ratios;   // Between-group shares of variance: the squared canonical correlations.
  Matrix weights;  // Axes by functions, scaled to a pooled within-group variance of 1.
};

// From the group `means` on uncorrelated axes of unit variance, and the groups' sizes.
DiscriminantFunctions discriminant_functions(const MatrixView& means, const VectorView& sizes,
                                             const Runtime& runtime);

// The squared error, on the rows counted in the Burt table `held`, of the regression of the group
// indicators on the first 0 to `most` axes, of which only `available` add anything. Each
// indicator's error is divided by its group's share of `sizes`.
std::vector<double> held_out_errors(const MatrixView& loadings, const MatrixView& means,
                                    const VectorView& sizes, const MatrixView& held,
                                    Index available, Index most, const Runtime& runtime);

}  // namespace correspond

#endif
