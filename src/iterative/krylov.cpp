#include "iterative/krylov.hpp"

#include "core/kernels.hpp"
#include "core/random.hpp"

namespace orthant {
namespace {

/// Ends a solve whose true residual has stopped falling from cycle to cycle.
class StallDetector {
 public:
  bool stalled(double residual) {
    constexpr int patience = 3;
    idle_cycles_ = residual < 0.999 * lowest_ ? 0 : idle_cycles_ + 1;
    if (idle_cycles_ == 0) lowest_ = residual;
    return idle_cycles_ >= patience;
  }

 private:
  double lowest_ = infinity;
  int idle_cycles_ = 0;
};

/// Sets r = b - A x and measures it.
KrylovOutcome measure(const LinearOperator& A, ConstVectorView b, double b_norm, ConstVectorView x, VectorView r) {
  if (kernels::norm_inf(x) == 0) {
    kernels::fill(r, 0);
  } else {
    A.model().apply(x, r);
  }
  const double product_max = kernels::norm_inf(r);
  kernels::axpby(1, b, -1, r);
  return {.ending = {Status::converged},
          .relative_residual = kernels::norm2(r) / b_norm,
          .residual_max = kernels::norm_inf(r),
          .product_max = product_max};
}

}  // namespace

KrylovOutcome run_krylov(KrylovMethod& method, const LinearOperator& A, const LinearOperator* preconditioner,
                         ConstVectorView b, VectorView x, IterationLoop& loop, WorkspaceLease& memory) {
  const double b_norm = kernels::norm2(b);
  if (b_norm == 0) {
    kernels::fill(x, 0);
    return {.ending = {Status::converged}, .relative_residual = 0, .residual_max = 0, .product_max = 0};
  }
  if (b_norm == infinity) return {{Status::non_finite, "the length of b overflows; scale it down"}, 1, infinity, 0};

  const VectorView r = memory.vector(b.size());
  const VectorView best_x = method.always_descends() ? VectorView() : memory.vector(b.size());
  std::optional<KrylovOutcome> best;
  std::optional<Ending> ending;
  StallDetector progress;
  while (true) {
    KrylovOutcome now = measure(A, b, b_norm, x, r);
    if (now.relative_residual <= loop.tolerance()) return now;

    if (!std::isfinite(now.relative_residual)) ending = met_non_finite;
    if (const auto limit = loop.limit_reached(); limit && !ending) ending = Ending{*limit};
    if (progress.stalled(now.relative_residual) && !ending) {
      ending = Ending{Status::stalled, "the residual stopped falling; the tolerance may be out of reach"};
    }
    const bool improved = !best || now.relative_residual < best->relative_residual;
    if (ending) {
      if (!improved) kernels::copy(best_x, x);
      if (!improved) now = *best;
      now.ending = *ending;
      return now;
    }
    if (improved && !best_x.empty()) {
      kernels::copy(x, best_x);
      best = now;
    }

    const double r_norm = now.relative_residual * b_norm;
    const double shrink = unit_scale(r_norm);
    kernels::scale(shrink, r);
    ending = method.run({.A = A.model(),
                         .preconditioner = preconditioner != nullptr ? &preconditioner->model() : nullptr,
                         .x = x,
                         .r = r,
                         .r_norm = r_norm * shrink,
                         .scale = 1 / shrink,
                         .b_norm = b_norm,
                         .loop = loop});
  }
}

bool seems_symmetric(const LinearOperator& A) {
  Random random(1);
  Vector u(A.cols());
  Vector v(A.cols());
  for (Index i = 0; i < u.size(); ++i) {
    u[i] = random.uniform(-1, 1);
    v[i] = random.uniform(-1, 1);
  }
  const Vector image = A * u;
  const double difference = kernels::dot(v, image) - kernels::dot(u, A * v);
  return !(std::abs(difference) > std::sqrt(epsilon) * kernels::norm2(image));
}

}  // namespace orthant
