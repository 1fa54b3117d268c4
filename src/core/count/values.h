// Counting columns as the host holds them, without codes for all their rows.
#ifndef CORRESPOND_CORE_COUNT_VALUES_H
#define CORRESPOND_CORE_COUNT_VALUES_H

#include <optional>

#include "core/base/matrix.h"
#include "core/count/coding.h"

namespace correspond {

// A Burt table in which every distinct value is a category, in order of appearance.
struct ValueTable {
  std::vector<std::vector<Index>> first_rows;  // Per column, of each value.
  Matrix cells;
};

// Gives nothing if there are more than `most_values` in all. Only the columns' keys are read.
std::optional<ValueTable> count_values(std::vector<KeyColumn> columns, Index size,
                                       const double* weights, Index most_values,
                                       const Runtime& runtime);

}  // namespace correspond

#endif
