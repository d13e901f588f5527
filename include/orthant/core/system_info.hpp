// What Orthant found at run time: the facts that explain its speed on this machine.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "orthant/core/types.hpp"

namespace orthant {

/// The library's version, "major.minor.patch".
[[nodiscard]] ORTHANT_API std::string_view version() noexcept;

struct SystemInfo {
  std::string version;
  std::string blas;            ///< Name and version of the BLAS that was loaded.
  std::string blas_path;       ///< Its file.
  std::string blas_threading;  ///< "openmp", "pthreads", "serial" or "unknown".
  std::string blas_kernels;    ///< The processor that OpenBLAS believes it runs on.
  std::string lapack;
  std::string suitesparse;
  std::string simd;  ///< The instruction set that Orthant's own kernels chose.
  int threads = 1;
  std::vector<std::string> warnings;  ///< Each names something that costs speed, and its remedy.
};

[[nodiscard]] ORTHANT_API SystemInfo system_info();

}  // namespace orthant
