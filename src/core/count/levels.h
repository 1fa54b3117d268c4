// Passes over single factors, which the encoder needs before anything is counted in pairs.
#ifndef CORRESPOND_CORE_COUNT_LEVELS_H
#define CORRESPOND_CORE_COUNT_LEVELS_H

#include "core/count/rows.h"

namespace correspond {

// For each factor, the total weight in each slot.
std::vector<std::vector<double>> tally(const Rows& rows, const Runtime& runtime);

// For each factor, 1 for each slot that some row has and 0 for the others.
std::vector<std::vector<int>> used_slots(const Rows& rows, const Runtime& runtime);

// Sets outputs[j][row] to maps[j][slot of that row in factor j]. An output may be its own factor.
void recode(const Rows& rows, const std::vector<const int*>& maps, const std::vector<int*>& outputs,
            const Runtime& runtime);

}  // namespace correspond

#endif
