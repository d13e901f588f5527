// Whichever BLAS is loaded, these ask the loader, the kernel's clocks and the BLAS itself, not Orthant's bookkeeping.
#include "core/loaded_blas.hpp"

#include <cblas.h>
#include <dlfcn.h>
#include <link.h>
#include <omp.h>

#include <chrono>
#include <ctime>
#include <filesystem>
#include <set>
#include <thread>
#include <vector>

#include "core/blas_scope.hpp"
#include "core/fail.hpp"
#include "orthant/core/threads.hpp"
#include "support/check.hpp"
#include "support/reference.hpp"

using namespace orthant;

namespace {

/// The file that defines `symbol`, among `library` and its dependencies; empty if none does.
std::string file_defining(const char* symbol, const std::string& library) {
  void* const handle = dlopen(library.c_str(), RTLD_LAZY | RTLD_NOLOAD);
  if (handle == nullptr) return {};
  Dl_info place{};
  const void* const address = dlsym(handle, symbol);
  dlclose(handle);
  return address != nullptr && dladdr(address, &place) != 0 ? place.dli_fname : "";
}

std::set<std::string> mapped_files_defining(const char* symbol) {
  std::vector<std::string> libraries;
  const auto note = [](dl_phdr_info* library, std::size_t /*size*/, void* names) {
    static_cast<std::vector<std::string>*>(names)->emplace_back(library->dlpi_name);
    return 0;
  };
  dl_iterate_phdr(note, &libraries);
  std::set<std::string> files;
  for (const std::string& library : libraries) files.insert(file_defining(symbol, library));
  files.erase("");
  return files;
}

/// One implementation may define dgemm in several files: Debian's libblas is a front for libopenblas, and MKL comes in
/// layers.
std::string implementation_behind(const std::string& file) {
  const std::filesystem::path path = file;
  if (path.filename().string().starts_with("libmkl_")) return path.parent_path() / "libmkl";
  const std::string openblas = file_defining("blas_memory_alloc", file);
  return openblas.empty() ? file : openblas;
}

void square_with_cblas() {
  constexpr int order = 400;  // which every BLAS shares among its threads
  static const Matrix A = testing::random_matrix(order, order, 1);
  static Matrix square(order, order);
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, order, order, order, 1, A.data(), order, A.data(), order, 0,
              square.data(), order);
}

double processor_seconds(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

double own_seconds() { return processor_seconds(CLOCK_THREAD_CPUTIME_ID); }

/// It counts threads that have ended, as BLIS's do after each call.
double seconds_of_other_threads() { return processor_seconds(CLOCK_PROCESS_CPUTIME_ID) - own_seconds(); }

/// Idle threads spin for a while before they sleep, which would look like work.
void wait_until_other_threads_sleep() {
  constexpr auto interval = std::chrono::milliseconds(50);
  constexpr int most_intervals = 200;
  constexpr double clock_noise = 1e-4;
  for (int waited = 0; waited < most_intervals; ++waited) {
    const double before = seconds_of_other_threads();
    std::this_thread::sleep_for(interval);
    if (seconds_of_other_threads() - before < clock_noise) return;
  }
  FAIL("other threads never stop spinning; is OMP_WAIT_POLICY set to active?");
}

/// Whether other threads gain processor time while this one multiplies. A helper gains about as much as the caller and
/// a sleeping thread nothing, however busy the machine is.
bool products_have_helpers() {
  constexpr double sample_seconds = 0.1;  // many ticks of the scheduler
  constexpr double least_helper_share = 0.1;
  wait_until_other_threads_sleep();
  const double own_before = own_seconds();
  const double others_before = seconds_of_other_threads();
  while (own_seconds() - own_before < sample_seconds) square_with_cblas();
  return seconds_of_other_threads() - others_before > least_helper_share * (own_seconds() - own_before);
}

/// The thread count that a program which calls the BLAS itself would set.
struct OwnSetting {
  std::function<int()> get = omp_get_max_threads;
  std::function<void(int)> set = omp_set_num_threads;
  bool has_threads = false;
};

template <class Count>
OwnSetting setting_through(const char* getter, const char* setter, bool has_threads) {
  return {reinterpret_cast<Count (*)()>(dlsym(RTLD_DEFAULT, getter)),
          reinterpret_cast<void (*)(Count)>(dlsym(RTLD_DEFAULT, setter)), has_threads};
}

OwnSetting own_setting_of_blas() {
  const auto ask = [](const char* name) {
    auto* const query = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, name));
    return query != nullptr ? query() : -1;
  };
  if (ask("MKL_Get_Max_Threads") > 0) return setting_through<int>("MKL_Get_Max_Threads", "MKL_Set_Num_Threads", true);
  if (ask("bli_info_get_enable_threading") > 0)
    return setting_through<std::int64_t>("bli_thread_get_num_threads", "bli_thread_set_num_threads", true);
  constexpr int with_pthreads = 1;
  constexpr int with_openmp = 2;
  const int threading = ask("openblas_get_parallel");
  if (threading == with_pthreads)
    return setting_through<int>("openblas_get_num_threads", "openblas_set_num_threads", true);
  return {.has_threads = threading == with_openmp};
}

}  // namespace

TEST_CASE("exactly one BLAS is mapped, and it is the one that Orthant describes") {
  square_with_cblas();  // MKL maps its layers in the first call
  std::set<std::string> implementations;
  for (const std::string& file : mapped_files_defining("dgemm_")) implementations.insert(implementation_behind(file));
  INFO(joined(implementations));
  REQUIRE(implementations.size() == 1);
  CHECK(std::filesystem::weakly_canonical(*implementations.begin()).parent_path() ==
        std::filesystem::path(loaded_blas().path).parent_path());
}

// Under Clang, a SuiteSparse built by GCC maps libgomp too. Its calls bind to LLVM's runtime, which comes first.
#ifndef __clang__
TEST_CASE("exactly one OpenMP runtime is mapped") {
  square_with_cblas();
  const std::set<std::string> runtimes = mapped_files_defining("GOMP_parallel");
  INFO(joined(runtimes));
  CHECK(runtimes.size() == 1);
}
#endif

TEST_CASE("the BLAS obeys Orthant's thread count, and its own again afterwards") {
  const OwnSetting own = own_setting_of_blas();
  const bool can_share = own.has_threads && omp_get_num_procs() > 1 && loaded_blas().most_threads > 1;
  const int at_start = own.get();
  for (const int ours : {1, 2}) {
    const int theirs = ours == 1 ? 2 : 1;
    CAPTURE(loaded_blas().name);
    CAPTURE(ours);
    own.set(theirs);
    const int before = own.get();
    {
      const ScopedThreads setting(ours);
      const BlasScope scope;
      CHECK(products_have_helpers() == (can_share && ours > 1));
    }
    CHECK(own.get() == before);
    CHECK(products_have_helpers() == (can_share && theirs > 1));
  }
  own.set(at_start);
}
