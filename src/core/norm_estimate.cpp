#include "core/norm_estimate.hpp"

#include <algorithm>

#include "core/scalar.hpp"

namespace orthant {
namespace {

template <Scalar T>
Real<T> one_norm(VectorIn<T> x) {
  Real<T> sum = 0;
  for (const T entry : x) sum += std::abs(entry);
  return std::isnan(sum) ? std::numeric_limits<Real<T>>::infinity() : sum;
}

template <Scalar T>
Index largest_position(VectorIn<T> x) {
  return std::max_element(x.begin(), x.end(), [](T a, T b) { return std::abs(a) < std::abs(b); }) - x.begin();
}

/// Two columns of unit 1-norm: the constant vector, and one of growing entries with alternating signs.
template <Scalar T>
BasicMatrix<T> starting_vectors(Index size) {
  auto X = BasicMatrix<T>::uninitialized(size, 2);
  const auto n = static_cast<double>(size);
  for (Index i = 0; i < size; ++i) {
    const double ramp = size == 1 ? 1 : (1 + static_cast<double>(i) / (n - 1)) / (1.5 * n);
    X(i, 0) = static_cast<Real<T>>(1 / n);
    X(i, 1) = static_cast<Real<T>>(i % 2 == 0 ? ramp : -ramp);
  }
  return X;
}

}  // namespace

template <Scalar T>
Real<T> estimate_one_norm(Index size, InPlaceProduct<T> multiply) {
  constexpr int most_vertices = 4;
  if (size == 0) return 0;
  BasicMatrix<T> X = starting_vectors<T>(size);
  multiply(X, Transpose::no);
  const BasicVectorView<T> x = X.column(0);
  const Real<T> safeguard = one_norm<T>(X.column(1));
  Real<T> estimate = one_norm<T>(x);

  const BasicVectorView<T> signs = X.column(1);
  Index vertex = -1;
  for (int step = 0; step < most_vertices && std::isfinite(estimate); ++step) {
    std::transform(x.begin(), x.end(), x.begin(), sign_of<T>);
    if (step > 0 && std::equal(x.begin(), x.end(), signs.begin())) break;
    std::copy(x.begin(), x.end(), signs.begin());

    multiply(as_column(x), Transpose::conjugate);  // the gradient of |M x|_1
    const Index steepest = largest_position<T>(x);
    if (step > 0 && std::abs(x[steepest]) <= std::abs(x[vertex])) break;
    vertex = steepest;

    std::fill(x.begin(), x.end(), T{});
    x[vertex] = 1;
    multiply(as_column(x), Transpose::no);
    const Real<T> column_norm = one_norm<T>(x);
    if (column_norm <= estimate) break;
    estimate = column_norm;
  }
  return std::max(estimate, safeguard);
}

template <Scalar T>
Real<T> estimate_condition(Index size, Real<T> norm, InPlaceProduct<T> solve) {
  try {
    return std::max(Real<T>{1}, norm * estimate_one_norm<T>(size, solve));
  } catch (const Error& error) {
    if (error.code() != ErrorCode::singular) throw;
    return std::numeric_limits<Real<T>>::infinity();
  }
}

#define ORTHANT_INSTANTIATE(T)                                     \
  template Real<T> estimate_one_norm<T>(Index, InPlaceProduct<T>); \
  template Real<T> estimate_condition<T>(Index, Real<T>, InPlaceProduct<T>);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant
