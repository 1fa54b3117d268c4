// Division by a weight or a variance that may be 0.
#ifndef CORRESPOND_CORE_COUNT_RECIPROCAL_H
#define CORRESPOND_CORE_COUNT_RECIPROCAL_H

namespace correspond {

inline double reciprocal(double x) { return x > 0 ? 1 / x : 0.0; }

}  // namespace correspond

#endif
