#include "bindings/bind_base.h"
#include "core/resample/gaps.h"
#include "core/resample/memberships.h"
#include "core/resample/replicates.h"
#include "core/resample/shrinkage.h"
#include "core/resample/shuffle.h"

using namespace correspond;

// Bindings of the bootstrap, which gives each replicate of a batch a thread, and of the imputation.

using Rcpp::List;

namespace {

// Workers cannot poll for interrupts, so a long replicate comes alone and gets the whole runtime.
Runtime replicate_runtime(const Runtime& runtime, Index count) {
  return count == 1 ? runtime : runtime.serial();
}

// The first `axes` columns of a matrix of `size` rows.
const double* leading_columns(SEXP x, Index size, Index axes) {
  if (Rf_nrows(x) != size || Rf_ncols(x) < axes) Rcpp::stop("Malformed matrix.");
  return REAL_RO(x);
}

CountedRows as_counted_rows(const List& counted, Index columns) {
  const auto levels = Rcpp::as<std::vector<int>>(counted["widths"]);
  Index numbers = columns;
  for (const int size : levels) numbers -= size;
  return {sized_doubles(counted["products"], columns * columns), columns,
          Rcpp::as<double>(counted["total"]), levels, sized_doubles(counted["means"], numbers)};
}

List to_r_replicate(const Replicate& x) {
  return named_list({{"values", x.values},
                     {"coord", to_r_matrix(x.coord)},
                     {"present", x.present},
                     {"converged", x.converged}});
}

// One for each level of each missing answer of `rows`.
const double* as_memberships(SEXP memberships, const Rows& rows) {
  Index places = 0;
  for (const Factor& factor : rows.factors) {
    for (Index row = 0; row < rows.size; ++row) places += factor.slot(row) > 0 ? 0 : factor.levels;
  }
  return sized_doubles(memberships, places);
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
  return named_list({{"tables", tables}, {"totals", to_r_vector(totals)}});
}

// For each of the `tables` that counted_table() makes in R, `count` eigenvalues, and its columns
// `points` on `axes` axes. `model` is as resampled_model() makes it.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_row_replicates(const Rcpp::List& tables, const Rcpp::List& model, SEXP points,
                               int count, int axes, bool partial, const Rcpp::List& runtime) {
  const List first = tables.at(0);
  const Index columns = Rf_nrows(first["products"]), size = Rf_xlength(model["centre"]);
  if (size > columns || count > size || axes > count || Rf_xlength(model["values"]) < axes) {
    Rcpp::stop("Malformed model.");
  }
  const int* const placed = as_numbers(points, Rf_xlength(points), columns);
  const int* const active = as_numbers(model["active"], size, columns);
  const int* const codes = as_numbers(model["kinds"], columns, 3);
  std::vector<ColumnKind> kinds(columns);
  for (Index k = 0; k < columns; ++k) kinds[k] = static_cast<ColumnKind>(codes[k] - 1);
  const RowFit fit{kinds,
                   {active, active + size},
                   {placed, placed + Rf_xlength(points)},
                   sized_doubles(model["weights"], size),
                   sized_doubles(model["centre"], size),
                   sized_doubles(model["scale"], size),
                   leading_columns(model["vectors"], size, axes),
                   REAL_RO(model["values"]),
                   Rcpp::as<bool>(model["mean_points"]),
                   Rcpp::as<bool>(model["squared"])};
  std::vector<CountedRows> counted;
  for (SEXP table : tables) counted.push_back(as_counted_rows(table, columns));
  std::vector<Replicate> replicates(counted.size());
  const Runtime settings = as_runtime(runtime);
  const Runtime each = replicate_runtime(settings, tables.size());
  parallel_for(settings, tables.size(), [&](Index i, int) {
    replicates[i] = row_replicate(counted[i], fit, {axes, partial}, {count}, each);
  });
  List result(tables.size());
  for (Index i = 0; i < result.size(); ++i) result[i] = to_r_replicate(replicates[i]);
  return result;
}

