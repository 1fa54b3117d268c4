#include "groups.h"

namespace correspond {
namespace {

// Missing answers have cells too, so that the loop never branches.
template <typename Count, typename Weight>
std::vector<double> count_pairs(const Factor factor, const Factor group, Index size,
                                const Weight& weight) {
  const Index slots = Index{factor.levels} + 1;
  std::vector<Count> cells(slots * (Index{group.levels} + 1));
  for (Index row = 0; row < size; ++row) {
    cells[group.slot(row) * slots + factor.slot(row)] += weight(row);
  }
  return {cells.begin(), cells.end()};
}

struct Sums {
  double origin = 0, count = 0, weight = 0, sum = 0, squares = 0;

  double shift() const { return weight > 0 ? sum / weight : 0.0; }
};

// As in number_moments(): one pass about a value of the group, then one about its mean.
std::vector<Sums> sum_by_group(const double* x, const Rows& rows, const Factor group) {
  std::vector<Sums> groups(Index{group.levels} + 1);
  for (const bool first_pass : {true, false}) {
    for (Sums& sums : groups) sums = Sums{sums.origin + sums.shift()};
    for (Index row = 0; row < rows.size; ++row) {
      if (std::isnan(x[row])) continue;
      Sums& sums = groups[group.slot(row)];
      if (first_pass && sums.count == 0) sums.origin = x[row];
      const double weight = rows.weight(row), distance = x[row] - sums.origin;
      sums.count += 1;
      sums.weight += weight;
      sums.sum += weight * distance;
      sums.squares += weight * distance * distance;
    }
  }
  return groups;
}

}  // namespace

Matrix cross_tabulate(const Rows& rows, const Factor group, const Runtime& runtime) {
  const std::vector<Index> offsets = rows.offsets();
  Matrix table(offsets.back(), group.levels);
  parallel_for(runtime.sized_for(rows.size), rows.factor_count(), [&](Index j, int) {
    const Factor factor = rows.factors[j];
    const std::vector<double> cells =
        rows.weights == nullptr
            ? count_pairs<Index>(factor, group, rows.size, [](Index) { return 1; })
            : count_pairs<double>(factor, group, rows.size,
                                  [&](Index row) { return rows.weights[row]; });
    const Index slots = Index{factor.levels} + 1;
    for (Index g = 0; g < group.levels; ++g) {
      std::copy_n(cells.data() + (g + 1) * slots + 1, factor.levels,
                  table.col(g).data() + offsets[j]);
    }
  });
  return table;
}

GroupMoments group_moments(const Rows& rows, const Factor group, const Runtime& runtime) {
  const Matrix blank = Matrix::Zero(rows.number_count(), group.levels);
  GroupMoments result{blank, blank, blank, blank};
  parallel_for(runtime.sized_for(rows.size), rows.number_count(), [&](Index p, int) {
    const std::vector<Sums> groups = sum_by_group(rows.numbers[p], rows, group);
    for (Index g = 0; g < group.levels; ++g) {
      const Sums& sums = groups[g + 1];
      const double shift = sums.shift();
      result.count(p, g) = sums.count;
      result.weight(p, g) = sums.weight;
      result.mean(p, g) = sums.origin + shift;
      result.variance(p, g) =
          sums.weight > 0 ? std::max(sums.squares / sums.weight - shift * shift, 0.0) : 0.0;
    }
  });
  return result;
}

}  // namespace correspond
