#include "orthant/dense/householder.hpp"

#include "dense/lapack.hpp"
#include "orthant/dense/products.hpp"

namespace orthant {

template <Scalar T>
Householder<T>::Householder(BasicVectorView<const T> x) : v_(x) {
  if (x.empty()) fail(ErrorCode::invalid_argument, "x is empty, but a reflector needs at least one entry");
  require_finite<T>("x", x);
  const BlasScope scope(0);
  lapack::checked(ORTHANT_LAPACK(larfg)(blas_int(x.size()), v_.data(), v_.data() + 1, 1, &tau_));
  beta_ = std::real(std::exchange(v_[0], T{1}));
  tau_ = conjugate(tau_);  // LAPACK's is the reflector whose adjoint does the job
}

template <Scalar T>
void Householder<T>::apply(BasicMatrixView<T> B, Side side) const {
  const bool left = side == Side::left;
  require_match("B", left ? B.rows() : B.cols(), left ? "rows" : "columns", "the reflector", v_.size(), "entries");
  if (left) {
    blas::ger<T>(-tau_, v_, product<T>(B, v_, Transpose::conjugate), B);
  } else {
    blas::ger<T>(-tau_, product<T>(B, v_), v_, B);
  }
}

#define ORTHANT_INSTANTIATE(T) template class Householder<T>;
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
