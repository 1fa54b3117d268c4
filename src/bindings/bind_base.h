// Conversions between R's objects and the core's types. Inputs are borrowed, never copied.
#ifndef CORRESPOND_BINDINGS_BIND_BASE_H
#define CORRESPOND_BINDINGS_BIND_BASE_H

#include <Rcpp/Lightest>

#include "core/base/matrix.h"
#include "core/count/neighbours.h"
#include "core/count/rows.h"

namespace correspond {

// From the list that runtime() makes in R.
Runtime as_runtime(const Rcpp::List& settings);

// From the list that new_rows() makes in R, which must outlive the result.
Rows as_rows(const Rcpp::List& rows);

// From a two-column integer matrix of rows up to `size`, which may have the attribute "weights".
Edges as_edges(SEXP pairs, Index size);

// These take SEXP because Rcpp's wrappers ask for writable memory, which makes R copy a vector
// whose data it shares. The vector must be of type double.
Eigen::Map<const Matrix> view_matrix(SEXP x);
Eigen::Map<const Vector> view_vector(SEXP x);

// Uninitialised R memory for the core to fill through span().
Rcpp::NumericMatrix new_matrix(Index rows, Index columns);
Rcpp::NumericVector new_vector(Index size);
Rcpp::IntegerVector new_integers(Index size);
MatrixSpan span(Rcpp::NumericMatrix& x);

Rcpp::NumericMatrix to_r_matrix(const MatrixView& x);
Rcpp::NumericVector to_r_vector(const VectorView& x);

// Vectors that must have a known size. Those of as_numbers() run from 1 to `count`.
const double* sized_doubles(SEXP x, Index size);
const int* as_numbers(SEXP x, Index size, Index count);

struct Field {
  const char* name;
  Rcpp::RObject value;

  Field(const char* label, SEXP x) : name(label), value(x) {}
  Field(const char* label, bool x) : Field(label, Rf_ScalarLogical(x ? 1 : 0)) {}
  Field(const char* label, int x) : Field(label, Rf_ScalarInteger(x)) {}
  Field(const char* label, double x) : Field(label, Rf_ScalarReal(x)) {}
  Field(const char* label, const std::vector<double>& x) : Field(label, Rcpp::wrap(x)) {}
  Field(const char* label, const std::vector<int>& x) : Field(label, Rcpp::wrap(x)) {}
};

// Unlike Rcpp::List::create(), this is compiled once for all shapes of list.
Rcpp::List named_list(std::initializer_list<Field> fields);

}  // namespace correspond

#endif
