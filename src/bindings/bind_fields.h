// Named lists for R, and vectors of a known size from it.
#ifndef CORRESPOND_BINDINGS_BIND_FIELDS_H
#define CORRESPOND_BINDINGS_BIND_FIELDS_H

#include "bindings/bind_base.h"

namespace correspond {

struct Field {
  const char* name;
  Rcpp::RObject value;

  Field(const char* label, SEXP x) : name(label), value(x) {}
  Field(const char* label, const std::vector<double>& x) : Field(label, Rcpp::wrap(x)) {}
  Field(const char* label, const std::vector<int>& x) : Field(label, Rcpp::wrap(x)) {}
};

// Unlike Rcpp::List::create(), this is compiled once for all shapes of list.
inline Rcpp::List named_list(std::initializer_list<Field> fields) {
  Rcpp::List result;
  for (const Field& field : fields) result.push_back(field.value, field.name);
  return result;
}

inline SEXP to_r_flag(bool x) { return Rf_ScalarLogical(x ? 1 : 0); }

inline const double* sized_doubles(SEXP x, Index size) {
  if (Rf_xlength(x) != size) Rcpp::stop("Malformed vector.");
  return REAL_RO(x);
}

// `size` numbers from 1 to `count`.
inline const int* as_numbers(SEXP x, Index size, Index count) {
  const int* const numbers = INTEGER_RO(x);
  const auto is_valid = [count](int number) { return number >= 1 && number <= count; };
  if (Rf_xlength(x) != size || !std::all_of(numbers, numbers + size, is_valid)) {
    Rcpp::stop("Malformed numbers.");
  }
  return numbers;
}

}  // namespace correspond

#endif
