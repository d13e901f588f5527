// MINRES (Paige and Saunders) for symmetric A, definite or not, with a positive definite preconditioner M. Each step
// minimises the residual, in the norm of M^-1, by the Lanczos recurrence and one rotation. The plain residual has a
// recurrence of its own, so the stopping test does not depend on M.
#include "core/kernels.hpp"
#include "iterative/krylov.hpp"

namespace orthant {
namespace {

class Minres final : public KrylovMethod {
 public:
  Minres(Index size, WorkspaceLease& memory)
      : lanczos_(memory.vector(size)),
        older_lanczos_(memory.vector(size)),
        z_(memory.vector(size)),
        image_(memory.vector(size)),
        direction_(memory.vector(size)),
        older_direction_(memory.vector(size)) {}

  std::optional<Ending> run(const Cycle& cycle) override {
    for (const VectorView vector : {older_lanczos_, direction_, older_direction_}) kernels::fill(vector, 0);
    kernels::copy(cycle.r, lanczos_);
    double beta = normalize(cycle, lanczos_, z_);
    double weighted_residual = beta;
    double largest_column = 0;
    Givens last;
    Givens before_last;
    for (double above = 0; !cycle.loop.limit_reached(); above = beta) {
      if (const auto failure = breakdown(beta)) return failure;
      const double alpha = cycle.A.apply_and_dot(z_, image_);
      kernels::axpby(1, image_, -above, older_lanczos_);
      kernels::axpy(-alpha, lanczos_, older_lanczos_);
      std::swap(lanczos_, older_lanczos_);
      beta = std::isfinite(alpha) ? normalize(cycle, lanczos_, image_) : alpha;
      if (const auto failure = breakdown(beta)) return failure;

      // The new column (0, above, alpha, beta) of the tridiagonal matrix meets the last two rotations and a new one.
      largest_column = std::max(largest_column, std::hypot(above, alpha, beta));
      double far = 0;
      double near = above;
      double diagonal = alpha;
      before_last.apply(far, near);
      last.apply(near, diagonal);
      if (std::hypot(diagonal, last.cosine * beta) <= 64 * epsilon * largest_column) {
        return Ending{Status::stalled, "A is singular and b is not in its range; x is a least-squares solution"};
      }
      before_last = std::exchange(last, givens(diagonal, beta));

      kernels::axpby(1 / last.length, z_, -far / last.length, older_direction_);
      kernels::axpy(-near / last.length, direction_, older_direction_);
      std::swap(direction_, older_direction_);
      std::swap(z_, image_);
      kernels::axpy(cycle.scale * last.cosine * weighted_residual, direction_, cycle.x);
      weighted_residual *= -last.sine;

      kernels::axpby(last.cosine * weighted_residual, lanczos_, last.sine * last.sine, cycle.r);
      const double norm = kernels::norm2(cycle.r);
      cycle.loop.record(cycle.measure(norm), cycle.x);
      if (cycle.meets_target(norm) || beta == 0) break;
    }
    return std::nullopt;
  }

 private:
  /// Sets z = M^-1 v, and scales both so that v . z = 1. Returns the old root of v . z, with its sign.
  static double normalize(const Cycle& cycle, VectorView v, VectorView z) {
    const ConstVectorView preconditioned = cycle.precondition(v, z);
    const double square = cycle.preconditioner != nullptr ? kernels::dot(v, preconditioned) : 0;
    const double length =
        cycle.preconditioner != nullptr ? std::copysign(std::sqrt(std::abs(square)), square) : kernels::norm2(v);
    if (length > 0) {
      kernels::axpby(1 / length, preconditioned, 0, z);
      kernels::scale(1 / length, v);
    }
    return length;
  }

  static std::optional<Ending> breakdown(double beta) {
    if (!std::isfinite(beta)) return met_non_finite;
    if (beta < 0)
      return Ending{Status::stalled,
                    "the preconditioner is not positive definite, which MINRES needs; take another, or gmres"};
    return std::nullopt;
  }

  VectorView lanczos_;
  VectorView older_lanczos_;
  VectorView z_;
  VectorView image_;
  VectorView direction_;
  VectorView older_direction_;
};

}  // namespace

std::unique_ptr<KrylovMethod> make_minres(Index size, WorkspaceLease& memory) {
  return std::make_unique<Minres>(size, memory);
}

}  // namespace orthant
