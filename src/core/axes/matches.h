// The products of rows of factors with each other, without their indicator matrix.
#ifndef CORRESPOND_CORE_AXES_MATCHES_H
#define CORRESPOND_CORE_AXES_MATCHES_H

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// Adds ZZ' to the lower triangle of `sum`, and a little beyond it, for Z = (indicators - centre)
// diag(scale). A missing answer sits at the centre.
void add_matches(const Rows& rows, const double* centre, const double* scale, Matrix& sum,
                 const Runtime& runtime);

}  // namespace correspond

#endif
