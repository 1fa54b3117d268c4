#include "bindings/bind_base.h"
#include "core/layout/density.h"
#include "core/layout/labels.h"

using namespace correspond;

// marks: x, y, radius, cost. labels: width, height, worth; label i names mark i. panel: left,
// bottom, right, top. Returns each label's centre and the end of its leader, NA for none.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_place_labels(const Rcpp::NumericMatrix& labels,
                                      const Rcpp::NumericMatrix& marks,
                                      const Rcpp::NumericVector& panel, const Rcpp::List& runtime) {
  if (labels.ncol() != 3 || marks.ncol() != 4 || labels.nrow() > marks.nrow() ||
      panel.size() != 4) {
    Rcpp::stop("Malformed labels.");
  }
  std::vector<Label> texts(labels.nrow());
  for (int i = 0; i < labels.nrow(); ++i) texts[i] = {i, labels(i, 0), labels(i, 1), labels(i, 2)};
  std::vector<Mark> points(marks.nrow());
  for (int i = 0; i < marks.nrow(); ++i) {
    points[i] = {{marks(i, 0), marks(i, 1)}, marks(i, 2), marks(i, 3)};
  }
  const std::vector<std::optional<Place>> places =
      place_labels(texts, points, {panel[0], panel[1], panel[2], panel[3]}, as_runtime(runtime));

  Rcpp::NumericMatrix result(labels.nrow(), 4);
  for (int i = 0; i < labels.nrow(); ++i) {
    const std::optional<Place>& place = places[i];
    result(i, 0) = place ? (place->box.left + place->box.right) / 2 : NA_REAL;
    result(i, 1) = place ? (place->box.bottom + place->box.top) / 2 : NA_REAL;
    result(i, 2) = place && place->leader ? place->to.x : NA_REAL;
    result(i, 3) = place && place->leader ? place->to.y : NA_REAL;
  }
  return result;
}

// `xlim` and `ylim` increase. Keys count from 0, which stands for none.
// [[Rcpp::export(rng = false)]]
SEXP core_density_grid(const Rcpp::List& points, const std::vector<int>& selected, SEXP xlim,
                       SEXP ylim, bool square, const Rcpp::List& runtime) {
  const Rows rows = as_rows(points);
  if (rows.number_count() < 2 || Rf_xlength(xlim) != 2 || Rf_xlength(ylim) != 2) {
    Rcpp::stop("Malformed points.");
  }
  const double *const x = REAL_RO(xlim), *const y = REAL_RO(ylim);
  const DensityGrid grid =
      density_grid(rows, selected, {x[0], y[0], x[1], y[1]}, square, as_runtime(runtime));
  return named_list({{"x", grid.x},
                     {"y", grid.y},
                     {"weights", grid.weights},
                     {"means", grid.means},
                     {"keys", grid.keys}});
}
