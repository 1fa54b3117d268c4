// Qualitative harmonic analysis. With time rescaled to [0, 1], an individual is the vector v of the
// integrals of each basis function over the time spent in each state. The axes solve G a = l F a,
// where G is the covariance of v and F the mean integral of the products of basis functions.
#ifndef CORRESPOND_CORE_HISTORIES_HARMONIC_H
#define CORRESPOND_CORE_HISTORIES_HARMONIC_H

#include "core/axes/project.h"
#include "core/axes/solve.h"
#include "core/histories/spells.h"

namespace correspond {

// Piecewise polynomials that sum to 1, of which `order` consecutive ones live on each interval.
struct TimeBasis {
  static constexpr int highest_order = 6;
  Timeline timeline;
  int order;  // The degree plus 1.
  // By interval, then function, then increasing power of the position in the interval (0 to 1).
  const double* polynomials;
  // Gauss's rule of `order` points on [0, 1], which is exact for the product of two functions.
  const double* nodes;
  const double* node_weights;
  // How many functions end with each interval: 1 for splines, and `order` for separate pieces.
  int stride = 1;
  // Unless empty, score functions are confined to these combinations, which span the constants.
  Eigen::Map<const Matrix> combinations{nullptr, 0, 0};
  // Unless 0, each block of F has this many of the combinations to itself, whatever they span.
  Index block_width = 0;

  Index first_on(Index interval) const { return interval * stride; }
  Index size() const { return first_on(timeline.intervals - 1) + order; }
  // How many functions one block of F spans: those of a state, or for free steps a single one.
  Index block_height() const {
    if (combinations.size() > 0) return combinations.rows();
    return order == 1 ? 1 : size();
  }
};

// Coefficients go by state and then function; cells by state and then interval.
struct HarmonicAxes {
  Eigenpairs axes;  // The vectors are the coefficients of score functions with mean square 1.
  double inertia = 0;
  Index dimension = 0;  // The rank of F.
  // The pseudo-inverse of each state's block of F, side by side. For free steps, just the diagonal.
  Matrix inverse;
  Vector constant;  // The coefficients of the function 1, where a state is occupied.
  // Scores that need not span the constants are not centred. These are then the mean of each score
  // function, and the squared length of the mean profile.
  Vector centre;
  double centre_distance2 = 0;
  // Where unobserved time is ignored: each state's share of the observed part of each function, and
  // two functions, from 1, under which nobody is observed at both, if there are any.
  Vector observed_shares;
  std::vector<int> unlinked;
  Vector cell_mass;
  Matrix cell_mean;       // Of each score function, over the time spent in the cell.
  Matrix cell_share;      // Of each score function's mean square.
  Vector cell_distance2;  // The sum over all axes of the eigenvalue times the squared mean.
};

// With `observed_only`, each covariance comes from those who are observed at both its times.
HarmonicAxes harmonic_axes(const Histories& x, const TimeBasis& basis, bool observed_only,
                           const Request& request, const Runtime& runtime);

// What places a history on the axes; see HarmonicAxes.
struct HarmonicModel {
  Eigen::Map<const Matrix> coefficients, inverse;
  Eigen::Map<const Vector> constant, observed_shares, centre;
  double centre_distance2;
};

// Time in states beyond those of the model adds nothing. `out` needs `cos2`.
void project_histories(const Histories& x, const TimeBasis& basis, const HarmonicModel& model,
                       const Projection& out, const Runtime& runtime);

// Fills the `nodes` and `node_weights` of a TimeBasis of order `points`.
void gauss_rule(int points, double* nodes, double* weights, const Runtime& runtime);

}  // namespace correspond

#endif
