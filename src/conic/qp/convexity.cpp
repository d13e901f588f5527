#include "conic/qp/convexity.hpp"

#include "conic/qp/kkt_solver.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "sparse/algebra.hpp"
#include "sparse/properties.hpp"

namespace orthant::qp {
namespace {

bool is_positive_definite(const SparseMatrix& Q, double shift) {
  try {
    const SparseLdlt factor(add(1, Q, shift, SparseMatrix::identity(Q.rows())),
                            {.triangle = Triangle::lower, .kind = SymmetricKind::positive_definite});
    return true;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::not_positive_definite) throw;
    return false;
  }
}

/// It gives Q a unit diagonal, where that is positive.
Vector unit_diagonal_scale(const SparseMatrix& Q) {
  const double least = std::max(1e-10 * kernels::norm_inf(Q.values()), std::numeric_limits<double>::min());
  Vector scale = Q.diagonal();
  for (double& entry : scale) entry = 1 / std::sqrt(entry > 0 ? entry : least);
  return scale;
}

}  // namespace

// On a unit diagonal, entries that were rounded to five digits can leave an eigenvalue near -1e-4. No such rounding
// changes the sign of an entry of the diagonal.
bool check_convexity(const SparseMatrix& Q, bool was_negated) {
  constexpr double rounding = 1e-9;
  constexpr double few_digits = 1e-4;
  if (Q.nonzeros() == 0) return true;
  const Vector diagonal = Q.diagonal();
  const Vector sums = row_sums(Q);
  bool is_dominant = true;
  for (Index j = 0; j < Q.rows(); ++j) is_dominant = is_dominant && (2 + rounding) * diagonal[j] >= sums[j];
  if (is_dominant) return true;

  const char* shape = was_negated ? "concave" : "convex";
  const double* least = std::min_element(diagonal.begin(), diagonal.end());
  if (*least < -epsilon * kernels::norm_inf(diagonal)) {
    fail(ErrorCode::not_positive_definite, "the objective is not {0}: Q({1}, {1}), counted from 0, is {2}", shape,
         least - diagonal.begin(), was_negated ? -*least : *least);
  }
  const Vector scale = unit_diagonal_scale(Q);
  const SparseMatrix unit = scaled(Q, scale, scale);
  const bool is_finite = find_non_finite(unit.values()) < 0;
  if (is_finite && is_positive_definite(unit, rounding)) return *least >= 0;
  if (is_finite && is_positive_definite(unit, few_digits)) return false;
  fail(ErrorCode::not_positive_definite, "the objective is not {}: Q has a {} eigenvalue", shape,
       was_negated ? "positive" : "negative");
}

// With stiff springs on the active constraints, the KKT matrix has one negative eigenvalue for each row, and one more
// for each direction of negative curvature on their face (Gould).
bool is_saddle(const Program& program, const Point& point) {
  constexpr double stiff = 1e4;
  constexpr double flat = 1e-7;
  const Index n = program.n();
  const Vector scale = unit_diagonal_scale(program.Q);
  Program unit = program;
  unit.Q = scaled(program.Q, scale, scale);
  unit.A = scaled(program.A, Vector(program.m(), 1), scale);
  const Vector rows = program.A * point.x;
  const Vector row_sizes = row_sums(unit.A);
  Vector diagonal(program.lower.size());
  for (Index k = 0; k < diagonal.size(); ++k) {
    const double value = k < n ? point.x[k] : rows[k - n];
    const double room = std::min(value - program.lower[k], program.upper[k] - value);
    // On the way to a solution, either the distance from a bound vanishes or its multiplier does.
    const double size = k < n ? 1 / scale[k] : 1 / std::max(row_sizes[k - n], 1e-100);
    const bool is_active = program.is_equality(k) || room * size * size <= std::abs(point.multipliers[k]) / flat;
    diagonal[k] = k < n ? (is_active ? stiff : flat) : (is_active ? 1 / stiff : 1 / epsilon) / (size * size);
  }
  KktSolver kkt(KktSolver::Kind::nonconvex);
  kkt.load(unit);
  return kkt.factorize(diagonal, {}) && kkt.negative_pivots() > program.m();
}

}  // namespace orthant::qp
