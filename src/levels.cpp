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

// New factors: maps[[j]] gives the new code of a missing answer and then of each level.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_recode(const Rcpp::List& rows, const Rcpp::List& maps, const Rcpp::List& levels,
                       const Rcpp::List& classes, const Rcpp::List& runtime) {
  const Rows source = as_rows(rows);
  Rcpp::List result(source.factor_count());
  std::vector<const int*> new_codes;
  std::vector<int*> outputs;
  for (Index j = 0; j < source.factor_count(); ++j) {
    if (Rf_length(maps[j]) != source.factors[j].levels + 1) Rcpp::stop("Malformed map.");
    Rcpp::IntegerVector codes = new_integers(source.size);
    codes.attr("levels") = levels[j];
    codes.attr("class") = classes[j];
    result[j] = codes;
    new_codes.push_back(INTEGER_RO(maps[j]));
    outputs.push_back(codes.begin());
  }
  recode(source, new_codes, outputs, as_runtime(runtime));
  return result;
}
