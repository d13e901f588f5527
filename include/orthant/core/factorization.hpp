// What every factorization of a square matrix offers, dense, sparse or structured.
#pragma once

#include "orthant/core/linear_operator.hpp"
#include "orthant/core/matrix.hpp"

namespace orthant {

/// det A = sign * exp(log_abs), a form that cannot overflow. For complex matrices `sign` has modulus 1.
template <Scalar T>
struct LogDeterminant {
  Real<T> log_abs = 0;
  T sign = 1;
};

/// The numbers of positive, negative and zero eigenvalues of a symmetric matrix.
struct Inertia {
  Index positive = 0;
  Index negative = 0;
  Index zero = 0;

  friend bool operator==(const Inertia&, const Inertia&) = default;
};

/// A const factorization may solve from several threads at once. Its solves are the bare substitutions, fit for an
/// inner loop; orthant::solve adds scaling, refinement and the check of the answer.
template <Scalar T>
class ORTHANT_API BasicFactorization {
 public:
  virtual ~BasicFactorization() = default;

  /// The order of A.
  [[nodiscard]] virtual Index size() const = 0;

  /// The solution of A x = b, or of the transposed system. NaN or Inf in b is an error.
  [[nodiscard]] BasicVector<T> solve(BasicVectorView<const T> b, Transpose transpose = Transpose::no) const;
  [[nodiscard]] BasicMatrix<T> solve(BasicMatrixView<const T> B, Transpose transpose = Transpose::no) const;

  /// Overwrites the right-hand side with the solution. It checks sizes only: NaN and Inf pass through.
  void solve_in_place(BasicVectorView<T> b, Transpose transpose = Transpose::no) const;
  void solve_in_place(BasicMatrixView<T> B, Transpose transpose = Transpose::no) const;

  [[nodiscard]] virtual LogDeterminant<T> log_determinant() const = 0;

  /// |A|_1 of the matrix that was factorized.
  [[nodiscard]] virtual Real<T> matrix_norm() const = 0;

  /// An estimate of |A|_1 |A^-1|_1 from a few solves: a lower bound, and seldom below a third of the true value.
  /// Infinite for a singular matrix.
  [[nodiscard]] virtual Real<T> condition_estimate() const;

 protected:
  BasicFactorization() = default;
  BasicFactorization(const BasicFactorization&) = default;
  BasicFactorization(BasicFactorization&&) noexcept = default;
  BasicFactorization& operator=(const BasicFactorization&) = default;
  BasicFactorization& operator=(BasicFactorization&&) noexcept = default;

 private:
  /// B has size() rows and is not empty. For real T, `transpose` is never `conjugate`.
  virtual void apply_inverse(BasicMatrixView<T> B, Transpose transpose) const = 0;
};

using Factorization = BasicFactorization<double>;

/// A^-1 as an operator, to precondition with, say. It borrows the factorization.
[[nodiscard]] ORTHANT_API LinearOperator inverse_operator(const Factorization& factorization);
LinearOperator inverse_operator(const Factorization&&) = delete;

}  // namespace orthant
