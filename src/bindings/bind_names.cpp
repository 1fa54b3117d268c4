#include "bindings/bind_base.h"

// This header needs R's types, which the one above brings.
#include <R_ext/Altrep.h>

// The names "row.group" of partial points. Making millions of strings would take longer than the
// analysis, so each is made when it is first read. They are saved as an ordinary vector.
//
// The first slot holds the rows and the groups until every name is made; the second holds the
// names so far, of which a blank one is still to be made.

namespace {

R_altrep_class_t crossed_names;

R_xlen_t crossed_length(SEXP x) {
  SEXP parts = R_altrep_data1(x);
  if (Rf_isNull(parts)) return Rf_xlength(R_altrep_data2(x));
  return Rf_xlength(VECTOR_ELT(parts, 0)) * Rf_xlength(VECTOR_ELT(parts, 1));
}

SEXP names_so_far(SEXP x) {
  if (Rf_isNull(R_altrep_data2(x))) {
    PROTECT(x);
    R_set_altrep_data2(x, Rf_allocVector(STRSXP, crossed_length(x)));
    UNPROTECT(1);
  }
  return R_altrep_data2(x);
}

SEXP crossed_element(SEXP x, R_xlen_t at) {
  SEXP names = names_so_far(x), parts = R_altrep_data1(x);
  if (Rf_isNull(parts) || STRING_ELT(names, at) != R_BlankString) return STRING_ELT(names, at);
  PROTECT(x);
  const void* const scratch = vmaxget();
  const R_xlen_t groups = Rf_xlength(VECTOR_ELT(parts, 1));
  const char* const row = Rf_translateCharUTF8(STRING_ELT(VECTOR_ELT(parts, 0), at / groups));
  const char* const group = Rf_translateCharUTF8(STRING_ELT(VECTOR_ELT(parts, 1), at % groups));
  const std::size_t size = std::strlen(row) + std::strlen(group) + 2;
  char* const name = R_alloc(size, 1);
  static_cast<void>(std::snprintf(name, size, "%s.%s", row, group));
  SET_STRING_ELT(names, at, Rf_mkCharCE(name, CE_UTF8));
  vmaxset(scratch);
  UNPROTECT(1);
  return STRING_ELT(names, at);
}

SEXP all_names(SEXP x) {
  if (!Rf_isNull(R_altrep_data1(x))) {
    names_so_far(x);
    for (R_xlen_t at = 0, size = crossed_length(x); at < size; ++at) crossed_element(x, at);
    R_set_altrep_data1(x, R_NilValue);
  }
  return R_altrep_data2(x);
}

void* crossed_pointer(SEXP x, Rboolean /*writable*/) {
  return const_cast<SEXP*>(STRING_PTR_RO(all_names(x)));
}

void set_crossed_element(SEXP x, R_xlen_t at, SEXP name) {
  PROTECT(name);
  SET_STRING_ELT(all_names(x), at, name);
  UNPROTECT(1);
}

}  // namespace

// [[Rcpp::init]]
void register_crossed_names(DllInfo* /*dll*/) {
  // R would strip a class of its methods on unloading the library that it names, so it names none.
  crossed_names = R_make_altstring_class("crossed_names", "correspond", nullptr);
  R_set_altrep_Length_method(crossed_names, crossed_length);
  R_set_altvec_Dataptr_method(crossed_names, crossed_pointer);
  R_set_altstring_Elt_method(crossed_names, crossed_element);
  R_set_altstring_Set_elt_method(crossed_names, set_crossed_element);
}

// [[Rcpp::export(rng = false)]]
SEXP core_crossed_names(SEXP rows, SEXP groups) {
  if (!Rf_isString(rows) || !Rf_isString(groups)) Rcpp::stop("Malformed names.");
  correspond::keep_library_loaded();
  const Rcpp::List parts = correspond::named_list({{"rows", rows}, {"groups", groups}});
  return R_new_altrep(crossed_names, parts, R_NilValue);
}
