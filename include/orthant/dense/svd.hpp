// The singular value decomposition, and what follows from it.
//
// A `tolerance` is the share of the largest singular value at or below which another counts as zero.
// By default it is max(m, n) epsilon.
#pragma once

#include <optional>

#include "orthant/dense/qr.hpp"

namespace orthant {

/// A = U diag(values) V^H, with the values in falling order.
template <Scalar T = double>
struct Svd {
  BasicMatrix<T> U;
  BasicVector<Real<T>> values;
  BasicMatrix<T> V;
};

template <Scalar T = double>
[[nodiscard]] ORTHANT_API Svd<T> svd(MatrixIn<T> A, Extent extent = Extent::thin);

template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicVector<Real<T>> singular_values(MatrixIn<T> A);

template <Scalar T = double>
[[nodiscard]] ORTHANT_API Index rank(MatrixIn<T> A, std::optional<Real<T>> tolerance = {});

/// Orthonormal columns that span the range of A.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicMatrix<T> range(MatrixIn<T> A, std::optional<Real<T>> tolerance = {});

/// Orthonormal columns that span the vectors which A takes to zero.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicMatrix<T> null_space(MatrixIn<T> A, std::optional<Real<T>> tolerance = {});

/// The Moore-Penrose inverse.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicMatrix<T> pseudoinverse(MatrixIn<T> A, std::optional<Real<T>> tolerance = {});

/// The nearest matrix of at most this rank, in the 2-norm and the Frobenius norm (Eckart and Young).
template <Scalar T = double>
[[nodiscard]] ORTHANT_API BasicMatrix<T> low_rank_approximation(MatrixIn<T> A, Index rank);

}  // namespace orthant
