// LSMR (Fong and Saunders): each step minimises |A^T (b - A x)| over a Krylov space one dimension larger, so the
// stopping test falls steadily. A first rotation makes the bidiagonal matrix triangular, and a second its transpose.
#include "core/kernels.hpp"
#include "iterative/golub_kahan.hpp"

namespace orthant {
namespace {

/// |b - A x| without a product: a third rotation gives the distance from LSQR's residual, which is known.
class ResidualRecurrence {
 public:
  explicit ResidualRecurrence(double initial) : lsqr_residual_(initial) {}

  double advance(Givens first, double above, double pivot, double coefficient) {
    const Givens third = givens(diagonal_, above);
    const double previous_above = std::exchange(above_, third.sine * pivot);
    diagonal_ = third.cosine * pivot;
    rotated_ = third.cosine * first.cosine * lsqr_residual_ - third.sine * rotated_;
    lsqr_residual_ *= -first.sine;
    solved_ = (std::exchange(coefficient_, coefficient) - previous_above * solved_) / third.length;
    return std::hypot(rotated_ - (coefficient - above_ * solved_) / diagonal_, lsqr_residual_);
  }

 private:
  double lsqr_residual_;
  double rotated_ = 0;
  double diagonal_ = 1;
  double above_ = 0;
  double solved_ = 0;
  double coefficient_ = 0;
};

}  // namespace

std::optional<Ending> run_lsmr(const GolubKahanCycle& cycle) {
  Bidiagonalization& process = cycle.process;
  const VectorView lsqr_direction = cycle.directions.column(0);
  const VectorView direction = cycle.directions.column(1);
  kernels::copy(process.v(), lsqr_direction);
  ResidualRecurrence residual(process.beta());
  double gradient = process.alpha() * process.beta();
  double diagonal = process.alpha();
  Givens first{.cosine = 1, .sine = 0, .length = 1};
  Givens second = first;
  while (!cycle.loop.limit_reached()) {
    process.step();
    if (!process.is_finite()) return met_non_finite;
    const Givens last_first = std::exchange(first, givens(diagonal, process.beta()));
    const double beside = first.sine * process.alpha();
    diagonal = first.cosine * process.alpha();
    const double above = second.sine * first.length;
    const Givens last_second = std::exchange(second, givens(second.cosine * first.length, beside));
    if (first.length == 0 || second.length == 0) break;
    const double coefficient = second.cosine * gradient;
    gradient *= -second.sine;

    kernels::axpby(1, lsqr_direction, -(above / last_first.length) * (first.length / last_second.length), direction);
    kernels::axpy(coefficient / first.length / second.length, direction, cycle.x);
    kernels::axpby(1, process.v(), -beside / first.length, lsqr_direction);

    const double measure =
        cycle.measure(residual.advance(first, above, second.length, coefficient), std::abs(gradient));
    cycle.loop.record(measure, cycle.x);
    if (measure <= std::max(cycle.loop.tolerance(), epsilon)) break;
  }
  return std::nullopt;
}

}  // namespace orthant
