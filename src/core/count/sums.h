// Weighted sums over rows, added in an order that does not depend on the number of threads.
#ifndef CORRESPOND_CORE_COUNT_SUMS_H
#define CORRESPOND_CORE_COUNT_SUMS_H

#include <deque>

#include "core/count/rows.h"
#include "core/linalg/products.h"

namespace correspond {

// The numbers of `rows`, less their `centres`.
inline DenseColumns number_columns(const Rows& rows, const double* centres) {
  return {rows.size, rows.number_count(), nullptr, 0, rows.numbers.data(), centres};
}

// The roots of the rows' weights, times `factor`.
Vector root_weights(const Rows& rows, double factor = 1);

// A number's distance from its centre; a missing one sits at the centre.
inline double deviation(double x, double centre) { return std::isnan(x) ? 0.0 : x - centre; }

// For each category, the weighted sums of the deviations of the numbers: categories by numbers.
Matrix category_sums(const Rows& rows, const VectorView& number_centres, const Runtime& runtime);

// (X - centre)' W values, one row per column of X. A missing answer sits at the centre.
Matrix centred_sums(const Rows& rows, const VectorView& centre, const MatrixView& values,
                    const Runtime& runtime);

// With b each of the `targets` and a each number, both less their means: the sums of w b^2 in each
// category, of w a^2 b^2, and last of w b^2 over all rows. Columns for w^2 follow those for w.
Matrix square_sums(const Rows& given_rows, const Rows& given_targets, const Runtime& runtime);

// Weighted, over the values that are present.
struct Moments {
  Vector weight, mean, variance;
};

Moments number_moments(const Rows& rows, const Runtime& runtime);

// Far from zero, the rounding of a mean is no longer small beside the spread, and would bias every
// sum about it. These are the same rows with such numbers moved to zero, where a mean has digits
// enough. The `means` are those of the last columns, and end with the numbers'.
class CentredRows {
 public:
  CentredRows(Rows rows, const VectorView& means);
  CentredRows(const CentredRows&) = delete;
  CentredRows& operator=(const CentredRows&) = delete;

  const Rows& rows() const { return rows_; }
  const Vector& means() const { return means_; }

 private:
  Rows rows_;
  Vector means_;
  std::deque<Vector> moved_;
};

}  // namespace correspond

#endif
