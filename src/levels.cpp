#include "core/levels.h"

#include <string_view>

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

// The columns of a double matrix. R's own subsetting takes ten times as long.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_matrix_columns(SEXP x) {
  const auto matrix = view_matrix(x);
  Rcpp::List result(matrix.cols());
  for (Index j = 0; j < matrix.cols(); ++j) result[j] = to_r_vector(matrix.col(j));
  return result;
}

// The positions of the strings that are empty, padded or not printable ASCII.
// [[Rcpp::export(rng = false)]]
std::vector<int> core_untidy_labels(SEXP labels) {
  std::vector<int> positions;
  for (int i = 0, size = Rf_length(labels); i < size; ++i) {
    const std::string_view text = CHAR(STRING_ELT(labels, i));
    const auto printable = [](char c) { return c >= ' ' && c <= '~'; };
    if (text.empty() || text.front() == ' ' || text.back() == ' ' ||
        !std::all_of(text.begin(), text.end(), printable)) {
      positions.push_back(i + 1);
    }
  }
  return positions;
}
