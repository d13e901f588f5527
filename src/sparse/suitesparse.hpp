// RAII for SuiteSparse, always through its 64-bit interface: the 32-bit one stops at 2 GB.
#pragma once

#include <cholmod.h>

#include <memory>
#include <optional>

#include "core/function_ref.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant {

static_assert(std::is_same_v<SuiteSparse_long, Index>);

/// CHOLMOD's settings, status and workspace, silent. It serves one call at a time.
class CholmodCommon {
 public:
  CholmodCommon();
  CholmodCommon(const CholmodCommon&) = delete;
  CholmodCommon& operator=(const CholmodCommon&) = delete;
  ~CholmodCommon();

  cholmod_common* get() { return &common_; }
  cholmod_common* operator->() { return &common_; }

  /// Throws if the last call failed.
  void check() const;

  struct Free {
    cholmod_common* common = nullptr;
    void operator()(cholmod_factor* factor) const { cholmod_l_free_factor(&factor, common); }
    void operator()(cholmod_sparse* matrix) const { cholmod_l_free_sparse(&matrix, common); }
    void operator()(cholmod_dense* matrix) const { cholmod_l_free_dense(&matrix, common); }
  };
  template <class Object>
  using Owned = std::unique_ptr<Object, Free>;

  /// Takes over what a call returned, and throws if the call failed. The result must not outlive this object.
  template <class Object>
  Owned<Object> own(Object* object) {
    Owned<Object> owned(object, Free{get()});
    check();
    return owned;
  }

 private:
  cholmod_common common_{};
};

/// The compressed rows of A with 64-bit indices, which SuiteSparse reads as the compressed columns of A^T.
/// It borrows the offsets and values.
class TransposedColumns {
 public:
  /// With a triangle, a symmetric matrix of which only that half of A counts.
  explicit TransposedColumns(const SparseMatrix& A, std::optional<Triangle> triangle = {});
  TransposedColumns(const SparseMatrix&&, std::optional<Triangle> = {}) = delete;

  cholmod_sparse* get() { return &matrix_; }
  [[nodiscard]] const Index* offsets() const { return static_cast<const Index*>(matrix_.p); }
  [[nodiscard]] const Index* indices() const { return static_cast<const Index*>(matrix_.i); }
  [[nodiscard]] const double* values() const { return static_cast<const double*>(matrix_.x); }

 private:
  IndexVector indices_;
  cholmod_sparse matrix_{};
};

/// Borrows the compressed columns of a pattern with so many rows.
[[nodiscard]] cholmod_sparse pattern_of(Index rows, ConstIndexView offsets, ConstIndexView indices);

[[nodiscard]] cholmod_dense as_cholmod(ConstMatrixView B);
[[nodiscard]] ConstMatrixView view_of(const cholmod_dense& B);

}  // namespace orthant
