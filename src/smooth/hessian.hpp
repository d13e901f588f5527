// Working with a Hessian in whichever form it came.
#pragma once

#include <memory>
#include <optional>

#include "orthant/smooth/objective.hpp"
#include "orthant/sparse/ldlt.hpp"

namespace orthant::smooth {

void require_order(const Hessian& H, Index size);
[[nodiscard]] bool is_finite(const Hessian& H);
void multiply(const Hessian& H, ConstVectorView v, VectorView product);
/// About the largest magnitude of an entry, and 1 for the zero matrix.
[[nodiscard]] double magnitude(const Hessian& H);
[[nodiscard]] Matrix to_dense(const Hessian& H);
/// H + shift I for a dense or sparse H.
[[nodiscard]] Matrix shifted(Matrix H, double shift);
[[nodiscard]] SparseMatrix shifted(const SparseMatrix& H, double shift);

/// A sparse LDL^T that keeps its analysis for as long as the pattern stays.
class ReusedLdlt {
 public:
  explicit ReusedLdlt(SymmetricKind kind) : kind_(kind) {}
  const SparseLdlt& factorize(const SparseMatrix& A);

 private:
  SymmetricKind kind_;
  std::optional<SparseLdlt> factor_;
};

/// Cholesky of H + shift I.
class ShiftedCholesky {
 public:
  /// Null if that is not positive definite. Valid until the next call.
  const Factorization* attempt(const Hessian& H, double shift);

 private:
  ReusedLdlt sparse_{SymmetricKind::positive_definite};
  std::unique_ptr<Factorization> other_;
};

/// The shifts to try until one makes a matrix positive definite: none, and then growing from near the last that worked.
class ShiftSearch {
 public:
  /// Calls succeeds(shift) until it does, and returns that shift.
  double find(double magnitude, const auto& succeeds) {
    if (succeeds(0.0)) return 0;
    double shift = std::max(last_ / 16, 1e-12 * magnitude);
    while (!succeeds(shift)) shift = checked(shift * (last_ > 0 ? 4 : 16));
    return last_ = shift;
  }

 private:
  static double checked(double shift);

  double last_ = 0;
};

struct Curvature {
  double value;
  Vector direction;
};

/// The smallest eigenvalue with its vector. For an operator, an upper bound from a limited search.
[[nodiscard]] Curvature lowest_curvature(const Hessian& H);
[[nodiscard]] Curvature lowest_curvature(const LinearOperator& H);

}  // namespace orthant::smooth
