#include "bindings/bind_base.h"
#include "core/linalg/symmetric.h"
#include "core/scaling/als.h"

// Bindings of optimal scaling.

using namespace correspond;
using Rcpp::List;
using Rcpp::Named;

namespace {

Cone as_cone(const List& variable) {
  const auto ranks = Rcpp::as<std::vector<int>>(variable["ranks"]);
  if (!variable.containsElementNamed("basis")) {
    return Cone::of_categories(view_vector(variable["masses"]), ranks);
  }
  return Cone::of_basis(view_matrix(variable["basis"]), view_matrix(variable["gram"]), ranks);
}

JointPredictors as_joint(const List& joint) {
  return {Rcpp::as<std::vector<int>>(joint["members"]), view_matrix(joint["axes"]),
          Rcpp::as<std::vector<int>>(joint["group_sizes"]), Rcpp::as<int>(joint["kept"])};
}

}  // namespace

// One run from one start. `problem` comes from scaling_problem() in R. `goal` holds `dimensions`,
// or a `response` with its `joint` predictors. Positions count from 0.
// [[Rcpp::export(rng = false)]]
SEXP core_scale(const Rcpp::List& problem, SEXP start, const Rcpp::List& goal, double tolerance,
                int max_iterations, const Rcpp::List& runtime) {
  const Runtime host = as_runtime(runtime);
  double progress = 0;
  const Runtime iterations{host.threads, host.kernel, [&](double done) {
                             progress = done;
                             host.poll(done);
                           }};
  const Runtime within{host.threads, host.kernel, [&](double) { host.poll(progress); }};
  std::vector<Columns> columns;
  std::vector<Cone> cones;
  const List described = problem["variables"];
  for (const List variable : described) {
    columns.push_back({Rcpp::as<int>(variable["first"]), Rcpp::as<int>(variable["size"])});
    cones.push_back(as_cone(variable));
    within.poll(0);
  }
  const std::unique_ptr<Transformed> variables =
      Rcpp::as<bool>(problem["by_rows"])
          ? transformed_rows(as_rows(problem["rows"]), view_vector(problem["centre"]),
                             Rcpp::as<double>(problem["total"]), columns, within)
          : transformed_table(view_matrix(problem["covariance"]), columns);
  const ScalingProblem posed{
      *variables,     columns, std::move(cones), view_vector(problem["linear"]), tolerance,
      max_iterations, within};
  const bool components = goal.containsElementNamed("dimensions");
  const Scaling result =
      components ? scale_components(posed, view_vector(start), Rcpp::as<int>(goal["dimensions"]),
                                    iterations)
                 : scale_regression(posed, view_vector(start), Rcpp::as<int>(goal["response"]),
                                    as_joint(goal["joint"]), iterations);
  return List::create(Named("coefficients") = to_r_vector(result.coefficients),
                      Named("signs") = to_r_vector(result.signs),
                      Named("slopes") = to_r_vector(result.slopes),
                      Named("correlations") = to_r_matrix(variables->covariance_matrix()),
                      Named("loss") = result.loss, Named("converged") = result.converged);
}

// [[Rcpp::export(rng = false)]]
SEXP core_score_rows(const Rcpp::List& rows, SEXP scores, const std::vector<int>& places,
                     SEXP dimnames, const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  Rcpp::NumericMatrix result = new_matrix(x.size, x.factor_count() + x.number_count());
  if (Rf_xlength(scores) != x.categories() || static_cast<int>(places.size()) != result.ncol()) {
    Rcpp::stop("Malformed scores.");
  }
  write_scores(x, view_vector(scores), places, span(result), as_runtime(runtime));
  Rf_setAttrib(result, R_DimNamesSymbol, dimnames);
  return result;
}

// [[Rcpp::export(rng = false)]]
SEXP core_noise(int size, int seed) { return to_r_vector(noise_vector(size, seed)); }
