// P A P^T = L D L^T for a sparse symmetric matrix, definite or not.
//
// The order of elimination is fixed by the analysis, so pivots can move only within a supernode. A pivot that is too
// small is replaced, which factorizes a nearby matrix; each solve then refines against A itself.
#pragma once

#include "orthant/sparse/factorization.hpp"

namespace orthant {

enum class SymmetricKind {
  automatic,          ///< As quasi_definite if no pivot then needs replacing; otherwise as indefinite.
  positive_definite,  ///< Cholesky without square roots. Throws `not_positive_definite`.
  /// [H A^T; A -G] with H and G positive definite, in any order. Every pivot's sign is known, so none is searched for.
  quasi_definite,
  indefinite,  ///< Pivots of order 1 and 2.
};

struct SparseLdltOptions {
  Ordering ordering = Ordering::automatic;
  ConstIndexView custom_order{};
  std::optional<Triangle> triangle{};

  SymmetricKind kind = SymmetricKind::automatic;
  /// For quasi_definite, a number with the sign of each row's pivot. If empty, the diagonal; zero counts as negative.
  ConstVectorView signs{};
  /// The size of a replaced pivot, relative to the largest entry of its row.
  double regularization = 1e-8;
  /// The most steps of refinement in each solve. With 0, a solve is the bare substitution and never turns to LU.
  Index max_refinements = 10;
  /// Solve by SparseLu when refinement fails.
  bool lu_fallback = true;
};

class ORTHANT_API SparseLdlt final : public SparseFactorization {
 public:
  /// Throws `singular` if it has to fall back, and LU finds that.
  explicit SparseLdlt(const SparseMatrix& A, const SparseLdltOptions& options = {});
  [[nodiscard]] static SparseLdlt analyze(const SparseMatrix& A, const SparseLdltOptions& options = {});

  /// That of A: a few solves confirm that the factor shares it, or else a dense factorization finds it. Above order
  /// 10000 that case throws `singular`. Without refinement or lu_fallback it is that of D, unconfirmed.
  [[nodiscard]] Inertia inertia() const;
  [[nodiscard]] Index replaced_pivots() const;
  /// Whether refinement has failed since the last refactor, so that LU had to solve.
  [[nodiscard]] bool uses_lu() const;

 private:
  explicit SparseLdlt(std::unique_ptr<detail::SparseEngine> engine);
};

}  // namespace orthant
