// Looks at the columns of the input, which R would take too long over.

#include <string_view>

#include "bindings/bind_base.h"
#include "core/count/totals.h"

using namespace correspond;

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
