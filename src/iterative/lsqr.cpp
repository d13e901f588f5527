// LSQR (Paige and Saunders): each step minimises |b - A x| over a Krylov space one dimension larger.
// One rotation a step keeps the QR factorization of the bidiagonal matrix.
#include "core/kernels.hpp"
#include "iterative/golub_kahan.hpp"

namespace orthant {

std::optional<Ending> run_lsqr(const GolubKahanCycle& cycle) {
  Bidiagonalization& process = cycle.process;
  const VectorView direction = cycle.directions.column(0);
  kernels::copy(process.v(), direction);
  double residual = process.beta();
  double diagonal = process.alpha();
  while (!cycle.loop.limit_reached()) {
    process.step();
    if (!process.is_finite()) return met_non_finite;
    const auto [cosine, sine, pivot] = givens(diagonal, process.beta());
    if (pivot == 0) break;
    kernels::axpy(cosine * residual / pivot, direction, cycle.x);
    kernels::axpby(1, process.v(), -sine * process.alpha() / pivot, direction);
    diagonal = -cosine * process.alpha();
    residual *= sine;

    const double measure = cycle.measure(residual, residual * std::abs(diagonal));
    cycle.loop.record(measure, cycle.x);
    if (measure <= std::max(cycle.loop.tolerance(), epsilon)) break;
  }
  return std::nullopt;
}

}  // namespace orthant
