#include "bindings/bind_axes.h"
#include "core/axes/constrained.h"
#include "core/axes/joint.h"
#include "core/axes/left_out.h"
#include "core/linalg/singular.h"

// Bindings of the steps that belong to one method: JCA(), svd.triplet(), estim_ncp() and
// constrain().

using namespace correspond;

// `start` has the `roots` and `vectors` of the axes, and `control` a `threshold` and `maxiter`.
// [[Rcpp::export(rng = false)]]
SEXP core_fill_blocks(SEXP table, const std::vector<int>& widths, const Rcpp::List& start,
                      double bound, const Rcpp::List& control, const Rcpp::List& runtime) {
  Index size = 0;
  for (const int width : widths) size += width;
  const auto vectors = sized_matrix(start["vectors"], size);
  const JointFit fit = fill_diagonal_blocks(
      sized_matrix(table, size), widths, {sized_vector(start["roots"], vectors.cols()), vectors},
      {bound, Rcpp::as<double>(control["threshold"]), Rcpp::as<int>(control["maxiter"])},
      as_runtime(runtime));
  return named_list({{"axes", to_r_axes(fit.axes)},
                     {"table", to_r_matrix(fit.table)},
                     {"iterations", fit.iterations},
                     {"settled", fit.settled}});
}

// The fields are named as svd() names them.
// [[Rcpp::export(rng = false)]]
SEXP core_svd(SEXP x, const Rcpp::List& runtime) {
  if (Rf_xlength(x) == 0) Rcpp::stop("Malformed matrix.");
  const Singular parts = singular_decomposition(view_matrix(x), as_runtime(runtime));
  return named_list({{"d", to_r_vector(parts.values)},
                     {"u", to_r_matrix(parts.left)},
                     {"v", to_r_matrix(parts.right)},
                     {"converged", parts.converged}});
}

// `parts` is the result of singular_parts().
// [[Rcpp::export(rng = false)]]
SEXP core_left_out_errors(SEXP x, const Rcpp::List& parts, const Rcpp::List& runtime) {
  const auto table = view_matrix(x);
  return to_r_vector(left_out_errors(table, sized_matrix(parts["u"], table.rows()),
                                     sized_vector(parts["d"], std::min(table.rows(), table.cols())),
                                     sized_matrix(parts["v"], table.cols()), as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_ordered_basis(SEXP covariance, SEXP floors, const Rcpp::List& runtime) {
  const Index size = Rf_ncols(covariance);
  return to_r_matrix(ordered_basis(sized_matrix(covariance, size), sized_vector(floors, size),
                                   as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_residual_axes(const Rcpp::List& cloud, SEXP removed, double inertia,
                        const Rcpp::IntegerVector& request, const Rcpp::List& runtime) {
  const Runtime host = as_runtime(runtime);
  const PackedRows x = as_packed_rows(cloud, host);
  if (Rf_ncols(removed) != x.centre.size()) Rcpp::stop("Malformed matrix.");
  return to_r_axes(residual_axes(x, sized_doubles(cloud["masses"], x.size()), view_matrix(removed),
                                 inertia, as_request(request), host));
}

// [[Rcpp::export(rng = false)]]
SEXP core_permuted_bases(SEXP tested, SEXP fixed, SEXP masses, const Rcpp::List& orders,
                         const Rcpp::List& runtime) {
  const auto x = view_matrix(tested);
  std::vector<const int*> rows;
  for (SEXP order : orders) rows.push_back(as_numbers(order, x.rows(), x.rows()));
  Rcpp::NumericMatrix bases = new_matrix(x.rows(), x.cols() * orders.size());
  permuted_bases(x, sized_matrix(fixed, x.rows()), sized_vector(masses, x.rows()), rows,
                 span(bases), as_runtime(runtime));
  return bases;
}
