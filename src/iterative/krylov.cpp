#include "iterative/krylov.hpp"

#include "core/kernels.hpp"
#include "core/parallel.hpp"
#include "core/random.hpp"

namespace orthant {
namespace {

/// Sets r = b - A x and measures it.
KrylovOutcome measure(const KrylovSystem& system, ConstVectorView b, double b_norm, ConstVectorView x, VectorView r) {
  const auto largest = [&](ConstVectorView v) { return system.team.max(kernels::norm_inf(v)); };
  const double x_max = largest(x);
  x_max == 0 ? kernels::fill(r, 0) : system.A.model().apply(x, r);
  // Without the norm of A, |A x| is a lower bound on |A| |x|.
  const double size = system.norm ? x_max : largest(r);
  kernels::axpby(1, b, -1, r);
  const double r_max = largest(r);
  return {.ending = {Status::converged},
          .relative_residual = system.team.norm2(kernels::norm2(r)) / b_norm,
          .backward_error = backward_error(r_max, system.norm.value_or(1), size, largest(b))};
}

/// A few huge rows, such as penalties on a boundary, hide all the others from the plain backward error.
double row_scaled_error(const KrylovSystem& system, ConstVectorView r, ConstVectorView x, ConstVectorView b) {
  const ConstVectorView row_sums = system.row_sums;
  const auto scaled_norm = [&](ConstVectorView v) {
    const auto largest = [&](Index begin, Index end) {
      double found = 0;
      for (Index i = begin; i < end; ++i) found = std::max(found, row_sums[i] > 0 ? std::abs(v[i]) / row_sums[i] : 0);
      return found;
    };
    return system.team.max(parallel_reduce(v.size(), 2, largest, max_or_nan));
  };
  const std::array norms{scaled_norm(r), system.team.max(kernels::norm_inf(x)), scaled_norm(b)};
  return backward_error(norms[0], 1, norms[1], norms[2]);
}

}  // namespace

std::optional<Ending> StallDetector::verdict(double measure, const IterationLoop& loop,
                                             std::optional<Ending> of_cycle) {
  constexpr int patience = 3;
  if (!std::isfinite(measure)) return met_non_finite;
  if (of_cycle) return of_cycle;
  if (const auto limit = loop.limit_reached()) return Ending{*limit};
  idle_cycles_ = measure < 0.999 * lowest_ ? 0 : idle_cycles_ + 1;
  if (idle_cycles_ == 0) lowest_ = measure;
  if (idle_cycles_ < patience) return std::nullopt;
  return Ending{Status::stalled, "the residual stopped falling; try another preconditioner or a looser tolerance"};
}

KrylovOutcome run_krylov(KrylovMethod& method, const KrylovSystem& system, ConstVectorView b, VectorView x,
                         IterationLoop& loop, WorkspaceLease& memory) {
  const double b_norm = system.team.norm2(kernels::norm2(b));
  if (b_norm == 0) {
    kernels::fill(x, 0);
    return {.ending = {Status::converged}, .relative_residual = 0, .backward_error = 0};
  }
  if (b_norm == infinity) return {{Status::non_finite, "the length of b overflows; scale it down"}, 1, 1};

  const VectorView r = memory.vector(b.size());
  const VectorView best_x = method.always_descends() ? VectorView() : memory.vector(b.size());
  std::optional<KrylovOutcome> best;
  std::optional<Ending> ending;
  StallDetector progress;
  while (true) {
    const KrylovOutcome now = measure(system, b, b_norm, x, r);
    double error = system.by_backward_error ? now.backward_error : now.relative_residual;
    if (system.by_backward_error) error = std::max(error, row_scaled_error(system, r, x, b));
    if (error <= loop.tolerance()) return now;

    const bool improved = !best || now.relative_residual < best->relative_residual;
    ending = progress.verdict(now.relative_residual, loop, ending);
    if (ending) {
      if (!improved) kernels::copy(best_x, x);
      const KrylovOutcome& kept = improved ? now : *best;
      return {.ending = *ending, .relative_residual = kept.relative_residual, .backward_error = kept.backward_error};
    }
    if (improved && !method.always_descends()) {
      kernels::copy(x, best_x);
      best = now;
    }

    // The backward error depends on the size of x, so a first, short cycle finds that.
    constexpr double sizing_target = 1e-4;
    const double target =
        !system.by_backward_error ? loop.tolerance() : std::max(loop.tolerance() / 2, error > 0.1 ? sizing_target : 0);
    const double r_norm = now.relative_residual * b_norm;
    const double shrink = unit_scale(r_norm);
    kernels::scale(shrink, r);
    ending = method.run({.A = system.A.model(),
                         .preconditioner = system.preconditioner != nullptr ? &system.preconditioner->model() : nullptr,
                         .x = x,
                         .r = r,
                         .r_norm = r_norm * shrink,
                         .scale = 1 / shrink,
                         .initial_measure = error,
                         .target = target,
                         .loop = loop});
  }
}

bool seems_symmetric(const LinearOperator& A, Team team) {
  Random random(1 + static_cast<std::uint64_t>(team.rank()));
  const Vector u = random.uniform_vector(A.cols());
  const Vector v = random.uniform_vector(A.cols());
  const Vector image = A * u;
  const double difference = team.sum(kernels::dot(v, image) - kernels::dot(u, A * v));
  return !(std::abs(difference) > 1e-11 * team.norm2(kernels::norm2(image)));
}

}  // namespace orthant
