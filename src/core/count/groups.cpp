#include "core/count/groups.h"

#include "core/count/moments.h"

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

// Empty sums about the first value of each group.
std::vector<MomentSums> first_values(const double* x, Index size, const Factor group) {
  std::vector<MomentSums> groups(Index{group.levels} + 1);
  std::vector<bool> seen(groups.size());
  for (Index row = 0, left = group.levels; row < size && left > 0; ++row) {
    const int slot = group.slot(row);
    if (slot == 0 || seen[slot] || std::isnan(x[row])) continue;
    groups[slot].origin = x[row];
    seen[slot] = true;
    --left;
  }
  return groups;
}

// Neighbouring rows add to separate copies, so that a repeated group does not wait on itself.
template <typename Weight>
void add_rows(const double* x, Index size, const Factor group, const Weight weight,
              std::vector<MomentSums>& groups) {
  constexpr Index copies = 4;
  std::vector<Eigen::Array4d> sums(copies * groups.size(), Eigen::Array4d::Zero());
  for (Index row = 0; row < size; ++row) {
    if (std::isnan(x[row])) continue;
    const Index slot = group.slot(row);
    const double w = weight(row), distance = x[row] - groups[slot].origin;
    sums[slot * copies + (row & (copies - 1))] +=
        Eigen::Array4d(1, w, w * distance, w * distance * distance);
  }
  for (std::size_t at = 0; at < sums.size(); ++at) {
    MomentSums& total = groups[at / copies];
    total.count += sums[at][0];
    total.weight += sums[at][1];
    total.sum += sums[at][2];
    total.squares += sums[at][3];
  }
}

std::vector<MomentSums> sum_by_group(const double* x, const Rows& rows, const Factor group) {
  std::vector<MomentSums> groups = first_values(x, rows.size, group);
  const auto pass = [&, weights = rows.weights] {
    if (weights == nullptr)
      return add_rows(
          x, rows.size, group, [](Index) { return 1.0; }, groups);
    add_rows(
        x, rows.size, group, [weights](Index row) { return weights[row]; }, groups);
  };
  pass();
  if (std::any_of(groups.begin() + 1, groups.end(), std::mem_fn(&MomentSums::needs_second_pass))) {
    for (MomentSums& sums : groups) sums = MomentSums{sums.mean()};
    pass();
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
    const std::vector<MomentSums> groups = sum_by_group(rows.numbers[p], rows, group);
    for (Index g = 0; g < group.levels; ++g) {
      const MomentSums& sums = groups[g + 1];
      result.count(p, g) = sums.count;
      result.weight(p, g) = sums.weight;
      result.mean(p, g) = sums.mean();
      result.variance(p, g) = sums.variance();
    }
  });
  return result;
}

}  // namespace correspond
