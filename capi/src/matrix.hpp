// The matrix handle, and the views of it that the C++ functions take.
#pragma once

#include <optional>
#include <variant>

#include "boundary.hpp"
#include "orthant/iterative/preconditioners.hpp"

struct orthant_matrix {
  std::variant<orthant::Matrix, orthant::ConstMatrixView, orthant::SparseMatrix, orthant::LinearOperator> content;
  /// Set if the operator is a cycle of this hierarchy.
  std::optional<orthant::Multigrid> multigrid{};
};

namespace orthant::capi {

/// Calls use(A) with a ConstMatrixView, a SparseMatrix or a LinearOperator.
auto with_matrix(const orthant_matrix* handle, const auto& use) {
  const auto& content = required(handle, "the matrix").content;
  if (const auto* owned = std::get_if<Matrix>(&content)) return use(owned->view());
  if (const auto* borrowed = std::get_if<ConstMatrixView>(&content)) return use(*borrowed);
  if (const auto* sparse = std::get_if<SparseMatrix>(&content)) return use(*sparse);
  return use(std::get<LinearOperator>(content));
}

// Each throws if the handle holds something else.
[[nodiscard]] ConstMatrixView dense_of(const orthant_matrix* handle);
[[nodiscard]] const SparseMatrix& sparse_of(const orthant_matrix* handle);

[[nodiscard]] bool is_sparse(const orthant_matrix* handle);
[[nodiscard]] LinearOperator operator_of(const orthant_matrix* handle);

/// Calls use(A) with a ConstMatrixView or a SparseMatrix.
auto with_entries(const orthant_matrix* handle, const auto& use) {
  return is_sparse(handle) ? use(sparse_of(handle)) : use(dense_of(handle));
}

/// The entries as a new dense or sparse matrix, whichever they are now.
[[nodiscard]] Matrix dense_copy(const orthant_matrix* handle);
[[nodiscard]] SparseMatrix sparse_copy(const orthant_matrix* handle);

/// Calls use(H, A) with two ConstMatrixViews, or with two SparseMatrices if either is sparse.
auto with_pair(const orthant_matrix* first, const orthant_matrix* second, const auto& use) {
  if (is_sparse(first) && is_sparse(second)) return use(sparse_of(first), sparse_of(second));
  return is_sparse(first) || is_sparse(second) ? use(sparse_copy(first), sparse_copy(second))
                                               : use(dense_of(first), dense_of(second));
}

}  // namespace orthant::capi
