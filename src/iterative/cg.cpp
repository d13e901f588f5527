// Conjugate gradients (Hestenes and Stiefel) for symmetric positive definite A, with a preconditioner of that kind.
// Each step minimises the error in the norm of A over a Krylov space one dimension larger.
//
// With a diagonal preconditioner or none, a step is three fused passes: the product with its dot product, the
// residual with its two, and x with the direction. Together they move 13 vectors and the matrix.
#include "core/kernels.hpp"
#include "iterative/cg_kernels.hpp"
#include "iterative/krylov.hpp"

namespace orthant {
namespace {

class ConjugateGradients final : public KrylovMethod {
 public:
  ConjugateGradients(Index size, WorkspaceLease& memory) : p_(memory.vector(size)), q_(memory.vector(size)) {}

  [[nodiscard]] bool always_descends() const override { return true; }

  std::optional<Ending> run(const Cycle& cycle) override {
    const ConstVectorView diagonal =
        cycle.preconditioner != nullptr ? cycle.preconditioner->diagonal_entries() : ConstVectorView();
    const bool fused = cycle.preconditioner == nullptr || !diagonal.empty();

    kernels::copy(cycle.precondition(cycle.r, q_), p_);
    double rho = kernels::dot(cycle.r, p_);
    while (!cycle.loop.limit_reached()) {
      const double curvature = cycle.A.apply_and_dot(p_, q_);
      if (const auto failure = breakdown(rho, curvature)) return failure;
      const double alpha = rho / curvature;

      auto [squared_norm, next_rho] = cg_update_residual(alpha, q_, diagonal, cycle.r);
      if (!std::isfinite(squared_norm)) return met_non_finite;
      const double norm = std::sqrt(squared_norm);
      // Below epsilon, the updated residual no longer resembles the true one.
      const bool done = cycle.meets_target(norm) || norm < epsilon;

      ConstVectorView z = cycle.r;
      if (!fused && !done) {
        z = cycle.precondition(cycle.r, q_);
        next_rho = kernels::dot(cycle.r, z);
      }
      cg_advance(alpha * cycle.scale, next_rho / rho, diagonal, z, p_, cycle.x);
      rho = next_rho;
      cycle.loop.record(cycle.measure(norm), cycle.x);
      if (done) break;
    }
    return std::nullopt;
  }

 private:
  static std::optional<Ending> breakdown(double rho, double curvature) {
    if (!std::isfinite(rho) || !std::isfinite(curvature)) return met_non_finite;
    if (curvature <= 0)
      return Ending{Status::stalled, "the matrix is not positive definite, which CG needs; try minres"};
    if (rho <= 0)
      return Ending{Status::stalled,
                    "the preconditioner is not positive definite, which CG needs; take another, or gmres"};
    return std::nullopt;
  }

  VectorView p_;
  VectorView q_;
};

}  // namespace

std::unique_ptr<KrylovMethod> make_cg(Index size, WorkspaceLease& memory) {
  return std::make_unique<ConjugateGradients>(size, memory);
}

}  // namespace orthant
