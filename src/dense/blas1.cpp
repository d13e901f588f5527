// Level 1: vector with vector.
#include "dense/cblas.hpp"

namespace orthant::blas {
namespace {

template <Scalar T>
int common_length(VectorIn<T> x, VectorIn<T> y) {
  require_match("x", x.size(), "entries", "y", y.size(), "entries");
  return blas_int(x.size());
}

template <Scalar T>
int common_length_of_disjoint(VectorIn<T> x, VectorIn<T> y) {
  require_disjoint<T>("y", as_column(y), "x", as_column(x));
  return common_length<T>(x, y);
}

template <Scalar T>
T inner_product(auto routine, VectorIn<T> x, VectorIn<T> y) {
  const int n = common_length<T>(x, y);
  const BlasScope scope(n);
  if constexpr (ComplexScalar<T>) {
    T result{};
    routine(n, x.data(), 1, y.data(), 1, &result);
    return result;
  } else {
    return routine(n, x.data(), 1, y.data(), 1);
  }
}

}  // namespace

template <Scalar T>
void copy(VectorIn<T> x, VectorOut<T> y) {
  ORTHANT_CBLAS(copy)(common_length_of_disjoint<T>(x, y), x.data(), 1, y.data(), 1);
}

template <Scalar T>
void swap(VectorOut<T> x, VectorOut<T> y) {
  const int n = common_length_of_disjoint<T>(x, y);
  const BlasScope scope(n);
  ORTHANT_CBLAS(swap)(n, x.data(), 1, y.data(), 1);
}

template <Scalar T>
void scal(T alpha, VectorOut<T> x) {
  if (alpha == T{}) {
    for (T& entry : x) entry *= alpha;  // OpenBLAS would write zeros over NaN
    return;
  }
  const BlasScope scope(flops(x.size(), 1));
  ORTHANT_CBLAS(scal)(blas_int(x.size()), native(alpha), x.data(), 1);
}

template <Scalar T>
void axpy(T alpha, VectorIn<T> x, VectorOut<T> y) {
  const int n = common_length_of_disjoint<T>(x, y);
  const BlasScope scope(n);
  ORTHANT_CBLAS(axpy)(n, native(alpha), x.data(), 1, y.data(), 1);
}

template <Scalar T>
T dot(VectorIn<T> x, VectorIn<T> y) {
  return inner_product<T>(ORTHANT_CBLAS_PAIR(dot, dotc_sub), x, y);
}

template <Scalar T>
T dotu(VectorIn<T> x, VectorIn<T> y) {
  return inner_product<T>(ORTHANT_CBLAS_PAIR(dot, dotu_sub), x, y);
}

template <Scalar T>
Real<T> nrm2(VectorIn<T> x) {
  const BlasScope scope(flops(x.size(), 1));
  return routine_for<T>(cblas_snrm2, cblas_dnrm2, cblas_scnrm2, cblas_dznrm2)(blas_int(x.size()), x.data(), 1);
}

template <Scalar T>
Real<T> asum(VectorIn<T> x) {
  const BlasScope scope(flops(x.size(), 1));
  return routine_for<T>(cblas_sasum, cblas_dasum, cblas_scasum, cblas_dzasum)(blas_int(x.size()), x.data(), 1);
}

template <Scalar T>
Index iamax(VectorIn<T> x) {
  if (x.empty()) return -1;
  const BlasScope scope(flops(x.size(), 1));
  const auto routine = routine_for<T>(cblas_isamax, cblas_idamax, cblas_icamax, cblas_izamax);
  return static_cast<Index>(routine(blas_int(x.size()), x.data(), 1));
}

// CBLAS has no rotation with a complex sine, so these two are written out.
template <Scalar T>
Rotation<T> rotg(T a, Same<T> b) {
  if (b == T{}) return {};
  const Real<T> length = std::hypot(std::abs(a), std::abs(b));
  return {.c = std::abs(a) / length, .s = sign_of(a) * (conjugate(b) / length)};
}

template <Scalar T>
void rot(Rotation<T> rotation, VectorOut<T> x, VectorOut<T> y) {
  const int n = common_length_of_disjoint<T>(x, y);
  for (int i = 0; i < n; ++i) {
    const T first = x[i];
    x[i] = rotation.c * first + rotation.s * y[i];
    y[i] = rotation.c * y[i] - conjugate(rotation.s) * first;
  }
}

#define ORTHANT_INSTANTIATE(T)                         \
  template void copy<T>(VectorIn<T>, VectorOut<T>);    \
  template void swap<T>(VectorOut<T>, VectorOut<T>);   \
  template void scal<T>(T, VectorOut<T>);              \
  template void axpy<T>(T, VectorIn<T>, VectorOut<T>); \
  template T dot<T>(VectorIn<T>, VectorIn<T>);         \
  template T dotu<T>(VectorIn<T>, VectorIn<T>);        \
  template Real<T> nrm2<T>(VectorIn<T>);               \
  template Real<T> asum<T>(VectorIn<T>);               \
  template Index iamax<T>(VectorIn<T>);                \
  template Rotation<T> rotg<T>(T, T);                  \
  template void rot<T>(Rotation<T>, VectorOut<T>, VectorOut<T>);
ORTHANT_FOR_EACH_SCALAR(ORTHANT_INSTANTIATE)
#undef ORTHANT_INSTANTIATE

}  // namespace orthant::blas
