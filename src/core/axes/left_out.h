// How well the first axes of a table would predict a cell that was left out (Josse and Husson
// 2012).
#ifndef CORRESPOND_CORE_AXES_LEFT_OUT_H
#define CORRESPOND_CORE_AXES_LEFT_OUT_H

#include "core/base/matrix.h"

namespace correspond {

// For the first axis of the centred table x = U diag(values) V', then the first two, and so on: the
// mean square of the residuals, each divided by one minus the leverages of its row and its column.
Vector left_out_errors(const MatrixView& x, const MatrixView& u, const VectorView& values,
                       const MatrixView& v, const Runtime& runtime);

}  // namespace correspond

#endif
