#include "core/count/totals.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace correspond {
namespace {

constexpr double not_a_sum = std::numeric_limits<double>::infinity();

// However coarse the rounding, a total is within this share of the sum of its parts.
constexpr double largest_gap = 0.025;

// Among numbers of both signs a run never outgrows its total, so it needs a limit of its own.
constexpr Index longest_signed_run = 50;

// The largest power of ten, up to `unit`, of which `x` is a multiple, or 0.
double rounding_unit(double x, double unit = 1000) {
  while (unit > 0.5e-8) {
    const double steps = x / unit;
    if (std::abs(steps - std::round(steps)) <= 1e-7 + 1e-15 * std::abs(steps)) return unit;
    unit /= 10;
  }
  return 0;
}

double common_unit(const VectorView& x) {
  double unit = 1000;
  for (Index i = 0; i < x.size(); ++i) {
    if (std::isfinite(x[i])) unit = rounding_unit(x[i], unit);
  }
  return unit;
}

// Whether `parts` is nowhere near `line`, which spares a closer look at nearly every run.
bool is_far(const VectorView& line, const VectorView& parts) {
  double gaps = 0, size = 0;
  for (Index i = 0; i < line.size(); ++i) {
    if (!std::isfinite(line[i] + parts[i])) continue;
    gaps += std::abs(line[i] - parts[i]);
    size += std::abs(line[i]);
  }
  return gaps > largest_gap * size;
}

// The first run of neighbours, going from `line` by `step`, that adds up to it. Without one, the
// result has no lines. `heights` are the sums of the columns if no cell is negative.
Sum find_run(const MatrixView& cells, const Vector& heights, Index line, Index step, Index longest,
             double most_chance) {
  Vector parts = Vector::Zero(cells.rows());
  double height = 0;
  Index count = 0;
  for (Index end = line + step; end >= 0 && end < cells.cols() && count < longest; end += step) {
    if (heights.size() > 0) {
      height += heights[end];
      if (height > (1 + largest_gap) * heights[line]) break;
    }
    parts += cells.col(end);
    if (++count > 1 && !is_far(cells.col(line), parts) &&
        sum_chance(cells.col(line), parts, count, 1) < most_chance) {
      return {line, std::min(line + step, end), std::max(line + step, end)};
    }
  }
  return {line, 0, -1};
}

}  // namespace

double sum_chance(const VectorView& line, const VectorView& parts, Index count, double share) {
  const double line_unit = common_unit(line), parts_unit = common_unit(parts);
  const double largest_unit = std::max(1.0, std::min(line_unit, parts_unit));
  // The errors of rounding add up to four standard deviations at most.
  const auto terms = static_cast<double>(count + 1);
  const double slack = std::min(terms / 2, 4 * std::sqrt(terms / 12));
  const double typical = line.array().isFinite().select(line.array().abs(), 0).mean();

  Index known = 0, close = 0, telling = 0;
  double gaps = 0, size = 0, if_exact = 1, if_rounded = 1;
  bool exact = true;
  for (Index i = 0; i < line.size(); ++i) {
    if (!std::isfinite(line[i] + parts[i])) continue;
    ++known;
    const double value = std::abs(line[i]), gap = std::abs(line[i] - parts[i]);
    const double unit = rounding_unit(parts[i], rounding_unit(line[i], largest_unit));
    // Numbers that are not rounded may have passed through single precision.
    const double noise = (unit > 0 ? 1e-12 : 2e-7) * (value + typical);
    if (gap > noise + slack * std::max({line_unit, parts_unit, unit})) continue;
    ++close;
    gaps += gap;
    size += value;
    exact = exact && gap <= noise;
    if (value == 0) continue;
    ++telling;
    // Two Poisson counts of the same mean differ by about the root of twice that mean.
    const double spread = std::sqrt(4 * 3.141592653589793 * value * unit);
    const auto within = [&](double distance) {
      if (unit == 0) return gap <= noise ? 1e-6 : 1.0;
      return std::min(1.0, (2 * distance + unit) / spread);
    };
    if_exact *= within(0);
    if_rounded *= within(std::max(gap, unit));
  }
  const bool enough =
      close == known ||
      (static_cast<double>(close) > share * static_cast<double>(known) && telling > 1);
  if (!enough || telling == 0 || gaps > largest_gap * size) return not_a_sum;
  return exact ? if_exact : if_rounded;
}

std::vector<Sum> find_sums(const MatrixView& cells, Index longest, double share,
                           double most_chance) {
  const Index count = cells.cols();
  const Vector whole = cells.rowwise().sum();
  Vector heights;
  if ((cells.array() < 0).any()) {
    longest = std::min(longest, longest_signed_run);
  } else {
    heights = Vector::Zero(count);
    for (Index i = 0; i < cells.rows(); ++i) {
      if (std::isfinite(whole[i])) heights += cells.row(i).transpose();
    }
  }
  std::vector<Sum> sums;
  Vector others(cells.rows());
  for (Index line = 0; line < count; ++line) {
    others = whole - cells.col(line);
    const auto values = cells.col(line).array();
    const bool promising = ((values - others.array()).abs() < largest_gap * values.abs()).any();
    if (promising && sum_chance(cells.col(line), others, count - 1, share) < most_chance) {
      sums.push_back({line, 0, count - 1});
    }
    if (longest < 2) continue;
    for (const Index step : {-1, 1}) {
      const Sum run = find_run(cells, heights, line, step, longest, most_chance);
      if (run.last >= run.first) sums.push_back(run);
    }
  }
  return sums;
}

}  // namespace correspond
