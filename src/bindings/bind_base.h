// Conversions between R's objects and the core's types. Inputs are borrowed, never copied.
#ifndef CORRESPOND_BINDINGS_BIND_BASE_H
#define CORRESPOND_BINDINGS_BIND_BASE_H

#include <Rcpp/Lightest>

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// From the list that runtime() makes in R.
Runtime as_runtime(const Rcpp::List& settings);

// From the list that new_rows() makes in R, which must outlive the result.
Rows as_rows(const Rcpp::List& rows);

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

}  // namespace correspond

#endif
