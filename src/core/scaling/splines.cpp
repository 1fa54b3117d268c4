#include "core/scaling/splines.h"

#include <cmath>

namespace correspond {
namespace {

constexpr Index spline_block = 4096;

// Calls visit(row, columns) with the columns of write_rising_splines(), the mark included.
template <typename Visit>
void for_each_rising_row(const Splines& splines, bool mark_missing, const double* x, Index size,
                         const Runtime& runtime, const Visit& visit) {
  parallel_blocks(runtime, size, spline_block, [&](Index begin, Index end, int) {
    std::vector<double> values(splines.size() + 1);
    for (Index i = begin; i < end; ++i) {
      const bool missing = std::isnan(x[i]);
      if (missing) {
        std::fill(values.begin(), values.end(), mark_missing ? 0.0 : x[i]);
      } else {
        splines.evaluate_rising(x[i], values.data());
      }
      values.back() = missing ? 1 : 0;
      visit(i, values.data() + 1);
    }
  });
}

}  // namespace

Splines::Splines(const double* knots, Index count, int degree)
    : origin_(knots[0]),
      width_(knots[count - 1] - knots[0]),
      intervals_(count - 1),
      degree_(degree),
      knots_(count + 2 * degree, 1.0) {
  std::fill_n(knots_.begin(), degree, 0.0);
  for (Index k = 0; k < count; ++k) knots_[degree + k] = (knots[k] - origin_) / width_;
}

// The recurrence of Cox and de Boor, one degree at a time.
void Splines::evaluate(double x, double* values) const {
  const double unit = std::clamp((x - origin_) / width_, 0.0, 1.0);
  const double* const inner = knots_.data() + degree_ + 1;
  Index interval = std::upper_bound(inner, inner + intervals_ - 1, unit) - inner;
  // Rescaling can merge the last knots.
  while (interval > 0 && inner[interval - 1] == 1) --interval;
  const double* const right = inner + interval;
  std::fill_n(values, size(), 0.0);
  double* const live = values + interval;
  live[0] = 1;
  for (int degree = 1; degree <= degree_; ++degree) {
    double carried = 0;
    for (int r = 0; r < degree; ++r) {
      const double below = unit - right[r - degree], above = right[r] - unit;
      const double term = live[r] / (above + below);
      live[r] = carried + above * term;
      carried = below * term;
    }
    live[degree] = carried;
  }
}

void Splines::evaluate_rising(double x, double* values) const {
  evaluate(x, values);
  for (Index k = size() - 1; k > 0; --k) values[k - 1] += values[k];
}

// The same recurrence, on coefficients.
std::vector<double> Splines::polynomials() const {
  const int order = degree_ + 1;
  std::vector<double> result(intervals_ * order * order), term(order);
  for (Index interval = 0; interval < intervals_; ++interval) {
    const double* const right = knots_.data() + order + interval;
    const double from = right[-1], length = right[0] - from;
    double* const live = result.data() + interval * order * order;
    live[0] = 1;
    for (int degree = 1; degree < order; ++degree) {
      for (int r = degree - 1; r >= 0; --r) {
        const double low = right[r - degree], high = right[r];
        double* const own = live + r * order;
        for (int power = 0; power < order; ++power) term[power] = own[power] / (high - low);
        for (int power = 0; power < order; ++power) {
          const double raised = power > 0 ? length * term[power - 1] : 0;
          own[power] = (high - from) * term[power] - raised;
          own[order + power] += (from - low) * term[power] + raised;
        }
      }
    }
  }
  return result;
}

void write_splines(const Splines& splines, const double* x, Index size, double* basis,
                   const Runtime& runtime) {
  std::vector<double> values(splines.size());
  for (Index i = 0; i < size; ++i) {
    if (i % spline_block == 0) runtime.poll(static_cast<double>(i) / static_cast<double>(size));
    splines.evaluate(x[i], values.data());
    for (Index k = 0; k < splines.size(); ++k) basis[k * size + i] = values[k];
  }
}

void write_rising_splines(const Splines& splines, bool mark_missing, const double* x, Index size,
                          double* basis, const Runtime& runtime) {
  const Index width = splines.size() - (mark_missing ? 0 : 1);
  for_each_rising_row(splines, mark_missing, x, size, runtime, [&](Index i, const double* columns) {
    for (Index k = 0; k < width; ++k) basis[k * size + i] = columns[k];
  });
}

void score_on_line(const SmoothRule& rule, const double* x, Index size, double* scores) {
  const double centre = rule.centre[0], slope = rule.slopes[0];
  for (Index i = 0; i < size; ++i) scores[i] = std::isnan(x[i]) ? 0 : (x[i] - centre) * slope;
}

void score_on_splines(const Splines& splines, bool mark_missing, const SmoothRule& rule,
                      const double* x, Index size, double* scores, const Runtime& runtime) {
  const Index width = splines.size() - (mark_missing ? 0 : 1);
  for_each_rising_row(splines, mark_missing, x, size, runtime, [&](Index i, const double* columns) {
    double score = 0;
    for (Index k = 0; k < width; ++k) score += (columns[k] - rule.centre[k]) * rule.slopes[k];
    scores[i] = std::isnan(score) ? 0 : score;
  });
}

}  // namespace correspond
