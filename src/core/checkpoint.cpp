#include "core/checkpoint.hpp"

#include <cblas.h>

#include "core/blas_scope.hpp"
#include "core/iteration_loop.hpp"
#include "core/loaded_blas.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant {
namespace {

// NOLINTNEXTLINE(bugprone-std-exception-baseclass): no handler of errors is to catch it
[[noreturn]] void interrupt() { throw IterationLoop::Interruption(); }

/// The flops a second of one thread in a product of matrices, measured once. The first run only warms up.
double product_speed() {
  static std::atomic<double> speed = 0;
  if (speed > 0) return speed;
  constexpr int order = 320;  // near full speed, in a few milliseconds
  const Matrix A(order, order, 1);
  Matrix C(order, order);
  const BlasScope serial(0);
  double seconds = infinity;
  for (int run = 0; run < 3; ++run) {
    const Stopwatch clock;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, order, order, order, 1, A.data(), order, A.data(), order, 0,
                C.data(), order);
    seconds = std::min(seconds, clock.seconds());
  }
  return speed = 2.0 * order * order * order / seconds;
}

double forecast_seconds(const Workload& work) {
  const int threads = std::min({thread_count(), loaded_blas().most_threads, omp_get_num_procs()});
  return work.flops / (work.efficiency * product_speed() * (work.uses_all_threads ? threads : 1));
}

}  // namespace

void checkpoint() {
  IterationLoop* const loop = thread_state().interruptible;
  if (loop != nullptr && loop->must_break_off()) interrupt();
}

bool has_time_for(const Workload& work) {
  constexpr double slowest_product_speed = 1e9;  // of the reference BLAS; it spares small work the measurement
  const IterationLoop* const loop = thread_state().interruptible;
  if (loop == nullptr) return true;
  const double available = loop->seconds_available();
  return work.flops <= available * work.efficiency * slowest_product_speed || forecast_seconds(work) <= available;
}

void require_time_for(const char* name, const Workload& work) {
  checkpoint();
  if (has_time_for(work)) return;
  thread_state().interruptible->decline(name, forecast_seconds(work));
  interrupt();
}

Recess::Recess() : is_wanted_(thread_state().interruptible != nullptr) {}

}  // namespace orthant
