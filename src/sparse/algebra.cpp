#include "sparse/algebra.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/permute.hpp"
#include "orthant/sparse/ordering.hpp"
#include "sparse/properties.hpp"
#include "sparse/scattered.hpp"

namespace orthant {

SparseMatrix transpose(const SparseMatrix& A) {
  const CsrView view(A);
  return SparseMatrix(
      bucket_scattered_by_row(A.cols(), A.rows(), A.nonzeros(), [&](int part, int parts, const auto& emit) {
        for (Index i = view.first_row(part, parts), end = view.first_row(part + 1, parts); i < end; ++i) {
          view.for_row(i, [&](Index j, double value) { emit(j, i, value); });
        }
      }));
}

SparseMatrix add(double alpha, const SparseMatrix& A, double beta, const SparseMatrix& B) {
  require_match("A", A.rows(), "rows", "B", B.rows(), "rows");
  require_match("A", A.cols(), "columns", "B", B.cols(), "columns");
  const CsrView left(A);
  const CsrView right(B);
  const auto merge_rows = [&](Index i, const auto& emit) {
    Index k = right.offsets[i];
    const Index end = right.offsets[i + 1];
    left.for_row(i, [&](Index j, double value) {
      for (; k < end && right.columns[k] < j; ++k) emit(right.columns[k], beta * right.values[k]);
      const bool shared = k < end && right.columns[k] == j;
      emit(j, shared ? alpha * value + beta * right.values[k++] : alpha * value);
    });
    for (; k < end; ++k) emit(right.columns[k], beta * right.values[k]);
  };
  return SparseMatrix(build_by_rows(A.rows(), A.cols(), mean_row_length(A) + mean_row_length(B), merge_rows));
}

SparseMatrix operator*(double alpha, SparseMatrix A) {
  kernels::scale(alpha, A.values());
  return A;
}

SparseMatrix scaled(SparseMatrix A, ConstVectorView row_scale, ConstVectorView column_scale) {
  const CsrView view(A);
  const VectorView values = A.values();
  parallel_rows(view, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      for (Index k = view.offsets[i]; k < view.offsets[i + 1]; ++k) {
        if (!row_scale.empty()) values[k] *= row_scale[i];
        if (!column_scale.empty()) values[k] *= column_scale[view.columns[k]];
      }
    }
  });
  return A;
}

SparseMatrix symmetric_from(const SparseMatrix& A, Triangle triangle) {
  const CsrView view(A);
  return SparseMatrix(bucket_by_row(A.rows(), A.rows(), A.nonzeros(), [&](int part, int parts, const auto& emit) {
    // Row by row, the entries of each row of the result arrive in ascending order.
    for (Index i = view.first_row(part, parts), end = view.first_row(part + 1, parts); i < end; ++i) {
      view.for_row(i, [&](Index j, double value) {
        if (!in_triangle(triangle, i, j)) return;
        emit(i, j, value);
        if (i != j) emit(j, i, value);
      });
    }
  }));
}

SparseMatrix stack(const SparseMatrix& A, const SparseMatrix& B) {
  const CsrView top(A);
  const CsrView bottom(B);
  return SparseMatrix(build_by_rows(A.rows() + B.rows(), A.cols(), mean_row_length(A), [&](Index i, const auto& emit) {
    i < top.rows ? top.for_row(i, emit) : bottom.for_row(i - top.rows, emit);
  }));
}

SparseMatrix permute(const SparseMatrix& A, ConstIndexView row_order, ConstIndexView column_order) {
  if (!row_order.empty()) require_permutation("row_order", row_order, A.rows());
  if (!column_order.empty()) require_permutation("column_order", column_order, A.cols());
  const IndexVector new_column = column_order.empty() ? natural_order(A.cols()) : inverse_order(column_order);
  const CsrView view(A);
  return sort_and_merge(build_by_rows(A.rows(), A.cols(), mean_row_length(A), [&](Index i, const auto& emit) {
    view.for_row(row_order.empty() ? i : row_order[i], [&](Index j, double value) { emit(new_column[j], value); });
  }));
}

}  // namespace orthant
