// The BLAS that the loader chose, which need not be the one that Orthant was built against.
#pragma once

#include <string>

#include "core/parallel.hpp"

namespace orthant {

enum class BlasThreading { serial, pthreads, openmp, unknown };

/// How its number of threads is set.
enum class BlasControl {
  none,
  /// OpenBLAS's OpenMP build takes the caller's OpenMP count, and copies one above 1 to a setting of the process.
  follows_openmp,
  /// OpenBLAS's pthread build, and BLIS before version 1.
  process_wide,
  /// MKL, and later BLIS.
  per_thread,
};

struct LoadedBlas {
  std::string name = "unknown";
  std::string path;
  std::string kernels = "unknown";
  BlasThreading threading = BlasThreading::unknown;
  BlasControl control = BlasControl::none;
  int most_threads = max_threads;   ///< In the team of one call.
  int most_callers = max_threads;   ///< Threads that may be inside it at once.
  double least_shared_flops = 1e5;  ///< Less work does not pay for waking a team.
  bool shares_every_call = false;   ///< BLIS starts its whole team even for a product of order 1.

  /// The setting of the process, unless the control is `none` or `per_thread`.
  int (*get_threads)() = nullptr;
  void (*set_threads)(int) = nullptr;
  /// With `per_thread`: sets the calling thread's count, and returns what restores it.
  int (*exchange_own_threads)(int) = nullptr;

  // OpenBLAS's pool of work buffers; null with any other BLAS.
  void* (*take_buffer)(int) = nullptr;
  void (*return_buffer)(void*) = nullptr;

  [[nodiscard]] bool is_openblas() const { return name.starts_with("OpenBLAS"); }
};

[[nodiscard]] const LoadedBlas& loaded_blas();

/// Old OpenBLAS takes processors newer than itself for a Pentium 4 and runs several times slower. In that case,
/// the value of OPENBLAS_CORETYPE that suits this processor; otherwise null.
[[nodiscard]] const char* better_blas_kernels();

}  // namespace orthant
