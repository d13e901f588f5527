// BLAS on views. Each wrapper checks shapes and overlap, narrows the sizes and calls the routine of the same name.
// NaN and Inf are not errors here: they propagate as in any arithmetic.
//
// The scalar type follows from alpha. Without an alpha it is double unless named: `blas::nrm2<float>(x)`.
// For real types the Hermitian routines (hemv, her, ...) are the symmetric ones (symv, syr, ...).
#pragma once

#include <type_traits>

#include "orthant/core/matrix.hpp"

namespace orthant {

/// Whether a triangular matrix has its stored diagonal or an implied diagonal of ones.
enum class Diagonal { stored, unit };

/// The side on which a matrix multiplies.
enum class Side { left, right };

namespace blas {

template <class T>
using Same = std::type_identity_t<T>;

/// The plane rotation [c s; -conj(s) c].
template <Scalar T>
struct Rotation {
  Real<T> c = 1;
  T s = 0;
};

// Level 1

/// y = x
template <Scalar T = double>
ORTHANT_API void copy(VectorIn<T> x, VectorOut<T> y);
template <Scalar T = double>
ORTHANT_API void swap(VectorOut<T> x, VectorOut<T> y);
/// x = alpha x. Zero times NaN stays NaN.
template <Scalar T>
ORTHANT_API void scal(T alpha, VectorOut<T> x);
/// y = alpha x + y
template <Scalar T>
ORTHANT_API void axpy(T alpha, VectorIn<T> x, VectorOut<T> y);
/// x^H y
template <Scalar T = double>
[[nodiscard]] ORTHANT_API T dot(VectorIn<T> x, VectorIn<T> y);
/// x^T y
template <Scalar T = double>
[[nodiscard]] ORTHANT_API T dotu(VectorIn<T> x, VectorIn<T> y);
template <Scalar T = double>
[[nodiscard]] ORTHANT_API Real<T> nrm2(VectorIn<T> x);
/// The sum of |re| + |im|.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API Real<T> asum(VectorIn<T> x);
/// The first position of the largest |re| + |im|, from 0; -1 for an empty vector.
template <Scalar T = double>
[[nodiscard]] ORTHANT_API Index iamax(VectorIn<T> x);
/// The rotation that takes (a, b) to (r, 0).
template <Scalar T>
[[nodiscard]] ORTHANT_API Rotation<T> rotg(T a, Same<T> b);
/// Rotates each pair (x[i], y[i]).
template <Scalar T>
ORTHANT_API void rot(Rotation<T> rotation, VectorOut<T> x, VectorOut<T> y);

// Level 2. With beta = 0 the output is not read.

/// y = alpha op(A) x + beta y
template <Scalar T>
ORTHANT_API void gemv(T alpha, MatrixIn<T> A, VectorIn<T> x, Same<T> beta, VectorOut<T> y,
                      Transpose transpose = Transpose::no);
/// y = alpha A x + beta y for Hermitian A
template <Scalar T>
ORTHANT_API void hemv(T alpha, MatrixIn<T> A, VectorIn<T> x, Same<T> beta, VectorOut<T> y, Triangle triangle);
/// A = alpha x y^H + A
template <Scalar T>
ORTHANT_API void ger(T alpha, VectorIn<T> x, VectorIn<T> y, MatrixOut<T> A);
/// A = alpha x y^T + A
template <Scalar T>
ORTHANT_API void geru(T alpha, VectorIn<T> x, VectorIn<T> y, MatrixOut<T> A);
/// A = alpha x x^H + A, with a real alpha
template <Scalar T>
ORTHANT_API void her(T alpha, VectorIn<T> x, MatrixOut<T> A, Triangle triangle);
/// A = alpha x y^H + conj(alpha) y x^H + A
template <Scalar T>
ORTHANT_API void her2(T alpha, VectorIn<T> x, VectorIn<T> y, MatrixOut<T> A, Triangle triangle);
/// x = op(A) x for triangular A
template <Scalar T = double>
ORTHANT_API void trmv(MatrixIn<T> A, VectorOut<T> x, Triangle triangle, Transpose transpose = Transpose::no,
                      Diagonal diagonal = Diagonal::stored);
/// x = op(A)^-1 x for triangular A. A zero on the diagonal is an error.
template <Scalar T = double>
ORTHANT_API void trsv(MatrixIn<T> A, VectorOut<T> x, Triangle triangle, Transpose transpose = Transpose::no,
                      Diagonal diagonal = Diagonal::stored);

// Level 3

/// C = alpha op(A) op(B) + beta C
template <Scalar T>
ORTHANT_API void gemm(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C,
                      Transpose transpose_a = Transpose::no, Transpose transpose_b = Transpose::no);
/// C = alpha A B + beta C, or with B A, for symmetric A
template <Scalar T>
ORTHANT_API void symm(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C, Triangle triangle,
                      Side side = Side::left);
/// The same for Hermitian A
template <Scalar T>
ORTHANT_API void hemm(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C, Triangle triangle,
                      Side side = Side::left);
/// One triangle of C = alpha A A^T + beta C; transposed, with A^T A
template <Scalar T>
ORTHANT_API void syrk(T alpha, MatrixIn<T> A, Same<T> beta, MatrixOut<T> C, Triangle triangle,
                      Transpose transpose = Transpose::no);
/// The same with A A^H or A^H A, and real alpha and beta
template <Scalar T>
ORTHANT_API void herk(T alpha, MatrixIn<T> A, Same<T> beta, MatrixOut<T> C, Triangle triangle,
                      Transpose transpose = Transpose::no);
/// One triangle of C = alpha (A B^T + B A^T) + beta C; transposed, with A^T B + B^T A
template <Scalar T>
ORTHANT_API void syr2k(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C, Triangle triangle,
                       Transpose transpose = Transpose::no);
/// The same with alpha A B^H + conj(alpha) B A^H, and a real beta
template <Scalar T>
ORTHANT_API void her2k(T alpha, MatrixIn<T> A, MatrixIn<T> B, Same<T> beta, MatrixOut<T> C, Triangle triangle,
                       Transpose transpose = Transpose::no);
/// B = alpha op(A) B, or alpha B op(A), for triangular A
template <Scalar T>
ORTHANT_API void trmm(T alpha, MatrixIn<T> A, MatrixOut<T> B, Triangle triangle, Transpose transpose = Transpose::no,
                      Diagonal diagonal = Diagonal::stored, Side side = Side::left);
/// B = alpha op(A)^-1 B, or alpha B op(A)^-1, for triangular A. A zero on the diagonal is an error.
template <Scalar T>
ORTHANT_API void trsm(T alpha, MatrixIn<T> A, MatrixOut<T> B, Triangle triangle, Transpose transpose = Transpose::no,
                      Diagonal diagonal = Diagonal::stored, Side side = Side::left);

}  // namespace blas
}  // namespace orthant
