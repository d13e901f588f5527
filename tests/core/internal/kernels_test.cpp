#include "core/kernels.hpp"

#include <hwy/targets.h>
#include <sys/auxv.h>

#include <set>

#include "core/checks.hpp"
#include "core/simd.hpp"
#include "support/check.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

void check_against_plain_loops(Index size) {
  const Vector x = random_vector(size, 1);
  const Vector y = random_vector(size, 2);
  Vector combination(size);
  Vector product(size);
  double dot = 0;
  double sum = 0;
  for (Index i = 0; i < size; ++i) {
    combination[i] = 2 * x[i] - 3 * y[i];
    product[i] = x[i] * y[i];
    dot += product[i];
    sum += std::abs(x[i]);
  }
  CHECK(kernels::dot(x, y) == doctest::Approx(dot).epsilon(1e-12));
  CHECK(kernels::norm1(x) == doctest::Approx(sum).epsilon(1e-12));
  CHECK(kernels::norm2(x) == doctest::Approx(two_norm(x)).epsilon(1e-13));
  CHECK(kernels::norm_inf(x) == distance(x, Vector(size)));

  Vector result = y;
  kernels::axpby(2, x, -3, result);
  CHECK(distance(result, combination) < 1e-15);
  kernels::multiply(x, y, result);
  CHECK(result == product);
}

}  // namespace

TEST_CASE("kernels agree with plain loops on every instruction set [threads]") {
  std::set<std::string> targets_run;
  constexpr std::int64_t widest = HWY_AVX3 | HWY_SVE;
  for (const std::int64_t disabled : std::initializer_list<std::int64_t>{widest | HWY_AVX2, widest, 0}) {
    hwy::DisableTargets(disabled);
    hwy::GetChosenTarget().Update(hwy::SupportedTargets());
    targets_run.insert(simd::target_name());
    for (const Index size : {0, 1, 7, 8, 9, 31, 33, 100003}) check_against_plain_loops(size);
  }
#if defined(__x86_64__)
  CHECK(targets_run.contains("scalar"));
  CHECK(targets_run.contains("avx2") == (__builtin_cpu_supports("avx2") != 0));
#elif defined(__aarch64__)
  CHECK(targets_run.contains("neon"));
  CHECK(targets_run.contains("sve") == ((getauxval(AT_HWCAP) & HWCAP_SVE) != 0));
#endif
}

TEST_CASE("norms survive extreme scales and keep NaN") {
  CHECK(kernels::norm2(Vector{3e200, 4e200}) == doctest::Approx(5e200));
  CHECK(kernels::norm2(Vector{3e-200, 4e-200}) * 1e200 == doctest::Approx(5));
  CHECK(kernels::norm2(Vector{1, inf}) == inf);
  for (const Index position : {0, 5, 99999}) {
    Vector x(100000, 1.0);
    x[position] = not_a_number;
    CHECK(std::isnan(kernels::norm_inf(x)));
    CHECK(std::isnan(kernels::norm2(x)));
    CHECK(find_non_finite(x) == position);
  }
}

TEST_CASE("the finiteness check names the entry") {
  CHECK_ERROR(require_finite("A", Matrix{{1, 2}, {-inf, 4}}), non_finite, "A(1, 0) is infinite");
  const BasicVector<std::complex<float>> z{{1, 2}, {3, std::nanf("")}};
  CHECK_ERROR(require_finite<std::complex<float>>("z", z), non_finite, "z[1] is NaN");
}
