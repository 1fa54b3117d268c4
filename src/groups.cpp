#include "core/groups.h"

#include "bindings.h"

using namespace correspond;

namespace {

// Takes the first factor out of `rows`.
Factor take_group(Rows& rows) {
  if (rows.factors.empty()) Rcpp::stop("No group.");
  const Factor group = rows.factors.front();
  rows.factors.erase(rows.factors.begin());
  return group;
}

}  // namespace

// The other factors and the numbers of `rows`, summed by the levels of its first factor.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_group_sums(const Rcpp::List& rows, const Rcpp::List& runtime) {
  using Rcpp::Named;
  Rows x = as_rows(rows);
  const Factor group = take_group(x);
  const Runtime settings = as_runtime(runtime);
  const GroupMoments moments = group_moments(x, group, settings);
  return Rcpp::List::create(
      Named("cells") = to_r_matrix(cross_tabulate(x, group, settings)),
      Named("count") = to_r_matrix(moments.count), Named("weight") = to_r_matrix(moments.weight),
      Named("mean") = to_r_matrix(moments.mean), Named("variance") = to_r_matrix(moments.variance));
}
