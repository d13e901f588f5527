// Every call into BLAS, LAPACK or SuiteSparse happens inside a BlasScope, which disarms their threading traps.
#pragma once

#include "core/function_ref.hpp"

namespace orthant {

/// Makes BLAS use thread_count() threads, and puts the caller's settings back afterwards.
///
/// - OpenBLAS waits for ever for a thread that it asked for and did not get, so dynamic teams are switched off and
///   the count respects OMP_THREAD_LIMIT.
/// - Its team size is a global, and changing it frees buffers that a call on another thread may be using. Scopes
///   with different sizes therefore take turns.
/// - It retries for ever when it cannot map a work buffer, so the buffers are secured first.
///
/// Scopes nest. Never run a user's callback inside one.
class BlasScope {
 public:
  BlasScope();
  /// Stays on one thread when `flops` is too little to share.
  explicit BlasScope(double flops);
  BlasScope(const BlasScope&) = delete;
  BlasScope& operator=(const BlasScope&) = delete;
  ~BlasScope();

 private:
  int previous_threads_;
  int previous_dynamic_;
  bool holds_turn_ = false;
};

/// Whether there is address space for `count` more of OpenBLAS's work buffers.
[[nodiscard]] bool has_room_for_blas_buffers(int count) noexcept;

/// Call before a parallel loop whose `workers` bodies each call BLAS: secures a work buffer for each.
void reserve_blas_buffers(int workers);

/// Runs `body` inside a BlasScope, with every OpenMP team that it starts capped at thread_count(). CHOLMOD 3 asks
/// for four threads whatever the settings, and alternating those teams with BLAS teams costs a factor of ten.
void with_capped_teams(FunctionRef<void()> body);

}  // namespace orthant
