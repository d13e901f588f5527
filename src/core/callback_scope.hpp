// Leaving a call for a while, to run code that is not ours.
#pragma once

#include <utility>

#include "core/shared_state.hpp"

namespace orthant {

/// Sets aside what this thread holds for the call in progress, and takes it up again at the end. Until then the code
/// may call Orthant, fork, wait for threads that use BLAS, or switch to another task that does any of these.
class CallbackScope {
 public:
  CallbackScope()
      : state_(thread_state()),
        ticket_(state_.blas_ticket),
        interruptible_(std::exchange(state_.interruptible, nullptr)),
        scoped_threads_(state_.scoped_threads) {
    if (ticket_.is_inside) state_.process.blas_gate.exchange(state_.blas_ticket, {});
  }
  CallbackScope(const CallbackScope&) = delete;
  CallbackScope& operator=(const CallbackScope&) = delete;
  ~CallbackScope() {
    if (ticket_.is_inside) state_.process.blas_gate.exchange(state_.blas_ticket, ticket_);
    state_.interruptible = interruptible_;
    if (state_.live_scopes > 0) state_.scoped_threads = scoped_threads_;
  }

 private:
  ThreadState& state_;
  BlasTicket ticket_;
  IterationLoop* interruptible_;
  int scoped_threads_;
};

}  // namespace orthant
