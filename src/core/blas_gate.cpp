#include "core/blas_gate.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>

#include "core/fail.hpp"
#include "core/loaded_blas.hpp"
#include "core/parallel.hpp"

namespace orthant {
namespace {

constexpr std::size_t buffer_megabytes = 129;

void require_buffer_space(int count) {
  if (!has_room_for_blas_buffers(count)) {
    fail(ErrorCode::out_of_memory, "out of memory: OpenBLAS needs {} MB of work space for each thread",
         buffer_megabytes);
  }
}

}  // namespace

bool has_room_for_blas_buffers(int count) noexcept {
  const std::size_t bytes = (buffer_megabytes << 20U) * static_cast<std::size_t>(count);
  void* probe = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return probe != MAP_FAILED && munmap(probe, bytes) == 0;
}

void BlasGate::exchange(BlasTicket& held, BlasTicket wanted) {
  if (held == wanted) return;
  const std::lock_guard lock(mutex_);
  if (held.is_inside) leave(std::exchange(held, {}));
  if (wanted.is_inside) enter(wanted);
  held = wanted;
}

void BlasGate::require_room_for_team(int team) {
  const LoadedBlas& blas = loaded_blas();
  if (team <= largest_team_ || blas.take_buffer == nullptr) return;
  const std::lock_guard lock(mutex_);
  const int mapped = std::max(largest_team_.load(), blas.get_threads());
  if (team > mapped) require_buffer_space(team - mapped);
  largest_team_ = std::max(mapped, team);
}

void BlasGate::wait_for_change() { pthread_cond_wait(&changed_, mutex_.native_handle()); }

void BlasGate::enter(BlasTicket ticket) {
  const LoadedBlas& blas = loaded_blas();
  const auto is_other_teams_turn = [&] { return ticket.team != 0 && team_callers_ > 0 && team_ != ticket.team; };
  while (closers_ > 0 || callers_ >= blas.most_callers || is_other_teams_turn()) wait_for_change();
  if (ticket.team != 0 && team_callers_ == 0) {
    outside_team_ = blas.get_threads();
    if (ticket.team != outside_team_) blas.set_threads(ticket.team);
    team_ = ticket.team;
  }
  team_callers_ += ticket.team != 0 ? 1 : 0;
  ++callers_;
}

void BlasGate::leave(BlasTicket ticket) {
  --callers_;
  const bool ends_turn = ticket.team != 0 && --team_callers_ == 0;
  if (ends_turn && loaded_blas().control == BlasControl::process_wide && team_ != outside_team_)
    loaded_blas().set_threads(outside_team_);
  pthread_cond_broadcast(&changed_);
}

void BlasGate::reserve_buffers(int callers, BlasTicket& held) {
  const LoadedBlas& blas = loaded_blas();
  callers = std::min(callers, blas.most_callers);
  if (callers <= reserved_buffers_ || blas.take_buffer == nullptr) return;

  const BlasTicket before = held;
  exchange(held, {});
  {
    const std::lock_guard lock(mutex_);
    while (callers > reserved_buffers_ && callers_ + callers > blas.most_callers) wait_for_change();
    if (callers > reserved_buffers_) {
      require_buffer_space(callers - reserved_buffers_);
      // OpenBLAS keeps a returned buffer for the next call.
      std::array<void*, max_threads> buffers{};
      std::generate_n(buffers.begin(), callers, [&] { return blas.take_buffer(0); });
      std::for_each_n(buffers.begin(), callers, blas.return_buffer);
      reserved_buffers_ = callers;
    }
  }
  exchange(held, before);
}

void BlasGate::close(const BlasTicket& held) {
  mutex_.lock();
  ++closers_;
  while (callers_ > (held.is_inside ? 1 : 0)) wait_for_change();
}

void BlasGate::reopen() {
  --closers_;
  pthread_cond_broadcast(&changed_);
  mutex_.unlock();
}

void BlasGate::forget_waiters() { pthread_cond_init(&changed_, nullptr); }

}  // namespace orthant
