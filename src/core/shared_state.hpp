// What the library remembers between calls. The library for clusters links its own copy of the private code, so the
// state is reached through one exported function. Other files keep only caches, which may exist twice.
#pragma once

#include <array>
#include <atomic>
#include <mutex>

#include "core/blas_gate.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {

class IterationLoop;

struct ProcessState {
  std::atomic<int> threads = 0;  ///< From set_thread_count(), or 0.
  BlasGate blas_gate;
  std::mutex metis_turn;
};

/// One thread's part. It has no destructor, so a call from an exit handler still finds it.
struct detail::ThreadState {
  ProcessState& process;

  int scoped_threads = 0;  ///< From the latest ScopedThreads, or 0.
  int live_scopes = 0;     ///< How many of those have set a count and not ended.
  /// This thread came through fork(), and the team that OpenMP keeps for it did not.
  bool has_lost_team = false;

  BlasTicket blas_ticket{};
  /// The loop whose limits a checkpoint enforces, if any.
  IterationLoop* interruptible = nullptr;

  /// Of the C interface. A fixed buffer, so that running out of memory can be reported too.
  std::array<char, 1024> last_error{};
};

using detail::thread_state;
using detail::ThreadState;

}  // namespace orthant
