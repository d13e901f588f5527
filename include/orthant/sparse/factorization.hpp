// What the sparse factorizations share: analyse a pattern once, then factorize new values as often as needed.
//
//     SparseCholesky factor(A);                     // analyses and factorizes
//     factor.refactor(same_pattern);
//
//     auto plan = SparseCholesky::analyze(A);       // analyses only
//     if (plan.cost().nonzeros < 1e9) plan.refactor(A);
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "orthant/core/factorization.hpp"
#include "orthant/sparse/ordering.hpp"

namespace orthant {
namespace detail {
class SparseEngine;
}

struct SparseFactorOptions {
  Ordering ordering = Ordering::automatic;
  /// An order of your own, in the form of compute_ordering(). It takes the place of `ordering`.
  ConstIndexView custom_order{};
  /// For the symmetric factorizations: read only this half of A. Unset, A must be symmetric up to rounding.
  std::optional<Triangle> triangle{};
};

/// What a factorization will take, known from the pattern alone. Exact for Cholesky and LDL^T. For LU and QR, whose
/// pivots depend on the values, an estimate.
struct FactorCost {
  std::string ordering;  ///< The one that was used; never "auto".
  double nonzeros = 0;   ///< Entries of the factors.
  double flops = 0;
};

class ORTHANT_API SparseFactorization : public Factorization {
 public:
  SparseFactorization(SparseFactorization&& other) noexcept;
  SparseFactorization& operator=(SparseFactorization&& other) noexcept;
  ~SparseFactorization() override;

  /// Factorizes a matrix with the analysed pattern; another pattern throws `pattern_changed`.
  /// If the values are refused, say as singular, the analysis survives for the next refactor.
  void refactor(const SparseMatrix& A);

  /// False after analyze(), and after a refactor that failed.
  [[nodiscard]] bool is_factorized() const;
  [[nodiscard]] const FactorCost& cost() const;
  [[nodiscard]] Index size() const override;
  [[nodiscard]] LogDeterminant<double> log_determinant() const override;
  [[nodiscard]] double matrix_norm() const override;

 protected:
  explicit SparseFactorization(std::unique_ptr<detail::SparseEngine> engine);

  /// The engine, once it holds a factorization.
  [[nodiscard]] const detail::SparseEngine& factorized() const;

 private:
  [[nodiscard]] detail::SparseEngine& engine() const;
  void apply_inverse(MatrixView B, Transpose transpose) const override;

  std::unique_ptr<detail::SparseEngine> engine_;
};

/// P A P^T = L L^T by CHOLMOD. Throws `not_positive_definite`.
class ORTHANT_API SparseCholesky final : public SparseFactorization {
 public:
  explicit SparseCholesky(const SparseMatrix& A, const SparseFactorOptions& options = {});
  [[nodiscard]] static SparseCholesky analyze(const SparseMatrix& A, const SparseFactorOptions& options = {});

 private:
  explicit SparseCholesky(std::unique_ptr<detail::SparseEngine> engine);
};

/// P A Q = L U by UMFPACK. Throws `singular` when a pivot is exactly zero.
class ORTHANT_API SparseLu final : public SparseFactorization {
 public:
  explicit SparseLu(const SparseMatrix& A, const SparseFactorOptions& options = {});
  [[nodiscard]] static SparseLu analyze(const SparseMatrix& A, const SparseFactorOptions& options = {});

 private:
  explicit SparseLu(std::unique_ptr<detail::SparseEngine> engine);
};

}  // namespace orthant
