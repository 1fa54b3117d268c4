// The iteration of joint correspondence analysis (Greenacre 1988), which fits a symmetric table of
// low rank to the cells that lie outside its diagonal blocks.
#ifndef CORRESPOND_CORE_AXES_JOINT_H
#define CORRESPOND_CORE_AXES_JOINT_H

#include "core/axes/solve.h"

namespace correspond {

struct JointControl {
  double bound;      // The greatest eigenvalue that a diagonal block may have; it can be infinite.
  double threshold;  // The iteration has settled once no cell changes by more.
  int max_iterations;
};

struct JointFit {
  Matrix table;  // With its diagonal blocks filled.
  Eigenpairs axes;
  int iterations = 0;
  bool settled = false;
};

// Replaces the diagonal blocks of `table` by their fit, and finds the axes again, until the blocks
// settle or it is clear that they will not. The blocks have these `widths` and are 0 at first, and
// the axes begin at `start`.
JointFit fill_diagonal_blocks(const MatrixView& table, const std::vector<int>& widths,
                              Eigenpairs start, const JointControl& control,
                              const Runtime& runtime);

}  // namespace correspond

#endif
