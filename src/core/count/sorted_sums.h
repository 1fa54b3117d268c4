// Sums by category of many numbers, for which it pays to sort the rows first.
#ifndef CORRESPOND_CORE_COUNT_SORTED_SUMS_H
#define CORRESPOND_CORE_COUNT_SORTED_SUMS_H

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// As category_sums().
Matrix sorted_sums(const Rows& rows, const VectorView& number_centres, const Runtime& runtime);

}  // namespace correspond

#endif
