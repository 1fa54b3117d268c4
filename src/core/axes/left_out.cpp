#include "core/axes/left_out.h"

#include "core/count/reciprocal.h"

namespace correspond {

Vector left_out_errors(const MatrixView& x, const MatrixView& u, const VectorView& values,
                       const MatrixView& v, const Runtime& runtime) {
  Matrix residuals = x;
  // These are one minus the leverages. Centring has given each row a leverage already.
  Vector row_room = Vector::Constant(x.rows(), 1 - 1 / static_cast<double>(x.rows()));
  Vector column_room = Vector::Ones(x.cols());
  Vector errors(u.cols()), row_factors(x.rows()), squares(x.cols());
  for (Index s = 0; s < u.cols(); ++s) {
    row_room -= u.col(s).cwiseAbs2();
    column_room -= v.col(s).cwiseAbs2();
    for (Index i = 0; i < x.rows(); ++i) row_factors[i] = reciprocal(row_room[i]);
    const Runtime step = runtime.step(s, u.cols());
    parallel_for(step.sized_for(x.size() / 16), x.cols(), [&](Index j, int) {
      residuals.col(j) -= values[s] * v(j, s) * u.col(s);
      const double factor = reciprocal(column_room[j]);
      squares[j] = residuals.col(j).cwiseProduct(row_factors).squaredNorm() * factor * factor;
    });
    errors[s] = squares.sum() / static_cast<double>(x.size());
  }
  return errors;
}

}  // namespace correspond
