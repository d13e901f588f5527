// Parallel passes over the entries of a dense matrix: copies, triangles, norms and symmetry.
#pragma once

#include <optional>
#include <string_view>

#include "core/checks.hpp"
#include "orthant/core/matrix.hpp"
#include "orthant/dense/blas.hpp"

namespace orthant {

template <Scalar T = double>
void copy_entries(MatrixIn<T> from, MatrixOut<T> to);

template <Scalar T = double>
[[nodiscard]] BasicMatrix<T> copy_of(MatrixIn<T> A);

template <Scalar T = double>
[[nodiscard]] BasicVector<T> diagonal_of(MatrixIn<T> A) {
  auto diagonal = BasicVector<T>::uninitialized(std::min(A.rows(), A.cols()));
  for (Index i = 0; i < diagonal.size(); ++i) diagonal[i] = A(i, i);
  return diagonal;
}

/// to = from^T
template <Scalar T = double>
void transpose_entries(MatrixIn<T> from, MatrixOut<T> to);

/// The triangle of A, with zeros elsewhere.
template <Scalar T = double>
[[nodiscard]] BasicMatrix<T> triangle_of(MatrixIn<T> A, Triangle triangle, Diagonal diagonal = Diagonal::stored);

/// Conjugates every entry; nothing to do for real T.
template <Scalar T>
void conjugate_entries(MatrixOut<T> A);

/// Fills the other half of a square matrix with the conjugate transpose of `source`.
template <Scalar T = double>
void mirror(MatrixOut<T> A, Triangle source);

/// Copies A into `copy`, unless that is empty or A itself, and returns |A|_1. Throws on NaN and Inf.
template <Scalar T = double>
Real<T> load_general(std::string_view name, MatrixIn<T> A, MatrixOut<T> copy);

/// The same for a Hermitian matrix, of which it writes the lower triangle only. It reads only `triangle` if one is
/// given; otherwise it throws unless A is Hermitian up to rounding.
template <Scalar T = double>
Real<T> load_hermitian(std::string_view name, MatrixIn<T> A, std::optional<Triangle> triangle, MatrixOut<T> copy);

/// |A|_1. Throws on NaN and Inf.
[[nodiscard]] double checked_one_norm(std::string_view name, ConstMatrixView A);

/// Throws unless A is finite and symmetric up to rounding.
void require_symmetric(std::string_view name, ConstMatrixView A);

/// For a QR factorization of a `rows` by `cols` matrix: puts B above zeros, lets solve(padded) overwrite it, and
/// returns the rows that are the solution.
template <Scalar T>
BasicMatrix<T> solve_with_padding(Index rows, Index cols, MatrixIn<T> B, Transpose transpose, const auto& solve) {
  const bool plain = transpose == Transpose::no;
  require_match("B", B.rows(), "rows", "A", plain ? rows : cols, plain ? "rows" : "columns");
  BasicMatrix<T> padded(std::max(rows, cols), B.cols());
  load_general<T>("B", B, padded.block(0, 0, B.rows(), B.cols()));
  solve(padded.view());
  return copy_of<T>(padded.block(0, 0, plain ? cols : rows, B.cols()));
}

struct Position {
  Index row;
  Index column;
};

/// An entry of a square matrix that differs from its mirror image's conjugate by more than `tolerance`.
template <Scalar T = double>
[[nodiscard]] std::optional<Position> find_asymmetry(MatrixIn<T> A, Real<T> tolerance);
/// One that differs by more than rounding.
template <Scalar T = double>
[[nodiscard]] std::optional<Position> find_asymmetry(MatrixIn<T> A);

/// Throws `non_finite` when a factorization overflowed, which shows on its diagonal.
template <Scalar T>
void require_finite_pivots(MatrixIn<T> factors);

/// The sums of magnitudes in the rows.
[[nodiscard]] Vector row_sums(ConstMatrixView A);

}  // namespace orthant
