// Every call into BLAS, LAPACK or SuiteSparse happens inside a BlasScope, which disarms their threading traps.
#pragma once

#include "core/blas_gate.hpp"
#include "core/function_ref.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {

class IterationLoop;

/// Makes BLAS use thread_count() threads, or as many as it can, and puts the caller's settings back afterwards.
///
/// - OpenBLAS waits for ever for a thread that it asked for and did not get, so dynamic teams are switched off and
///   the count respects OMP_THREAD_LIMIT.
/// - Its team size is a global, and changing it frees buffers that a call on another thread may be using. Scopes
///   with different sizes therefore take turns.
/// - It crashes when more threads call it than it has buffers, so the others wait.
/// - It retries for ever when it cannot map a work buffer, so the buffers are secured first.
///
/// Scopes nest, and checkpoints do nothing inside one. A user's callback runs only under a CallbackScope.
class BlasScope {
 public:
  BlasScope();
  /// Stays on one thread when `flops` is too little to share.
  explicit BlasScope(double flops);
  BlasScope(const BlasScope&) = delete;
  BlasScope& operator=(const BlasScope&) = delete;
  ~BlasScope();

 private:
  detail::ThreadState& state_;
  BlasTicket previous_ticket_;
  IterationLoop* previous_interruptible_;
  int previous_threads_;
  int previous_dynamic_;
  int previous_own_threads_ = 0;
};

/// Call before a parallel loop whose `workers` bodies each call BLAS: secures a work buffer for each.
void reserve_blas_buffers(int workers);

/// What the flops of a sparse factor count as for a BlasScope. Most of its calls are tiny, so they count as nothing
/// with a BLAS that would start a team for each.
[[nodiscard]] double shareable_in_supernodes(double flops);

/// Runs `body` inside a BlasScope, with every OpenMP team that it starts capped at thread_count(). CHOLMOD 3 asks
/// for four threads whatever the settings, and alternating those teams with BLAS teams costs a factor of ten.
void with_capped_teams(FunctionRef<void()> body);

}  // namespace orthant
