#include "sparse/ldlt/substitution.hpp"

#include "core/simd.hpp"
#include "dense/interchanges.hpp"
#include "dense/thin_product.hpp"

namespace orthant::ldlt {
namespace {

/// Below this many entries, a call into BLAS costs more than it saves.
constexpr Index small_panel = 2048;

void gather(const Panel& panel, ConstMatrixView B, MatrixView gathered) {
  for (Index j = 0; j < B.cols(); ++j) {
    for (Index i = 0; i < panel.height; ++i) gathered(i, j) = B(panel.rows[i], j);
  }
}

void scatter(const Panel& panel, Index count, ConstMatrixView gathered, MatrixView B) {
  for (Index j = 0; j < B.cols(); ++j) {
    for (Index i = 0; i < count; ++i) B(panel.rows[i], j) = gathered(i, j);
  }
}

void solve_small(const Panel& panel, const double* L, double* x, Transpose transpose) {
  for (Index step = 0; step < panel.width; ++step) {
    const Index j = transpose == Transpose::no ? step : panel.width - 1 - step;
    const double* below = L + j * panel.height + j + 1;
    const Index count = panel.height - j - 1;
    if (transpose == Transpose::no) {
      simd::axpby(-x[j], below, 1, x + j + 1, count);
    } else {
      x[j] -= simd::dot(below, x + j + 1, count);
    }
  }
}

/// The panel's step of the solve, on its rows of the right-hand sides.
void solve_panel(const Panel& panel, const double* entries, MatrixView X, Transpose transpose) {
  if (panel.width * panel.height * X.cols() < small_panel) {
    for (Index j = 0; j < X.cols(); ++j) solve_small(panel, entries, &X(0, j), transpose);
    return;
  }
  const Index rest = panel.height - panel.width;
  const ConstMatrixView L(entries, panel.height, panel.width);
  const ConstMatrixView below = L.block(panel.width, 0, rest, panel.width);
  const MatrixView own = X.block(0, 0, panel.width, X.cols());
  const MatrixView others = X.block(panel.width, 0, rest, X.cols());
  if (transpose != Transpose::no) subtract_product(below, others, own, transpose);
  solve_triangular(L.block(0, 0, panel.width, panel.width), own, Triangle::lower, transpose, Diagonal::unit);
  if (transpose == Transpose::no) subtract_product(below, own, others);
}

}  // namespace

void Substitution::forward(MatrixView B) const {
  auto memory = Matrix::uninitialized(layout_.tallest(), B.cols());
  const MatrixView gathered = memory;
  for (Index p = 0; p < layout_.count(); ++p) {
    const Panel& panel = layout_[p];
    gather(panel, B, gathered);
    if (!swaps_.empty()) apply_interchanges(swaps_.segment(panel.first_column, panel.width), gathered);
    solve_panel(panel, &entries_[panel.offset], gathered, Transpose::no);
    scatter(panel, panel.height, gathered, B);
  }
}

void Substitution::backward(MatrixView B) const {
  auto memory = Matrix::uninitialized(layout_.tallest(), B.cols());
  const MatrixView gathered = memory;
  for (Index p = layout_.count() - 1; p >= 0; --p) {
    const Panel& panel = layout_[p];
    gather(panel, B, gathered);
    solve_panel(panel, &entries_[panel.offset], gathered, Transpose::yes);
    if (!swaps_.empty()) undo_interchanges(swaps_.segment(panel.first_column, panel.width), gathered);
    scatter(panel, panel.width, gathered, B);
  }
}

}  // namespace orthant::ldlt
