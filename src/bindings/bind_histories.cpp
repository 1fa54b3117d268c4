#include "bindings/bind_base.h"
#include "core/histories/harmonic.h"
#include "core/histories/spell_sources.h"
#include "core/scaling/splines.h"

// Bindings of histories and their harmonic analysis.

using namespace correspond;
using Rcpp::List;

namespace {

SEXP sized(SEXP x, int type, Index size) {
  if (TYPEOF(x) != type || Rf_xlength(x) != size) Rcpp::stop("Malformed histories.");
  return x;
}

Factor as_factor(SEXP x, Index size) {
  return {INTEGER_RO(sized(x, INTSXP, size)), Rf_length(Rf_getAttrib(x, R_LevelsSymbol))};
}

// From the list that new_histories() makes in R. Events are spells that have no ends yet.
Histories as_events(const List& histories) {
  Histories x;
  SEXP offsets = histories["offsets"], weights = histories["weights"];
  x.size = Rf_xlength(offsets) - 1;
  x.offsets = INTEGER_RO(offsets);
  const Index spells = x.offsets[x.size];
  x.start = REAL_RO(sized(histories["start"], REALSXP, spells));
  x.state = as_factor(histories["state"], spells);
  x.state.levels = Rf_length(histories["states"]);
  x.absorbing = LOGICAL_RO(sized(histories["absorbing"], LGLSXP, x.state.levels));
  x.unobserved = Rcpp::as<int>(histories["unobserved"]) - 1;
  if (weights != R_NilValue) x.weights = REAL_RO(sized(weights, REALSXP, x.size));
  return x;
}

Histories as_histories(const List& histories) {
  Histories x = as_events(histories);
  x.end = REAL_RO(sized(histories["end"], REALSXP, x.offsets[x.size]));
  return x;
}

Splines as_time_splines(SEXP breaks, int degree) {
  if (Rf_xlength(breaks) < 2 || degree < 0) Rcpp::stop("Malformed basis.");
  return {REAL_RO(breaks), Rf_xlength(breaks), degree};
}

SEXP optional_numbers(const List& list, const char* name) {
  return list.containsElementNamed(name) ? SEXP(list[name]) : R_NilValue;
}

// These two read the list that time_basis() makes in R.
Timeline as_timeline(const List& basis) {
  SEXP breaks = basis["breaks"];
  return {REAL_RO(breaks), Rf_xlength(breaks) - 1, Rcpp::as<double>(basis["tolerance"])};
}

TimeBasis as_basis(const List& basis) {
  const Timeline timeline = as_timeline(basis);
  const int order = Rcpp::as<int>(basis["degree"]) + 1;
  if (order < 1 || order > TimeBasis::highest_order) Rcpp::stop("Malformed basis.");
  SEXP combinations = optional_numbers(basis, "combinations");
  const bool confined = Rf_xlength(combinations) > 0;
  const auto whole = [&](const char* name, int usual) {
    return basis.containsElementNamed(name) ? Rcpp::as<int>(basis[name]) : usual;
  };
  TimeBasis result{
      timeline,
      order,
      REAL_RO(sized(basis["polynomials"], REALSXP, timeline.intervals * order * order)),
      REAL_RO(sized(basis["nodes"], REALSXP, order)),
      REAL_RO(sized(basis["node_weights"], REALSXP, order)),
      whole("stride", 1),
      confined ? view_matrix(combinations) : Eigen::Map<const Matrix>(nullptr, 0, 0),
      whole("block_width", 0)};
  const bool by_cell = order == 1 && result.block_height() == 1;
  if (!by_cell && result.block_height() != result.size()) Rcpp::stop("Malformed basis.");
  return result;
}

}  // namespace

// Strings in different encodings may start separate runs.
// [[Rcpp::export(rng = false)]]
SEXP core_run_offsets(SEXP x) {
  const Index size = Rf_xlength(x);
  if (TYPEOF(x) == STRSXP) return Rcpp::wrap(run_offsets(STRING_PTR_RO(x), size));
  if (TYPEOF(x) == REALSXP) return Rcpp::wrap(run_offsets(REAL_RO(x), size));
  return Rcpp::wrap(run_offsets(TYPEOF(x) == LGLSXP ? LOGICAL_RO(x) : INTEGER_RO(x), size));
}

