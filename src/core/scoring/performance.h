// How well scores and decisions tell the groups apart.
#ifndef CORRESPOND_CORE_SCORING_PERFORMANCE_H
#define CORRESPOND_CORE_SCORING_PERFORMANCE_H

#include <vector>

#include "core/count/rows.h"

namespace correspond {

// The weight of each pair of levels of the rows' two factors, with the first varying fastest.
std::vector<double> confusion_weights(const Rows& rows);

// The shares of members and of others at or above each distinct value, from the highest down.
struct RocCurve {
  std::vector<double> hits, alarms;
};

// Of the rows' only number, for the level `member` of their only factor. `order` sorts them by
// falling value. Both count from 1.
RocCurve roc_curve(const Rows& rows, const int* order, int member, const Runtime& runtime);

struct RocSummary {
  double area, largest_gap;  // The AUC, and the statistic of Kolmogorov and Smirnov.
};

RocSummary summarise_roc(const double* hits, const double* alarms, Index size);

}  // namespace correspond

#endif
