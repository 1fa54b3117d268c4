// Where the memberships of missing answers lie, and what is read from them. They are laid out as
// in gaps.h.
#ifndef CORRESPOND_CORE_RESAMPLE_MEMBERSHIPS_H
#define CORRESPOND_CORE_RESAMPLE_MEMBERSHIPS_H

#include "core/count/rows.h"

namespace correspond {

struct GapLayout {
  std::vector<int> rows;       // Those that have a missing answer, from 1.
  std::vector<double> starts;  // The first place of each of them, and then the number of places.
};

GapLayout find_gaps(const Rows& rows, const Runtime& runtime);

// The weight that the memberships give to each category.
std::vector<double> imputed_weights(const Rows& rows, const double* memberships,
                                    const Runtime& runtime);

// The weighted squared error of the memberships of `masked`, over the answers that `truth` has.
double hidden_error(const Rows& masked, const Rows& truth, const double* memberships,
                    const Runtime& runtime);

// Writes the indicator matrix, with the memberships in its gaps.
void complete_table(const Rows& rows, const double* memberships, double* table,
                    const Runtime& runtime);

// Among the `levels` columns from `first` of a table of `size` rows, the first greatest in `row`.
Index likeliest_category(const double* table, Index size, Index row, Index first, Index levels);

}  // namespace correspond

#endif
