#include "sparse/suitesparse.hpp"

#include <array>
#include <csignal>
#include <cstdlib>
#include <mutex>

#include "core/fail.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace {

/// While it lives, rand() draws from a private state. At its end, the two signals that METIS traps have their
/// handlers back with their flags.
class ProcessStateGuard {
 public:
  ProcessStateGuard()
      : callers_random_state_(initstate(1, private_random_state_.data(), private_random_state_.size())) {
    sigaction(SIGABRT, nullptr, &on_abort_);
    sigaction(SIGTERM, nullptr, &on_terminate_);
  }
  ProcessStateGuard(const ProcessStateGuard&) = delete;
  ProcessStateGuard& operator=(const ProcessStateGuard&) = delete;
  ~ProcessStateGuard() {
    sigaction(SIGABRT, &on_abort_, nullptr);
    sigaction(SIGTERM, &on_terminate_, nullptr);
    setstate(callers_random_state_);
  }

 private:
  alignas(std::int32_t) std::array<char, 128> private_random_state_{};
  char* callers_random_state_;
  struct sigaction on_abort_{};
  struct sigaction on_terminate_{};
};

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
  matrix_.nrow = static_cast<std::size_t>(A.cols());
  matrix_.ncol = static_cast<std::size_t>(A.rows());
  matrix_.nzmax = static_cast<std::size_t>(A.nonzeros());
  matrix_.p = never_null(A.row_offsets().data());
  matrix_.i = never_null(indices_.data());
  matrix_.x = never_null(A.values().data());
  if (triangle) matrix_.stype = triangle == Triangle::lower ? 1 : -1;  // positive names the upper half of A^T
  matrix_.itype = CHOLMOD_LONG;
  matrix_.xtype = CHOLMOD_REAL;
  matrix_.dtype = CHOLMOD_DOUBLE;
  matrix_.sorted = 1;
  matrix_.packed = 1;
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

void shielded_from_metis(FunctionRef<void()> analysis) {
  static std::mutex one_at_a_time;
  const std::lock_guard lock(one_at_a_time);
  const ProcessStateGuard guard;
  analysis();
}

}  // namespace orthant
