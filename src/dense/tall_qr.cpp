#include "dense/tall_qr.hpp"

#include "core/blas_scope.hpp"
#include "core/parallel.hpp"
#include "core/scalar.hpp"
#include "dense/entries.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {

Matrix pool_triangles(Team team, ConstMatrixView own, Index height) {
  const Index width = own.cols();
  Matrix pooled(height, width);
  copy_entries(own, pooled.block(0, 0, own.rows(), width));
  team.fold(pooled.values(), [&](VectorView earlier, ConstVectorView later) {
    const MatrixView top(earlier.data(), height, width);
    auto stack = Matrix::uninitialized(2 * height, width);
    copy_entries(top, stack.block(0, 0, height, width));
    copy_entries(ConstMatrixView(later.data(), height, width), stack.block(height, 0, height, width));
    copy_entries(DenseQr<double>(std::move(stack)).r().block(0, 0, height, width), top);
  });
  return pooled;
}

template <Scalar T>
TallQr<T>::TallQr(MatrixIn<T> A) : rows_(A.rows()) {
  const Index n = A.cols();
  const Index count = rows_ / tall_block_rows(n);
  if (count < 2) {
    top_ = std::make_unique<DenseQr<T>>(A);
    return;
  }
  blocks_.resize(static_cast<std::size_t>(count));
  auto triangles = BasicMatrix<T>::uninitialized(count * n, n);
  reserve_blas_buffers(thread_count());
  parallel_tasks(count, thread_count(), [&](Index k, int /*worker*/) {
    auto& block = blocks_[static_cast<std::size_t>(k)];
    block = std::make_unique<DenseQr<T>>(A.block(block_begin(k), 0, block_begin(k + 1) - block_begin(k), n));
    copy_entries<T>(block->r(), triangles.block(k * n, 0, n, n));
  });
  top_ = std::make_unique<DenseQr<T>>(std::move(triangles));
}

template <Scalar T>
BasicMatrix<T> TallQr<T>::multiply_q(MatrixIn<T> C) const {
  const Index n = C.rows();
  // Overwrites `out` with Q [top; 0].
  const auto expand = [&](const DenseQr<T>& qr, MatrixIn<T> top, MatrixOut<T> out) {
    for (Index j = 0; j < out.cols(); ++j) std::fill(std::copy_n(&top(0, j), n, &out(0, j)), out.column(j).end(), T{});
    qr.apply_q(out);
  };
  auto stacked = BasicMatrix<T>::uninitialized(top_->rows(), C.cols());
  expand(*top_, C, stacked);
  if (blocks_.empty()) return stacked;

  auto product = BasicMatrix<T>::uninitialized(rows_, C.cols());
  parallel_tasks(std::ssize(blocks_), thread_count(), [&](Index k, int /*worker*/) {
    const DenseQr<T>& block = *blocks_[static_cast<std::size_t>(k)];
    expand(block, stacked.block(k * n, 0, n, C.cols()), product.block(block_begin(k), 0, block.rows(), C.cols()));
  });
  return product;
}

#define ORTHANT_INSTANTIATE(T) template class TallQr<T>;
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
