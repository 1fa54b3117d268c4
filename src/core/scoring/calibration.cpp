#include "core/scoring/calibration.h"

#include <cmath>

#include "core/count/sums.h"

namespace correspond {

LogisticLoss logistic_loss(const Rows& rows, const MatrixView& coefficients,
                           const Runtime& runtime) {
  const Index terms = coefficients.rows(), others = coefficients.cols(), size = terms * others;
  // The Hessian's lower triangle, then the gradient, then the value.
  const auto add_block = [&](Index begin, Index end, Matrix& sum) {
    std::vector<double> x(terms, 1.0), odds(others);
    for (Index i = begin; i < end; ++i) {
      for (Index t = 1; t < terms; ++t) x[t] = rows.numbers[t - 1][i];
      double top = 0;
      for (Index g = 0; g < others; ++g) {
        odds[g] = 0;
        for (Index t = 0; t < terms; ++t) odds[g] += coefficients(t, g) * x[t];
        top = std::max(top, odds[g]);
      }
      const Index own = rows.factors[0].slot(i) - 2;
      const double weight = rows.weight(i), own_log = own >= 0 ? odds[own] : 0.0;
      double total = std::exp(-top);
      for (double& value : odds) total += value = std::exp(value - top);
      sum(0, size + 1) += weight * (top + std::log(total) - own_log);
      for (Index g = 0; g < others; ++g) {
        const double p = odds[g] / total;
        for (Index t = 0; t < terms; ++t) {
          const Index column = g * terms + t;
          sum(column, size) += weight * (p - (g == own ? 1 : 0)) * x[t];
          for (Index h = g; h < others; ++h) {
            const double factor = weight * p * ((g == h ? 1 : 0) - odds[h] / total) * x[t];
            for (Index u = 0; u < terms; ++u) sum(h * terms + u, column) += factor * x[u];
          }
        }
      }
    }
  };
  const Index block = std::max<Index>(16, 65536 / size / size);
  const Matrix sum = sum_blocks(runtime, rows.size, block, size, size + 2, add_block);
  LogisticLoss loss{sum(0, size + 1), Vector(size), Matrix(size, size)};
  for (Index j = 0; j < size; ++j) {
    loss.gradient[j] = sum(j, size);
    for (Index i = j; i < size; ++i) loss.hessian(i, j) = loss.hessian(j, i) = sum(i, j);
  }
  return loss;
}

}  // namespace correspond
