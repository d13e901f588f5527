#include "linear/refinement.hpp"

#include "core/kernels.hpp"
#include "dense/entries.hpp"

namespace orthant {
namespace {

Refined evaluate(const CheckedMatrix& A, const Equilibrated& factor, ConstMatrixView B, Matrix X) {
  Refined state{.X = std::move(X), .residual = copy_of(B), .errors = Vector(B.cols())};
  A.subtract_product(state.X, state.residual);
  for (Index j = 0; j < B.cols(); ++j) {
    const ConstVectorView r = state.residual.column(j);
    const ConstVectorView x = state.X.column(j);
    state.errors[j] = std::max(backward_error(A, r, x, B.column(j)), factor.scaled_backward_error(r, x, B.column(j)));
  }
  return state;
}

/// Takes over the columns that got better. Returns whether any is worth another step.
bool keep_improvements(const Refined& next, Refined& best) {
  bool promising = false;
  for (Index j = 0; j < best.errors.size(); ++j) {
    if (next.errors[j] >= best.errors[j]) continue;
    promising = promising || (next.errors[j] > epsilon && next.errors[j] <= best.errors[j] / 2);
    best.errors[j] = next.errors[j];
    kernels::copy(next.X.column(j), best.X.column(j));
    kernels::copy(next.residual.column(j), best.residual.column(j));
  }
  return promising;
}

}  // namespace

double backward_error(const CheckedMatrix& A, ConstVectorView r, ConstVectorView x, ConstVectorView b) {
  return backward_error(kernels::norm_inf(r), A.profile().infinity_norm, kernels::norm_inf(x), kernels::norm_inf(b));
}

Refined solve_and_refine(const CheckedMatrix& A, const Equilibrated& factor, ConstMatrixView B, IterationLoop& loop) {
  Matrix first = copy_of(B);
  factor.solve_in_place(first);
  Refined best = evaluate(A, factor, B, std::move(first));

  bool promising = kernels::norm_inf(best.errors) > epsilon;
  while (promising && !loop.limit_reached()) {
    Matrix corrected = best.residual;
    factor.solve_in_place(corrected);
    kernels::axpy(1, best.X.values(), corrected.values());
    promising = keep_improvements(evaluate(A, factor, B, std::move(corrected)), best);
    loop.record(kernels::norm_inf(best.errors), best.X.column(0));
  }
  return best;
}

}  // namespace orthant
