// TSQR (Demmel, Grigori, Hoemmen and Langou): blocks of rows are factorized in parallel, each in cache, and then the
// stack of their triangles. It is as stable as Householder QR on the whole, which would stream the matrix from
// memory for every few columns.
#pragma once

#include <memory>
#include <vector>

#include "core/team.hpp"
#include "orthant/dense/qr.hpp"

namespace orthant {

/// The rows in a block: enough to make the stack of triangles a small part of the work.
[[nodiscard]] inline Index tall_block_rows(Index cols) { return std::max<Index>(12 * cols, 32768 / (cols + 1)); }

/// TSQR across a team: the first `height` rows of the R of all members' rows. Each passes at most that many, and at
/// least that many columns.
[[nodiscard]] Matrix pool_triangles(Team team, ConstMatrixView own, Index height);

template <Scalar T>
class TallQr {
 public:
  /// A has at least as many rows as columns.
  explicit TallQr(MatrixIn<T> A);

  [[nodiscard]] BasicMatrix<T> r() const { return top_->r(); }
  /// The thin Q times C.
  [[nodiscard]] BasicMatrix<T> multiply_q(MatrixIn<T> C) const;

 private:
  [[nodiscard]] Index block_begin(Index block) const { return rows_ * block / std::ssize(blocks_); }

  Index rows_;
  std::vector<std::unique_ptr<DenseQr<T>>> blocks_;
  std::unique_ptr<DenseQr<T>> top_;
};

}  // namespace orthant
