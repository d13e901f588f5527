// The BLAS that the loader chose, which need not be the one that Orthant was built against.
#pragma once

#include <string>

namespace orthant {

enum class BlasThreading { serial, pthreads, openmp, unknown };

struct LoadedBlas {
  std::string name = "unknown";
  std::string path;
  std::string kernels = "unknown";
  BlasThreading threading = BlasThreading::unknown;

  // OpenBLAS's own entry points; null with any other BLAS.
  int (*get_threads)() = nullptr;
  void (*set_threads)(int) = nullptr;
  void* (*take_buffer)(int) = nullptr;
  void (*return_buffer)(void*) = nullptr;

  [[nodiscard]] bool is_openblas() const { return set_threads != nullptr; }
};

[[nodiscard]] const LoadedBlas& loaded_blas();

/// Old OpenBLAS takes processors newer than itself for a Pentium 4 and runs several times slower. In that case,
/// the value of OPENBLAS_CORETYPE that suits this processor; otherwise null.
[[nodiscard]] const char* better_blas_kernels();

}  // namespace orthant
