// Products and triangular solves with a few right-hand sides. They are bound by reading the matrix, so they read it
// once, on all threads; gemm and trsm would first copy it, and trsv is serial.
#pragma once

#include "orthant/dense/blas.hpp"

namespace orthant {

/// Y = Y - op(A) X, for any number of columns.
template <Scalar T = double>
void subtract_product(MatrixIn<T> A, MatrixIn<T> X, MatrixOut<T> Y, Transpose transpose = Transpose::no);

/// B = op(A)^-1 B for triangular A, for any number of columns.
template <Scalar T = double>
void solve_triangular(MatrixIn<T> A, MatrixOut<T> B, Triangle triangle, Transpose transpose = Transpose::no,
                      Diagonal diagonal = Diagonal::stored);

}  // namespace orthant
