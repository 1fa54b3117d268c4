// Eigen as a system header. R passes it with -I, and GCC then buries the installation log under
// warnings about Eigen's own vector types.
#ifndef CORRESPOND_CORE_EIGEN_CORE_H
#define CORRESPOND_CORE_EIGEN_CORE_H
#pragma GCC system_header

#include <Eigen/Core>

#endif