// The eigenvalues of `table`, and its points on `axes` axes. `model` is as table_sampler() makes
// it.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_table_replicate(SEXP table, const Rcpp::List& model,
                                const Rcpp::IntegerVector& request, int axes, bool partial,
                                const Rcpp::List& runtime) {
  const Table x{Rf_nrows(table), Rf_ncols(table), REAL_RO(table)};
  if (axes > request[0]) Rcpp::stop("Malformed request.");
  const TableFit fit{
      leading_columns(model["U"], x.rows, axes), leading_columns(model["V"], x.columns, axes),
      sized_doubles(model["centre"], x.columns), sized_doubles(model["included"], x.columns)};
  return to_r_replicate(
      table_replicate(x, fit, {axes, partial}, {request[0], request[1]}, as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_deviation_products(SEXP coord, SEXP target, SEXP present, const Rcpp::List& runtime) {
  const auto x = view_matrix(coord);
  if (Rf_xlength(present) != x.rows()) Rcpp::stop("Malformed vector.");
  Rcpp::NumericMatrix products = new_matrix(x.rows(), x.cols() * x.cols());
  deviation_products(x, sized_doubles(target, x.size()), INTEGER_RO(present), products.begin(),
                     as_runtime(runtime));
  return products;
}

// Each `row` that has a missing answer, and the `starts` of their memberships.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_find_gaps(const Rcpp::List& rows, const Rcpp::List& runtime) {
  const GapLayout layout = find_gaps(as_rows(rows), as_runtime(runtime));
  return named_list({{"row", layout.rows}, {"starts", layout.starts}});
}

// `rows` is as imputation_rows() makes it in R. NULL if a category has lost all its weight.
// [[Rcpp::export(rng = false)]]
SEXP core_shrunk_axes(SEXP given, SEXP added, const Rcpp::List& rows, double ridge,
                      const Rcpp::IntegerVector& request, const Rcpp::List& runtime) {
  const Index size = Rf_nrows(given);
  if (request[0] < 1 || request[0] > size) Rcpp::stop("Malformed request.");
  const auto square = [size](SEXP x) {
    return Eigen::Map<const Matrix>(sized_doubles(x, size * size), size, size);
  };
  const Shrinkage shrinkage{Rcpp::as<double>(rows["total"]),
                            static_cast<double>(Rf_xlength(rows["factors"])),
                            Rcpp::as<double>(rows["rank"]), ridge};
  const std::optional<ShrunkAxes> axes = shrunk_axes(square(given), square(added), shrinkage,
                                                     {request[0], request[1]}, as_runtime(runtime));
  if (!axes) return R_NilValue;
  return named_list({{"centre", to_r_vector(axes->centre)},
                     {"scoring", to_r_matrix(axes->scoring)},
                     {"loadings", to_r_matrix(axes->loadings)},
                     {"converged", axes->converged}});
}

// `gaps` is as find_gaps() makes it in R, and `model` holds the parts of a Reconstruction.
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
  return named_list(
      {{"memberships", after}, {"products", to_r_matrix(products)}, {"change", change}});
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_imputed_weights(const Rcpp::List& rows, SEXP memberships,
                                         const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  return imputed_weights(x, as_memberships(memberships, x), as_runtime(runtime));
}

// [[Rcpp::export(rng = false)]]
double core_hidden_error(const Rcpp::List& masked, const Rcpp::List& truth, SEXP memberships,
                         const Rcpp::List& runtime) {
  const Rows x = as_rows(masked), whole = as_rows(truth);
  if (x.size != whole.size || x.offsets() != whole.offsets()) Rcpp::stop("Malformed rows.");
  return hidden_error(x, whole, as_memberships(memberships, x), as_runtime(runtime));
}

// The completed `table`, with its `dimnames`. For the rows that `asked` lists for each factor, also
// the likeliest `category` and its `membership`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_complete_table(const Rcpp::List& rows, SEXP memberships, const Rcpp::List& asked,
                               SEXP dimnames, const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  const std::vector<Index> offsets = x.offsets();
  Rcpp::NumericMatrix table = new_matrix(x.size, x.categories());
  Rf_setAttrib(table, R_DimNamesSymbol, dimnames);
  complete_table(x, as_memberships(memberships, x), table.begin(), as_runtime(runtime));
  std::vector<int> categories;
  std::vector<double> greatest;
  for (Index j = 0; j < x.factor_count(); ++j) {
    const int levels = x.factors[j].levels;
    if (levels == 0) Rcpp::stop("Malformed column.");
    const Index count = Rf_xlength(asked.at(j));
    const int* const at = as_numbers(asked[j], count, x.size);
    for (Index i = 0; i < count; ++i) {
      const Index best = likeliest_category(table.begin(), x.size, at[i] - 1, offsets[j], levels);
      categories.push_back(static_cast<int>(best + 1));
      greatest.push_back(table[best * x.size + at[i] - 1]);
    }
  }
  return named_list({{"table", table}, {"category", categories}, {"membership", greatest}});
}
