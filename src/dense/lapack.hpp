// LAPACKE's _work routines, which neither allocate, copy nor scan. Call them inside a BlasScope, on finite data.
#pragma once

#include <cmath>
#include <complex>
#include <string_view>

// With these defined, lapacke.h leaves out <complex.h> and its macro I.
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <lapacke.h>

#include "core/blas_scope.hpp"
#include "core/checks.hpp"
#include "core/loaded_blas.hpp"
#include "core/scalar.hpp"
#include "dense/routine.hpp"

/// The LAPACKE routine for the scalar type T, whose name may differ between real and complex.
#define ORTHANT_LAPACK_PAIR(real, complex) \
  routine_for<T>(LAPACKE_s##real##_work, LAPACKE_d##real##_work, LAPACKE_c##complex##_work, LAPACKE_z##complex##_work)
#define ORTHANT_LAPACK(name) ORTHANT_LAPACK_PAIR(name, name)

namespace orthant::lapack {

/// Passes on a positive `info`, which tells about the matrix. A negative one is a bug in the call.
inline int checked(int info) {
  if (info < 0) fail(ErrorCode::internal, "LAPACK rejected argument {} of a call", -info);
  return info;
}

/// Many complex routines take an array of real workspace that their real forms lack. call(real...) gets it or nothing.
template <Scalar T>
int call_with_real_work(Real<T>* real_work, const auto& call) {
  if constexpr (ComplexScalar<T>) {
    return call(real_work);
  } else {
    return call();
  }
}

/// Runs call(work, length) twice: to ask for the length of the workspace, and then with it.
/// `least` is the documented minimum in 64 bits. LAPACK's own answer wraps around for large matrices.
template <Scalar T>
int with_workspace(Index least, const auto& call) {
  const int least_length = blas_int(std::max<Index>(least, 1));
  T answer{};
  checked(call(&answer, -1));
  const double advised = static_cast<double>(std::real(answer)) * (1 + epsilon_of<T>);
  const bool usable = advised > least_length && advised < std::numeric_limits<int>::max();
  auto work = BasicVector<T>::uninitialized(usable ? static_cast<Index>(advised) : least_length);
  return checked(call(work.data(), static_cast<int>(work.size())));
}

/// What a factorization of so many flops counts as for a BlasScope. It shares out one thin update after another, which
/// below an order of about 160 costs more than it gains. It also makes small calls for each column, so a BLAS that
/// starts a team for every call is judged by the work of one column.
[[nodiscard]] inline double shareable(double flops) {
  return loaded_blas().shares_every_call ? std::cbrt(flops * flops) : flops / 40;
}

}  // namespace orthant::lapack
