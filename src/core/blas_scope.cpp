#include "core/blas_scope.hpp"

#include <omp.h>
#include <sys/mman.h>

#include <array>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>

#include "core/fail.hpp"
#include "core/loaded_blas.hpp"
#include "core/parallel.hpp"
#include "core/scalar.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace {

constexpr std::size_t buffer_megabytes = 129;

void require_buffer_space(int count) {
  if (!has_room_for_blas_buffers(count)) {
    fail(ErrorCode::out_of_memory, "out of memory: OpenBLAS needs {} MB of work space for each thread",
         buffer_megabytes);
  }
}

/// Admits any number of callers who want the same team size, and makes the others wait.
class TeamTurns {
 public:
  void enter(int team) {
    const LoadedBlas& blas = loaded_blas();
    std::unique_lock lock(mutex_);
    idle_.wait(lock, [&] { return callers_ == 0 || team_ == team; });
    if (callers_ == 0) {
      outside_team_ = blas.get_threads();
      largest_team_ = std::max(largest_team_, outside_team_);
      if (team > largest_team_) require_buffer_space(team - largest_team_);
      largest_team_ = std::max(largest_team_, team);
      if (team != outside_team_) blas.set_threads(team);
      team_ = team;
    }
    ++callers_;
  }

  void leave() noexcept {
    const std::lock_guard lock(mutex_);
    if (--callers_ > 0) return;
    // The OpenMP build follows the caller's OpenMP count by itself.
    if (loaded_blas().threading == BlasThreading::pthreads && team_ != outside_team_) {
      loaded_blas().set_threads(outside_team_);
    }
    idle_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable idle_;
  int callers_ = 0;
  int team_ = 0;
  int outside_team_ = 0;
  int largest_team_ = 0;
};

TeamTurns& team_turns() {
  static TeamTurns turns;
  return turns;
}

/// The team size of the turn that this thread holds, or 0.
thread_local int held_team = 0;

}  // namespace

bool has_room_for_blas_buffers(int count) noexcept {
  const std::size_t bytes = (buffer_megabytes << 20U) * static_cast<std::size_t>(count);
  void* probe = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return probe != MAP_FAILED && munmap(probe, bytes) == 0;
}

void reserve_blas_buffers(int workers) {
  static std::atomic<int> reserved = 0;
  static std::mutex mutex;
  const LoadedBlas& blas = loaded_blas();
  if (workers <= reserved || blas.take_buffer == nullptr || blas.return_buffer == nullptr) return;

  const std::lock_guard lock(mutex);
  if (workers <= reserved) return;
  require_buffer_space(workers - reserved);
  // OpenBLAS keeps a returned buffer for the next call.
  std::array<void*, max_threads> buffers{};
  const auto wanted = buffers.begin() + workers;
  std::generate(buffers.begin(), wanted, [&] { return blas.take_buffer(0); });
  std::for_each(buffers.begin(), wanted, blas.return_buffer);
  reserved = workers;
}

BlasScope::BlasScope() : BlasScope(infinity) {}

BlasScope::BlasScope(double flops) : previous_threads_(omp_get_max_threads()), previous_dynamic_(omp_get_dynamic()) {
  constexpr double least_shared_flops = 1e5;
  const LoadedBlas& blas = loaded_blas();
  reserve_blas_buffers(1);

  int team = flops < least_shared_flops ? 1 : thread_count();
  // The OpenMP build leaves its global alone when it runs serially; the pthread build knows no other setting.
  const bool uses_global = blas.threading == BlasThreading::pthreads
                               ? omp_in_parallel() == 0
                               : blas.threading == BlasThreading::openmp && team > 1;
  if (uses_global && held_team != 0) {
    team = held_team;
  } else if (uses_global) {
    team_turns().enter(team);
    held_team = team;
    holds_turn_ = true;
  }
  omp_set_dynamic(0);
  omp_set_num_threads(team);
}

BlasScope::~BlasScope() {
  if (holds_turn_) {
    held_team = 0;
    team_turns().leave();
  }
  omp_set_num_threads(previous_threads_);
  omp_set_dynamic(previous_dynamic_);
}

void with_capped_teams(FunctionRef<void()> body) {
  const int threads = thread_count();
  const ScopedThreads pinned(threads);
  std::exception_ptr failure;
  const auto run = [&]() noexcept {
    try {
      const BlasScope scope;
      body();
    } catch (...) {
      failure = std::current_exception();
    }
  };
  if (omp_get_level() > 0 || threads == 1) {
    // OpenMP allows no teams construct inside a parallel region; forbidding further active regions does as well.
    const int active_levels = omp_get_max_active_levels();
    omp_set_max_active_levels(omp_get_active_level());
    run();
    omp_set_max_active_levels(active_levels);
  } else {
#pragma omp teams num_teams(1) thread_limit(threads)
    run();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace orthant
