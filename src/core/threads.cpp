#include "orthant/core/threads.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>

#include "core/container_limits.hpp"
#include "core/fail.hpp"
#include "core/parallel.hpp"

namespace orthant {
namespace {

std::atomic<int> process_setting = 0;
thread_local int scoped_setting = 0;

int checked(int threads) {
  if (threads < 0 || threads > max_threads) {
    fail(ErrorCode::invalid_argument, "threads is {}, but must be from 1 to {}, or 0 for the default", threads,
         max_threads);
  }
  return threads;
}

int default_count() {
  static const int quota =
      std::getenv("OMP_NUM_THREADS") != nullptr ? max_threads : container_limits().cpus.value_or(max_threads);
  return std::min({omp_get_max_threads(), quota, max_threads});
}

}  // namespace

int thread_count() {
  if (omp_in_parallel() != 0 || omp_get_max_active_levels() == 0) return 1;
  const int chosen = scoped_setting != 0 ? scoped_setting : process_setting.load();
  return std::min(chosen != 0 ? chosen : default_count(), omp_get_thread_limit());
}

void set_thread_count(int threads) { process_setting = checked(threads); }

ScopedThreads::ScopedThreads(int threads) : previous_(scoped_setting) {
  if (checked(threads) != 0) scoped_setting = threads;
}

ScopedThreads::~ScopedThreads() { scoped_setting = previous_; }

}  // namespace orthant
