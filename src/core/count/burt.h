// The Burt table: for every pair of categories, the weight of the rows that have both.
#ifndef CORRESPOND_CORE_COUNT_BURT_H
#define CORRESPOND_CORE_COUNT_BURT_H

#include "core/count/rows.h"

namespace correspond {

// Adds the table of rows.factors to the top left corner of a symmetric column-major matrix whose
// columns are `stride` apart. A missing answer counts nowhere. A factor has under 65,535 levels.
void add_burt(const Rows& rows, double* table, Index stride, const Runtime& runtime);

// The two ways to count, which fill the lower triangle only; add_burt() takes the cheaper. Costs
// are rough cycles per row, infinite where the way does not apply.
double grouped_cost(const Rows& rows);
void add_grouped(const Rows& rows, double* table, Index stride, const Runtime& runtime);
double bitset_cost(const Rows& rows, Kernel kernel);
void add_bitsets(const Rows& rows, double* table, Index stride, const Runtime& runtime);

}  // namespace correspond

#endif
