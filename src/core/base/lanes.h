// Vectors of doubles, and the choice of a kernel's version at run time.
#ifndef CORRESPOND_CORE_BASE_LANES_H
#define CORRESPOND_CORE_BASE_LANES_H

#include <cstring>

#include "core/base/runtime.h"

#define CORRESPOND_INLINE __attribute__((always_inline)) inline

namespace correspond {

using Double2 = double __attribute__((vector_size(16)));
using Double4 = double __attribute__((vector_size(32)));
using Double8 = double __attribute__((vector_size(64)));

template <typename Lanes>
constexpr Index lane_count = sizeof(Lanes) / sizeof(double);

// By reference, since a wide vector may be passed by value only within its own instruction set.
template <typename Lanes>
CORRESPOND_INLINE void load(Lanes& vector, const double* from) {
  std::memcpy(&vector, from, sizeof vector);
}

template <typename Lanes>
CORRESPOND_INLINE void store(double* to, const Lanes& vector) {
  std::memcpy(to, &vector, sizeof vector);
}

template <typename Lanes>
CORRESPOND_INLINE void add_to(double* to, const Lanes& vector) {
  Lanes sum;
  load(sum, to);
  sum += vector;
  store(to, sum);
}

template <typename Lanes>
CORRESPOND_INLINE double lane_sum(const Lanes& vector) {
  double values[lane_count<Lanes>], sum = 0;
  store(values, vector);
  for (const double value : values) sum += value;
  return sum;
}

#ifdef CORRESPOND_X86_KERNELS
template <typename Job>
CORRESPOND_AVX2 void run_avx2(const Job& job) {
  job.template run<Double4>();
}

template <typename Job>
CORRESPOND_AVX512 void run_avx512(const Job& job) {
  job.template run<Double8>();
}
#endif

// Calls job.run<Lanes>(), which must be CORRESPOND_INLINE, with the widest vectors that both the
// `kernel` and the job can use.
template <bool Widest = false, typename Job>
void run_kernel([[maybe_unused]] Kernel kernel, const Job& job) {
#ifdef CORRESPOND_X86_KERNELS
  if constexpr (Widest) {
    if (kernel == Kernel::avx512) return run_avx512(job);
  }
  if (kernel >= Kernel::avx2) return run_avx2(job);
#endif
  job.template run<Double2>();
}

}  // namespace correspond

#endif
