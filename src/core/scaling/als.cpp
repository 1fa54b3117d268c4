#include "core/scaling/als.h"

#include <stdexcept>

#include "core/linalg/symmetric.h"

namespace correspond {
namespace {

// A projection with less spread than this is rounding noise.
constexpr double least_spread = 1e-12;

// The transformations as they stand, kept in step with the problem's variables.
class Scaler {
 public:
  Scaler(const ScalingProblem& problem, const VectorView& start)
      : problem_(problem), count_(static_cast<Index>(problem.cones.size())) {
    state.coefficients = Vector::Zero(start.size());
    state.signs = Vector::Ones(count_);
    for (Index j = 0; j < count_; ++j) {
      if (!start_from(j, start) && !start_from(j, problem.fallback)) {
        throw std::runtime_error("A variable has no transformation that varies.");
      }
    }
  }

  Index count() const { return count_; }

  // Makes variable j the allowed transformation that covaries most with a weighted sum of the
  // variables, and gives that covariance. A falling transformation competes with the rising ones,
  // since a change of sign costs nothing: this avoids most local optima.
  double aim(Index j, const Vector& weights) {
    problem_.within.poll(0);
    const Cone& cone = problem_.cones[j];
    const Vector covariances = problem_.variables.covariances(j, weights);
    const Vector present = part(state.coefficients, j);
    Vector best = cone.project(covariances, present);
    double variance = best.dot(covariances), sign = 1;
    if (!cone.is_symmetric()) {
      const Vector falling = -cone.project(-covariances, present);
      if (falling.dot(covariances) > variance * (1 + 1e-14)) {
        best = falling;
        variance = falling.dot(covariances);
        sign = -1;
      }
    }
    return adopt(j, best, variance, sign);
  }

  // Makes variable j a multiple of `coefficients`, which must be allowed, and gives their spread.
  double assign(Index j, const Vector& coefficients) {
    problem_.within.poll(0);
    problem_.variables.set(j, coefficients);
    const Vector own = problem_.variables.covariances(j, Vector::Unit(count_, j));
    const double spread = adopt(j, coefficients, coefficients.dot(own), 1);
    if (spread == 0) problem_.variables.set(j, part(state.coefficients, j));
    return spread;
  }

  // Runs `iterate`, which returns the new loss, until that stops falling.
  void run(const std::function<double()>& iterate, const Runtime& runtime) {
    std::vector<double> loss;
    while (!state.converged && static_cast<Index>(loss.size()) < problem_.max_iterations) {
      const Scaling before = state;
      const double now = std::max(0.0, iterate());
      if (!loss.empty() && now > loss.back()) {
        // Only rounding can raise the loss, once nothing is left to gain: the step is taken back.
        state = before;
        for (Index j = 0; j < count_; ++j) problem_.variables.set(j, part(state.coefficients, j));
        state.converged = now - loss.back() < 1e-8;
        break;
      }
      state.converged = !loss.empty() && loss.back() - now <= problem_.tolerance;
      loss.push_back(now);
      runtime.poll(static_cast<double>(loss.size()) / static_cast<double>(problem_.max_iterations));
    }
    state.loss = std::move(loss);
  }

  Scaling state;

 private:
  Vector part(const VectorView& all, Index j) const {
    return all.segment(problem_.columns[j].first, problem_.columns[j].size);
  }

  bool start_from(Index j, const VectorView& all) {
    problem_.variables.set(j, part(all, j));
    return aim(j, Vector::Unit(count_, j)) > 0;
  }

  double adopt(Index j, const Vector& coefficients, double variance, double sign) {
    if (!(variance > least_spread * least_spread)) return 0;
    const double spread = std::sqrt(variance);
    const Vector standard = coefficients / spread;
    state.coefficients.segment(problem_.columns[j].first, standard.size()) = standard;
    state.signs[j] = sign;
    problem_.variables.set(j, standard);
    return spread;
  }

