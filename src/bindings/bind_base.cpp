#include "bindings/bind_base.h"

#include <chrono>

namespace correspond {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds poll_interval{50};
constexpr std::chrono::seconds progress_delay{2};

template <typename RVector>
RVector with_huge_pages(RVector x) {
  prefer_huge_pages(x.begin(), sizeof(*x.begin()) * x.size());
  return x;
}

SEXP checked_column(SEXP column, int type, Index size) {
  if (TYPEOF(column) != type || Rf_xlength(column) != size) Rcpp::stop("Malformed column.");
  return column;
}

}  // namespace

Runtime as_runtime(const Rcpp::List& settings) {
  Runtime runtime;
  runtime.threads = std::clamp(Rcpp::as<int>(settings["threads"]), 1, 256);
  runtime.kernel =
      std::min(supported_kernel(), static_cast<Kernel>(Rcpp::as<int>(settings["kernel"])));
  runtime.tuned_blas = Rcpp::as<bool>(settings["tuned_blas"]);
  const Rcpp::Function progress = settings["progress"];
  const Clock::time_point start = Clock::now();
  runtime.poll = [progress, start, last = start](double fraction) mutable {
    const Clock::time_point now = Clock::now();
    if (now - last < poll_interval) return;
    last = now;
    // Rcpp's own check would turn any error, such as that of a time limit, into an interrupt.
    Rcpp::unwindProtect([] {
      R_CheckUserInterrupt();
      return R_NilValue;
    });
    if (now - start > progress_delay) progress(fraction);
  };
  return runtime;
}

Rows as_rows(const Rcpp::List& rows) {
  Rows result;
  result.size = static_cast<Index>(Rcpp::as<double>(rows["size"]));
  const Rcpp::List factors = rows["factors"];
  for (SEXP factor : factors) {
    result.factors.push_back({INTEGER_RO(checked_column(factor, INTSXP, result.size)),
                              Rf_length(Rf_getAttrib(factor, R_LevelsSymbol))});
  }
  const Rcpp::List numbers = rows["numbers"];
  for (SEXP number : numbers) {
    result.numbers.push_back(REAL_RO(checked_column(number, REALSXP, result.size)));
  }
  SEXP weights = rows["weights"];
  if (weights != R_NilValue) {
    result.weights = REAL_RO(checked_column(weights, REALSXP, result.size));
  }
  return result;
}

Edges as_edges(SEXP pairs, Index size) {
  const Index count = Rf_nrows(pairs);
  const int* const ends = as_numbers(pairs, 2 * count, size);
  SEXP weights = Rf_getAttrib(pairs, Rf_install("weights"));
  return {ends, ends + count, count,
          weights == R_NilValue ? nullptr : sized_doubles(weights, count)};
}

Eigen::Map<const Matrix> view_matrix(SEXP x) { return {REAL_RO(x), Rf_nrows(x), Rf_ncols(x)}; }

Eigen::Map<const Vector> view_vector(SEXP x) { return {REAL_RO(x), Rf_xlength(x)}; }

Rcpp::NumericMatrix new_matrix(Index rows, Index columns) {
  return with_huge_pages<Rcpp::NumericMatrix>(
      Rcpp::no_init(static_cast<int>(rows), static_cast<int>(columns)));
}

Rcpp::NumericVector new_vector(Index size) {
  return with_huge_pages<Rcpp::NumericVector>(Rcpp::no_init(size));
}

Rcpp::IntegerVector new_integers(Index size) {
  return with_huge_pages<Rcpp::IntegerVector>(Rcpp::no_init(size));
}

MatrixSpan span(Rcpp::NumericMatrix& x) { return {x.begin(), x.nrow(), x.ncol()}; }

Rcpp::NumericMatrix to_r_matrix(const MatrixView& x) {
  Rcpp::NumericMatrix result = new_matrix(x.rows(), x.cols());
  span(result) = x;
  return result;
}

Rcpp::NumericVector to_r_vector(const VectorView& x) { return {x.data(), x.data() + x.size()}; }

const double* sized_doubles(SEXP x, Index size) {
  if (Rf_xlength(x) != size) Rcpp::stop("Malformed vector.");
  return REAL_RO(x);
}

const int* as_numbers(SEXP x, Index size, Index count) {
  const int* const numbers = INTEGER_RO(x);
  const auto is_valid = [count](int number) { return number >= 1 && number <= count; };
  if (Rf_xlength(x) != size || !std::all_of(numbers, numbers + size, is_valid)) {
    Rcpp::stop("Malformed numbers.");
  }
  return numbers;
}

Rcpp::List named_list(std::initializer_list<Field> fields) {
  Rcpp::List result;
  for (const Field& field : fields) result.push_back(field.value, field.name);
  return result;
}

}  // namespace correspond

// [[Rcpp::export(rng = false)]]
void core_stop_threads() { correspond::stop_threads(); }
