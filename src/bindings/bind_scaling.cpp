#include <optional>

#include "bindings/bind_base.h"
#include "core/count/sums.h"
#include "core/linalg/symmetric.h"
#include "core/scaling/als.h"
#include "core/scaling/block_diagonal.h"
#include "core/scaling/primary_ties.h"
#include "core/scaling/splines.h"

// Bindings of optimal scaling.

using namespace correspond;
using Rcpp::List;

namespace {

Cone as_cone(const List& variable) {
  const auto ranks = Rcpp::as<std::vector<int>>(variable["ranks"]);
  if (variable.containsElementNamed("lower")) {
    return Cone::of_pairs(view_vector(variable["masses"]), ranks,
                          Rcpp::as<std::vector<int>>(variable["lower"]),
                          Rcpp::as<std::vector<int>>(variable["upper"]));
  }
  if (variable.containsElementNamed("free_order")) {
    return Cone::of_intervals(view_vector(variable["masses"]), ranks);
  }
  if (!variable.containsElementNamed("basis")) {
    return Cone::of_categories(view_vector(variable["masses"]), ranks);
  }
  return Cone::of_basis(view_matrix(variable["basis"]), view_matrix(variable["gram"]), ranks);
}

JointPredictors as_joint(const List& joint) {
  return {Rcpp::as<std::vector<int>>(joint["members"]), view_matrix(joint["axes"]),
          Rcpp::as<std::vector<int>>(joint["group_sizes"]), Rcpp::as<int>(joint["kept"]),
          Rcpp::as<bool>(joint["in_order"])};
}

// These two read a rule's `knots`, `degree` and `has_missing`.
Splines as_splines(const List& rule) {
  SEXP knots = rule["knots"];
  const int degree = Rcpp::as<int>(rule["degree"]);
  if (Rf_xlength(knots) < 2 || degree < 0) Rcpp::stop("Malformed knots.");
  return {REAL_RO(knots), Rf_xlength(knots), degree};
}

bool marks_missing(const List& rule) { return Rcpp::as<bool>(rule["has_missing"]); }

SmoothRule as_smooth_rule(const List& rule, Index columns) {
  SEXP centre = rule["centre"], slopes = rule["coefficients"];
  if (Rf_xlength(centre) != columns || Rf_xlength(slopes) != columns) Rcpp::stop("Malformed rule.");
  return {REAL_RO(centre), REAL_RO(slopes)};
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
  std::optional<CentredRows> centred;
  if (Rcpp::as<bool>(problem["by_rows"])) {
    centred.emplace(as_rows(problem["rows"]), view_vector(problem["centre"]));
  }
  const std::unique_ptr<Transformed> variables =
      centred ? transformed_rows(centred->rows(), centred->means(),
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
  return named_list({{"coefficients", to_r_vector(result.coefficients)},
                     {"signs", to_r_vector(result.signs)},
                     {"slopes", to_r_vector(result.slopes)},
                     {"correlations", to_r_matrix(variables->covariance_matrix())},
                     {"loss", result.loss},
                     {"converged", result.converged}});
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

// [[Rcpp::export(rng = false)]]
SEXP core_rising_splines(const Rcpp::List& rule, SEXP x, const Rcpp::List& runtime) {
  const Splines splines = as_splines(rule);
  const bool marked = marks_missing(rule);
  Rcpp::NumericMatrix basis = new_matrix(Rf_xlength(x), splines.size() - (marked ? 0 : 1));
  write_rising_splines(splines, marked, REAL_RO(x), basis.nrow(), basis.begin(),
                       as_runtime(runtime));
  return basis;
}

// A rule without knots is a straight line.
// [[Rcpp::export(rng = false)]]
SEXP core_score_smoothly(const Rcpp::List& rule, SEXP x, const Rcpp::List& runtime) {
  Rcpp::NumericVector scores = new_vector(Rf_xlength(x));
  if (!rule.containsElementNamed("knots")) {
    score_on_line(as_smooth_rule(rule, 1), REAL_RO(x), scores.size(), scores.begin());
    return scores;
  }
  const Splines splines = as_splines(rule);
  const bool marked = marks_missing(rule);
  score_on_splines(splines, marked, as_smooth_rule(rule, splines.size() - (marked ? 0 : 1)),
                   REAL_RO(x), scores.size(), scores.begin(), as_runtime(runtime));
  return scores;
}

// [[Rcpp::export(rng = false)]]
SEXP core_split_ties(const Rcpp::List& rows, const std::vector<int>& ranks, SEXP masses,
                     double total) {
  const Rows x = as_rows(rows);
  if (x.factor_count() != 1 || static_cast<Index>(ranks.size()) != x.categories() ||
      Rf_xlength(masses) != x.categories()) {
    Rcpp::stop("Malformed ties.");
  }
  Rcpp::IntegerVector units = new_integers(x.size);
  const TieUnits split = split_ties(x, ranks.data(), REAL_RO(masses), total, units.begin());
  return named_list({{"units", units}, {"category", split.category}, {"masses", split.masses}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_tie_intervals(SEXP category, int count, SEXP masses, SEXP scores) {
  const Index units = Rf_xlength(category);
  if (Rf_xlength(masses) != units || Rf_xlength(scores) != units) Rcpp::stop("Malformed ties.");
  const TieIntervals found =
      tie_intervals({INTEGER_RO(category), count}, REAL_RO(masses), REAL_RO(scores), units);
  return named_list({{"lower", found.lower}, {"upper", found.upper}, {"scores", found.mean}});
}

// A block that is a vector stands for a diagonal matrix.
// [[Rcpp::export(rng = false)]]
SEXP core_multiply_blocks(const Rcpp::List& blocks, SEXP x, bool transposed,
                          const Rcpp::List& runtime) {
  std::vector<DiagonalBlock> matrix;
  Index rows = 0, columns = 0;
  for (SEXP block : blocks) {
    const bool diagonal = Rf_isMatrix(block) == FALSE;
    const Index height = Rf_nrows(block), width = diagonal ? height : Rf_ncols(block);
    matrix.push_back({REAL_RO(block), height, width, diagonal});
    rows += height;
    columns += width;
  }
  if (Rf_nrows(x) != (transposed ? rows : columns)) Rcpp::stop("Malformed blocks.");
  Rcpp::NumericMatrix product = new_matrix(transposed ? columns : rows, Rf_ncols(x));
  multiply_blocks(matrix, transposed, REAL_RO(x), product.ncol(), product.begin(),
                  as_runtime(runtime));
  return product;
}
