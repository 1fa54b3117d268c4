#include "core/resample/replicates.h"

#include <cmath>

#include "core/count/cross_products.h"
#include "core/count/reciprocal.h"

namespace correspond {
namespace {

// Each category's share of those who answered, and then each number's mean.
std::vector<double> column_shares(const CountedRows& rows) {
  std::vector<double> shares;
  for (const int levels : rows.levels) {
    const double* const diagonal = rows.products + shares.size() * (rows.columns + 1);
    double answered = 0;
    for (Index k = 0; k < levels; ++k) answered += diagonal[k * (rows.columns + 1)];
    for (Index k = 0; k < levels; ++k) {
      shares.push_back(diagonal[k * (rows.columns + 1)] * reciprocal(answered));
    }
  }
  shares.insert(shares.end(), rows.means, rows.means + (rows.columns - shares.size()));
  return shares;
}

Matrix active_block(const Matrix& x, const std::vector<int>& active) {
  const auto size = static_cast<Index>(active.size());
  Matrix block(size, size);
  for (Index b = 0; b < size; ++b) {
    for (Index a = 0; a < size; ++a) block(a, b) = x(active[a] - 1, active[b] - 1);
  }
  return block;
}

std::vector<Index> occupied_lines(const Vector& totals) {
  std::vector<Index> lines;
  for (Index i = 0; i < totals.size(); ++i) {
    if (totals[i] > 0) lines.push_back(i);
  }
  return lines;
}

// The CA of the occupied lines. Its vectors are the standard coordinates of all the columns.
Eigenpairs occupied_axes(const Table& table, const Margins& margins, const double* included,
                         const Request& request, const Runtime& runtime) {
  const std::vector<Index> rows = occupied_lines(margins.rows);
  const std::vector<Index> columns = occupied_lines(margins.columns);
  const auto height = static_cast<Index>(rows.size()), width = static_cast<Index>(columns.size());
  Eigenpairs result{Vector::Zero(request.count), Matrix::Zero(table.columns, request.count)};
  const Index kept = std::min(request.count, std::min(height, width) - 1);
  if (kept <= 0) return result;

  const double total = margins.columns.sum();
  Matrix cells(height, width);
  Residuals s{
      {height, width, cells.data()}, Vector(height), Vector(height), Vector(width), Vector(width)};
  for (Index i = 0; i < height; ++i) {
    s.row_centre[i] = margins.rows[rows[i]];
    s.row_scale[i] = 1 / std::sqrt(s.row_centre[i] * total);
  }
  double inertia = 0;
  for (Index j = 0; j < width; ++j) {
    s.column_centre[j] = margins.columns[columns[j]] / total;
    s.column_scale[j] = included[columns[j]] / std::sqrt(s.column_centre[j]);
    for (Index i = 0; i < height; ++i) {
      cells(i, j) = table.values[columns[j] * table.rows + rows[i]];
      const double residual =
          (cells(i, j) - s.row_centre[i] * s.column_centre[j]) * s.row_scale[i] * s.column_scale[j];
      inertia += residual * residual;
    }
  }
  const Eigenpairs axes = table_axes(s, inertia, {kept, request.max_restarts}, runtime);
  result.converged = axes.converged;
  if (!axes.converged) return result;
  for (Index axis = 0; axis < kept; ++axis) {
    result.values[axis] = axes.values[axis];
    for (Index j = 0; j < width; ++j) {
      result.vectors(columns[j], axis) = axes.vectors(j, axis) / std::sqrt(s.column_centre[j]);
    }
  }
  return result;
}

}  // namespace

Replicate row_replicate(const CountedRows& rows, const RowFit& fit, const Placement& placement,
                        const Request& request, const Runtime& runtime) {
  const std::vector<double> shares = column_shares(rows);
  const Matrix whole = covariance(
      Eigen::Map<const Matrix>(rows.products, rows.columns, rows.columns), rows.levels, rows.total);
  const auto is_category = [&](int column) {
    return fit.kinds[column - 1] == ColumnKind::category;
  };
  const auto inverse_unit = [&](int column) {
    if (fit.kinds[column - 1] == ColumnKind::plain) return 1.0;
    const Index k = column - 1;
    // Rounding leaves a trace of variance in a number that was drawn only once.
    const bool constant = whole(k, k) <= 1e-40 * shares[k] * shares[k];
    return std::sqrt(reciprocal(is_category(column) ? shares[k] : constant ? 0 : whole(k, k)));
  };
  const auto size = static_cast<Index>(fit.active.size());
  Vector scale(size);
  for (Index k = 0; k < size; ++k) scale[k] = fit.weights[k] * inverse_unit(fit.active[k]);
  const Matrix block = size == rows.columns ? Matrix() : active_block(whole, fit.active);
  const Matrix& own = size == rows.columns ? whole : block;
  const Eigenpairs refit = covariance_axes(own, scale, request, runtime);

  const auto points = static_cast<Index>(fit.points.size());
  Replicate result{{}, Matrix::Zero(points, placement.axes), {}, refit.converged};
  if (!refit.converged) return result;
  for (Index axis = 0; axis < request.count; ++axis) {
    result.values.push_back(refit.values[axis] * (fit.squared ? refit.values[axis] : 1.0));
  }
  for (const int point : fit.points) result.present.push_back(inverse_unit(point) > 0 ? 1 : 0);

  const double* const scales = placement.partial ? fit.scale : scale.data();
  const double* const vectors = placement.partial ? fit.vectors : refit.vectors.data();
  const double* const values = placement.partial ? fit.values : refit.values.data();
  for (Index axis = 0; axis < placement.axes; ++axis) {
    runtime.poll(0);
    Vector covariances = Vector::Zero(rows.columns);
    double shift = 0, variance = 0;
    const auto score = [&](Index k) { return vectors[axis * size + k] * scales[k]; };
    for (Index k = 0; k < size; ++k) {
      if (placement.partial) shift += (shares[fit.active[k] - 1] - fit.centre[k]) * score(k);
      covariances += score(k) * whole.col(fit.active[k] - 1);
    }
    for (Index k = 0; k < size; ++k) variance += score(k) * covariances[fit.active[k] - 1];
    const double stretch = fit.mean_points ? 1.0 : reciprocal(std::sqrt(values[axis]));
    for (Index p = 0; p < points; ++p) {
      const int point = fit.points[p];
      const double scaled = covariances[point - 1] * inverse_unit(point);
      result.coord(p, axis) = is_category(point) ? (scaled * inverse_unit(point) + shift) * stretch
                                                 : scaled * std::sqrt(reciprocal(variance));
    }
  }
  return result;
}

Replicate table_replicate(const Table& table, const TableFit& fit, const Placement& placement,
                          const Request& request, const Runtime& runtime) {
  const Margins margins = table_margins(table, runtime);
  const double grand_total = margins.columns.sum();
  const Eigenpairs refit = occupied_axes(table, margins, fit.included, request, runtime);
  Replicate result{{refit.values.data(), refit.values.data() + request.count},
                   Matrix::Zero(table.rows + table.columns, placement.axes),
                   {},
                   refit.converged};
  for (const Vector* totals : {&margins.rows, &margins.columns}) {
    for (Index k = 0; k < totals->size(); ++k) result.present.push_back((*totals)[k] > 0 ? 1 : 0);
  }

  const double* const standard = placement.partial ? fit.columns : refit.vectors.data();
  for (Index axis = 0; axis < placement.axes; ++axis) {
    runtime.poll(0);
    double* const rows = &result.coord(0, axis);
    double centre = 0;
    for (Index j = 0; j < table.columns; ++j) {
      const double score = standard[axis * table.columns + j] * fit.included[j];
      centre += score * (placement.partial ? fit.centre[j] : margins.columns[j] / grand_total);
      table.visit_column(j, 0, table.rows,
                         [&](Index i, double count) { rows[i] += count * score; });
    }
    for (Index i = 0; i < table.rows; ++i) rows[i] = rows[i] * reciprocal(margins.rows[i]) - centre;

    const double* const scores = placement.partial ? fit.rows + axis * table.rows : rows;
    const double stretch = placement.partial ? 1.0 : reciprocal(std::sqrt(refit.values[axis]));
    for (Index j = 0; j < table.columns; ++j) {
      double sum = 0;
      table.visit_column(j, 0, table.rows,
                         [&](Index i, double count) { sum += count * scores[i]; });
      result.coord(table.rows + j, axis) = sum * stretch * reciprocal(margins.columns[j]);
    }
  }
  return result;
}

void deviation_products(const MatrixView& coord, const double* target, const int* present,
                        double* products, const Runtime& runtime) {
  const Index size = coord.rows();
  const auto gap = [&](Index i, Index axis) { return coord(i, axis) - target[axis * size + i]; };
  for (Index b = 0; b < coord.cols(); ++b) {
    runtime.poll(0);
    for (Index a = 0; a < coord.cols(); ++a) {
      for (Index i = 0; i < size; ++i) *products++ = present[i] != 0 ? gap(i, a) * gap(i, b) : 0.0;
    }
  }
}

}  // namespace correspond
