// All eigenvalues of a dense matrix. "Symmetric" means Hermitian for complex types.
// With a `triangle`, only that half of each matrix is read. Without, it must be symmetric up to rounding.
#pragma once

#include <optional>

#include "orthant/core/matrix.hpp"

namespace orthant {

/// Rising values, and an eigenvector for each in the columns of `vectors`.
template <Scalar T = double>
struct SymmetricEigen {
  BasicVector<Real<T>> values;
  BasicMatrix<T> vectors;
};

/// Values by rising real part and then imaginary part, and a right eigenvector of length 1 for each.
template <Scalar T = double>
struct GeneralEigen {
  BasicVector<std::complex<Real<T>>> values;
  BasicMatrix<std::complex<Real<T>>> vectors;
};

/// A v = lambda v, with orthonormal vectors.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API SymmetricEigen<T> symmetric_eigen(MatrixIn<T> A, std::optional<Triangle> triangle = {});
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicVector<Real<T>> symmetric_eigenvalues(MatrixIn<T> A,
                                                                     std::optional<Triangle> triangle = {});

/// A v = lambda B v for positive definite B, with V^H B V = I.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API SymmetricEigen<T> symmetric_eigen(MatrixIn<T> A, MatrixIn<T> B,
                                                            std::optional<Triangle> triangle = {});
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicVector<Real<T>> symmetric_eigenvalues(MatrixIn<T> A, MatrixIn<T> B,
                                                                     std::optional<Triangle> triangle = {});

/// A v = lambda v for any square matrix.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API GeneralEigen<T> eigen(MatrixIn<T> A);
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicVector<std::complex<Real<T>>> eigenvalues(MatrixIn<T> A);

/// The zero matrix counts as positive semidefinite, and the empty one as positive definite.
enum class Definiteness {
  positive_definite,
  positive_semidefinite,
  indefinite,
  negative_semidefinite,
  negative_definite
};

/// Of a symmetric matrix. After scaling to a unit diagonal, an eigenvalue counts as zero if it is at most
/// `tolerance` times the largest; by default n epsilon.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API Definiteness definiteness(MatrixIn<T> A, std::optional<Real<T>> tolerance = {});

}  // namespace orthant
