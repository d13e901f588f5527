// Passes over a tall dense matrix, a block of rows at a time, that leave a small problem. Neither copies the matrix.
#include "core/kernels.hpp"
#include "core/parallel.hpp"
#include "dense/entries.hpp"
#include "dense/lapack.hpp"
#include "dense/tall_qr.hpp"
#include "linear/least_squares/reduction.hpp"

namespace orthant::lsq {
namespace {

/// The triangle of all rows so far, on top of room for the next block. Folding a block in is one step of TSQR
/// that keeps no Q: the right-hand sides are reflected along with the matrix.
class RunningTriangle {
 public:
  RunningTriangle(Index cols, Index right_sides, Index block_rows)
      : n_(cols),
        stack_(Matrix::uninitialized(cols + block_rows, cols + right_sides)),
        block_factors_(std::min<Index>(cols, cols < 512 ? 16 : 64), cols),
        work_(block_factors_.rows(), stack_.cols()) {}

  /// Where the next `count` rows of [A B] go.
  MatrixView next_rows(Index count) { return stack_.block(filled_, 0, count, stack_.cols()); }

  /// The first block has at least as many rows as A has columns.
  void fold_in(Index count) {
    const int m = blas_int(filled_ + count);
    const int n = blas_int(n_);
    const int stride = blas_int(stack_.rows());
    const int block = blas_int(block_factors_.rows());
    require_dense_time("the dense QR factorization", 2 * flops(m - n / 3, n, n), panel_speed);
    const BlasScope scope(flops(m, n, n));
    lapack::checked(LAPACKE_dgeqrt_work(LAPACK_COL_MAJOR, m, n, block, stack_.data(), stride, block_factors_.data(),
                                        block, work_.data()));
    if (stack_.cols() > n) {
      lapack::checked(LAPACKE_dgemqrt_work(LAPACK_COL_MAJOR, 'L', 'T', m, blas_int(stack_.cols() - n), n, block,
                                           stack_.data(), stride, block_factors_.data(), block, &stack_(0, n), stride,
                                           work_.data()));
    }
    for (Index j = 0; j < n; ++j) std::fill(&stack_(j, j) + 1, &stack_(0, j) + n, 0.0);
    filled_ = n_;
  }

  /// [R C]
  [[nodiscard]] ConstMatrixView top() const { return stack_.block(0, 0, n_, stack_.cols()); }

 private:
  Index n_;
  Index filled_ = 0;
  Matrix stack_;
  Matrix block_factors_;
  Matrix work_;
};

void copy_rows(const Problem& problem, Index begin, MatrixView to) {
  const Index n = problem.cols();
  problem.copy_weighted(problem.dense(), begin, to.block(0, 0, to.rows(), n));
  problem.copy_weighted(problem.right_sides(), begin, to.block(0, n, to.rows(), to.cols() - n));
}

/// Threads take shares of the rows when there are blocks enough for each; otherwise BLAS shares each block.
int row_parts(const Problem& problem, Index block_rows) {
  const int threads = threads_for(flops(problem.rows(), problem.cols()));
  const int parts = problem.rows() >= 2 * block_rows * threads ? threads : 1;
  reserve_blas_buffers(parts);
  return parts;
}

}  // namespace

Compressed compress_dense(const Problem& problem) {
  const Index m = problem.rows();
  const Index n = problem.cols();
  const Index right_sides = problem.right_sides().cols();
  if (n == 0) return {.M = Matrix(), .C = Matrix(0, right_sides), .original_rows = m};
  if (m < n)
    return {.M = problem.weighted(problem.dense()), .C = problem.weighted(problem.right_sides()), .original_rows = m};

  const Index block_rows = std::min(m, n < 512 ? tall_block_rows(n) : 4 * n);
  const int parts = row_parts(problem, block_rows);
  RunningTriangle all(n, right_sides, parts * n);
  std::vector<std::unique_ptr<RunningTriangle>> triangles(static_cast<std::size_t>(parts));
  const auto edge = [&](int part) { return part_begin(m, part, parts); };
  parallel_strides(parts, edge, block_rows, [&](int part, Index begin, Index end) {
    std::unique_ptr<RunningTriangle>& own = triangles[static_cast<std::size_t>(part)];
    if (!own) own = std::make_unique<RunningTriangle>(n, right_sides, block_rows);
    copy_rows(problem, begin, own->next_rows(end - begin));
    own->fold_in(end - begin);
    if (end == edge(part + 1))
      copy_entries(std::exchange(own, nullptr)->top(), all.next_rows(parts * n).block(part * n, 0, n, n + right_sides));
  });
  if (parts > 1) all.fold_in(parts * n);
  return {.M = copy_of(all.top().block(0, 0, n, n)),
          .C = copy_of(all.top().block(0, n, n, right_sides)),
          .original_rows = m,
          .is_triangular = true};
}

Compressed compress(const Problem& problem, const LeastSquaresOptions& options) {
  Compressed own = problem.sparse() != nullptr ? compress_sparse(problem, options) : compress_dense(problem);
  if (problem.team().is_alone()) return own;
  const Index n = problem.cols();
  const Index right_sides = own.C.cols();
  auto both = Matrix::uninitialized(own.M.rows(), n + right_sides);
  copy_entries(own.M, both.block(0, 0, both.rows(), n));
  copy_entries(own.C, both.block(0, n, both.rows(), right_sides));
  const Matrix pooled = pool_triangles(problem.team(), both, n);
  return {.M = copy_of(pooled.block(0, 0, n, n)),
          .C = copy_of(pooled.block(0, n, n, right_sides)),
          .original_rows = problem.all_rows(),
          .is_triangular = true};
}

Matrix normal_equations(const Problem& problem) {
  const Index m = problem.rows();
  const Index n = problem.cols();
  const Index width = n + problem.right_sides().cols();
  const Index block_rows = std::min(m, std::max<Index>(384, 65536 / (width + 1)));
  const int parts = n < 1024 ? row_parts(problem, block_rows) : 1;
  Matrix sums(n, width * parts);
  parallel_parts(parts, [&](int part) {
    const bool has_weights = !problem.weights().empty();
    auto buffer = Matrix::uninitialized(has_weights ? block_rows : 0, width);
    for (Index begin = part_begin(m, part, parts), end = part_begin(m, part + 1, parts); begin < end;
         begin += block_rows) {
      const Index count = std::min(block_rows, end - begin);
      if (has_weights) copy_rows(problem, begin, buffer.block(0, 0, count, width));
      const ConstMatrixView A = has_weights ? buffer.block(0, 0, count, n) : problem.dense().block(begin, 0, count, n);
      const ConstMatrixView B =
          has_weights ? buffer.block(0, n, count, width - n) : problem.right_sides().block(begin, 0, count, width - n);
      blas::syrk(1.0, A, 1.0, sums.block(0, part * width, n, n), Triangle::upper, Transpose::yes);
      blas::gemm(1.0, A, B, 1.0, sums.block(0, part * width + n, n, width - n), Transpose::yes);
    }
  });
  Matrix total = copy_of(sums.block(0, 0, n, width));
  for (int part = 1; part < parts; ++part)
    kernels::axpy(1, sums.values().segment(part * n * width, n * width), total.values());
  return total;
}

}  // namespace orthant::lsq
