// Conversions that the bindings of core/axes share.
#ifndef CORRESPOND_BINDINGS_BIND_AXES_H
#define CORRESPOND_BINDINGS_BIND_AXES_H

#include "bindings/bind_base.h"
#include "core/axes/spatial.h"

namespace correspond {

// Views of doubles that must have a known size.
Eigen::Map<const Vector> sized_vector(SEXP x, Index size);
Eigen::Map<const Matrix> sized_matrix(SEXP x, Index rows);

// From the list that fit_cloud() makes in R.
PackedRows as_packed_rows(const Rcpp::List& cloud, const Runtime& runtime);

Request as_request(const Rcpp::IntegerVector& request);

Rcpp::List to_r_axes(const Eigenpairs& axes);

}  // namespace correspond

#endif
