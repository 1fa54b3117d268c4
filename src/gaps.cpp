#include "core/gaps.h"

#include "bindings.h"

using namespace correspond;

// `gaps` is as find_gaps() makes it in R, and `model` as gap_model() does.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fill_gaps(const Rcpp::List& gaps, SEXP memberships, const Rcpp::List& model,
                          const Rcpp::List& runtime) {
  const Rows rows = as_rows(gaps["rows"]);
  const auto starts = view_vector(gaps["starts"]);
  const auto before = view_vector(memberships);
  const Reconstruction reconstruction{view_vector(model["centre"]), view_matrix(model["scoring"]),
                                      view_matrix(model["loadings"]),
                                      Rcpp::as<bool>(model["bounded"])};
  if (starts.size() != rows.size + 1 || static_cast<Index>(starts[rows.size]) != before.size() ||
      reconstruction.centre.size() != rows.categories() ||
      reconstruction.scoring.cols() != rows.categories() ||
      reconstruction.loadings.size() != reconstruction.scoring.size()) {
    Rcpp::stop("Malformed gaps.");
  }
  Rcpp::NumericVector after = new_vector(before.size());
  const Matrix products = fill_gaps(rows, {starts.data(), before.data(), after.begin()},
                                    reconstruction, as_runtime(runtime));
  const double change =
      before.size() == 0 ? 0.0 : (view_vector(after) - before).cwiseAbs().maxCoeff();
  return Rcpp::List::create(Rcpp::Named("memberships") = after,
                            Rcpp::Named("products") = to_r_matrix(products),
                            Rcpp::Named("change") = change);
}
