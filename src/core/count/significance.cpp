#include "core/count/significance.h"

#include <cmath>

#include "core/count/reciprocal.h"

namespace correspond {
namespace {

// Above this variance the exact hypergeometric tail takes long to sum, and the likelihood ratio
// gives the same test value to about 1e-4.
constexpr double most_exact_variance = 1e8;

// A sum of weights that should end in .5 must round the same way in whatever order it was added.
double rounded_weight(double x) { return std::nearbyint(std::nearbyint(x * 0x1p24) / 0x1p24); }

struct Urn {
  double count, drawn, marked, total;
  bool flipped;
};

// The table seen from the cell between its smaller margins, where the tails are quick to sum.
// Rounding can leave a count outside what its margins allow.
Urn smallest_corner(const TwoByTwo& table) {
  const double total = rounded_weight(table.total);
  double first = rounded_weight(table.first), second = rounded_weight(table.second);
  double count = std::max(rounded_weight(table.count), first + second - total);
  count = std::min(count, std::min(first, second));
  const bool flip_first = 2 * first > total, flip_second = 2 * second > total;
  if (flip_first) count = second - count;
  first = std::max(std::min(first, total - first), 0.0);
  if (flip_second) count = first - count;
  second = std::max(std::min(second, total - second), 0.0);
  const double drawn = std::min(first, second);
  return {std::max(std::min(count, drawn), 0.0), drawn, std::max(first, second), total,
          flip_first != flip_second};
}

double log_sum(double a, double b) {
  return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

double exact_log_p(const Urn& urn, bool upper, TwoSided method, const Distributions& laws) {
  const double unmarked = urn.total - urn.marked, log_two = std::log(2.0);
  const auto below = [&] {
    return laws.phyper(urn.count - 1, urn.marked, unmarked, urn.drawn, 1, 1);
  };
  const auto above = [&] { return laws.phyper(urn.count, urn.marked, unmarked, urn.drawn, 0, 1); };
  const double point = laws.dhyper(urn.count, urn.marked, unmarked, urn.drawn, 1);
  if (method == TwoSided::mid) return log_sum(log_two + std::min(below(), above()), point);
  return log_two + log_sum(upper ? above() : below(), point);
}

double likelihood_log_p(const Urn& urn, const Distributions& laws) {
  const double share = urn.marked / urn.total, left = urn.total - urn.drawn;
  const double excess = urn.count - urn.drawn * share;
  const auto term = [](double expected, double gap) {
    const double seen = expected + gap;
    return (seen > 0 ? seen * std::log1p(std::max(gap / expected, -1.0)) : 0.0) - gap;
  };
  const double sum = term(urn.drawn * share, excess) + term(left * share, -excess) +
                     term(urn.drawn * (1 - share), -excess) + term(left * (1 - share), excess);
  return laws.pchisq(2 * sum, 1, 0, 1);
}

}  // namespace

CellTest test_cell(const TwoByTwo& table, bool over, TwoSided method, const Distributions& laws) {
  const Urn urn = smallest_corner(table);
  const double share = urn.marked * reciprocal(urn.total);
  const bool large = urn.drawn * share * (1 - share) > most_exact_variance;
  const double log_p = std::min(
      large ? likelihood_log_p(urn, laws) : exact_log_p(urn, over != urn.flipped, method, laws),
      0.0);
  const double deviate = laws.qnorm(log_p - std::log(2.0), 0, 1, 0, 1);
  return {log_p, (over ? deviate : -deviate) + 0.0};  // Adding 0 turns -0 into 0.
}

}  // namespace correspond
