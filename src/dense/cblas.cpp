#include "dense/cblas.hpp"

#include <cstdint>

namespace orthant::blas {
namespace {

template <Scalar T>
bool overlap(MatrixIn<T> A, MatrixIn<T> B) {
  if (A.empty() || B.empty()) return false;
  const auto address = [](const T* entry) {
    return static_cast<Index>(reinterpret_cast<std::uintptr_t>(entry) / sizeof(T));
  };
  if (address(B.data()) < address(A.data())) std::swap(A, B);
  if (address(B.data()) > address(&A(A.rows() - 1, A.cols() - 1))) return false;
  for (Index j = 0; j < B.cols(); ++j) {
    // Where column j of B starts, in the coordinates of A.
    const Index offset = address(&B(0, j)) - address(A.data());
    const Index row = offset % A.leading_dimension();
    const Index column = offset / A.leading_dimension();
    const bool starts_inside = row < A.rows() && column < A.cols();
    const bool reaches_next = row + B.rows() > A.leading_dimension() && column + 1 < A.cols();
    if (starts_inside || reaches_next) return true;
  }
  return false;
}

}  // namespace

template <Scalar T>
void require_disjoint(std::string_view output_name, MatrixIn<T> output, std::string_view input_name,
                      MatrixIn<T> input) {
  if (overlap<T>(output, input)) {
    fail(ErrorCode::invalid_argument, "{} overlaps {} in memory; copy one of them", output_name, input_name);
  }
}

template <Scalar T>
void require_nonzero_diagonal(std::string_view name, MatrixIn<T> A) {
  for (Index i = 0; i < A.rows(); ++i) {
    if (A(i, i) == T{}) fail(ErrorCode::singular, "the triangular matrix is singular: {0}({1}, {1}) is zero", name, i);
  }
}

#define ORTHANT_INSTANTIATE(T)                                                                     \
  template void require_disjoint<T>(std::string_view, MatrixIn<T>, std::string_view, MatrixIn<T>); \
  template void require_nonzero_diagonal<T>(std::string_view, MatrixIn<T>);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant::blas
