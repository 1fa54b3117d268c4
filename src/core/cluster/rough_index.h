// With many axes, boxes exclude little and a search meets most blocks of clusters. This copy of the
// blocks in single precision tells, several times as fast as their exact costs, which probes cannot
// improve there. It errs only by letting a probe through, so the search stays exact.
#ifndef CORRESPOND_CORE_CLUSTER_ROUGH_INDEX_H
#define CORRESPOND_CORE_CLUSTER_ROUGH_INDEX_H

#include "core/cluster/merge_costs.h"
#include "core/cluster/points.h"

namespace correspond {

struct alignas(64) RoughRow {
  float lane[lanes];
};

class RoughIndex {
 public:
  // Has a vacant slot for each point of `cloud`. All centres must lie within the cloud's range.
  RoughIndex(const Cloud& cloud, Kernel kernel);

  void write(int slot, const double* centre, double weight);
  void remove(int slot);

  // Gives a probe its rough centre, which is kept in `room` for one number an axis.
  void prepare(Probe& probe, float* room) const;

  // Call this whenever a prepared probe's cost has fallen.
  void tighten(Probe& probe) const;

  // Copies to `hopeful` the probes that a cluster of this block may improve, and counts them.
  int shortlist(int block, Probe* const* probes, int count, Probe** hopeful) const;

 private:
  // A block has a row of lightnesses, a row of half squared lengths, and then a row for each axis.
  Index first_row(int block) const { return block * (2 + axes_); }
  double round_centre(const double* centre, float* rounded, Index stride) const;

  Index axes_;
  Kernel kernel_;
  std::vector<double> origin_;
  double scale_ = 1;
  std::vector<RoughRow> rows_;
};

}  // namespace correspond

#endif
