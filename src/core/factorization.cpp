#include "orthant/core/factorization.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/norm_estimate.hpp"
#include "core/scalar.hpp"

namespace orthant {

template <Scalar T>
BasicVector<T> BasicFactorization<T>::solve(BasicVectorView<const T> b, Transpose transpose) const {
  require_finite<T>("b", b);
  BasicVector<T> x(b);
  solve_in_place(x.view(), transpose);
  return x;
}

template <Scalar T>
BasicMatrix<T> BasicFactorization<T>::solve(BasicMatrixView<const T> B, Transpose transpose) const {
  require_finite<T>("B", B);
  BasicMatrix<T> X(B);
  solve_in_place(X.view(), transpose);
  return X;
}

template <Scalar T>
void BasicFactorization<T>::solve_in_place(BasicVectorView<T> b, Transpose transpose) const {
  require_match("b", b.size(), "entries", "A", size(), "rows");
  solve_in_place(as_column(b), transpose);
}

template <Scalar T>
void BasicFactorization<T>::solve_in_place(BasicMatrixView<T> B, Transpose transpose) const {
  require_match("B", B.rows(), "rows", "A", size(), "rows");
  if (!ComplexScalar<T> && transpose == Transpose::conjugate) transpose = Transpose::yes;
  if (!B.empty()) apply_inverse(B, transpose);
}

template <Scalar T>
Real<T> BasicFactorization<T>::condition_estimate() const {
  const auto inverse = [this](BasicMatrixView<T> X, Transpose transpose) { solve_in_place(X, transpose); };
  return estimate_condition<T>(size(), matrix_norm(), inverse);
}

#define ORTHANT_INSTANTIATE(T) template class BasicFactorization<T>;
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

LinearOperator inverse_operator(const Factorization& factorization) {
  const auto solver = [&factorization](Transpose transpose) {
    return [&factorization, transpose](ConstVectorView b, VectorView x) {
      kernels::copy(b, x);
      factorization.solve_in_place(x, transpose);
    };
  };
  return {factorization.size(), factorization.size(), solver(Transpose::no), solver(Transpose::yes)};
}

}  // namespace orthant
