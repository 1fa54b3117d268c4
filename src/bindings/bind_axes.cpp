#include "bindings/bind_axes.h"

#include "core/axes/partial.h"
#include "core/axes/project.h"
#include "core/axes/solve.h"
#include "core/axes/spatial.h"
#include "core/axes/table.h"
#include "core/count/cross_products.h"
#include "core/count/sums.h"

// Bindings of the count, solve and project stages.

using namespace correspond;
using Rcpp::List;

namespace {

// A double matrix or a dgCMatrix.
Table as_table(SEXP x) {
  if (!Rf_isS4(x)) return {Rf_nrows(x), Rf_ncols(x), REAL_RO(x)};
  const auto slot = [&](const char* name) { return R_do_slot(x, Rf_install(name)); };
  const int* dim = INTEGER_RO(slot("Dim"));
  return {dim[0], dim[1], REAL_RO(slot("x")), INTEGER_RO(slot("p")), INTEGER_RO(slot("i"))};
}

Profiles as_profiles(const List& profiles) {
  const Table table = as_table(profiles["table"]);
  const bool by_row = profiles["by_row"];
  const Index places = by_row ? table.columns : table.rows;
  return {table, by_row, sized_vector(profiles["weight"], places),
          sized_vector(profiles["totals"], by_row ? table.rows : table.columns),
          sized_vector(profiles["centre"], places)};
}

// From the list that spatial_cloud() makes in R.
Neighbours as_neighbours(const List& cloud, const Runtime& runtime) {
  const Index size = Rf_xlength(cloud["masses"]);
  return {as_edges(cloud["pairs"], size), size, Rcpp::as<bool>(cloud["mutual"]), runtime};
}

Views as_views(const List& views, SEXP weights, double total_weight) {
  if (views.size() == 0) Rcpp::stop("Malformed views.");
  const auto first = view_matrix(views[0]);
  Views result{{}, first.rows(), first.cols(), nullptr, total_weight};
  if (!Rf_isNull(weights)) result.weights = sized_doubles(weights, first.rows());
  for (SEXP view : views) result.coord.push_back(sized_doubles(view, first.size()));
  return result;
}

}  // namespace

namespace correspond {

Eigen::Map<const Vector> sized_vector(SEXP x, Index size) {
  if (Rf_xlength(x) != size) Rcpp::stop("Malformed vector.");
  return view_vector(x);
}

Eigen::Map<const Matrix> sized_matrix(SEXP x, Index rows) {
  if (Rf_nrows(x) != rows) Rcpp::stop("Malformed matrix.");
  return view_matrix(x);
}

PackedRows as_packed_rows(const List& cloud, const Runtime& runtime) {
  if (cloud.containsElementNamed("table")) {
    const Table table = as_table(cloud["table"]);
    return pack_profiles(table, sized_vector(cloud["centre"], table.columns),
                         sized_vector(cloud["scale"], table.columns), runtime);
  }
  const Rows rows = as_rows(cloud["rows"]);
  const CentredRows centred(rows, sized_vector(cloud["centre"], rows.columns()));
  return pack_rows(centred.rows(), centred.means(), sized_vector(cloud["scale"], rows.columns()),
                   runtime);
}

Request as_request(const Rcpp::IntegerVector& request) { return {request[0], request[1]}; }

List to_r_axes(const Eigenpairs& axes) {
  return named_list({{"values", to_r_vector(axes.values)},
                     {"vectors", to_r_matrix(axes.vectors)},
                     {"converged", axes.converged}});
}

}  // namespace correspond

