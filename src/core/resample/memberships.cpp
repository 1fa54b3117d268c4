#include "core/resample/memberships.h"

#include "core/count/indicators.h"

namespace correspond {
namespace {

// Calls visit(row, factor, place) for each missing answer in turn. Returns the number of places.
template <typename Visit>
Index visit_gaps(const Rows& rows, const Runtime& runtime, const Visit& visit) {
  Index place = 0;
  for (Index row = 0; row < rows.size; ++row) {
    if (row % 1024 == 0) runtime.poll(static_cast<double>(row) / static_cast<double>(rows.size));
    for (Index j = 0; j < rows.factor_count(); ++j) {
      if (rows.factors[j].slot(row) > 0) continue;
      visit(row, j, place);
      place += rows.factors[j].levels;
    }
  }
  return place;
}

}  // namespace

GapLayout find_gaps(const Rows& rows, const Runtime& runtime) {
  GapLayout layout;
  const Index places = visit_gaps(rows, runtime, [&](Index row, Index, Index place) {
    if (!layout.rows.empty() && layout.rows.back() == row + 1) return;
    layout.rows.push_back(static_cast<int>(row + 1));
    layout.starts.push_back(static_cast<double>(place));
  });
  layout.starts.push_back(static_cast<double>(places));
  return layout;
}

std::vector<double> imputed_weights(const Rows& rows, const double* memberships,
                                    const Runtime& runtime) {
  const std::vector<Index> offsets = rows.offsets();
  std::vector<double> weights(offsets.back());
  visit_gaps(rows, runtime, [&](Index row, Index j, Index place) {
    for (Index k = 0; k < rows.factors[j].levels; ++k) {
      weights[offsets[j] + k] += rows.weight(row) * memberships[place + k];
    }
  });
  return weights;
}

double hidden_error(const Rows& masked, const Rows& truth, const double* memberships,
                    const Runtime& runtime) {
  long double sum = 0;
  visit_gaps(masked, runtime, [&](Index row, Index j, Index place) {
    const int answer = truth.factors[j].slot(row);
    if (answer == 0) return;
    for (Index k = 0; k < masked.factors[j].levels; ++k) {
      const double error = memberships[place + k] - (k + 1 == answer ? 1 : 0);
      sum += masked.weight(row) * (error * error);
    }
  });
  return static_cast<double>(sum);
}

void complete_table(const Rows& rows, const double* memberships, double* table,
                    const Runtime& runtime) {
  const std::vector<Index> offsets = rows.offsets();
  write_indicators(rows, 0.0, table, runtime);
  visit_gaps(rows, runtime, [&](Index row, Index j, Index place) {
    for (Index k = 0; k < rows.factors[j].levels; ++k) {
      table[(offsets[j] + k) * rows.size + row] = memberships[place + k];
    }
  });
}

Index likeliest_category(const double* table, Index size, Index row, Index first, Index levels) {
  Index best = first;
  for (Index k = first + 1; k < first + levels; ++k) {
    if (table[k * size + row] > table[best * size + row]) best = k;
  }
  return best;
}

}  // namespace correspond
