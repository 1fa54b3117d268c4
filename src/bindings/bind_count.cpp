#include "bindings/bind_base.h"
#include "core/count/coding.h"
#include "core/count/distances.h"
#include "core/count/groups.h"
#include "core/count/indicators.h"
#include "core/count/levels.h"
#include "core/count/significance.h"
#include "core/count/sums.h"
#include "core/count/values.h"

using namespace correspond;

namespace {

KeyColumn as_key_column(SEXP x, Index size) {
  if (Rf_xlength(x) != size) Rcpp::stop("Malformed column.");
  KeyColumn column;
  const auto point_at = [&column](const auto* keys) {
    column.keys = keys;
    column.key_bytes = sizeof(keys[0]);  // NOLINT(bugprone-sizeof-expression): a string's address.
  };
  if (TYPEOF(x) == STRSXP) {
    point_at(STRING_PTR_RO(x));
  } else if (TYPEOF(x) == REALSXP) {
    point_at(REAL_RO(x));
  } else {
    point_at(INTEGER_RO(x));
  }
  return column;
}

Rcpp::List to_r_rows(const std::vector<std::vector<Index>>& columns) {
  Rcpp::List result(columns.size());
  for (Index j = 0; j < result.size(); ++j) {
    Rcpp::IntegerVector rows(columns[j].begin(), columns[j].end());
    for (int& row : rows) ++row;
    result[j] = rows;
  }
  return result;
}

}  // namespace

// Per column, the first of its first `size` rows to hold each value.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_first_rows(const Rcpp::List& columns, double size, const Rcpp::List& runtime) {
  std::vector<KeyColumn> keys;
  auto rows = static_cast<Index>(size);
  for (SEXP x : columns) {
    keys.push_back(as_key_column(x, Rf_xlength(x)));
    rows = std::min<Index>(rows, Rf_xlength(x));
  }
  return to_r_rows(code_columns(keys, rows, as_runtime(runtime)));
}

// Each of `plans` has `rows`, the `codes` of their values, and `levels`. Gives the `factors`, and
// the `late` rows, whose values were not planned and got codes beyond the levels.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_code(const Rcpp::List& columns, const Rcpp::List& plans,
                     const Rcpp::List& runtime) {
  const Index size = Rf_xlength(columns[0]);
  Rcpp::List factors(columns.size());
  std::vector<KeyColumn> keys;
  for (Index j = 0; j < columns.size(); ++j) {
    const Rcpp::List plan = plans[j];
    Rcpp::IntegerVector codes = new_integers(size);
    codes.attr("levels") = plan["levels"];
    codes.attr("class") = "factor";
    factors[j] = codes;
    KeyColumn& column = keys.emplace_back(as_key_column(columns[j], size));
    for (const int row : Rcpp::IntegerVector(plan["rows"])) column.known_rows.push_back(row - 1);
    column.known_codes = Rcpp::as<std::vector<int>>(plan["codes"]);
    column.levels = Rf_length(plan["levels"]);
    column.codes = codes.begin();
  }
  const Rcpp::List late = to_r_rows(code_columns(keys, size, as_runtime(runtime)));
  return named_list({{"factors", factors}, {"late", late}});
}

// The Burt `cells` of the columns' distinct values, and per column the first `rows` to hold them.
// NULL if there are more than `most` values.
// [[Rcpp::export(rng = false)]]
SEXP core_count_values(const Rcpp::List& columns, SEXP weights, int most,
                       const Rcpp::List& runtime) {
  const Index size = Rf_xlength(columns[0]);
  std::vector<KeyColumn> keys;
  for (SEXP x : columns) keys.push_back(as_key_column(x, size));
  const double* const by_row = Rf_isNull(weights) ? nullptr : sized_doubles(weights, size);
  const std::optional<ValueTable> table =
      count_values(keys, size, by_row, most, as_runtime(runtime));
  if (!table) return R_NilValue;
  const Rcpp::List rows = to_r_rows(table->first_rows);
  const Rcpp::RObject cells = to_r_matrix(table->cells);
  return named_list({{"rows", rows}, {"cells", cells}});
}

