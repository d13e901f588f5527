#include "orthant/core/system_info.hpp"

#include <SuiteSparse_config.h>

#include <array>

#include "core/format.hpp"
#include "core/loaded_blas.hpp"
#include "core/simd.hpp"
#include "core/tables.hpp"
#include "orthant/core/threads.hpp"

extern "C" void ilaver_(int* major, int* minor, int* patch);

namespace orthant {
namespace {

std::string dotted(const std::array<int, 3>& parts) { return fmt::format("{}.{}.{}", parts[0], parts[1], parts[2]); }

std::vector<std::string> blas_warnings(const LoadedBlas& blas) {
  std::vector<std::string> warnings;
  if (blas.name == "unknown") {
    warnings.emplace_back(
        "the loaded BLAS is not OpenBLAS, MKL or BLIS, so it keeps its own settings for threads; if it is the "
        "reference BLAS, dense work is many times "
        "slower than with libopenblas-openmp-dev");
  } else if (blas.is_openblas() && blas.threading != BlasThreading::openmp) {
    warnings.emplace_back(
        "the loaded OpenBLAS is not its OpenMP build, which costs speed; install "
        "libopenblas-openmp-dev and select it with update-alternatives");
  }
  if (blas.most_threads < thread_count() && blas.threading != BlasThreading::serial) {
    warnings.push_back(fmt::format("the loaded BLAS runs at most {} threads, so dense work does not use all {}",
                                   blas.most_threads, thread_count()));
  }
  if (const char* kernels = better_blas_kernels()) {
    warnings.push_back(fmt::format(
        "OpenBLAS takes this processor for a Prescott and runs several times slower; set OPENBLAS_CORETYPE={}",
        kernels));
  }
  return warnings;
}

}  // namespace

std::string_view version() noexcept { return ORTHANT_VERSION_TEXT; }

SystemInfo system_info() {
  constexpr std::array threading_names{"serial", "pthreads", "openmp", "unknown"};
  const LoadedBlas& blas = loaded_blas();
  std::array<int, 3> lapack{};
  ilaver_(lapack.data(), &lapack[1], &lapack[2]);
  std::array<int, 3> suitesparse{};
  SuiteSparse_version(suitesparse.data());
  return {.version = std::string(version()),
          .blas = blas.name,
          .blas_path = blas.path,
          .blas_threading = threading_names.at(static_cast<std::size_t>(blas.threading)),
          .blas_kernels = blas.kernels,
          .lapack = dotted(lapack),
          .suitesparse = dotted(suitesparse),
          .simd = simd::target_name(),
          .threads = thread_count(),
          .warnings = blas_warnings(blas)};
}

template <>
const Table<SystemInfo>& table_of() {
  using Self = SystemInfo;
  static const Table<Self> table(
      "system information",
      {
          field<&Self::version>("version", "Orthant's version"),
          field<&Self::blas>("blas", "name and version of the loaded BLAS"),
          field<&Self::blas_path>("blas_path", "its file"),
          field<&Self::blas_threading>("blas_threading", "openmp, pthreads, serial or unknown"),
          field<&Self::blas_kernels>("blas_kernels", "the processor that OpenBLAS believes it runs on"),
          field<&Self::lapack>("lapack", "LAPACK's version"),
          field<&Self::suitesparse>("suitesparse", "SuiteSparse's version"),
          field<&Self::simd>("simd", "the instruction set of Orthant's own kernels"),
          field<&Self::threads>("threads", "the threads that a call uses"),
          field<&Self::warnings>("warnings", "what costs speed here, with the remedy"),
      });
  return table;
}

}  // namespace orthant
