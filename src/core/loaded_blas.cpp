#include "core/loaded_blas.hpp"

#include <cblas.h>
#include <dlfcn.h>

#include <array>
#include <charconv>
#include <climits>
#include <cstdlib>
#include <optional>

#include "core/format.hpp"
#include "core/processors.hpp"

namespace orthant {
namespace {

template <class Function>
Function* find_symbol(void* library, const char* name) {
  return reinterpret_cast<Function*>(dlsym(library, name));
}

/// The number after `key` in the text, if there is one.
std::optional<int> number_after(std::string_view key, std::string_view text) {
  const std::size_t start = text.find(key);
  int number = 0;
  if (start == std::string_view::npos) return std::nullopt;
  const auto [end, error] = std::from_chars(text.data() + start + key.size(), text.data() + text.size(), number);
  return error == std::errc() ? std::optional(number) : std::nullopt;
}

bool describe_openblas(void* library, LoadedBlas& blas) {
  auto* const configuration = find_symbol<char*()>(library, "openblas_get_config");
  auto* const core_name = find_symbol<char*()>(library, "openblas_get_corename");
  auto* const parallelism = find_symbol<int()>(library, "openblas_get_parallel");
  if (configuration == nullptr || core_name == nullptr || parallelism == nullptr) return false;

  const std::string words = configuration();  // "OpenBLAS 0.3.21 DYNAMIC_ARCH ... MAX_THREADS=64"
  blas.name = words.substr(0, words.find(' ', words.find(' ') + 1));
  blas.kernels = core_name();
  blas.threading = static_cast<BlasThreading>(parallelism());
  if (blas.threading == BlasThreading::openmp) blas.control = BlasControl::follows_openmp;
  if (blas.threading == BlasThreading::pthreads) blas.control = BlasControl::process_wide;
  blas.get_threads = find_symbol<int()>(library, "openblas_get_num_threads");
  blas.set_threads = find_symbol<void(int)>(library, "openblas_set_num_threads");
  blas.take_buffer = find_symbol<void*(int)>(library, "blas_memory_alloc");
  blas.return_buffer = find_symbol<void(void*)>(library, "blas_memory_free");

  // It has two buffers for each thread that it was built for, and at least 50. Its own team holds up to half of them.
  constexpr int least_buffers = 50;
  const int built_for = number_after("MAX_THREADS=", words).value_or(1);
  blas.most_threads = std::min(built_for, max_threads);
  blas.most_callers = std::min(std::max(built_for, least_buffers / 2), max_threads);
  // Later OpenMP builds also keep to the count that they started with, and would resize their team in every call.
  if (const int* at_start = find_symbol<int>(library, "blas_omp_number_max"); at_start != nullptr && *at_start > 0)
    blas.most_threads = std::min(blas.most_threads, *at_start);
  return true;
}

bool describe_mkl(void* library, LoadedBlas& blas) {
  auto* const version = find_symbol<void(char*, int)>(library, "MKL_Get_Version_String");
  blas.exchange_own_threads = find_symbol<int(int)>(library, "MKL_Set_Num_Threads_Local");
  if (version == nullptr || blas.exchange_own_threads == nullptr) return false;
  std::array<char, 256> text{};  // "Intel(R) oneAPI Math Kernel Library Version 2026.2-Product Build ..."
  version(text.data(), text.size() - 1);
  blas.name = fmt::format("MKL {}", number_after("Version ", text.data()).value_or(0));
  blas.control = BlasControl::per_thread;
  return true;
}

// BLIS counts its threads in 64 bits, and reports -1 where it has been told nothing.
std::int64_t (*get_blis_threads)() = nullptr;
void (*set_blis_threads)(std::int64_t) = nullptr;

bool describe_blis(void* library, LoadedBlas& blas) {
  auto* const version = find_symbol<const char*()>(library, "bli_info_get_version_str");
  get_blis_threads = find_symbol<std::int64_t()>(library, "bli_thread_get_num_threads");
  set_blis_threads = find_symbol<void(std::int64_t)>(library, "bli_thread_set_num_threads");
  if (version == nullptr || get_blis_threads == nullptr || set_blis_threads == nullptr) return false;
  const auto has = [&](const char* name) {
    auto* const is_enabled = find_symbol<int()>(library, name);
    return is_enabled != nullptr && is_enabled() != 0;
  };
  blas.name = fmt::format("BLIS {}", version());
  blas.threading = has("bli_info_get_enable_openmp")     ? BlasThreading::openmp
                   : has("bli_info_get_enable_pthreads") ? BlasThreading::pthreads
                                                         : BlasThreading::serial;
  blas.control = blas.name.starts_with("BLIS 0.") ? BlasControl::process_wide : BlasControl::per_thread;
  // It sets a team up afresh in each call, and its barriers spin without yielding, so each member needs a processor.
  const cpu_set_t processors = granted_processors();
  blas.most_threads = std::min(CPU_COUNT(&processors), max_threads);
  blas.least_shared_flops = 1e7;  // a fifth of a millisecond, which starting and joining threads can take
  blas.shares_every_call = true;
  blas.get_threads = [] { return static_cast<int>(get_blis_threads()); };
  blas.set_threads = [](int threads) { set_blis_threads(threads); };
  blas.exchange_own_threads = [](int threads) {
    const auto before = static_cast<int>(get_blis_threads());
    set_blis_threads(threads);
    return before;
  };
  return true;
}

LoadedBlas inspect_blas() {
  LoadedBlas blas;
  Dl_info provider{};
  void* library = RTLD_DEFAULT;
  if (dladdr(reinterpret_cast<void*>(&cblas_dgemm), &provider) != 0) {
    std::array<char, PATH_MAX> resolved{};
    blas.path = realpath(provider.dli_fname, resolved.data()) != nullptr ? resolved.data() : provider.dli_fname;
    // Searching that file and its dependencies ignores a BLAS that something else has loaded.
    if (void* handle = dlopen(provider.dli_fname, RTLD_LAZY | RTLD_NOLOAD)) library = handle;
  }
  for (const auto describe : {describe_openblas, describe_mkl, describe_blis}) {
    if (describe(library, blas)) break;
  }
  return blas;
}

}  // namespace

const LoadedBlas& loaded_blas() {
  static const LoadedBlas blas = inspect_blas();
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
