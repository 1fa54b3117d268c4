#include "bindings/bind_base.h"
#include "core/axes/solve.h"
#include "core/resample/gaps.h"
#include "core/resample/shuffle.h"

using namespace correspond;

// Bindings that work on a batch of replicates, one thread to each.

using Rcpp::List;
using Rcpp::Named;

namespace {

// Workers cannot poll for interrupts, so a long replicate comes alone and gets the whole runtime.
Runtime replicate_runtime(const Runtime& runtime, Index count) {
  return count == 1 ? runtime : runtime.serial();
}

}  // namespace

// A Burt table and its total weight for each of the `seeds`, which are whole numbers.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_resampled_burts(const Rcpp::List& rows, bool permute, SEXP seeds,
                                const Rcpp::List& runtime) {
  const Rows source = as_rows(rows);
  const Runtime settings = as_runtime(runtime);
  const auto seed = view_vector(seeds);
  const Resampling kind = permute ? Resampling::permutation : Resampling::bootstrap;
  List tables(seed.size());
  std::vector<double*> cells;
  for (Index i = 0; i < seed.size(); ++i) {
    Rcpp::NumericMatrix table = new_matrix(source.categories(), source.categories());
    tables[i] = table;
    cells.push_back(table.begin());
  }
  Vector totals(seed.size());
  const Runtime each = replicate_runtime(settings, seed.size());
  parallel_for(settings, seed.size(), [&](Index i, int) {
    totals[i] = resampled_burt(source, kind, static_cast<std::uint64_t>(seed[i]), cells[i], each);
  });
  return List::create(Named("tables") = tables, Named("totals") = to_r_vector(totals));
}

// core_covariance_axes() for each matrix and its scale.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_batch_axes(const Rcpp::List& covariances, const Rcpp::List& scales, int count,
                           const Rcpp::List& runtime) {
  const Runtime settings = as_runtime(runtime);
  std::vector<Eigen::Map<const Matrix>> matrices;
  std::vector<Eigen::Map<const Vector>> factors;
  for (Index i = 0; i < covariances.size(); ++i) {
    matrices.push_back(view_matrix(covariances[i]));
    factors.push_back(view_vector(scales.at(i)));
    if (factors[i].size() != matrices[i].rows()) Rcpp::stop("Malformed vector.");
  }
  std::vector<Eigenpairs> axes(matrices.size());
  const Runtime each = replicate_runtime(settings, covariances.size());
  parallel_for(settings, covariances.size(), [&](Index i, int) {
    axes[i] = covariance_axes(matrices[i], factors[i], {count}, each);
  });
  List result(covariances.size());
  for (Index i = 0; i < result.size(); ++i) {
    result[i] = List::create(Named("values") = to_r_vector(axes[i].values),
                             Named("vectors") = to_r_matrix(axes[i].vectors),
                             Named("converged") = axes[i].converged);
  }
  return result;
}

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
