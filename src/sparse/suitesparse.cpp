#include "sparse/suitesparse.hpp"

#include "core/fail.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace {

/// SuiteSparse refuses a null array even where it has nothing to read, and takes no const pointers.
template <class T>
void* never_null(const T* array) {
  static constexpr T nothing{};
  return const_cast<T*>(array != nullptr ? array : &nothing);
}

}  // namespace

CholmodCommon::CholmodCommon() {
  cholmod_l_start(&common_);
  common_.print = 0;
  common_.metis_memory = 2;  // METIS ends the process when memory runs out, so CHOLMOD must look first
#if CHOLMOD_MAIN_VERSION >= 4
  common_.nthreads_max = thread_count();
#endif
}

CholmodCommon::~CholmodCommon() { cholmod_l_finish(&common_); }

void CholmodCommon::check() const {
  if (common_.status >= CHOLMOD_OK) return;
  if (common_.status == CHOLMOD_OUT_OF_MEMORY)
    fail(ErrorCode::out_of_memory, "out of memory in a sparse factorization");
  if (common_.status == CHOLMOD_TOO_LARGE) fail(ErrorCode::too_large, "the factor is too large for SuiteSparse");
  fail(ErrorCode::internal, "CHOLMOD failed with status {}", common_.status);
}

TransposedColumns::TransposedColumns(const SparseMatrix& A, std::optional<Triangle> triangle)
    : indices_(IndexVector::uninitialized(A.nonzeros())) {
  std::copy(A.column_indices().begin(), A.column_indices().end(), indices_.begin());
  matrix_ = pattern_of(A.cols(), A.row_offsets(), indices_);
  matrix_.x = never_null(A.values().data());
  if (triangle) matrix_.stype = triangle == Triangle::lower ? 1 : -1;  // positive names the upper half of A^T
  matrix_.xtype = CHOLMOD_REAL;
  matrix_.sorted = 1;
}

cholmod_sparse pattern_of(Index rows, ConstIndexView offsets, ConstIndexView indices) {
  cholmod_sparse pattern{};
  pattern.nrow = static_cast<std::size_t>(rows);
  pattern.ncol = static_cast<std::size_t>(offsets.size() - 1);
  pattern.nzmax = static_cast<std::size_t>(indices.size());
  pattern.p = never_null(offsets.data());
  pattern.i = never_null(indices.data());
  pattern.itype = CHOLMOD_LONG;
  pattern.xtype = CHOLMOD_PATTERN;
  pattern.dtype = CHOLMOD_DOUBLE;
  pattern.packed = 1;
  return pattern;
}

cholmod_dense as_cholmod(ConstMatrixView B) {
  cholmod_dense dense{};
  dense.nrow = static_cast<std::size_t>(B.rows());
  dense.ncol = static_cast<std::size_t>(B.cols());
  dense.d = static_cast<std::size_t>(B.leading_dimension());
  dense.nzmax = dense.d * dense.ncol;
  dense.x = never_null(B.data());
  dense.xtype = CHOLMOD_REAL;
  dense.dtype = CHOLMOD_DOUBLE;
  return dense;
}

ConstMatrixView view_of(const cholmod_dense& B) {
  return {static_cast<const double*>(B.x), static_cast<Index>(B.nrow), static_cast<Index>(B.ncol),
          static_cast<Index>(B.d)};
}

}  // namespace orthant