// The centres are the numbers' means, unless they are to be taken `as_given`.
// [[Rcpp::export(rng = false)]]
SEXP core_cross_products(const Rcpp::List& rows, SEXP number_centres, const Rcpp::List& runtime,
                         bool as_given = false) {
  const Rows x = as_rows(rows);
  const auto centres = sized_vector(number_centres, x.number_count());
  if (as_given) return to_r_matrix(cross_products(x, centres, as_runtime(runtime)));
  const CentredRows centred(x, centres);
  return to_r_matrix(cross_products(centred.rows(), centred.means(), as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_covariance(SEXP products, const std::vector<int>& levels, double total_weight) {
  return to_r_matrix(covariance(view_matrix(products), levels, total_weight));
}

// [[Rcpp::export(rng = false)]]
SEXP core_centred_sums(const Rcpp::List& rows, SEXP centre, SEXP values,
                       const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  const CentredRows centred(x, sized_vector(centre, x.columns()));
  return to_r_matrix(centred_sums(centred.rows(), centred.means(), sized_matrix(values, x.size),
                                  as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_category_sums(const Rcpp::List& rows, SEXP number_centres, const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  const CentredRows centred(x, sized_vector(number_centres, x.number_count()));
  return to_r_matrix(category_sums(centred.rows(), centred.means(), as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_moments(const Rcpp::List& rows, const Rcpp::List& runtime) {
  const Moments moments = number_moments(as_rows(rows), as_runtime(runtime));
  return named_list({{"weight", to_r_vector(moments.weight)},
                     {"mean", to_r_vector(moments.mean)},
                     {"variance", to_r_vector(moments.variance)}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_covariance_axes(SEXP covariance, SEXP scale, const Rcpp::IntegerVector& request,
                          const Rcpp::List& runtime) {
  const CovarianceAxes axes =
      covariance_axes(view_matrix(covariance), sized_vector(scale, Rf_nrows(covariance)),
                      as_request(request), as_runtime(runtime));
  List result = to_r_axes(axes);
  result.push_back(axes.precise, "precise");
  return result;
}

// [[Rcpp::export(rng = false)]]
SEXP core_row_axes(const Rcpp::List& rows, SEXP centre, SEXP scale, double inertia,
                   const Rcpp::IntegerVector& request, const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  const CentredRows centred(x, sized_vector(centre, x.columns()));
  return to_r_axes(row_axes(centred.rows(), centred.means(), sized_vector(scale, x.columns()),
                            inertia, as_request(request), as_runtime(runtime)));
}

// A positive `total_weight` marks active rows, which also get contributions.
// [[Rcpp::export(rng = false)]]
SEXP core_project_rows(const Rcpp::List& rows, const Rcpp::List& model, bool cos2, bool distance,
                       double total_weight, SEXP dimnames, const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  const auto vectors = sized_matrix(model["vectors"], x.columns());
  List result;
  const auto output = [&](const char* name, bool named = true) {
    Rcpp::NumericMatrix matrix = new_matrix(x.size, vectors.cols());
    if (named) Rf_setAttrib(matrix, R_DimNamesSymbol, dimnames);
    result.push_back(matrix, name);
    return matrix.begin();
  };
  Projection out{output("coord")};
  if (total_weight > 0) {
    out.contrib = output("contrib");
    out.standard = output("standard", false);
    out.eigenvalues = sized_vector(model["values"], vectors.cols()).data();
    out.total_weight = total_weight;
  }
  if (cos2) out.cos2 = output("cos2");
  if (cos2 && distance) {
    Rcpp::NumericVector distances = new_vector(x.size);
    result.push_back(distances, "dist");
    out.distance = distances.begin();
  }
  project_rows(x, sized_vector(model["centre"], x.columns()),
               sized_vector(model["scale"], x.columns()), vectors, out, as_runtime(runtime));
  return result;
}

// [[Rcpp::export(rng = false)]]
SEXP core_table_axes(SEXP table, const Rcpp::List& margins, double inertia,
                     const Rcpp::IntegerVector& request, const Rcpp::List& runtime) {
  const Table x = as_table(table);
  const Residuals residuals{x, sized_vector(margins["row_centre"], x.rows),
                            sized_vector(margins["row_scale"], x.rows),
                            sized_vector(margins["column_centre"], x.columns),
                            sized_vector(margins["column_scale"], x.columns)};
  return to_r_axes(table_axes(residuals, inertia, as_request(request), as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_profile_distances(const Rcpp::List& profiles, SEXP included, const Rcpp::List& runtime) {
  const Profiles x = as_profiles(profiles);
  return to_r_vector(
      profile_distances(x, sized_vector(included, x.centre.size()), as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_project_profiles(const Rcpp::List& profiles, SEXP standard, const Rcpp::List& runtime) {
  const Profiles x = as_profiles(profiles);
  Rcpp::NumericMatrix coord = new_matrix(x.totals.size(), Rf_ncols(standard));
  project_profiles(x, sized_matrix(standard, x.centre.size()), span(coord), as_runtime(runtime));
  return coord;
}

// [[Rcpp::export(rng = false)]]
SEXP core_margins(SEXP table, const Rcpp::List& runtime) {
  const Margins margins = table_margins(as_table(table), as_runtime(runtime));
  return named_list({{"rows", to_r_vector(margins.rows)},
                     {"columns", to_r_vector(margins.columns)},
                     {"valid", margins.valid}});
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_group_lengths(const Rcpp::List& groups, const Rcpp::List& rows,
                                       const Rcpp::List& model, const Rcpp::List& runtime) {
  const Rows x = as_rows(rows), by = as_rows(groups);
  if (x.size != by.size) Rcpp::stop("Malformed groups.");
  const CentredRows centred(x, sized_vector(model["centre"], x.columns()));
  return group_lengths(by.factors, centred.rows(), centred.means(),
                       sized_vector(model["scale"], x.columns()), as_runtime(runtime));
}

// The `standard` coordinates, `contrib` and `cos2` of points that have these squared `distances`.
// [[Rcpp::export(rng = false)]]
SEXP core_measure_points(SEXP coord, SEXP values, SEXP masses, SEXP distances, SEXP dimnames,
                         const Rcpp::List& runtime) {
  const auto x = view_matrix(coord);
  Rcpp::NumericMatrix standard = new_matrix(x.rows(), x.cols());
  Rcpp::NumericMatrix contrib = new_matrix(x.rows(), x.cols());
  Rcpp::NumericMatrix cos2 = new_matrix(x.rows(), x.cols());
  const Projection out{nullptr,         cos2.begin(),     nullptr,
                       contrib.begin(), standard.begin(), sized_doubles(values, x.cols())};
  measure_points(x, sized_doubles(masses, x.rows()), sized_doubles(distances, x.rows()), out,
                 as_runtime(runtime));
  Rf_setAttrib(contrib, R_DimNamesSymbol, dimnames);
  Rf_setAttrib(cos2, R_DimNamesSymbol, dimnames);
  return named_list({{"standard", standard}, {"contrib", contrib}, {"cos2", cos2}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_row_products(const Rcpp::List& rows, const Rcpp::List& model, const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  const CentredRows centred(x, sized_vector(model["centre"], x.columns()));
  return to_r_matrix(row_products(centred.rows(), centred.means(),
                                  sized_vector(model["scale"], x.columns()), as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_view_inertias(const Rcpp::List& views, SEXP weights, double total_weight,
                        const Rcpp::List& runtime) {
  const ViewInertias inertias =
      view_inertias(as_views(views, weights, total_weight), as_runtime(runtime));
  return named_list(
      {{"own", to_r_matrix(inertias.own)}, {"disagreement", to_r_vector(inertias.disagreement)}});
}

// Without a `disagreement` there are only coordinates. `dimnames` holds those of the points, then
// those of the partial points.
// [[Rcpp::export(rng = false)]]
SEXP core_partial_points(const Rcpp::List& views, SEXP weights, double total_weight,
                         SEXP disagreement, const Rcpp::List& dimnames, const Rcpp::List& runtime) {
  const Views x = as_views(views, weights, total_weight);
  List result;
  const auto output = [&](const char* name, bool partial) {
    Rcpp::NumericMatrix matrix = new_matrix(x.size * (partial ? views.size() : 1), x.axes);
    Rf_setAttrib(matrix, R_DimNamesSymbol, dimnames[partial ? 1 : 0]);
    result.push_back(matrix, name);
    return matrix.begin();
  };
  PartialPoints out{output("coord.partiel", true)};
  const double* totals = nullptr;
  if (!Rf_isNull(disagreement)) {
    totals = sized_doubles(disagreement, x.axes);
    out.within = output("within.inertia", false);
    out.terms = output("within.partial.inertia", true);
  }
  interleave_views(x, totals, out, as_runtime(runtime));
  return result;
}

// [[Rcpp::export(rng = false)]]
SEXP core_spatial_axes(const Rcpp::List& cloud, int count, bool negative,
                       const Rcpp::List& runtime) {
  const Runtime host = as_runtime(runtime);
  const PackedRows x = as_packed_rows(cloud, host);
  const SpatialAxes found = spatial_axes(x, sized_doubles(cloud["masses"], x.size()),
                                         as_neighbours(cloud, host), count, negative, host);
  return named_list({{"converged", found.axes.converged},
                     {"values", to_r_vector(found.axes.values)},
                     {"vectors", to_r_matrix(found.axes.vectors)},
                     {"variances", to_r_vector(found.variances)},
                     {"covariances", to_r_matrix(found.covariances)},
                     {"column_variances", to_r_vector(found.column_variances)}});
}

// One for each of the `orders` of the rows.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_spatial_inertias(const Rcpp::List& cloud, const Rcpp::List& orders,
                                          const Rcpp::List& runtime) {
  const Runtime host = as_runtime(runtime);
  const PackedRows x = as_packed_rows(cloud, host);
  const Neighbours neighbours = as_neighbours(cloud, host);
  const double* const masses = sized_doubles(cloud["masses"], x.size());
  std::vector<double> inertias(orders.size());
  for (Index i = 0; i < orders.size(); ++i) {
    inertias[i] = spatial_inertia(x, masses, neighbours, as_numbers(orders[i], x.size(), x.size()),
                                  host.step(i, orders.size()));
  }
  return inertias;
}

// [[Rcpp::export(rng = false)]]
SEXP core_neighbour_means(const Rcpp::List& cloud, SEXP values, const Rcpp::List& runtime) {
  const Runtime host = as_runtime(runtime);
  const Neighbours neighbours = as_neighbours(cloud, host);
  if (Rf_nrows(values) != neighbours.rows()) Rcpp::stop("Malformed values.");
  Rcpp::NumericMatrix means = new_matrix(neighbours.rows(), Rf_ncols(values));
  neighbour_means(neighbours, view_matrix(values), span(means), host);
  SHALLOW_DUPLICATE_ATTRIB(means, values);
  return means;
}

// The rows that have the `count` greatest values in one `column` of `x`.
// [[Rcpp::export(rng = false)]]
std::vector<int> core_greatest_rows(SEXP x, int column, int count) {
  if (column < 1 || column > Rf_ncols(x) || count < 1) Rcpp::stop("Malformed request.");
  return greatest_positions(view_matrix(x).col(column - 1), count);
}