// The `numbers` as plain doubles, and which are `infinite` somewhere. Unless they are to be
// `copied`, those that are plain doubles already are borrowed.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_numbers(const Rcpp::List& columns, const Rcpp::LogicalVector& copied,
                        const Rcpp::List& runtime) {
  const Index size = Rf_xlength(columns[0]);
  Rcpp::List numbers(columns.size());
  std::vector<NumberColumn> sources(columns.size());
  for (Index j = 0; j < columns.size(); ++j) {
    SEXP x = columns[j];
    if (Rf_xlength(x) != size) Rcpp::stop("Malformed column.");
    if (TYPEOF(x) == REALSXP) {
      sources[j].values = REAL_RO(x);
    } else {
      sources[j].values = INTEGER_RO(x);
    }
    if (copied[j] != 0 || TYPEOF(x) != REALSXP) {
      numbers[j] = new_vector(size);
      sources[j].copy = REAL(numbers[j]);
    } else {
      numbers[j] = x;
    }
  }
  const std::vector<int> infinite = copy_numbers(sources, size, NA_REAL, as_runtime(runtime));
  return named_list({{"numbers", numbers}, {"infinite", infinite}});
}

// For each factor, whether it has missing answers and then whether it has each level, as 0 or 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_used_slots(const Rcpp::List& rows, const Rcpp::List& runtime) {
  return Rcpp::wrap(used_slots(as_rows(rows), as_runtime(runtime)));
}

// For each factor, the weight of its missing answers and then of each level.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_tally(const Rcpp::List& rows, const Rcpp::List& runtime) {
  const std::vector<std::vector<double>> tallies = tally(as_rows(rows), as_runtime(runtime));
  Rcpp::List result(tallies.size());
  for (Index j = 0; j < result.size(); ++j) {
    result[j] = Rcpp::NumericVector(tallies[j].begin(), tallies[j].end());
  }
  return result;
}

// The `levels` that have weight in the `tallies` of core_tally(), and their `weights`. Missing
// answers come last, as NA, for the factors that have them `as_level`.
// [[Rcpp::export(rng = false)]]
SEXP core_used_levels(const Rcpp::List& factors, const Rcpp::List& tallies,
                      const Rcpp::LogicalVector& as_level) {
  if (tallies.size() != factors.size() || as_level.size() != factors.size()) {
    Rcpp::stop("Malformed tallies.");
  }
  Rcpp::List levels(factors.size()), weights(factors.size());
  for (Index j = 0; j < factors.size(); ++j) {
    SEXP all = Rf_getAttrib(factors[j], R_LevelsSymbol);
    const Index count = Rf_xlength(all);
    const double* const tally = sized_doubles(tallies[j], count + 1);
    std::vector<Index> used;
    for (Index code = 1; code <= count; ++code) {
      if (tally[code] > 0) used.push_back(code);
    }
    if (as_level[j] == TRUE && tally[0] > 0) used.push_back(0);
    Rcpp::CharacterVector labels(used.size());
    Rcpp::NumericVector sums(used.size());
    for (Index k = 0; k < labels.size(); ++k) {
      SET_STRING_ELT(labels, k, used[k] == 0 ? NA_STRING : STRING_ELT(all, used[k] - 1));
      sums[k] = tally[used[k]];
    }
    levels[j] = labels;
    weights[j] = sums;
  }
  return named_list({{"levels", levels}, {"weights", weights}});
}

// Factors in which maps[[j]] gives the new code of a missing answer and then of each old code.
// Those marked `in_place` are overwritten, so nothing else may hold them.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_recode(const Rcpp::List& factors, const Rcpp::List& maps, const Rcpp::List& levels,
                       const Rcpp::List& classes, const Rcpp::LogicalVector& in_place,
                       const Rcpp::List& runtime) {
  Rows source;
  Rcpp::List result(factors.size());
  std::vector<const int*> new_codes;
  std::vector<int*> outputs;
  for (Index j = 0; j < factors.size(); ++j) {
    SEXP factor = factors[j];
    if (j == 0) source.size = Rf_xlength(factor);
    if (Rf_xlength(factor) != source.size) Rcpp::stop("Malformed column.");
    source.factors.push_back({INTEGER_RO(factor), Rf_length(maps[j]) - 1});
    Rcpp::IntegerVector codes =
        in_place[j] != 0 ? Rcpp::IntegerVector(factor) : new_integers(source.size);
    codes.attr("levels") = levels[j];
    codes.attr("class") = classes[j];
    result[j] = codes;
    new_codes.push_back(INTEGER_RO(maps[j]));
    outputs.push_back(codes.begin());
  }
  recode(source, new_codes, outputs, as_runtime(runtime));
  return result;
}

