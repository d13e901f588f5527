// BiCGSTAB (van der Vorst) for any square A, preconditioned on the right: a step of BiCG, and then a step that
// minimises the residual along one direction. Its memory is fixed, but it can break down; the next cycle then starts
// with a random shadow vector.
#include "core/kernels.hpp"
#include "core/random.hpp"
#include "iterative/krylov.hpp"

namespace orthant {
namespace {

class Bicgstab final : public KrylovMethod {
 public:
  Bicgstab(Index size, WorkspaceLease& memory)
      : shadow_(memory.vector(size)),
        p_(memory.vector(size)),
        v_(memory.vector(size)),
        t_(memory.vector(size)),
        z_(memory.vector(size)) {}

  std::optional<Ending> run(const Cycle& cycle) override {
    constexpr double hopeless_growth = 1e10;
    choose_shadow(cycle.r);
    kernels::copy(cycle.r, p_);
    double rho = kernels::dot(shadow_, cycle.r);
    while (!cycle.loop.limit_reached()) {
      const ConstVectorView direction = cycle.precondition(p_, z_);
      cycle.A.apply(direction, v_);
      const double slope = kernels::dot(shadow_, v_);
      if (!std::isfinite(slope)) return met_non_finite;
      const double alpha = rho / slope;
      if (alpha == 0 || !std::isfinite(alpha)) break;
      kernels::axpy(-alpha, v_, cycle.r);
      double norm = kernels::norm2(cycle.r);
      if (!(norm < hopeless_growth)) break;
      kernels::axpy(cycle.scale * alpha, direction, cycle.x);

      const double omega = cycle.meets_target(norm) ? 0 : stabilize(cycle, norm);
      if (!std::isfinite(omega)) return met_non_finite;
      cycle.loop.record(cycle.measure(norm), cycle.x);
      if (omega == 0 || cycle.meets_target(norm)) break;

      const double last_rho = std::exchange(rho, kernels::dot(shadow_, cycle.r));
      const double beta = rho / last_rho * alpha / omega;
      if (!std::isfinite(beta)) break;
      kernels::axpy(-omega, v_, p_);
      kernels::axpby(1, cycle.r, beta, p_);
    }
    return std::nullopt;
  }

 private:
  void choose_shadow(ConstVectorView r) {
    if (std::exchange(is_first_cycle_, false)) {
      kernels::copy(r, shadow_);
    } else {
      for (double& entry : shadow_) entry = random_.uniform(-1, 1);
    }
  }

  /// The second half of a step. Returns its length, and updates `norm`.
  double stabilize(const Cycle& cycle, double& norm) {
    const ConstVectorView direction = cycle.precondition(cycle.r, z_);
    cycle.A.apply(direction, t_);
    const double length = kernels::norm2(t_);
    if (length == 0 || !std::isfinite(length)) return length;
    // A step near zero would ruin the next coefficients of BiCG, so it is lengthened (Sleijpen and van der Vorst).
    constexpr double least_cosine = 0.1;
    const double cosine = kernels::dot(t_, cycle.r) / length / norm;
    const double omega = std::copysign(std::max(std::abs(cosine), least_cosine), cosine) * norm / length;
    kernels::axpy(cycle.scale * omega, direction, cycle.x);
    kernels::axpy(-omega, t_, cycle.r);
    norm = kernels::norm2(cycle.r);
    return omega;
  }

  VectorView shadow_;
  VectorView p_;
  VectorView v_;
  VectorView t_;
  VectorView z_;
  Random random_{1};
  bool is_first_cycle_ = true;
};

}  // namespace

std::unique_ptr<KrylovMethod> make_bicgstab(Index size, WorkspaceLease& memory) {
  return std::make_unique<Bicgstab>(size, memory);
}

}  // namespace orthant
