#include "orthant/core/threads.hpp"

#include <omp.h>

#include <algorithm>
#include <cstdlib>

#include "core/container_limits.hpp"
#include "core/fail.hpp"
#include "core/parallel.hpp"
#include "core/shared_state.hpp"

namespace orthant {
namespace {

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
  const ThreadState& state = thread_state();
  if (state.has_lost_team || omp_in_parallel() != 0 || omp_get_max_active_levels() == 0) return 1;
  const int chosen = state.scoped_threads != 0 ? state.scoped_threads : state.process.threads.load();
  return std::min(chosen != 0 ? chosen : default_count(), omp_get_thread_limit());
}

void set_thread_count(int threads) { thread_state().process.threads = checked(threads); }

// Tasks that take turns on one thread end their scopes in any order, so `previous_` may come from one that is over.
// Hence the count, by which the last to end leaves nothing behind.
ScopedThreads::ScopedThreads(int threads) {
  ThreadState& state = thread_state();
  previous_ = state.scoped_threads;
  is_counted_ = checked(threads) != 0 || previous_ != 0;
  if (threads != 0) state.scoped_threads = threads;
  if (is_counted_) ++state.live_scopes;
}

ScopedThreads::~ScopedThreads() {
  if (!is_counted_) return;
  ThreadState& state = thread_state();
  state.scoped_threads = --state.live_scopes > 0 ? previous_ : 0;
}

}  // namespace orthant
