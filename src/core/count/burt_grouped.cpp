// Direct pair counting. Neighbouring factors are first crossed into groups, so that one addition
// per row serves several pairs: twenty factors of five levels take 21 additions, not 190.
#include <cmath>
#include <utility>

#include "core/count/burt.h"

namespace correspond {
namespace {

constexpr Index rows_per_pass = Index{1} << 19;
constexpr Index grouped_task = 8192;

struct Group {
  Index first_factor = 0, factors = 0;
  Index first_category = 0, categories = 0;
  Index cells = 1;
  // For each cell and factor, the category within the group; `categories` for a missing answer.
  std::vector<Index> members;
};

std::vector<Group> group_factors(const Rows& rows) {
  // A table of two groups should fit the cache, and be small beside the rows that fill it.
  const double most_cells = std::min(256.0, std::sqrt(static_cast<double>(rows.size) / 8));
  std::vector<Group> groups;
  Index category = 0;
  for (Index j = 0; j < rows.factor_count(); ++j) {
    const Index levels = rows.factors[j].levels;
    if (groups.empty() || static_cast<double>(groups.back().cells * (levels + 1)) > most_cells) {
      groups.push_back({j, 0, category, 0, 1, {}});
    }
    ++groups.back().factors;
    groups.back().categories += levels;
    groups.back().cells *= levels + 1;
    category += levels;
  }
  return groups;
}

void list_members(const Rows& rows, Group& group) {
  for (Index cell = 0; cell < group.cells; ++cell) {
    Index rest = cell, offset = 0;
    for (Index j = 0; j < group.factors; ++j) {
      const Index levels = rows.factors[group.first_factor + j].levels;
      const Index slot = rest % (levels + 1);
      group.members.push_back(slot == 0 ? group.categories : offset + slot - 1);
      rest /= levels + 1;
      offset += levels;
    }
  }
}

void cross(const Rows& rows, const Group& group, Index begin, Index end, std::uint16_t* cells) {
  std::fill(cells, cells + (end - begin), 0);
  for (Index j = group.factors - 1; j >= 0; --j) {
    const Factor factor = rows.factors[group.first_factor + j];
    const auto add = [&](Index i) {
      cells[i] =
          static_cast<std::uint16_t>(cells[i] * (factor.levels + 1) + factor.slot(begin + i));
    };
    // Runs of a fixed length are vectorised even at -O2.
    Index first = 0;
    for (; first + 32 <= end - begin; first += 32) {
      for (Index i = 0; i < 32; ++i) add(first + i);
    }
    for (; first < end - begin; ++first) add(first);
  }
}

// Spreads the counts of one cell of `right` against cells [begin, end) of `left` over categories.
void spread(const Group& left, Index begin, Index end, const double* counts, const Group& right,
            Index cell, double* table, Index stride) {
  std::vector<double> sums(left.categories + 1);
  for (Index a = begin; a < end; ++a) {
    if (counts[a] == 0) continue;
    for (Index j = 0; j < left.factors; ++j) sums[left.members[a * left.factors + j]] += counts[a];
  }
  for (Index j = 0; j < right.factors; ++j) {
    const Index category = right.members[cell * right.factors + j];
    if (category == right.categories) continue;
    double* column = table + (right.first_category + category) * stride + left.first_category;
    for (Index k = 0; k < left.categories; ++k) column[k] += sums[k];
  }
}

}  // namespace

double grouped_cost(const Rows& rows) {
  const auto groups = static_cast<double>(group_factors(rows).size());
  return groups * (groups + 1) + static_cast<double>(rows.factor_count());
}

void add_grouped(const Rows& rows, double* table, Index stride, const Runtime& runtime) {
  std::vector<Group> groups = group_factors(rows);
  const auto group_count = static_cast<Index>(groups.size());
  std::vector<std::pair<Index, Index>> pairs;
  for (Index a = 0; a < group_count; ++a) {
    list_members(rows, groups[a]);
    for (Index b = 0; b <= a; ++b) pairs.emplace_back(a, b);
  }
  const Index height = std::min(rows.size, rows_per_pass);
  std::vector<std::uint16_t> cells(group_count * height);
  std::vector<std::vector<double>> scratch(runtime.threads);

  const Index passes = block_count(rows.size, rows_per_pass);
  for (Index pass = 0; pass < passes; ++pass) {
    const Index first = pass * rows_per_pass, size = std::min(rows_per_pass, rows.size - first);
    parallel_blocks(
        runtime.step(2 * pass, 2 * passes), size, grouped_task, [&](Index begin, Index end, int) {
          for (Index g = 0; g < group_count; ++g) {
            cross(rows, groups[g], first + begin, first + end, &cells[g * height + begin]);
          }
        });
    const auto count_pair = [&](Index pair, int worker) {
      const auto [a, b] = pairs[pair];
      const std::uint16_t* left = &cells[a * height];
      const std::uint16_t* right = &cells[b * height];
      // A group against itself fills only a diagonal, which is stored as one column.
      const Index step = a == b ? 0 : groups[a].cells;
      scratch[worker].assign(groups[a].cells + step * (groups[b].cells - 1), 0.0);
      double* const counts = scratch[worker].data();
      if (rows.weights == nullptr) {
        for (Index i = 0; i < size; ++i) counts[right[i] * step + left[i]] += 1;
      } else {
        const double* weights = rows.weights + first;
        for (Index i = 0; i < size; ++i) counts[right[i] * step + left[i]] += weights[i];
      }
      for (Index cell = 0; cell < groups[b].cells; ++cell) {
        spread(groups[a], a == b ? cell : 0, a == b ? cell + 1 : step, counts + cell * step,
               groups[b], cell, table, stride);
      }
    };
    const Runtime counting = runtime.step(2 * pass + 1, 2 * passes);
    parallel_for(counting.sized_for(size), static_cast<Index>(pairs.size()), count_pair);
  }
}

}  // namespace correspond