namespace {

// Takes the first factor out of `rows`.
Factor take_group(Rows& rows) {
  if (rows.factors.empty()) Rcpp::stop("No group.");
  const Factor group = rows.factors.front();
  rows.factors.erase(rows.factors.begin());
  return group;
}

constexpr Distributions r_distributions{R::dhyper, R::phyper, R::pchisq, R::qnorm};

}  // namespace

// The other factors and the numbers of `rows`, summed by the levels of its first factor.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_group_sums(const Rcpp::List& rows, const Rcpp::List& runtime) {
  Rows x = as_rows(rows);
  const Factor group = take_group(x);
  const Runtime settings = as_runtime(runtime);
  const GroupMoments moments = group_moments(x, group, settings);
  return named_list({{"cells", to_r_matrix(cross_tabulate(x, group, settings))},
                     {"count", to_r_matrix(moments.count)},
                     {"weight", to_r_matrix(moments.weight)},
                     {"mean", to_r_matrix(moments.mean)},
                     {"variance", to_r_matrix(moments.variance)}});
}

// square_sums(), for the weights (`first`) and for their squares (`second`).
// [[Rcpp::export(rng = false)]]
Rcpp::List core_square_sums(const Rcpp::List& rows, const Rcpp::List& targets,
                            const Rcpp::List& runtime) {
  const Rows x = as_rows(rows), y = as_rows(targets);
  if (x.size != y.size) Rcpp::stop("Malformed targets.");
  const Matrix sums = square_sums(x, y, as_runtime(runtime));
  return named_list({{"first", to_r_matrix(sums.leftCols(y.number_count()))},
                     {"second", to_r_matrix(sums.rightCols(y.number_count()))}});
}

// Two-sided tests of cells of two-by-two tables. `tables` has four columns: the counts, their two
// margins and the totals. `over` gives the test values their signs.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_cell_tests(SEXP tables, SEXP over, bool mid, const Rcpp::List& runtime) {
  const Index size = Rf_xlength(over);
  const double* const x = sized_doubles(tables, 4 * size);
  const int* const is_over = LOGICAL_RO(over);
  const Runtime settings = as_runtime(runtime);
  std::vector<double> log_p(size), values(size);
  for (Index i = 0; i < size; ++i) {
    if (i % 64 == 0) settings.poll(static_cast<double>(i) / static_cast<double>(size));
    const TwoByTwo table{x[i], x[size + i], x[2 * size + i], x[3 * size + i]};
    const CellTest test =
        test_cell(table, is_over[i] == 1, mid ? TwoSided::mid : TwoSided::doubled, r_distributions);
    log_p[i] = test.log_p;
    values[i] = test.value;
  }
  return named_list({{"log_p", log_p}, {"v.test", values}});
}

// As integers, with NA for a missing answer.
// [[Rcpp::export(rng = false)]]
SEXP core_indicators(const Rcpp::List& rows, const Rcpp::List& runtime) {
  const Rows x = as_rows(rows);
  Rcpp::IntegerVector cells = new_integers(x.size * x.categories());
  write_indicators<int>(x, NA_INTEGER, cells.begin(), as_runtime(runtime));
  cells.attr("dim") = Rcpp::Dimension(x.size, x.categories());
  return cells;
}

// Between the columns of a double matrix or a dgCMatrix, in the order of stats::dist().
// [[Rcpp::export(rng = false)]]
SEXP core_distances(SEXP x, const Rcpp::List& runtime) {
  const auto slot = [&](const char* name) { return R_do_slot(x, Rf_install(name)); };
  const bool is_sparse = Rf_isS4(x) != FALSE;
  const int* const dim = INTEGER_RO(is_sparse ? slot("Dim") : Rf_getAttrib(x, R_DimSymbol));
  Rcpp::NumericVector distances = new_vector(Index{dim[1]} * (dim[1] - 1) / 2);
  if (is_sparse) {
    sparse_distances(
        {dim[0], dim[1], INTEGER_RO(slot("p")), INTEGER_RO(slot("i")), REAL_RO(slot("x"))},
        distances.begin(), as_runtime(runtime));
  } else {
    dense_distances(view_matrix(x), distances.begin(), as_runtime(runtime));
  }
  return distances;
}
