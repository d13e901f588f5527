#include "dense/thin_product.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "dense/cblas.hpp"

namespace orthant {
namespace {

constexpr Index few_columns = 4;

/// Works through A in panels that stay in cache from one right-hand side to the next.
template <Scalar T>
void subtract_by_panels(MatrixIn<T> A, MatrixIn<T> X, MatrixOut<T> Y, Transpose transpose) {
  constexpr Index panel_bytes = 262144;
  const Index fitting = panel_bytes / (A.rows() * static_cast<Index>(sizeof(T)));
  const Index width = X.cols() == 1 ? A.cols() : std::max<Index>(fitting / 8 * 8, 8);
  const bool plain = transpose == Transpose::no;
  for (Index first = 0; first < A.cols(); first += width) {
    const Index count = std::min(width, A.cols() - first);
    for (Index j = 0; j < X.cols(); ++j) {
      blas::gemv<T>(T{-1}, A.block(0, first, A.rows(), count), plain ? X.column(j).segment(first, count) : X.column(j),
                    T{1}, plain ? Y.column(j) : Y.column(j).segment(first, count), transpose);
    }
  }
}

}  // namespace

template <Scalar T>
void subtract_product(MatrixIn<T> A, MatrixIn<T> X, MatrixOut<T> Y, Transpose transpose) {
  if (A.empty()) return;
  if (X.cols() > few_columns) {
    blas::gemm<T>(T{-1}, A, X, T{1}, Y, transpose);
    return;
  }
  reserve_blas_buffers(parts_for(Y.rows(), X.rows()));
  parallel_for(Y.rows(), X.rows(), [&](Index begin, Index end) {
    const Index count = end - begin;
    const auto share =
        transpose == Transpose::no ? A.block(begin, 0, count, A.cols()) : A.block(0, begin, A.rows(), count);
    subtract_by_panels<T>(share, X, Y.block(begin, 0, count, Y.cols()), transpose);
  });
}

template <Scalar T>
void solve_triangular(MatrixIn<T> A, MatrixOut<T> B, Triangle triangle, Transpose transpose, Diagonal diagonal) {
  constexpr Index serial_size = 256;
  const Index n = A.rows();
  if (B.cols() > few_columns) {
    blas::trsm<T>(T{1}, A, B, triangle, transpose, diagonal);
    return;
  }
  if (n <= serial_size) {
    for (Index j = 0; j < B.cols(); ++j) blas::trsv<T>(A, B.column(j), triangle, transpose, diagonal);
    return;
  }
  // Solve one half, remove its effect from the other, and solve that.
  struct Half {
    Index begin;
    Index size;
  };
  const Index split = n / 32 * 16;
  Half first{0, split};
  Half second{split, n - split};
  const auto coupling =
      triangle == Triangle::lower ? A.block(split, 0, n - split, split) : A.block(0, split, split, n - split);
  if ((triangle == Triangle::lower) != (transpose == Transpose::no)) std::swap(first, second);
  const auto rows = [&](Half half) { return B.block(half.begin, 0, half.size, B.cols()); };
  const auto solve_half = [&](Half half) {
    solve_triangular<T>(A.block(half.begin, half.begin, half.size, half.size), rows(half), triangle, transpose,
                        diagonal);
  };
  solve_half(first);
  subtract_product<T>(coupling, rows(first), rows(second), transpose);
  solve_half(second);
}

#define ORTHANT_INSTANTIATE(T)                                                          \
  template void subtract_product<T>(MatrixIn<T>, MatrixIn<T>, MatrixOut<T>, Transpose); \
  template void solve_triangular<T>(MatrixIn<T>, MatrixOut<T>, Triangle, Transpose, Diagonal);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
