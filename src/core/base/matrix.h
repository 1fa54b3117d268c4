// The core's names for Eigen's types. Its products and decompositions are slow to compile: use
// those of linalg/.
#ifndef CORRESPOND_CORE_BASE_MATRIX_H
#define CORRESPOND_CORE_BASE_MATRIX_H

#include <Eigen/Core>

#include "core/base/runtime.h"

namespace correspond {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

// Borrowed column-major memory, to read and to fill. A Matrix or a Vector converts to a view.
using MatrixView = Eigen::Ref<const Matrix>;
using VectorView = Eigen::Ref<const Vector>;
using MatrixSpan = Eigen::Map<Matrix>;
using VectorSpan = Eigen::Map<Vector>;

}  // namespace correspond

#endif
