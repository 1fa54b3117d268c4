// Threads, vector instructions and interrupts: all that the core takes from its host.
#ifndef CORRESPOND_CORE_BASE_RUNTIME_H
#define CORRESPOND_CORE_BASE_RUNTIME_H

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>

// On Windows the kernels are safe only with the assembler's option that configure.win looks for.
#if defined(__x86_64__) && defined(__GNUC__) && \
    (!defined(_WIN32) || defined(CORRESPOND_UNALIGNED_MOVES))
#define CORRESPOND_X86_KERNELS
#define CORRESPOND_AVX2 __attribute__((target("avx2,fma,popcnt")))
#define CORRESPOND_AVX512 __attribute__((target("avx512f,avx512vpopcntdq,fma,popcnt")))
#elif defined(__aarch64__) && defined(__ARM_NEON) && !defined(__AARCH64EB__)
#define CORRESPOND_NEON_KERNELS
#endif

namespace correspond {

using Index = std::ptrdiff_t;

constexpr double infinity = std::numeric_limits<double>::infinity();

enum class Kernel : std::uint8_t { portable, neon, avx2, avx512 };

// The widest kernel that this processor can run.
Kernel supported_kernel();

struct Runtime {
  int threads = 1;
  Kernel kernel = Kernel::portable;
  // Receives the fraction of work done, on the host's thread only. It throws to interrupt, and is
  // cheap enough to call every few microseconds. Call it between large allocations too: touching
  // a fresh matrix of thousands of columns takes tenths of a second.
  std::function<void(double)> poll = [](double) {};
  // Whether the host's BLAS is faster than the reference one. It may start threads of its own.
  bool tuned_blas = false;

  // For work that already runs inside a parallel task.
  Runtime serial() const { return {1, kernel}; }

  // For a preparation too short to count as progress.
  Runtime unreported() const { return {threads, kernel}; }

  // One thread where tasks have too few steps to pay for waking a second.
  Runtime sized_for(Index steps) const {
    return {steps < 4096 ? 1 : threads, kernel, std::cref(poll), tuned_blas};
  }

  // For one of `count` equal steps, so that progress runs once from 0 to 1 over all of them.
  Runtime step(Index index, Index count) const {
    return {threads, kernel,
            [this, index, count](double fraction) {
              poll((static_cast<double>(index) + fraction) / static_cast<double>(count));
            },
            tuned_blas};
  }
};

// Runs task(index, worker) for every index below `count`; `worker` is below runtime.threads and
// picks per-thread scratch space. Any worker may get any task, so a result is reproducible only
// if tasks write to separate places or add integers. The first exception is rethrown.
void parallel_for(const Runtime& runtime, Index count, const std::function<void(Index, int)>& task);

// Ends the threads that parallel_for() keeps between calls. It starts others when it needs them.
void stop_threads();

inline Index block_count(Index size, Index block) { return (size + block - 1) / block; }

// Runs task(begin, end, worker) over consecutive ranges that cover [0, size).
template <typename Task>
void parallel_blocks(const Runtime& runtime, Index size, Index block, const Task& task) {
  parallel_for(runtime, block_count(size, block), [&](Index index, int worker) {
    task(index * block, std::min(size, (index + 1) * block), worker);
  });
}

// Keeps this library's code in memory until the process ends, even if the host unloads it.
void keep_library_loaded();

// Asks the system to back fresh memory with huge pages: first touch dominates large outputs.
void prefer_huge_pages(void* start, std::size_t bytes);

// Has the system map fresh memory in one call, which takes half as long as a fault for each page.
void map_now(void* start, std::size_t bytes);

}  // namespace correspond

#endif