  const ScalingProblem& problem_;
  Index count_;
};

// Clears the coordinates outside the groups of axes that are kept.
void keep_best_groups(const JointPredictors& joint, Vector& coordinates) {
  struct Group {
    double explained;
    Index first, size;
  };
  std::vector<Group> groups;
  Index first = 0;
  for (const int size : joint.group_sizes) {
    groups.push_back({coordinates.segment(first, size).squaredNorm(), first, size});
    first += size;
  }
  if (!joint.in_order) {
    std::stable_sort(groups.begin(), groups.end(),
                     [](const Group& a, const Group& b) { return a.explained > b.explained; });
  }
  for (Index g = joint.kept; g < static_cast<Index>(groups.size()); ++g) {
    coordinates.segment(groups[g].first, groups[g].size).setZero();
  }
}

void regress_jointly(const ScalingProblem& problem, const JointPredictors& joint, Index response,
                     Scaler& scaler) {
  Vector& slopes = scaler.state.slopes;
  for (const int j : joint.members) slopes[j] = 0;
  const Vector residual = Vector::Unit(slopes.size(), response) - slopes;
  Vector stacked(joint.axes.rows());
  Index first = 0;
  for (const int j : joint.members) {
    problem.within.poll(0);
    stacked.segment(first, problem.columns[j].size) = problem.variables.covariances(j, residual);
    first += problem.columns[j].size;
  }
  Vector coordinates = joint.axes.transpose() * stacked;
  keep_best_groups(joint, coordinates);
  stacked = joint.axes * coordinates;
  first = 0;
  for (const int j : joint.members) {
    slopes[j] = scaler.assign(j, stacked.segment(first, problem.columns[j].size));
    first += problem.columns[j].size;
  }
}

// The least change of the slopes that makes them least squares, so collinearity does no harm.
void refit_slopes(Matrix correlations, Index response, Vector& slopes, const Runtime& runtime) {
  Vector unexplained = correlations.col(response) - correlations * slopes;
  correlations.row(response).setZero();
  correlations.col(response).setZero();
  unexplained[response] = 0;
  const Matrix axes = whitening(correlations, 1e-10, runtime);
  const Vector coordinates = axes.transpose() * unexplained;
  slopes += axes * coordinates;
  slopes[response] = 0;
}

}  // namespace

Scaling scale_components(const ScalingProblem& problem, const VectorView& start, Index dimensions,
                         const Runtime& runtime) {
  Scaler scaler(problem, start);
  const Runtime serial{1, runtime.kernel, problem.within.poll};
  Eigenpairs axes;
  const auto find_axes = [&] {
    axes = dense_eigenpairs(problem.variables.covariance_matrix(), dimensions, serial);
    if (!axes.converged) throw std::runtime_error("The eigenvalue solver did not converge.");
  };
  find_axes();
  const auto iterate = [&] {
    // With the loadings V fixed, the criterion is the sum of (VV')_jl r_jl. That is linear in each
    // variable, because its own term is constant.
    for (Index j = 0; j < scaler.count(); ++j) {
      const Vector loadings = axes.vectors.row(j).transpose();
      Vector weights = axes.vectors * loadings;
      weights[j] = 0;
      scaler.aim(j, weights);
    }
    find_axes();
    return 1 -
           axes.values.head(dimensions).sum() / static_cast<double>(scaler.count() * dimensions);
  };
  scaler.run(iterate, runtime);
  return scaler.state;
}

Scaling scale_regression(const ScalingProblem& problem, const VectorView& start, Index response,
                         const JointPredictors& joint, const Runtime& runtime) {
  Scaler scaler(problem, start);
  const Vector target = Vector::Unit(scaler.count(), response);
  Vector& slopes = scaler.state.slopes = Vector::Zero(scaler.count());
  std::vector<char> alone(scaler.count(), 1);
  alone[response] = 0;
  for (const int j : joint.members) alone[j] = 0;
  const bool all_axes = joint.kept >= static_cast<Index>(joint.group_sizes.size());
  const Runtime serial{1, runtime.kernel, problem.within.poll};
  if (all_axes) refit_slopes(problem.variables.covariance_matrix(), response, slopes, serial);

  // The response waits for the predictors' first turn.
  bool fitted = false;
  const auto iterate = [&] {
    if (fitted) scaler.aim(response, slopes);
    fitted = true;
    for (Index j = 0; j < scaler.count(); ++j) {
      if (alone[j] == 0) continue;
      slopes[j] = 0;
      slopes[j] = scaler.aim(j, target - slopes);
    }
    regress_jointly(problem, joint, response, scaler);
    const Matrix correlations = problem.variables.covariance_matrix();
    if (all_axes) refit_slopes(correlations, response, slopes, serial);
    const Vector residual = target - slopes;
    const Vector products = correlations * residual;
    return residual.dot(products);
  };
  scaler.run(iterate, runtime);
  return scaler.state;
}

}  // namespace correspond
