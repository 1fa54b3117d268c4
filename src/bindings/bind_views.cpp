#include "bindings/bind_base.h"

// This header needs R's types, which the one above brings.
#include <R_ext/Altrep.h>

// Columns that read a matrix where it lies. R copies the matrix before it changes it, and a column
// is copied before anything writes to it. They are saved as ordinary vectors.
//
// The first slot holds the matrix, paired with the column's start and length; the second holds the
// column's own copy, once there is one.

namespace {

R_altrep_class_t column_view;

const double* view_bounds(SEXP x) { return REAL_RO(CDR(R_altrep_data1(x))); }

R_xlen_t view_length(SEXP x) { return static_cast<R_xlen_t>(view_bounds(x)[1]); }

const double* view_values(SEXP x) {
  if (!Rf_isNull(R_altrep_data2(x))) return REAL_RO(R_altrep_data2(x));
  return REAL_RO(CAR(R_altrep_data1(x))) + static_cast<R_xlen_t>(view_bounds(x)[0]);
}

SEXP view_copy(SEXP x, Rboolean /*deep*/) {
  PROTECT(x);
  SEXP copy = PROTECT(Rf_allocVector(REALSXP, view_length(x)));
  std::copy_n(view_values(x), view_length(x), REAL(copy));
  UNPROTECT(2);
  return copy;
}

void* view_pointer(SEXP x, Rboolean writable) {
  if (writable == TRUE && Rf_isNull(R_altrep_data2(x))) R_set_altrep_data2(x, view_copy(x, TRUE));
  return const_cast<double*>(view_values(x));
}

}  // namespace

// [[Rcpp::init]]
void register_column_views(DllInfo* /*dll*/) {
  // R would strip a class of its methods on unloading the library that it names, so it names none.
  column_view = R_make_altreal_class("column_view", "correspond", nullptr);
  R_set_altrep_Length_method(column_view, view_length);
  R_set_altrep_Duplicate_method(column_view, view_copy);
  R_set_altvec_Dataptr_method(column_view, view_pointer);
  R_set_altvec_Dataptr_or_null_method(column_view,
                                      [](SEXP x) -> const void* { return view_values(x); });
  R_set_altreal_Elt_method(column_view, [](SEXP x, R_xlen_t at) { return view_values(x)[at]; });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_column_views(SEXP x) {
  const auto matrix = correspond::view_matrix(x);
  correspond::keep_library_loaded();
  MARK_NOT_MUTABLE(x);
  const auto rows = static_cast<double>(matrix.rows());
  Rcpp::List columns(matrix.cols());
  for (R_xlen_t j = 0; j < matrix.cols(); ++j) {
    const Rcpp::NumericVector bounds{static_cast<double>(j) * rows, rows};
    const Rcpp::RObject source = Rf_cons(x, bounds);
    columns[j] = R_new_altrep(column_view, source, R_NilValue);
  }
  return columns;
}
