#include "bindings/bind_base.h"
#include "core/scoring/discriminant.h"
#include "core/scoring/folds.h"
#include "core/scoring/intervals.h"

// Bindings of discretize() and DISQUAL().

using namespace correspond;
using Rcpp::List;
using Rcpp::Named;

namespace {

// From a factor with one value per row.
Factor as_folds(SEXP folds, const Rows& rows) {
  const int count = Rf_length(Rf_getAttrib(folds, R_LevelsSymbol));
  if (TYPEOF(folds) != INTSXP || Rf_xlength(folds) != rows.size || count == 0) {
    Rcpp::stop("Malformed folds.");
  }
  return {INTEGER_RO(folds), count};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP core_least_variance_cuts(SEXP values, SEXP weights, int classes, const Rcpp::List& runtime) {
  const Index size = Rf_xlength(values);
  if (Rf_xlength(weights) != size || classes < 2 || classes > size) Rcpp::stop("Malformed values.");
  return Rcpp::wrap(
      least_variance_cuts({REAL_RO(values), REAL_RO(weights), size}, classes, as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_discriminant_axes(SEXP burt, const std::vector<int>& levels, const Rcpp::List& runtime) {
  const DiscriminantAxes axes = discriminant_axes(view_matrix(burt), levels, as_runtime(runtime));
  return List::create(
      Named("values") = to_r_vector(axes.values), Named("loadings") = to_r_matrix(axes.loadings),
      Named("means") = to_r_matrix(axes.means), Named("converged") = axes.converged);
}

// [[Rcpp::export(rng = false)]]
SEXP core_discriminant_functions(SEXP means, SEXP sizes, const Rcpp::List& runtime) {
  const DiscriminantFunctions functions =
      discriminant_functions(view_matrix(means), view_vector(sizes), as_runtime(runtime));
  return List::create(Named("ratios") = to_r_vector(functions.ratios),
                      Named("weights") = to_r_matrix(functions.weights));
}

// [[Rcpp::export(rng = false)]]
SEXP core_deal_folds(const Rcpp::List& rows, int folds, bool as_copies) {
  const Deal deal = deal_folds(as_rows(rows), folds, as_copies);
  return List::create(Named("folds") = deal.folds, Named("rows") = deal.rows,
                      Named("weights") = deal.weights);
}

// [[Rcpp::export(rng = false)]]
SEXP core_fold_tables(const Rcpp::List& rows, SEXP folds, const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  const Factor split = as_folds(folds, x);
  List result(split.levels);
  std::vector<double*> tables;
  for (int fold = 0; fold < split.levels; ++fold) {
    Rcpp::NumericMatrix table = new_matrix(x.categories(), x.categories());
    span(table).setZero();
    result[fold] = table;
    tables.push_back(table.begin());
  }
  add_fold_tables(x, split, tables, as_runtime(runtime));
  return result;
}

// [[Rcpp::export(rng = false)]]
SEXP core_score_folds(const Rcpp::List& rows, SEXP folds, const Rcpp::List& points,
                      const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  const Factor split = as_folds(folds, x);
  if (points.size() != split.levels) Rcpp::stop("Malformed points.");
  std::vector<Matrix> tables;
  for (SEXP table : points) {
    tables.emplace_back(view_matrix(table));
    if (tables.back().rows() != x.categories() || tables.back().cols() != tables[0].cols()) {
      Rcpp::stop("Malformed points.");
    }
  }
  Rcpp::NumericMatrix scores = new_matrix(x.size, tables[0].cols());
  score_folds(x, split, tables, span(scores), as_runtime(runtime));
  return scores;
}
