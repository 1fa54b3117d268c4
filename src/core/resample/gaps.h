// One pass of iterative MCA over the rows that have missing answers.
#ifndef CORRESPOND_CORE_RESAMPLE_GAPS_H
#define CORRESPOND_CORE_RESAMPLE_GAPS_H

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// A missing answer has one membership per level. They lie row after row, in category order.
struct Memberships {
  const double* starts;  // Each row's first place.
  const double* before;
  double* after;
};

// A row z is rebuilt as centre + loadings' scoring (z - centre). Both matrices are axes by
// categories. With `bounded`, negative memberships become 0 and the others are rescaled to sum
// to 1.
struct Reconstruction {
  VectorView centre;
  MatrixView scoring, loadings;
  bool bounded;
};

// Rebuilds the memberships. Gives what they then add to the Burt table of the answers given.
Matrix fill_gaps(const Rows& rows, const Memberships& memberships, const Reconstruction& model,
                 const Runtime& runtime);

}  // namespace correspond

#endif
