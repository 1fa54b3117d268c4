// B-splines, and the transformations of one variable that are made of them.
#ifndef CORRESPOND_CORE_SCALING_SPLINES_H
#define CORRESPOND_CORE_SCALING_SPLINES_H

#include <vector>

#include "core/base/runtime.h"

namespace correspond {

// On two or more increasing knots, ends included. Beyond the ends every function is constant.
class Splines {
 public:
  Splines(const double* knots, Index count, int degree);

  Index size() const { return intervals_ + degree_; }

  // Writes all size() functions at `x`, which is not NaN.
  void evaluate(double x, double* values) const;

  // Replaces each function by its sum with the later ones. The first is then 1 and the others rise
  // from 0 to 1, so that weights that are not negative give a monotone function (Ramsay, 1988).
  void evaluate_rising(double x, double* values) const;

  // By interval, then function that lives on it, then increasing power of the position in it.
  std::vector<double> polynomials() const;

 private:
  double origin_, width_;
  Index intervals_;
  int degree_;
  std::vector<double> knots_;  // From 0 to 1, with `degree_` more copies of each end.
};

// These two fill a column-major matrix with a row for each value of `x`.
void write_splines(const Splines& splines, const double* x, Index size, double* basis,
                   const Runtime& runtime);

// Leaves out the constant function. Where `x` is missing so is its row, unless `mark_missing` adds
// a last column, which is then the only one that is not 0.
void write_rising_splines(const Splines& splines, bool mark_missing, const double* x, Index size,
                          double* basis, const Runtime& runtime);

// Slopes of centred columns.
struct SmoothRule {
  const double* centre;
  const double* slopes;
};

// A straight line in `x`. Missing values score 0.
void score_on_line(const SmoothRule& rule, const double* x, Index size, double* scores);

// On the columns of write_rising_splines(). Missing values score 0 unless they are marked.
void score_on_splines(const Splines& splines, bool mark_missing, const SmoothRule& rule,
                      const double* x, Index size, double* scores, const Runtime& runtime);

}  // namespace correspond

#endif
