#include "bindings/bind_base.h"
#include "core/linalg/nonnegative.h"
#include "core/scoring/calibration.h"
#include "core/scoring/decisions.h"
#include "core/scoring/discriminant.h"
#include "core/scoring/folds.h"
#include "core/scoring/intervals.h"
#include "core/scoring/performance.h"
#include "core/scoring/quantiles.h"
#include "core/scoring/three_way.h"
#include "core/scoring/wilks.h"

// Bindings of discretize() and DISQUAL().

using namespace correspond;
using Rcpp::List;

namespace {

// From a factor with one value per row.
Factor as_folds(SEXP folds, const Rows& rows) {
  const int count = Rf_length(Rf_getAttrib(folds, R_LevelsSymbol));
  if (TYPEOF(folds) != INTSXP || Rf_xlength(folds) != rows.size || count == 0) {
    Rcpp::stop("Malformed folds.");
  }
  return {INTEGER_RO(folds), count};
}

Rows as_rows_of(const List& rows, Index factors, Index numbers) {
  Rows x = as_rows(rows);
  if (x.factor_count() != factors || x.number_count() != numbers) Rcpp::stop("Malformed rows.");
  return x;
}

// From what order() gives for the rows.
const int* as_row_order(SEXP order, const Rows& rows) {
  if (Rf_xlength(order) != rows.size) Rcpp::stop("Malformed order.");
  return INTEGER_RO(order);
}

// From the list that core_distribution() makes.
WeightedValues as_weighted_values(const List& distribution) {
  SEXP values = distribution["values"], weights = distribution["weights"];
  const Index size = Rf_xlength(values);
  if (size == 0 || Rf_xlength(weights) != size) Rcpp::stop("Malformed values.");
  return {REAL_RO(values), REAL_RO(weights), size};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP core_finite_range(const Rcpp::List& rows) {
  return Rcpp::wrap(finite_range(as_rows_of(rows, 0, 1)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_distribution(const Rcpp::List& rows, SEXP order, const Rcpp::List& runtime) {
  const Rows x = as_rows_of(rows, 0, 1);
  const Distribution found = distribution(x, as_row_order(order, x), as_runtime(runtime));
  return named_list({{"values", found.values}, {"weights", found.weights}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_repeated_quantiles(const Rcpp::List& distribution, int parts) {
  return Rcpp::wrap(repeated_quantiles(as_weighted_values(distribution), parts));
}

// The inner breaks: at the quantiles, or with `least_variance` those of Fisher's problem.
// [[Rcpp::export(rng = false)]]
SEXP core_class_breaks(const Rcpp::List& distribution, int classes, bool least_variance,
                       const Rcpp::List& runtime) {
  const WeightedValues x = as_weighted_values(distribution);
  if (least_variance && (classes < 2 || classes > x.size)) Rcpp::stop("Malformed values.");
  const std::vector<int> cuts = least_variance
                                    ? least_variance_cuts(x, classes, as_runtime(runtime))
                                    : quantile_cuts(x, classes);
  std::vector<double> breaks;
  breaks.reserve(cuts.size());
  for (const int cut : cuts)
    breaks.push_back(roundest_between(x.values[cut - 1], x.values[cut], R_strtod));
  return Rcpp::wrap(breaks);
}

// [[Rcpp::export(rng = false)]]
SEXP core_discriminant_axes(SEXP burt, const std::vector<int>& levels, const Rcpp::List& runtime) {
  const DiscriminantAxes axes = discriminant_axes(view_matrix(burt), levels, as_runtime(runtime));
  return named_list({{"values", to_r_vector(axes.values)},
                     {"loadings", to_r_matrix(axes.loadings)},
                     {"means", to_r_matrix(axes.means)},
                     {"converged", axes.converged}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_discriminant_functions(SEXP means, SEXP sizes, const Rcpp::List& runtime) {
  const DiscriminantFunctions functions =
      discriminant_functions(view_matrix(means), view_vector(sizes), as_runtime(runtime));
  return named_list(
      {{"ratios", to_r_vector(functions.ratios)}, {"weights", to_r_matrix(functions.weights)}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_partial_wilks(SEXP burt, const std::vector<int>& levels,
                        const std::vector<bool>& included, const Rcpp::List& runtime) {
  if (included.size() + 1 != levels.size()) Rcpp::stop("Malformed selection.");
  const PartialWilks found =
      partial_wilks(view_matrix(burt), levels, included, as_runtime(runtime));
  return named_list({{"log", found.logarithms}, {"df", found.degrees}, {"rank", found.rank}});
}

// The vector nearest to `target` whose product with each of the `rows` is not negative.
// [[Rcpp::export(rng = false)]]
SEXP core_nearest_allowed(SEXP rows, SEXP target, const Rcpp::List& runtime) {
  if (Rf_ncols(rows) != Rf_xlength(target)) Rcpp::stop("Malformed inequalities.");
  const Runtime host = as_runtime(runtime);
  return to_r_vector(Inequalities(view_matrix(rows), host).nearest_to(view_vector(target), host));
}

// [[Rcpp::export(rng = false)]]
SEXP core_deal_folds(const Rcpp::List& rows, int folds, bool as_copies) {
  const Deal deal = deal_folds(as_rows(rows), folds, as_copies);
  return named_list({{"folds", deal.folds}, {"rows", deal.rows}, {"weights", deal.weights}});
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

// `axes` comes from ranked_axes() in R.
// [[Rcpp::export(rng = false)]]
SEXP core_held_out_errors(const Rcpp::List& axes, SEXP held, int most, const Rcpp::List& runtime) {
  const auto loadings = view_matrix(axes["loadings"]), means = view_matrix(axes["means"]);
  const auto sizes = view_vector(axes["sizes"]);
  const int available = Rcpp::as<int>(axes["available"]);
  if (Rf_nrows(held) != sizes.size() + loadings.rows() || means.rows() != sizes.size() ||
      available > std::min(loadings.cols(), means.cols())) {
    Rcpp::stop("Malformed axes.");
  }
  return Rcpp::wrap(held_out_errors(loadings, means, sizes, view_matrix(held), available, most,
                                    as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_three_way_tests(const Rcpp::List& tables, const std::vector<int>& levels,
                          const Rcpp::List& runtime) {
  Index categories = 0;
  for (const int size : levels) categories += size;
  std::vector<const double*> counts;
  for (SEXP table : tables) {
    if (Rf_xlength(table) != categories * categories) Rcpp::stop("Malformed tables.");
    counts.push_back(REAL_RO(table));
  }
  const ThreeWayTests tests = three_way_tests(counts, levels, as_runtime(runtime));
  return named_list({{"statistic", tests.statistics},
                     {"pearson", tests.pearson},
                     {"df", tests.degrees},
                     {"bias", tests.bias},
                     {"thin_statistic", tests.thin_statistics},
                     {"thin_df", tests.thin_degrees}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_evidence(SEXP scores, SEXP slopes, SEXP intercepts, const Rcpp::List& runtime) {
  if (Rf_ncols(scores) != Rf_nrows(slopes) || Rf_xlength(intercepts) != Rf_ncols(slopes)) {
    Rcpp::stop("Malformed scores.");
  }
  Rcpp::NumericMatrix evidence = new_matrix(Rf_nrows(scores), Rf_ncols(slopes));
  write_evidence(view_matrix(scores), view_matrix(slopes), REAL_RO(intercepts), span(evidence),
                 as_runtime(runtime));
  return evidence;
}

// [[Rcpp::export(rng = false)]]
SEXP core_posteriors(SEXP evidence, bool logarithms, const Rcpp::List& runtime) {
  Rcpp::NumericMatrix posteriors = new_matrix(Rf_nrows(evidence), Rf_ncols(evidence) + 1);
  write_posteriors(view_matrix(evidence), logarithms, span(posteriors), as_runtime(runtime));
  return posteriors;
}

// [[Rcpp::export(rng = false)]]
SEXP core_cheapest_groups(SEXP evidence, const Rcpp::NumericMatrix& regrets,
                          const Rcpp::List& runtime) {
  const int count = Rf_ncols(evidence) + 1;
  if (regrets.nrow() != count || (regrets.ncol() != 1 && regrets.ncol() != count)) {
    Rcpp::stop("Malformed costs.");
  }
  Rcpp::IntegerVector groups = new_integers(Rf_nrows(evidence));
  cheapest_groups(view_matrix(evidence), view_matrix(regrets), groups.begin(), as_runtime(runtime));
  return groups;
}

// [[Rcpp::export(rng = false)]]
SEXP core_add_missing_points(SEXP totals, const Rcpp::List& rows, SEXP points,
                             const Rcpp::List& runtime) {
  const Rows x = as_rows_of(rows, Rf_nrows(points), 0);
  if (Rf_nrows(totals) != x.size || Rf_ncols(totals) != Rf_ncols(points))
    Rcpp::stop("Malformed points.");
  Rcpp::NumericMatrix result = to_r_matrix(view_matrix(totals));
  add_missing_points(x, view_matrix(points), span(result), as_runtime(runtime));
  SHALLOW_DUPLICATE_ATTRIB(result, totals);
  return result;
}

// [[Rcpp::export(rng = false)]]
SEXP core_confusion(const Rcpp::List& rows) {
  return Rcpp::wrap(confusion_weights(as_rows_of(rows, 2, 0)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_roc_curve(const Rcpp::List& rows, SEXP order, int member, const Rcpp::List& runtime) {
  const Rows x = as_rows_of(rows, 1, 1);
  const RocCurve curve = roc_curve(x, as_row_order(order, x), member, as_runtime(runtime));
  return named_list({{"hits", curve.hits}, {"alarms", curve.alarms}});
}

// The AUC, and then the KS statistic.
// [[Rcpp::export(rng = false)]]
SEXP core_summarise_roc(const Rcpp::List& curve) {
  SEXP hits = curve["hits"], alarms = curve["alarms"];
  if (Rf_xlength(hits) != Rf_xlength(alarms)) Rcpp::stop("Malformed curve.");
  const RocSummary summary = summarise_roc(REAL_RO(hits), REAL_RO(alarms), Rf_xlength(hits));
  return Rcpp::NumericVector::create(summary.area, summary.largest_gap);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_logistic_loss(const Rcpp::List& rows, SEXP coefficients,
                              const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  const auto b = view_matrix(coefficients);
  const bool fits = x.factor_count() == 1 && x.factors[0].levels == b.cols() + 1;
  if (!fits || x.number_count() + 1 != b.rows()) Rcpp::stop("Malformed coefficients.");
  const LogisticLoss loss = logistic_loss(x, b, as_runtime(runtime));
  return named_list({{"value", loss.value},
                     {"gradient", to_r_vector(loss.gradient)},
                     {"hessian", to_r_matrix(loss.hessian)}});
}
