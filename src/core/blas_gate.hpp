// Which threads may be inside BLAS at the same time.
#pragma once

#include <pthread.h>

#include <atomic>
#include <mutex>

namespace orthant {

/// What a thread holds of the gate.
struct BlasTicket {
  bool is_inside = false;
  /// The team size to which it has set a BLAS that keeps one for the whole process, or 0 if it needs none.
  int team = 0;

  friend bool operator==(const BlasTicket&, const BlasTicket&) = default;
};

/// Admits no more callers than the loaded BLAS has buffers for. Callers who need the process-wide team size are
/// admitted together only if they want the same one. A thread never waits while it is inside, so none can deadlock.
class BlasGate {
 public:
  /// Gives up `held`, and waits for `wanted`.
  void exchange(BlasTicket& held, BlasTicket wanted);

  /// Throws out_of_memory if a larger team than ever before has no room for its buffers.
  void require_room_for_team(int team);

  /// Has OpenBLAS map a work buffer for each of `callers` threads, or throws out_of_memory. `held` is the caller's.
  void reserve_buffers(int callers, BlasTicket& held);

  /// Waits until no other thread is inside, and keeps all out until reopen().
  void close(const BlasTicket& held);
  void reopen();
  /// In the child of a fork, while the gate is closed.
  void forget_waiters();

 private:
  void enter(BlasTicket ticket);
  void leave(BlasTicket ticket);
  void wait_for_change();

  std::mutex mutex_;
  pthread_cond_t changed_ = PTHREAD_COND_INITIALIZER;  // unlike the standard one, it needs no constructor to run
  int closers_ = 0;
  int callers_ = 0;
  int team_callers_ = 0;
  int team_ = 0;
  int outside_team_ = 0;
  std::atomic<int> largest_team_ = 0;
  std::atomic<int> reserved_buffers_ = 0;
};

/// Whether there is address space for `count` more of OpenBLAS's work buffers.
[[nodiscard]] bool has_room_for_blas_buffers(int count) noexcept;

}  // namespace orthant
