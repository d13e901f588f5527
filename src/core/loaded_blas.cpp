#include "core/loaded_blas.hpp"

#include <dlfcn.h>

#include <array>
#include <climits>
#include <cstdlib>

// Only its address is used, to find the file that provides BLAS.
extern "C" void cblas_dgemm();

namespace orthant {
namespace {

template <class Function>
Function* find_symbol(void* library, const char* name) {
  return reinterpret_cast<Function*>(dlsym(library, name));
}

LoadedBlas inspect() {
  LoadedBlas blas;
  Dl_info provider{};
  void* library = RTLD_DEFAULT;
  if (dladdr(reinterpret_cast<void*>(&cblas_dgemm), &provider) != 0) {
    std::array<char, PATH_MAX> resolved{};
    blas.path = realpath(provider.dli_fname, resolved.data()) != nullptr ? resolved.data() : provider.dli_fname;
    // Searching that file and its dependencies ignores an OpenBLAS that something else has loaded.
    if (void* handle = dlopen(provider.dli_fname, RTLD_LAZY | RTLD_NOLOAD)) library = handle;
  }

  auto* const configuration = find_symbol<char*()>(library, "openblas_get_config");
  auto* const core_name = find_symbol<char*()>(library, "openblas_get_corename");
  auto* const parallelism = find_symbol<int()>(library, "openblas_get_parallel");
  if (configuration == nullptr || core_name == nullptr || parallelism == nullptr) return blas;

  const std::string words = configuration();  // "OpenBLAS 0.3.21 DYNAMIC_ARCH ..."
  blas.name = words.substr(0, words.find(' ', words.find(' ') + 1));
  blas.kernels = core_name();
  blas.threading = static_cast<BlasThreading>(parallelism());
  blas.get_threads = find_symbol<int()>(library, "openblas_get_num_threads");
  blas.set_threads = find_symbol<void(int)>(library, "openblas_set_num_threads");
  blas.take_buffer = find_symbol<void*(int)>(library, "blas_memory_alloc");
  blas.return_buffer = find_symbol<void(void*)>(library, "blas_memory_free");
  return blas;
}

}  // namespace

const LoadedBlas& loaded_blas() {
  static const LoadedBlas blas = inspect();
  return blas;
}

const char* better_blas_kernels() {
#if defined(__x86_64__)
  if (loaded_blas().kernels != "Prescott") return nullptr;
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq")) {
    return "SkylakeX";
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return "Haswell";
#endif
  return nullptr;
}

}  // namespace orthant
