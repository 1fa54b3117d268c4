// Rows split into folds: dealing them, counting each fold, and scoring each by its own points.
#ifndef CORRESPOND_CORE_SCORING_FOLDS_H
#define CORRESPOND_CORE_SCORING_FOLDS_H

#include <vector>

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// Pieces of rows, numbered from 1. `rows` and `weights` are empty where every row stays whole.
struct Deal {
  std::vector<int> folds, rows;
  std::vector<double> weights;
};

// Deals each level of the first factor evenly and pseudo-randomly, always in the same way. With
// `as_copies`, weights are whole numbers and a row is shared out as its copies would be.
Deal deal_folds(const Rows& rows, int folds, bool as_copies);

// Adds each fold's Burt table to its own matrix. Rows whose fold is missing are skipped.
void add_fold_tables(const Rows& rows, const Factor& folds, const std::vector<double*>& tables,
                     const Runtime& runtime);

// Sums, over each row's answers, the `points` of its fold: categories by columns of `scores`.
void score_folds(const Rows& rows, const Factor& folds, const std::vector<Matrix>& points,
                 MatrixSpan scores, const Runtime& runtime);

}  // namespace correspond

#endif
