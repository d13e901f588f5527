#include "conic/qp/sharpen.hpp"

#include "conic/qp/kkt_solver.hpp"
#include "core/kernels.hpp"

namespace orthant::qp {

// With B the terms of those entries, each row over the sum of its magnitudes, it projects the vector of ones onto the
// null space of B by proximal steps.
Vector sharpened(const SparseMatrix& M, ConstVectorView v) {
  constexpr double nearly_cancelled = 1e-7;
  constexpr int steps = 4;
  const Index n = v.size();
  const CsrView rows(M);
  const auto emit_terms = [&](Index i, const auto& emit) {
    double sum = 0;
    double size = 0;
    rows.for_row(i, [&](Index j, double entry) {
      sum += entry * v[j];
      size += std::abs(entry * v[j]);
    });
    if (std::abs(sum) >= nearly_cancelled * size) return;
    rows.for_row(i, [&](Index j, double entry) {
      if (v[j] != 0) emit(j, entry * v[j] / size);
    });
  };
  const Program terms{.Q = SparseMatrix(n, n),
                      .c = Vector(n),
                      .A = SparseMatrix(build_by_rows(rows.rows, n, mean_row_length(rows), emit_terms)),
                      .lower = Vector(n + rows.rows),
                      .upper = Vector(n + rows.rows)};
  KktSolver kkt;
  kkt.load(terms);
  Vector right_side(n + rows.rows);
  Vector shares(n, 1);
  if (!kkt.factorize(right_side, {.primal = 1, .dual = 1e-12})) return Vector(v);
  Vector solution(right_side.size());
  for (int step = 0; step < steps; ++step) {
    terms.A.apply(shares, right_side.segment(n, rows.rows));
    kkt.solve(right_side, solution);
    kernels::axpy(-1, solution.segment(0, n), shares);
  }
  if (!std::all_of(shares.begin(), shares.end(), [](double share) { return share > 0; })) return Vector(v);
  kernels::multiply(v, shares, shares);
  return shares;
}

}  // namespace orthant::qp
