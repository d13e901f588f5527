#include "core/blas_scope.hpp"

#include <omp.h>

#include <exception>

#include "core/loaded_blas.hpp"
#include "core/scalar.hpp"
#include "core/shared_state.hpp"

namespace orthant {

void reserve_blas_buffers(int workers) {
  ThreadState& state = thread_state();
  state.process.blas_gate.reserve_buffers(workers, state.blas_ticket);
}

BlasScope::BlasScope() : BlasScope(infinity) {}

BlasScope::BlasScope(double flops)
    : state_(thread_state()),
      previous_ticket_(state_.blas_ticket),
      previous_interruptible_(state_.interruptible),
      previous_threads_(omp_get_max_threads()),
      previous_dynamic_(omp_get_dynamic()) {
  const LoadedBlas& blas = loaded_blas();
  BlasGate& gate = state_.process.blas_gate;
  gate.reserve_buffers(1, state_.blas_ticket);

  int team = flops < blas.least_shared_flops ? 1 : std::min(thread_count(), blas.most_threads);
  const bool needs_turn =
      blas.control == BlasControl::process_wide || (blas.control == BlasControl::follows_openmp && team > 1);
  if (needs_turn && previous_ticket_.team != 0) team = previous_ticket_.team;
  if (needs_turn) gate.require_room_for_team(team);
  gate.exchange(state_.blas_ticket, {.is_inside = true, .team = needs_turn ? team : previous_ticket_.team});
  if (blas.control == BlasControl::per_thread) previous_own_threads_ = blas.exchange_own_threads(team);
  state_.interruptible = nullptr;
  omp_set_dynamic(0);
  omp_set_num_threads(team);
}

BlasScope::~BlasScope() {
  const LoadedBlas& blas = loaded_blas();
  if (blas.control == BlasControl::per_thread) blas.exchange_own_threads(previous_own_threads_);
  state_.process.blas_gate.exchange(state_.blas_ticket, previous_ticket_);
  state_.interruptible = previous_interruptible_;
  omp_set_num_threads(previous_threads_);
  omp_set_dynamic(previous_dynamic_);
}

double shareable_in_supernodes(double flops) { return loaded_blas().shares_every_call ? 0 : flops; }

void with_capped_teams(FunctionRef<void()> body) {
  const int threads = thread_count();
  const ScopedThreads pinned(threads);
  std::exception_ptr failure;
  const auto run = [&]() noexcept {
    try {
      const BlasScope scope(shareable_in_supernodes(infinity));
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
    // LLVM's runtime sizes the team here, before the scope inside can forbid it to hold threads back.
    const int was_dynamic = omp_get_dynamic();
    omp_set_dynamic(0);
#pragma omp teams num_teams(1) thread_limit(threads)
    run();
    omp_set_dynamic(was_dynamic);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace orthant
