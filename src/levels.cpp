#include "core/levels.h"

#include "bindings.h"

using namespace correspond;

// For each factor, the weight of its missing answers and then of each level.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_tally(const Rcpp::List& rows, const Rcpp::List& runtime) {
  const std::vector<std::vector<double>> tallies = tally(as_rows(rows), as_runtime(runtime));
  Rcpp::List result(tallies.size());
  for (Index j = 0; j < result.size(); ++j) {
    result[j] = Rcpp::NumericVector(tallies[j].begin(), tallies[j].end());
  }
  return result;
}

// Factors in which maps[[j]] gives the new code of a missing answer and then of each old code.
// Those marked `in_place` are overwritten, so nothing else may hold them.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_recode(const Rcpp::List& factors, const Rcpp::List& maps, const Rcpp::List& levels,
                       const Rcpp::List& classes, const Rcpp::LogicalVector& in_place,
                       const Rcpp::List& runtime) {
  Rows source;
  Rcpp::List result(factors.size());
  std::vector<const int*> new_codes;
  std::vector<int*> outputs;
  for (Index j = 0; j < factors.size(); ++j) {
    SEXP factor = factors[j];
    if (j == 0) source.size = Rf_xlength(factor);
    if (Rf_xlength(factor) != source.size) Rcpp::stop("Malformed column.");
    source.factors.push_back({INTEGER_RO(factor), Rf_length(maps[j]) - 1});
    Rcpp::IntegerVector codes =
        in_place[j] != 0 ? Rcpp::IntegerVector(factor) : new_integers(source.size);
    codes.attr("levels") = levels[j];
    codes.attr("class") = classes[j];
    result[j] = codes;
    new_codes.push_back(INTEGER_RO(maps[j]));
    outputs.push_back(codes.begin());
  }
  recode(source, new_codes, outputs, as_runtime(runtime));
  return result;
}

// The columns of a double matrix. R's own subsetting takes ten times as long.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_matrix_columns(SEXP x) {
  const auto matrix = view_matrix(x);
  Rcpp::List result(matrix.cols());
  for (Index j = 0; j < matrix.cols(); ++j) result[j] = to_r_vector(matrix.col(j));
  return result;
}
