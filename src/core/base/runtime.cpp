#include "core/base/runtime.h"

#include <atomic>
#include <exception>

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __linux__
#include <sys/mman.h>
#endif

namespace correspond {

Kernel supported_kernel() {
#ifdef CORRESPOND_X86_KERNELS
  if (__builtin_cpu_supports("avx512vpopcntdq")) return Kernel::avx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return Kernel::avx2;
#endif
  return Kernel::portable;
}

void parallel_for(const Runtime& runtime, Index count,
                  const std::function<void(Index, int)>& task) {
  std::atomic<Index> next{0};
  std::atomic<bool> stopped{false};
  std::exception_ptr failure;
  const auto work = [&](int worker) {
    try {
      for (Index index = next++; index < count && !stopped; index = next++) {
        task(index, worker);
        if (worker == 0) runtime.poll(static_cast<double>(index + 1) / static_cast<double>(count));
      }
    } catch (...) {
      if (!stopped.exchange(true)) failure = std::current_exception();
    }
  };
#ifdef _OPENMP
  if (runtime.threads > 1 && count > 1) {
#pragma omp parallel num_threads(runtime.threads)
    work(omp_get_thread_num());
  }
#endif
  work(0);  // Finds nothing left if the team has run.
  if (failure) std::rethrow_exception(failure);
}

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{1} << 21;
  const std::size_t skip = -reinterpret_cast<std::uintptr_t>(start) % huge_page;
  if (bytes < skip + huge_page) return;
  madvise(static_cast<char*>(start) + skip, (bytes - skip) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

void map_now([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t page = std::size_t{1} << 16;  // A multiple of any system's.
  const std::size_t skip = -reinterpret_cast<std::uintptr_t>(start) % page;
  if (start == nullptr || bytes < skip + page) return;
  madvise(static_cast<char*>(start) + skip, (bytes - skip) / page * page, MADV_POPULATE_WRITE);
#endif
}

}  // namespace correspond
