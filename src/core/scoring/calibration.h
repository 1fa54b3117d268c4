// The multinomial logistic regression of groups on scores.
#ifndef CORRESPOND_CORE_SCORING_CALIBRATION_H
#define CORRESPOND_CORE_SCORING_CALIBRATION_H

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// The weighted negative log-likelihood, and its derivatives by the coefficients in column order.
struct LogisticLoss {
  double value;
  Vector gradient;
  Matrix hessian;
};

// `rows` has the groups as its one factor, and the scores as its numbers. Column g of
// `coefficients` gives the log odds of group g + 2 against the first: an intercept, then a slope
// for each score.
LogisticLoss logistic_loss(const Rows& rows, const MatrixView& coefficients,
                           const Runtime& runtime);

}  // namespace correspond

#endif
