// From scores to groups. A row's evidence is the log odds of each later group against the first.
#ifndef CORRESPOND_CORE_SCORING_DECISIONS_H
#define CORRESPOND_CORE_SCORING_DECISIONS_H

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

// Fills `evidence` with `scores` times `slopes`, plus one intercept for each column.
void write_evidence(const MatrixView& scores, const MatrixView& slopes, const double* intercepts,
                    MatrixSpan evidence, const Runtime& runtime);

// Fills one column for each group.
void write_posteriors(const MatrixView& evidence, bool logarithms, MatrixSpan posteriors,
                      const Runtime& runtime);

// The group of least expected cost, counted from 1; of equals, the first. `regrets` is what each
// mistake costs over the right decision: a square matrix, true groups by predicted ones, or a
// single column if the prediction does not matter.
void cheapest_groups(const MatrixView& evidence, const MatrixView& regrets, int* groups,
                     const Runtime& runtime);

// Adds a factor's row of `points` to the totals of the rows that lack an answer to it.
void add_missing_points(const Rows& rows, const MatrixView& points, MatrixSpan totals,
                        const Runtime& runtime);

}  // namespace correspond

#endif
