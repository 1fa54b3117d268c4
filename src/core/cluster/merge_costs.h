// Ward's cost of merging a cluster with each of a block of others, in vector instructions.
//
// The lightness of a cluster is 1 / weight, and merging two costs their squared distance over the
// sum of their lightnesses.
#ifndef CORRESPOND_CORE_CLUSTER_MERGE_COSTS_H
#define CORRESPOND_CORE_CLUSTER_MERGE_COSTS_H

#include <limits>

#include "core/base/runtime.h"

namespace correspond {

constexpr int lane_bits = 4;
constexpr int lanes = 1 << lane_bits;

// One quantity for each member of a block. A block of clusters is a row of lightnesses and then a
// row for each axis. A block of boxes is a row of greatest lightnesses and then, for each axis, a
// row of lower and a row of upper ends.
struct alignas(64) LaneRow {
  double lane[lanes];
};

// A search for the cheapest partner of one cluster.
struct Probe {
  const double* centre = nullptr;
  double lightness = 0;
  int home = 0;  // The slot that the search spreads from, and passes over.
  int best = -1;
  double cost = std::numeric_limits<double>::max();

  // The same in single precision, for RoughIndex.
  struct Rough {
    const float* centre = nullptr;
    float half_square = 0, half_cost = 0, constant = 0;
  } rough{};
};

// Writes a row of costs for each probe (lower bounds, for boxes). Returns one bit for each lane
// that is no dearer than the best so far of some probe.
using CostKernel = unsigned (*)(const LaneRow* block, Index axes, Probe* const* probes, int count,
                                LaneRow* costs);

struct CostKernels {
  CostKernel clusters;
  CostKernel boxes;
};

CostKernels cost_kernels(Kernel kernel);

}  // namespace correspond

#endif
