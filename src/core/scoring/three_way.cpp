#include "core/scoring/three_way.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "core/linalg/symmetric.h"

namespace correspond {
namespace {

// Where the estimates lie at infinity the fit creeps, long after the statistic has settled.
constexpr int most_fitting_steps = 1000;

// Cells by the first predictor, which varies fastest, then the second, then the group.
struct Cube {
  std::array<Index, 3> size;
  std::vector<double> cells;

  double at(Index a, Index b, Index g) const { return cells[a + size[0] * (b + size[1] * g)]; }

  // Calls visit(cell, place) with each cell's place in the margin that sums over `axis`.
  template <typename Visit>
  void for_each_cell(int axis, const Visit& visit) const {
    Index inner = 1;
    for (int k = 0; k < axis; ++k) inner *= size[k];
    const auto count = static_cast<Index>(cells.size());
    for (Index cell = 0, first = 0; cell < count; first += inner) {
      for (Index level = 0; level < size[axis]; ++level) {
        for (Index place = first; place < first + inner; ++place) visit(cell++, place);
      }
    }
  }

  void sum_over(int axis, std::vector<double>& margin) const {
    margin.assign(cells.size() / size[axis], 0.0);
    for_each_cell(axis, [&](Index cell, Index place) { margin[place] += cells[cell]; });
  }
};

// Iterative proportional fitting.
Cube fit_two_way_margins(const Cube& counts, const Runtime& runtime) {
  std::array<std::vector<double>, 3> observed;
  for (int axis = 0; axis < 3; ++axis) counts.sum_over(axis, observed[axis]);
  double total = 0;
  for (const double count : observed[0]) total += count;
  Cube fit{counts.size, std::vector<double>(counts.cells.size(), 1.0)};
  std::vector<double> margin;
  for (int step = 0; step < most_fitting_steps; ++step) {
    runtime.poll(0);
    double deviation = 0;
    for (int axis = 2; axis >= 0; --axis) {
      fit.sum_over(axis, margin);
      fit.for_each_cell(axis, [&](Index cell, Index place) {
        const double wanted = observed[axis][place], found = margin[place];
        deviation = std::max(deviation, std::abs(wanted - found));
        fit.cells[cell] = found > 0 ? fit.cells[cell] * wanted / found : 0;
      });
    }
    if (deviation < 1e-10 * total) break;
  }
  return fit;
}

// The cells that can be filled, less the parameters that they identify. Given the margin of the two
// predictors, these are the main effects of a multinomial logit, whose information has that rank.
Index three_way_degrees(const Cube& fit, const Runtime& runtime) {
  const Index first = fit.size[0], second = fit.size[1], groups = fit.size[2];
  if (*std::min_element(fit.cells.begin(), fit.cells.end()) > 0) {
    return (first - 1) * (second - 1) * (groups - 1);
  }
  const Index effects = first + second, size = effects * (groups - 1);
  Matrix information = Matrix::Zero(size, size);
  Index free_cells = 0;
  for (Index pair = 0; pair < first * second; ++pair) {
    const Index a = pair % first, b = pair / first;
    if (a == 0) runtime.poll(0);
    Index choices = 0;
    for (Index g = 0; g < groups; ++g) choices += fit.at(a, b, g) > 0 ? 1 : 0;
    free_cells += std::max<Index>(choices - 1, 0);
    for (Index g = 1; g < groups; ++g) {
      for (Index h = 1; h < groups; ++h) {
        if (fit.at(a, b, g) <= 0 || fit.at(a, b, h) <= 0) continue;
        const double weight = (g == h ? 1 : 0) - 1 / static_cast<double>(choices);
        for (const Index row : {a, first + b}) {
          for (const Index column : {a, first + b}) {
            information((g - 1) * effects + row, (h - 1) * effects + column) += weight;
          }
        }
      }
    }
  }
  const Eigenpairs pairs = dense_eigenpairs(information, 1, runtime);
  if (!pairs.converged) throw std::runtime_error("The degrees of freedom could not be found.");
  const double noise = 1e-9 * std::max(1.0, pairs.values[0]);
  Index rank = 0;
  while (rank < size && pairs.values[rank] > noise) ++rank;
  return free_cells - rank;
}

double likelihood_ratio(const Cube& counts, const Cube& fit) {
  double sum = 0;
  for (std::size_t cell = 0; cell < counts.cells.size(); ++cell) {
    const double count = counts.cells[cell];
    if (count > 0) sum += count * std::log(count / fit.cells[cell]);
  }
  return std::max(0.0, 2 * sum);
}

double pearson_statistic(const Cube& counts, const Cube& fit) {
  double sum = 0;
  for (std::size_t cell = 0; cell < counts.cells.size(); ++cell) {
    const double gap = counts.cells[cell] - fit.cells[cell];
    if (fit.cells[cell] > 0) sum += gap * gap / fit.cells[cell];
  }
  return sum;
}

// Williams's first-order term, which stops growing in the smallest cells.
double likelihood_ratio_bias(const Cube& fit, Index degrees) {
  double sum = 0, cells = 0;
  for (const double expected : fit.cells) {
    if (expected <= 0) continue;
    sum += std::min(1 / (6 * expected), 0.15);
    ++cells;
  }
  return cells > 0 ? sum * static_cast<double>(degrees) / cells : 0;
}

// The rows that share their answers to both predictors.
struct Profile {
  Index first = 0, second = 0;
  double size = 0;
  double choices = -1;   // The groups that it can be in, less one.
  double agreement = 0;  // Pearson's statistic, less what each row adds by itself.
  double skewness = 0;   // Mardia's measure, for the group of one row.
  double information = 0;
  double leverage = 0;
};

// Those that can be in more than one group.
std::vector<Profile> open_profiles(const Cube& counts, const Cube& fit) {
  std::vector<Profile> profiles;
  for (Index pair = 0; pair < fit.size[0] * fit.size[1]; ++pair) {
    Profile own{pair % fit.size[0], pair / fit.size[0]};
    for (Index g = 0; g < fit.size[2]; ++g) own.size += counts.at(own.first, own.second, g);
    for (Index g = 0; g < fit.size[2]; ++g) {
      const double expected = fit.at(own.first, own.second, g);
      if (expected <= 0) continue;
      const double count = counts.at(own.first, own.second, g), share = expected / own.size;
      own.choices += 1;
      own.agreement += ((count - expected) * (count - expected) - count * (1 - share)) / expected;
      own.skewness += 1 / share;
      own.information += expected * (1 - share);
    }
    own.skewness -= 3 * own.choices + 1;
    if (own.choices > 0 && own.information > 0) profiles.push_back(own);
  }
  return profiles;
}

// As in a two-way layout, and scaled to add up to the number of parameters.
void set_leverages(std::vector<Profile>& profiles, const Cube& fit, Index degrees) {
  std::vector<double> first(fit.size[0], 0.0), second(fit.size[1], 0.0);
  for (const Profile& own : profiles) {
    first[own.first] += own.information;
    second[own.second] += own.information;
  }
  double parameters = -static_cast<double>(degrees), sum = 0;
  for (Profile& own : profiles) {
    own.leverage =
        1 - (1 - own.information / first[own.first]) * (1 - own.information / second[own.second]);
    parameters += own.choices;
    sum += own.leverage * own.choices;
  }
  for (Profile& own : profiles) own.leverage = std::min(1.0, own.leverage * parameters / sum);
}

struct ChiSquare {
  double statistic = 0, degrees = 0;
};

// Whether rows of one profile share their group more often than the model says. A lone row tells
// nothing, which is what misleads the usual statistics (Farrington, 1996). Profiles in which a
// group is hardly expected count less, and the sum gets the chi-square law of its three moments.
ChiSquare thin_table_test(const Cube& counts, const Cube& fit, Index degrees) {
  std::vector<Profile> profiles = open_profiles(counts, fit);
  set_leverages(profiles, fit, degrees);
  double sum = 0, variance = 0, third = 0;
  for (const Profile& own : profiles) {
    const double paired = std::max(1 - 1 / own.size, 0.0), left = paired * (1 - own.leverage);
    const double rarity = std::max(own.skewness, 0.0) / own.size;
    const double weight = 1 / (1 + 3 * rarity / own.choices);
    const double triples = own.choices * std::max(1 - 2 / own.size, 0.0);
    sum += weight * (own.agreement + own.choices * own.leverage * paired);
    variance += weight * weight * left * 2 * own.choices;
    third += weight * weight * weight * left * (8 * triples + 4 * rarity);
  }
  if (variance < 1e-9) return {};
  // Without skewness the law is normal, which a chi-square of many degrees is too.
  const double shape = std::min(8 * variance * variance * variance / (third * third), 1e6);
  return {std::max(shape + sum * std::sqrt(2 * shape / variance), 0.0), shape};
}

}  // namespace

ThreeWayTests three_way_tests(const std::vector<const double*>& tables,
                              const std::vector<int>& levels, const Runtime& runtime) {
  const auto count = static_cast<Index>(levels.size());
  std::vector<Index> offsets{0};
  for (const int size : levels) offsets.push_back(offsets.back() + size);
  ThreeWayTests tests;
  Index pair = 0;
  for (Index j = 0; j < count; ++j) {
    for (Index k = j + 1; k < count; ++k) {
      Cube counts{{levels[j], levels[k], static_cast<Index>(tables.size())}, {}};
      for (const double* table : tables) {
        for (Index b = offsets[k]; b < offsets[k + 1]; ++b) {
          for (Index a = offsets[j]; a < offsets[j + 1]; ++a) {
            counts.cells.push_back(table[b * offsets.back() + a]);
          }
        }
      }
      const Runtime step = runtime.step(pair++, count * (count - 1) / 2);
      const Cube fit = fit_two_way_margins(counts, step);
      const Index degrees = three_way_degrees(fit, step);
      tests.statistics.push_back(degrees > 0 ? likelihood_ratio(counts, fit) : 0);
      tests.pearson.push_back(degrees > 0 ? pearson_statistic(counts, fit) : 0);
      tests.degrees.push_back(static_cast<double>(degrees));
      tests.bias.push_back(likelihood_ratio_bias(fit, degrees));
      const ChiSquare thin = degrees > 0 ? thin_table_test(counts, fit, degrees) : ChiSquare{};
      tests.thin_statistics.push_back(thin.statistic);
      tests.thin_degrees.push_back(thin.degrees);
    }
  }
  return tests;
}

}  // namespace correspond
