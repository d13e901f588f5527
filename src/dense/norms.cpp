#include "orthant/dense/norms.hpp"

#include "core/checks.hpp"
#include "core/scalar.hpp"
#include "orthant/dense/blas.hpp"
#include "orthant/dense/svd.hpp"

namespace orthant {
namespace {

template <Scalar T>
Real<T> p_norm(VectorIn<T> x, double p) {
  if (p == 2) return blas::nrm2<T>(x);
  double largest = 0;
  double sum = 0;
  for (const T entry : x) {
    largest = std::max<double>(largest, std::abs(entry));
    sum += std::abs(entry);
  }
  if (p == 1 || p == infinity || largest == 0) return static_cast<Real<T>>(p == 1 ? sum : largest);
  sum = 0;
  for (const T entry : x) sum += std::pow(std::abs(entry) / largest, p);
  return static_cast<Real<T>>(largest * std::pow(sum, 1 / p));
}

}  // namespace

template <Scalar T>
Real<T> norm(VectorIn<T> x, double p) {
  if (!(p >= 1)) fail(ErrorCode::invalid_argument, "p is {}, but a norm needs at least 1", p);
  require_finite<T>("x", x);
  return p_norm<T>(x, p);
}

template <Scalar T>
Real<T> norm(MatrixIn<T> A, MatrixNorm kind) {
  if (kind == MatrixNorm::two || kind == MatrixNorm::nuclear) {
    return p_norm<Real<T>>(singular_values<T>(A), kind == MatrixNorm::two ? infinity : 1);
  }
  require_finite<T>("A", A);
  BasicVector<Real<T>> parts(kind == MatrixNorm::infinity ? A.rows() : A.cols());
  for (Index j = 0; j < A.cols(); ++j) {
    if (kind == MatrixNorm::infinity) {
      for (Index i = 0; i < A.rows(); ++i) parts[i] += std::abs(A(i, j));
    } else {
      parts[j] = p_norm<T>(A.column(j), kind == MatrixNorm::one ? 1 : 2);
    }
  }
  return p_norm<Real<T>>(parts, kind == MatrixNorm::frobenius ? 2 : infinity);
}

#define ORTHANT_INSTANTIATE(T)                   \
  template Real<T> norm<T>(VectorIn<T>, double); \
  template Real<T> norm<T>(MatrixIn<T>, MatrixNorm);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