// `states` has the code, or NA, of each category of the `periods`.
// [[Rcpp::export(rng = false)]]
SEXP core_wide_spells(const Rcpp::List& periods, SEXP states, SEXP edges,
                      const Rcpp::List& runtime) {
  const Rows rows = as_rows(periods);
  const WideTable table{rows, INTEGER_RO(sized(states, INTSXP, rows.categories())), NA_INTEGER,
                        REAL_RO(sized(edges, REALSXP, rows.factor_count() + 1))};
  const Runtime host = as_runtime(runtime);
  Rcpp::IntegerVector offsets = new_integers(rows.size + 1);
  count_wide_spells(table, offsets.begin(), host);
  const Index spells = offsets[rows.size];
  Rcpp::NumericVector start = new_vector(spells), end = new_vector(spells);
  Rcpp::IntegerVector state = new_integers(spells);
  write_wide_spells(table, offsets.begin(), start.begin(), end.begin(), state.begin(), host);
  return named_list({{"offsets", offsets}, {"start", start}, {"end", end}, {"state", state}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_end_events(const Rcpp::List& histories, SEXP until, const Rcpp::List& runtime) {
  const Histories x = as_events(histories);
  Rcpp::NumericVector end = new_vector(x.offsets[x.size]);
  std::fill(end.begin(), end.end(), NA_REAL);
  const EventSurvey found =
      end_events(x, REAL_RO(sized(until, REALSXP, x.size)), end.begin(), as_runtime(runtime));
  return named_list({{"end", end}, {"sorted", found.sorted}, {"simultaneous", found.simultaneous}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_censor_spells(const Rcpp::List& histories, SEXP until, const Rcpp::List& runtime) {
  const Histories x = as_histories(histories);
  Rcpp::NumericVector end = new_vector(x.offsets[x.size]);
  Rcpp::IntegerVector state = new_integers(x.offsets[x.size]);
  censor_spells(x, REAL_RO(sized(until, REALSXP, x.size)), NA_INTEGER, end.begin(), state.begin(),
                as_runtime(runtime));
  SHALLOW_DUPLICATE_ATTRIB(state, histories["state"]);
  return named_list({{"end", end}, {"state", state}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_time_basis(SEXP breaks, int degree, const Rcpp::List& runtime) {
  const Splines splines = as_time_splines(breaks, degree);
  std::vector<double> nodes(degree + 1), weights(degree + 1);
  gauss_rule(degree + 1, nodes.data(), weights.data(), as_runtime(runtime));
  return named_list(
      {{"polynomials", splines.polynomials()}, {"nodes", nodes}, {"node_weights", weights}});
}

// The B-splines at `times`, one row each.
// [[Rcpp::export(rng = false)]]
SEXP core_basis_values(SEXP breaks, int degree, SEXP times, const Rcpp::List& runtime) {
  const Splines splines = as_time_splines(breaks, degree);
  Rcpp::NumericMatrix values = new_matrix(Rf_xlength(times), splines.size());
  write_splines(splines, REAL_RO(times), values.nrow(), values.begin(), as_runtime(runtime));
  return values;
}

// Spells count from 1, and 0 means no fault.
// [[Rcpp::export(rng = false)]]
SEXP core_survey_spells(const Rcpp::List& histories, double tolerance, const Rcpp::List& runtime) {
  const SpellSurvey found = survey_spells(as_histories(histories), tolerance, as_runtime(runtime));
  const auto pair = [](double a, double b) { return Rcpp::NumericVector::create(a, b); };
  const auto spell = [](Index index) { return static_cast<double>(index + 1); };
  return named_list({{"sorted", found.sorted},
                     {"reversed", spell(found.reversed)},
                     {"overlap", pair(spell(found.overlapped), spell(found.overlapping))},
                     {"all", pair(found.first_entry, found.last_exit)},
                     {"common", pair(found.last_entry, found.first_exit)}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_summarise_histories(const Rcpp::List& histories, const Rcpp::List& basis,
                              bool by_interval, const Rcpp::List& runtime) {
  const Histories x = as_histories(histories);
  const Timeline timeline = as_timeline(basis);
  List times(x.state.levels), states(by_interval ? timeline.intervals : 0);
  std::vector<double*> time_spent(times.size());
  std::vector<int*> main_state(states.size());
  for (Index k = 0; k < times.size(); ++k) {
    times[k] = new_vector(x.size);
    time_spent[k] = REAL(times[k]);
  }
  for (Index l = 0; l < states.size(); ++l) {
    states[l] = new_integers(x.size);
    main_state[l] = INTEGER(states[l]);
    Rf_setAttrib(states[l], R_LevelsSymbol, histories["states"]);
    Rf_setAttrib(states[l], R_ClassSymbol, Rcpp::CharacterVector("factor"));
  }
  summarise_histories(x, timeline, time_spent, main_state, as_runtime(runtime));
  return named_list({{"time", times}, {"main", states}});
}

// [[Rcpp::export(rng = false)]]
SEXP core_state_shares(const Rcpp::List& histories, const Rcpp::List& basis, SEXP groups,
                       SEXP times, const Rcpp::List& runtime) {
  const Histories x = as_histories(histories);
  return to_r_matrix(state_shares(x, as_timeline(basis), as_factor(groups, x.size),
                                  view_vector(times), as_runtime(runtime)));
}

// [[Rcpp::export(rng = false)]]
SEXP core_states_at(const Rcpp::List& histories, const Rcpp::List& basis, double time,
                    const Rcpp::List& runtime) {
  const Histories x = as_histories(histories);
  Rcpp::IntegerVector states = new_integers(x.size);
  states_at(x, as_timeline(basis), time, states.begin(), as_runtime(runtime));
  return states;
}

// [[Rcpp::export(rng = false)]]
SEXP core_harmonic_axes(const Rcpp::List& histories, const Rcpp::List& basis, bool observed_only,
                        const Rcpp::IntegerVector& request, const Rcpp::List& runtime) {
  const Histories x = as_histories(histories);
  const TimeBasis functions = as_basis(basis);
  const Index blocks = x.state.levels * functions.size() / functions.block_height();
  if (blocks * functions.block_width > functions.combinations.cols()) {
    Rcpp::stop("Malformed basis.");
  }
  const HarmonicAxes found =
      harmonic_axes(x, functions, observed_only, {request[0], request[1]}, as_runtime(runtime));
  return named_list({{"converged", found.axes.converged},
                     {"values", to_r_vector(found.axes.values)},
                     {"coefficients", to_r_matrix(found.axes.vectors)},
                     {"inertia", found.inertia},
                     {"dimension", static_cast<double>(found.dimension)},
                     {"inverse", to_r_matrix(found.inverse)},
                     {"constant", to_r_vector(found.constant)},
                     {"centre", to_r_vector(found.centre)},
                     {"centre_distance2", found.centre_distance2},
                     {"observed_shares", to_r_vector(found.observed_shares)},
                     {"unlinked", found.unlinked},
                     {"mass", to_r_vector(found.cell_mass)},
                     {"mean", to_r_matrix(found.cell_mean)},
                     {"share", to_r_matrix(found.cell_share)},
                     {"distance2", to_r_vector(found.cell_distance2)}});
}

// A positive `total_weight` marks active individuals, who also get contributions.
// [[Rcpp::export(rng = false)]]
SEXP core_project_histories(const Rcpp::List& histories, const Rcpp::List& model,
                            double total_weight, SEXP dimnames, const Rcpp::List& runtime) {
  const Histories x = as_histories(histories);
  const TimeBasis basis = as_basis(model["basis"]);
  const auto coefficients = view_matrix(model["coefficients"]);
  const Index size = coefficients.rows(), height = basis.block_height();
  List result;
  const auto output = [&](const char* name, bool named = true) {
    Rcpp::NumericMatrix matrix = new_matrix(x.size, coefficients.cols());
    if (named) Rf_setAttrib(matrix, R_DimNamesSymbol, dimnames);
    result.push_back(matrix, name);
    return matrix.begin();
  };
  Projection out{output("coord"), output("cos2")};
  if (total_weight > 0) {
    out.contrib = output("contrib");
    out.standard = output("standard", false);
    out.eigenvalues = REAL_RO(sized(model["values"], REALSXP, coefficients.cols()));
    out.total_weight = total_weight;
  }
  SEXP shares = optional_numbers(model, "observed_shares");
  const Index shared = Rf_xlength(shares) > 0 ? size : 0;
  SEXP centre = optional_numbers(model, "centre");
  const Index shifted = Rf_xlength(centre) > 0 ? coefficients.cols() : 0;
  project_histories(x, basis,
                    {coefficients,
                     view_matrix(sized(model["inverse"], REALSXP, height * size)),
                     view_vector(sized(model["constant"], REALSXP, size)),
                     {shared > 0 ? sized_doubles(shares, size) : nullptr, shared},
                     {shifted > 0 ? sized_doubles(centre, shifted) : nullptr, shifted},
                     shifted > 0 ? Rcpp::as<double>(model["centre_distance2"]) : 0},
                    out, as_runtime(runtime));
  return result;
}
