// The tests behind the descriptions. All work in logs, so that features keep their order and a
// finite test value where a p-value underflows.
#ifndef CORRESPOND_CORE_COUNT_SIGNIFICANCE_H
#define CORRESPOND_CORE_COUNT_SIGNIFICANCE_H

#include "core/base/runtime.h"

namespace correspond {

// The host's distribution functions, with the arguments that R gives them. They may be called on
// the host's thread only.
struct Distributions {
  double (*dhyper)(double x, double marked, double unmarked, double drawn, int log);
  double (*phyper)(double x, double marked, double unmarked, double drawn, int lower, int log);
  double (*pchisq)(double x, double df, int lower, int log);
  double (*qnorm)(double p, double mean, double sd, int lower, int log);
};

// A cell of a two-by-two table, its two margins and the total.
struct TwoByTwo {
  double count, first, second, total;
};

enum class TwoSided : std::uint8_t { mid, doubled };

struct CellTest {
  double log_p, value;
};

// The hypergeometric test of the rounded table. `over` gives the test value its sign.
CellTest test_cell(const TwoByTwo& table, bool over, TwoSided method, const Distributions& laws);

}  // namespace correspond

#endif
