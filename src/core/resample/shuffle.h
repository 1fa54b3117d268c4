// Burt tables of rows rearranged at random. They depend on the seed alone, on any platform.
#ifndef CORRESPOND_CORE_RESAMPLE_SHUFFLE_H
#define CORRESPOND_CORE_RESAMPLE_SHUFFLE_H

#include "core/base/matrix.h"
#include "core/count/rows.h"

namespace correspond {

enum class Resampling : std::uint8_t {
  bootstrap,   // Whole rows, drawn with replacement, keep their weights.
  permutation  // Each factor gets an order of its own; the weights stay in place.
};

// Fills `table`, which is categories by categories, and gives the total weight. Numbers are
// ignored.
double resampled_burt(const Rows& rows, Resampling kind, std::uint64_t seed, double* table,
                      const Runtime& runtime);

}  // namespace correspond

#endif
