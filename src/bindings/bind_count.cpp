#include <string_view>

#include "bindings/bind_base.h"
#include "core/count/coding.h"
#include "core/count/distances.h"
#include "core/count/groups.h"
#include "core/count/indicators.h"
#include "core/count/levels.h"
#include "core/count/significance.h"
#include "core/count/sums.h"
#include "core/count/totals.h"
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

// A copy that shares no memory with `x`, which data.table may change in place.
// [[Rcpp::export(rng = false)]]
SEXP core_own(SEXP x) { return Rf_duplicate(x); }

// The positions of the strings that hold one of the lower-case `stems`, in either case.
// [[Rcpp::export(rng = false)]]
std::vector<int> core_holding(SEXP labels, SEXP stems) {
  const auto same = [](char a, char b) { return a == b || (a >= 'A' && a <= 'Z' && a + 32 == b); };
  std::vector<int> positions;
  for (int i = 0, size = Rf_length(labels); i < size; ++i) {
    const std::string_view text = CHAR(STRING_ELT(labels, i));
    const auto is_held = [&](SEXP element) {
      const std::string_view stem = CHAR(element);
      return std::search(text.begin(), text.end(), stem.begin(), stem.end(), same) != text.end();
    };
    if (std::any_of(STRING_PTR_RO(stems), STRING_PTR_RO(stems) + Rf_length(stems), is_held)) {
      positions.push_back(i + 1);
    }
  }
  return positions;
}

// The positions of the strings that are empty, padded or not printable ASCII.
// [[Rcpp::export(rng = false)]]
std::vector<int> core_untidy_labels(SEXP labels) {
  std::vector<int> positions;
  for (int i = 0, size = Rf_length(labels); i < size; ++i) {
    const std::string_view text = CHAR(STRING_ELT(labels, i));
    const auto printable = [](char c) { return c >= ' ' && c <= '~'; };
    if (text.empty() || text.front() == ' ' || text.back() == ' ' ||
        !std::all_of(text.begin(), text.end(), printable)) {
      positions.push_back(i + 1);
    }
  }
  return positions;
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

// The columns of a double matrix. R's own subsetting takes ten times as long.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_matrix_columns(SEXP x, const Rcpp::List& runtime) {
  const auto matrix = view_matrix(x);
  Rcpp::List result(matrix.cols());
  std::vector<double*> columns;
  for (Index j = 0; j < matrix.cols(); ++j) {
    columns.push_back(REAL(SET_VECTOR_ELT(result, j, Rf_allocVector(REALSXP, matrix.rows()))));
  }
  const Runtime settings = as_runtime(runtime);
  const Index block = 1 + (1 << 18) / (matrix.rows() + 1);
  parallel_blocks(settings, matrix.cols(), block, [&](Index begin, Index end, int) {
    for (Index j = begin; j < end; ++j) {
      std::copy_n(matrix.data() + j * matrix.rows(), matrix.rows(), columns[j]);
    }
  });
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

// For each column, the first one that is of the same type and class, if that class is none or
// "factor"; and otherwise itself.
// [[Rcpp::export(rng = false)]]
std::vector<int> core_alike_columns(SEXP columns) {
  std::vector<int> alike(Rf_xlength(columns));
  int first_of_type[STRSXP + 2] = {};
  for (int j = 0; j < static_cast<int>(alike.size()); ++j) {
    SEXP x = VECTOR_ELT(columns, j);
    const bool factor = Rf_isFactor(x) != 0 && Rf_length(Rf_getAttrib(x, R_ClassSymbol)) == 1;
    alike[j] = j + 1;
    if (factor || (Rf_isObject(x) == 0 && TYPEOF(x) <= STRSXP)) {
      int& first = first_of_type[factor ? STRSXP + 1 : TYPEOF(x)];
      alike[j] = first = first == 0 ? j + 1 : first;
    }
  }
  return alike;
}

// The length of each column as it is stored, whatever its class says.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_stored_lengths(SEXP columns) {
  std::vector<double> lengths(Rf_xlength(columns));
  for (Index j = 0; j < Rf_xlength(columns); ++j) {
    lengths[j] = static_cast<double>(Rf_xlength(VECTOR_ELT(columns, j)));
  }
  return lengths;
}

// Some `rows` of columns of integers or doubles, as a matrix.
// [[Rcpp::export(rng = false)]]
SEXP core_take_cells(SEXP columns, SEXP rows) {
  Rcpp::NumericMatrix result = new_matrix(Rf_xlength(rows), Rf_xlength(columns));
  MatrixSpan cells = span(result);
  for (Index j = 0; j < cells.cols(); ++j) {
    SEXP x = VECTOR_ELT(columns, j);
    const int* const at = as_numbers(rows, cells.rows(), Rf_xlength(x));
    for (Index i = 0; i < cells.rows(); ++i) {
      if (TYPEOF(x) == REALSXP) {
        cells(i, j) = REAL_ELT(x, at[i] - 1);
      } else {
        const int value = INTEGER_ELT(x, at[i] - 1);
        cells(i, j) = value == NA_INTEGER ? NA_REAL : value;
      }
    }
  }
  return result;
}

// [[Rcpp::export(rng = false)]]
double core_sum_chance(SEXP line, SEXP parts, int count, double share) {
  const Eigen::Map<const Vector> sums(sized_doubles(parts, Rf_xlength(line)), Rf_xlength(line));
  return sum_chance(view_vector(line), sums, count, share);
}

// For each sum among the columns of `cells`: its `line`, and the `first` and `last` of its parts.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_find_sums(SEXP cells, int longest, double share, double most_chance) {
  std::vector<int> line, first, last;
  for (const Sum& sum : find_sums(view_matrix(cells), longest, share, most_chance)) {
    line.push_back(static_cast<int>(sum.line) + 1);
    first.push_back(static_cast<int>(sum.first) + 1);
    last.push_back(static_cast<int>(sum.last) + 1);
  }
  return named_list({{"line", line}, {"first", first}, {"last", last}});
}
