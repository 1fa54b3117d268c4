// Columns as the host holds them, to the codes and doubles that everything else reads.
#ifndef CORRESPOND_CORE_COUNT_CODING_H
#define CORRESPOND_CORE_COUNT_CODING_H

#include <variant>
#include <vector>

#include "core/base/runtime.h"

namespace correspond {

// A column whose values are told apart by their bits: integers, doubles or addresses of strings.
struct KeyColumn {
  const void* keys = nullptr;
  std::size_t key_bytes = 0;      // 4 or 8.
  std::vector<Index> known_rows;  // The values in these rows have the `known_codes`.
  std::vector<int> known_codes;
  int levels = 0;        // Other values get the codes after this, in order of appearance.
  int* codes = nullptr;  // Null if only the values are wanted.
  Index first = 0;       // Coding starts at this row, and new rows are counted from it.
};

// Writes each row's code. Gives, per column, the first row of each value that was not known.
std::vector<std::vector<Index>> code_columns(const std::vector<KeyColumn>& columns, Index size,
                                             const Runtime& runtime);

struct NumberColumn {
  std::variant<const int*, const double*> values;
  double* copy = nullptr;  // Null if the values are only to be checked.
};

// Copies the columns, the least integer becoming `missing`. Gives 1 for each that has an infinity.
std::vector<int> copy_numbers(const std::vector<NumberColumn>& columns, Index size, double missing,
                              const Runtime& runtime);

}  // namespace correspond

#endif
