#include "core/coding.h"

#include <string_view>

#include "bindings.h"

using namespace correspond;

namespace {

KeyColumn as_key_column(SEXP x, Index size) {
  if (Rf_xlength(x) != size) Rcpp::stop("Malformed column.");
  KeyColumn column;
  const auto point_at = [&column](const auto* keys) {
    column.keys = keys;
    column.key_bytes = sizeof(keys[0]);  // NOLINT(bugprone-sizeof-expression): a string's address.
  };
  if (TYPEOF(x) == STRSXP) {
    point_at(STRING_PTR_RO(x));
  } else if (TYPEOF(x) == REALSXP) {
    point_at(REAL_RO(x));
  } else {
    point_at(INTEGER_RO(x));
  }
  return column;
}

Rcpp::List to_r_rows(const std::vector<std::vector<Index>>& columns) {
  Rcpp::List result(columns.size());
  for (Index j = 0; j < result.size(); ++j) {
    Rcpp::IntegerVector rows(columns[j].begin(), columns[j].end());
    for (int& row : rows) ++row;
    result[j] = rows;
  }
  return result;
}

}  // namespace

// Per column, the first of its first `size` rows to hold each value.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_first_rows(const Rcpp::List& columns, double size, const Rcpp::List& runtime) {
  std::vector<KeyColumn> keys;
  auto rows = static_cast<Index>(size);
  for (SEXP x : columns) {
    keys.push_back(as_key_column(x, Rf_xlength(x)));
    rows = std::min<Index>(rows, Rf_xlength(x));
  }
  return to_r_rows(code_columns(keys, rows, as_runtime(runtime)));
}

// Each of `plans` has `rows`, the `codes` of their values, and `levels`. Gives the `factors`, and
// the `late` rows, whose values were not planned and got codes beyond the levels.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_code(const Rcpp::List& columns, const Rcpp::List& plans,
                     const Rcpp::List& runtime) {
  const Index size = Rf_xlength(columns[0]);
  Rcpp::List factors(columns.size());
  std::vector<KeyColumn> keys;
  for (Index j = 0; j < columns.size(); ++j) {
    const Rcpp::List plan = plans[j];
    Rcpp::IntegerVector codes = new_integers(size);
    codes.attr("levels") = plan["levels"];
    codes.attr("class") = "factor";
    factors[j] = codes;
    KeyColumn& column = keys.emplace_back(as_key_column(columns[j], size));
    for (const int row : Rcpp::IntegerVector(plan["rows"])) column.known_rows.push_back(row - 1);
    column.known_codes = Rcpp::as<std::vector<int>>(plan["codes"]);
    column.levels = Rf_length(plan["levels"]);
    column.codes = codes.begin();
  }
  const Rcpp::List late = to_r_rows(code_columns(keys, size, as_runtime(runtime)));
  return Rcpp::List::create(Rcpp::Named("factors") = factors, Rcpp::Named("late") = late);
}

// The `numbers` as plain doubles, and which are `infinite` somewhere. Unless they are to be
// `copied`, those that are plain doubles already are borrowed.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_numbers(const Rcpp::List& columns, const Rcpp::LogicalVector& copied,
                        const Rcpp::List& runtime) {
  const Index size = Rf_xlength(columns[0]);
  Rcpp::List numbers(columns.size());
  std::vector<NumberColumn> sources(columns.size());
  for (Index j = 0; j < columns.size(); ++j) {
    SEXP x = columns[j];
    if (Rf_xlength(x) != size) Rcpp::stop("Malformed column.");
    if (TYPEOF(x) == REALSXP) {
      sources[j].values = REAL_RO(x);
    } else {
      sources[j].values = INTEGER_RO(x);
    }
    if (copied[j] != 0 || TYPEOF(x) != REALSXP) {
      numbers[j] = new_vector(size);
      sources[j].copy = REAL(numbers[j]);
    } else {
      numbers[j] = x;
    }
  }
  const std::vector<int> infinite = copy_numbers(sources, size, NA_REAL, as_runtime(runtime));
  return Rcpp::List::create(Rcpp::Named("numbers") = numbers, Rcpp::Named("infinite") = infinite);
}

// A copy that shares no memory with `x`, which data.table may change in place.
// [[Rcpp::export(rng = false)]]
SEXP core_own(SEXP x) { return Rf_duplicate(x); }

// The positions of the strings that hold one of the lower-case `stems`, in either case.
// [[Rcpp::export(rng = false)]]
std::vector<int> core_holding(SEXP labels, SEXP stems) {
  const auto same = [](char a, char b) { return a == b || (a >= 'A' && a <= 'Z' && a + 32 == b); };
  std::vector<int> positions;
  for (int i = 0, size = Rf_length(labels); i < size; ++i) {
    const std::string_view text = CHAR(STRING_ELT(labels, i));
    const auto is_held = [&](SEXP element) {
      const std::string_view stem = CHAR(element);
      return std::search(text.begin(), text.end(), stem.begin(), stem.end(), same) != text.end();
    };
    if (std::any_of(STRING_PTR_RO(stems), STRING_PTR_RO(stems) + Rf_length(stems), is_held)) {
      positions.push_back(i + 1);
    }
  }
  return positions;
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
