#include "core/base/runtime.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace correspond {

Kernel supported_kernel() {
#ifdef CORRESPOND_X86_KERNELS
  if (__builtin_cpu_supports("avx512vpopcntdq")) return Kernel::avx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return Kernel::avx2;
#endif
#ifdef CORRESPOND_NEON_KERNELS
  return Kernel::neon;
#else
  return Kernel::portable;
#endif
}

void keep_library_loaded() {
  static const char within_library = 0;
#ifdef _WIN32
  HMODULE library = nullptr;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                     &within_library, &library);
#else
  Dl_info library{};
  if (dladdr(&within_library, &library) == 0) return;
  dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
#endif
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
