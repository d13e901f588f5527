// How a time limit or a monitor reaches work that lies far below the loop that owns them.
//
// All of this acts only inside IterationLoop::interruptibly, which it leaves by an exception. Elsewhere it does
// nothing, and so too on the threads of a parallel loop, in a BlasScope and in a user's callback.
#pragma once

#include <utility>

#include "core/callback_scope.hpp"
#include "core/stopwatch.hpp"

namespace orthant {

/// Ends the work here if the limits say so. Long work calls it several times a second, wherever it may throw.
void checkpoint();

/// A checkpoint in one of every so many passes of a loop, each of which is too short to be worth reading the clock.
inline void checkpoint_at(Index pass) {
  constexpr Index passes_between = 256;
  if (pass % passes_between == 0) checkpoint();
}

/// Work that cannot be interrupted, for a forecast of its time.
struct Workload {
  double flops;
  /// Its speed as a share of that of a large product of matrices in double precision, on as many threads.
  double efficiency;
  bool uses_all_threads = true;
};

/// Whether the work is forecast to end by about the time limit.
[[nodiscard]] bool has_time_for(const Workload& work);

/// A checkpoint that also declines work for which there is no time. `name` is for the warning, as in "the SVD".
void require_time_for(const char* name, const Workload& work);

/// While it lives, checkpoints do nothing. For the last work on an answer, which an interruption would lose.
class Uninterrupted {
 public:
  Uninterrupted() : outer_(std::exchange(thread_state().interruptible, nullptr)) {}
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted() { thread_state().interruptible = outer_; }

 private:
  IterationLoop* outer_;
};

/// Tells the threads of a parallel loop when to leave it, so that the caller can pass a checkpoint.
class Recess {
 public:
  Recess();
  [[nodiscard]] bool is_due() const { return is_wanted_ && clock_.seconds() >= seconds_of_work; }

 private:
  /// Short beside the wait that a user accepts, and long beside the time that the threads take to meet.
  static constexpr double seconds_of_work = 0.2;

  bool is_wanted_;
  Stopwatch clock_;
};

/// Calls a function of the user's, after a checkpoint.
template <class Function, class... Arguments>
decltype(auto) call_user(const Function& function, Arguments&&... arguments) {
  checkpoint();
  const CallbackScope outside;
  return function(std::forward<Arguments>(arguments)...);
}

}  // namespace orthant
