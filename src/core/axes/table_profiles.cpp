#include "core/axes/table.h"
#include "core/linalg/products.h"

namespace correspond {
namespace {

// Calls visit(profile, place, share) for every stored cell. One thread meets all the cells of a
// profile, in the order of their places.
template <typename Visit>
void visit_profiles(const Profiles& profiles, const Runtime& runtime, const Visit& visit) {
  const Table& x = profiles.table;
  const Vector inverse_totals = profiles.totals.cwiseInverse();
  const double *weight = profiles.weight.data(), *inverse = inverse_totals.data();
  const Runtime sized = runtime.sized_for(x.rows * x.columns / 16);
  if (profiles.by_row) {
    const Index block = std::max<Index>(1, block_count(x.rows, sized.threads));
    parallel_blocks(sized, x.rows, block, [&](Index begin, Index end, int) {
      for (Index j = 0; j < x.columns; ++j) {
        x.visit_column(j, begin, end,
                       [&](Index i, double count) { visit(i, j, count * weight[j] * inverse[i]); });
      }
    });
  } else {
    parallel_blocks(sized, x.columns, 128, [&](Index begin, Index end, int) {
      for (Index j = begin; j < end; ++j) {
        x.visit_column(j, 0, x.rows,
                       [&](Index i, double count) { visit(j, i, count * weight[i] * inverse[j]); });
      }
    });
  }
}

// Centred profiles, one to a row, with each place multiplied by its `factor` over its weight.
class DenseProfiles {
 public:
  DenseProfiles(const Profiles& profiles, Vector factors)
      : profiles_(profiles),
        factors_(std::move(factors)),
        inverse_totals_(profiles.totals.cwiseInverse()),
        centre_(profiles.centre.cwiseQuotient(profiles.weight)) {}

  Operand operand() const {
    const Table& x = profiles_.table;
    DenseColumns columns{x.rows,
                         x.columns,
                         x.values,
                         x.rows,
                         nullptr,
                         centre_.data(),
                         profiles_.totals.data(),
                         factors_.data(),
                         inverse_totals_.data()};
    if (!profiles_.by_row) {
      std::swap(columns.centre, columns.profile);
      std::swap(columns.scale, columns.row_scale);
    }
    return {columns, !profiles_.by_row};
  }

 private:
  const Profiles& profiles_;
  Vector factors_, inverse_totals_, centre_;
};

}  // namespace

Margins table_margins(const Table& table, const Runtime& runtime) {
  Vector columns(table.columns);
  const auto add_columns = [&](Index begin, Index end, Matrix& sum) {
    double* const rows = sum.data();
    for (Index j = begin; j < end; ++j) {
      double total = 0, least = 0;
      if (table.starts == nullptr) {
        const auto cells = Vector::Map(table.values + j * table.rows, table.rows);
        Vector::Map(rows, table.rows) += cells;
        total = cells.sum();
        least = table.rows > 0 ? cells.minCoeff() : 0.0;
      } else {
        table.visit_column(j, 0, table.rows, [&](Index i, double count) {
          rows[i] += count;
          total += count;
          least = std::min(least, count);
        });
      }
      columns[j] = total;
      if (!(total >= 0 && least >= 0)) ++rows[table.rows];
    }
  };
  const Matrix sum = sum_blocks(runtime.sized_for(table.rows * table.columns / 16), table.columns,
                                table.columns / 8 + 1, table.rows + 1, 1, add_columns);
  return {Vector::Map(sum.data(), table.rows), columns, sum(table.rows, 0) == 0};
}

Vector profile_distances(const Profiles& profiles, const VectorView& included,
                         const Runtime& runtime) {
  const Vector& centre = profiles.centre;
  const Vector metric = included.cwiseQuotient(centre), mass = included.cwiseProduct(centre);
  if (profiles.table.starts == nullptr) {
    const DenseProfiles dense(profiles, profiles.weight.cwiseProduct(metric.cwiseSqrt()));
    return squared_lengths(dense.operand(), runtime);
  }
  struct Sum {
    double squares = 0, mass = 0;
  };
  std::vector<Sum> sums(profiles.totals.size());
  visit_profiles(profiles, runtime, [&](Index profile, Index place, double share) {
    const double gap = share - centre[place];
    sums[profile].squares += gap * gap * metric[place];
    sums[profile].mass += mass[place];
  });
  // An absent cell adds its place's mass. Summed in the same order as above, the whole mass
  // cancels exactly for a full profile.
  double whole_mass = 0;
  for (Index place = 0; place < mass.size(); ++place) whole_mass += mass[place];
  Vector result(profiles.totals.size());
  for (Index i = 0; i < result.size(); ++i)
    result[i] = sums[i].squares + (whole_mass - sums[i].mass);
  return result;
}

void project_profiles(const Profiles& profiles, const MatrixView& standard, MatrixSpan coord,
                      const Runtime& runtime) {
  if (profiles.table.starts == nullptr) {
    const DenseProfiles dense(profiles, profiles.weight);
    coord.setZero();
    return add_product(dense.operand(), as_columns(standard), 1, coord.data(), coord.rows(),
                       runtime);
  }
  constexpr Index width = 6;  // Axes at a time: a cell costs one fixed-size addition.
  using Packs = Eigen::Matrix<double, width, Eigen::Dynamic>;
  for (Index first = 0; first < standard.cols(); first += width) {
    const Index axes = std::min(width, standard.cols() - first);
    Packs places = Packs::Zero(width, standard.rows()), sums = Packs::Zero(width, coord.rows());
    places.topRows(axes) = standard.middleCols(first, axes).transpose();
    visit_profiles(profiles, runtime, [&](Index profile, Index place, double share) {
      sums.col(profile) += share * places.col(place);
    });
    for (Index s = 0; s < axes; ++s) {
      coord.col(first + s) =
          sums.row(s).transpose().array() - profiles.centre.dot(standard.col(first + s));
    }
  }
}

}  // namespace correspond
