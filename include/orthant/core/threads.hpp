// How many threads Orthant uses, in its own loops and inside BLAS and SuiteSparse alike.
#pragma once

#include "orthant/core/types.hpp"

namespace orthant {

/// The threads that a call made here and now would use. The first of these that is set decides: a ScopedThreads or
/// a `threads` option, set_thread_count(), OpenMP's own count (capped by a container's CPU quota unless
/// OMP_NUM_THREADS is set). It never exceeds OMP_THREAD_LIMIT, and is 1 inside a parallel region
/// and on the thread that a process with several has forked.
[[nodiscard]] ORTHANT_API int thread_count();

/// Sets the count for the whole process; 0 restores the default. The caller's own OpenMP settings are untouched.
ORTHANT_API void set_thread_count(int threads);

/// Sets the count for the calling thread until the end of the scope; 0 leaves it as it is.
class ORTHANT_API ScopedThreads {
 public:
  explicit ScopedThreads(int threads);
  ScopedThreads(const ScopedThreads&) = delete;
  ScopedThreads& operator=(const ScopedThreads&) = delete;
  ~ScopedThreads();

 private:
  int previous_ = 0;
  bool is_counted_ = false;
};

namespace detail {

struct ThreadState;

/// The settings and locks that Orthant::distributed shares with this library.
[[nodiscard]] ORTHANT_API ThreadState& thread_state() noexcept;

}  // namespace detail
}  // namespace orthant
