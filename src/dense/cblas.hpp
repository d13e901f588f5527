// Orthant's types as CBLAS arguments, and the checks that the wrappers share.
#pragma once

#include <cblas.h>

#include <string_view>

#include "core/blas_scope.hpp"
#include "core/checks.hpp"
#include "core/scalar.hpp"
#include "dense/routine.hpp"
#include "orthant/dense/blas.hpp"

/// The CBLAS routine for the scalar type T, whose name may differ between real and complex.
#define ORTHANT_CBLAS_PAIR(real, complex) \
  routine_for<T>(cblas_s##real, cblas_d##real, cblas_c##complex, cblas_z##complex)
#define ORTHANT_CBLAS(name) ORTHANT_CBLAS_PAIR(name, name)

namespace orthant::blas {

/// CBLAS takes real scalars by value and complex ones by address.
template <Scalar T>
auto native(const T& scalar) {
  if constexpr (ComplexScalar<T>) {
    return &scalar;
  } else {
    return scalar;
  }
}

inline CBLAS_UPLO native(Triangle triangle) { return triangle == Triangle::lower ? CblasLower : CblasUpper; }
inline CBLAS_DIAG native(Diagonal diagonal) { return diagonal == Diagonal::unit ? CblasUnit : CblasNonUnit; }
inline CBLAS_SIDE native(Side side) { return side == Side::left ? CblasLeft : CblasRight; }
inline CBLAS_TRANSPOSE native(Transpose transpose) {
  if (transpose == Transpose::no) return CblasNoTrans;
  return transpose == Transpose::yes ? CblasTrans : CblasConjTrans;
}

template <class T>
int stride(BasicMatrixView<T> A) {
  return blas_int(A.leading_dimension());
}

/// The shape of op(A).
struct Shape {
  Index rows;
  Index cols;

  template <class T>
  Shape(BasicMatrixView<T> A, Transpose transpose)
      : rows(transpose == Transpose::no ? A.rows() : A.cols()),
        cols(transpose == Transpose::no ? A.cols() : A.rows()) {}
};

/// Throws when the output shares an entry with the input. Blocks of one matrix may interleave without overlap.
template <Scalar T>
void require_disjoint(std::string_view output_name, MatrixIn<T> output, std::string_view input_name, MatrixIn<T> input);

template <Scalar T>
void require_nonzero_diagonal(std::string_view name, MatrixIn<T> A);

template <Scalar T>
Real<T> require_real(std::string_view name, T scalar) {
  if (std::imag(scalar) != 0) fail(ErrorCode::invalid_argument, "{} must be real to keep the result Hermitian", name);
  return std::real(scalar);
}

}  // namespace orthant::blas
