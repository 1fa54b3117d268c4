// What the rows of each group hold. A row whose group is missing counts nowhere.
#ifndef CORRESPOND_CORE_COUNT_GROUPS_H
#define CORRESPOND_CORE_COUNT_GROUPS_H

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// The weight of each category of rows.factors in each group: categories by groups.
Matrix cross_tabulate(const Rows& rows, Factor group, const Runtime& runtime);

// Numbers by groups, over the values that are present. All but `count` are weighted.
struct GroupMoments {
  Matrix count, weight, mean, variance;
};

GroupMoments group_moments(const Rows& rows, Factor group, const Runtime& runtime);

}  // namespace correspond

#endif
