#include "smooth/directions/subset_gram.hpp"

#include "core/blas_scope.hpp"
#include "core/kernels.hpp"
#include "core/parallel.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/blas.hpp"

namespace orthant::smooth {

SubsetGram::SubsetGram(Index most_columns)
    : width_(most_columns + 1),
      gathered_(Matrix::uninitialized(strip, width_ * thread_count())),
      sums_(width_, width_ * thread_count()),
      rows_(BasicMatrix<Index>::uninitialized(strip, thread_count())) {}

void SubsetGram::compute(ConstMatrixView W, ConstVectorView vector, FunctionRef<bool(Index)> is_chosen, MatrixView gram,
                         VectorView products) {
  const Index k = W.cols();
  const int parts = std::min(parts_for(W.rows(), k), static_cast<int>(rows_.cols()));
  reserve_blas_buffers(parts);
  kernels::fill(sums_.values(), 0);
  parallel_parts(parts, [&](int part) {
    Index* rows = &rows_(0, part);
    for (Index next = part_begin(W.rows(), part, parts), end = part_begin(W.rows(), part + 1, parts); next < end;) {
      Index count = 0;
      for (; next < end && count < strip; ++next) {
        rows[count] = next;
        count += is_chosen(next) ? 1 : 0;
      }
      const MatrixView block = gathered_.block(0, part * width_, count, k + 1);
      for (Index j = 0; j <= k; ++j) {
        const double* column = j < k ? &W(0, j) : vector.data();
        for (Index i = 0; i < count; ++i) block(i, j) = column[rows[i]];
      }
      blas::gemm(1.0, block, block, 1.0, sums_.block(0, part * width_, k + 1, k + 1), Transpose::yes);
    }
  });
  for (Index j = 0; j <= k; ++j) {
    const VectorView total = j < k ? gram.column(j) : products;
    for (int part = 0; part < parts; ++part)
      kernels::axpby(1, sums_.column(part * width_ + j).segment(0, k), part == 0 ? 0 : 1, total);
  }
}

}  // namespace orthant::smooth
