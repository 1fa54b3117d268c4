// Columns from Arrow's C data interface: text, coded without a host string for each row, and the
// numbers that the host's own reader cannot give.
#ifndef CORRESPOND_CORE_COUNT_ARROW_H
#define CORRESPOND_CORE_COUNT_ARROW_H

#include <string>
#include <vector>

#include "core/base/runtime.h"

namespace correspond {

// The layout that the interface fixes for its ArrowArray.
struct ArrowArray {
  std::int64_t length, null_count, offset, n_buffers, n_children;
  const void** buffers;
  ArrowArray** children;
  ArrowArray* dictionary;
  void (*release)(ArrowArray*);
  void* private_data;
};

// One child of each batch, holding strings or indices into a dictionary of strings.
struct TextColumn {
  Index child = 0;
  int index_bytes = 0;   // 0 without a dictionary.
  int offset_bytes = 4;  // 8 for large strings.
  int* codes = nullptr;  // Room for the rows of all the batches.
};

struct TextLabels {
  std::vector<std::string> labels;             // In order of appearance.
  std::vector<std::vector<int>> dictionaries;  // The codes of each distinct one, in its own order.
};

// Writes codes from 1, or `missing`.
std::vector<TextLabels> code_text(const std::vector<const ArrowArray*>& batches,
                                  const std::vector<TextColumn>& columns, int missing,
                                  const Runtime& runtime);

// Writes the 64 bits of each integer in one `child` of the batches, or those of `missing`.
void read_longs(const std::vector<const ArrowArray*>& batches, Index child, double missing,
                double* bits);

// Writes intervals of months, days and nanoseconds as seconds. A month has 30 days.
void read_intervals(const std::vector<const ArrowArray*>& batches, Index child, double missing,
                    double* seconds);

}  // namespace correspond

#endif
