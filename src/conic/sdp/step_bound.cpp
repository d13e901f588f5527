#include "conic/sdp/step_bound.hpp"

#include "core/random.hpp"
#include "core/scalar.hpp"
#include "core/simd.hpp"
#include "dense/cblas.hpp"

namespace orthant::sdp {
namespace {

constexpr Index most_steps = 30;

}  // namespace

StepBound::StepBound(Index order)
    : basis_(order, std::min(order, most_steps) + 1),
      work_(order),
      diagonal_(basis_.cols()),
      subdiagonal_(basis_.cols()) {
  const Vector start = Random(1).uniform_vector(order);
  simd::axpby(1 / std::sqrt(simd::sum_squares(1, start.data(), order)), start.data(), 0, basis_.data(), order);
}

/// By bisection on Sturm's count. `above` is not below the answer.
double StepBound::least_ritz_value(Index size, double above) const {
  const auto is_below_all = [&](double shift) {
    double pivot = 1;
    for (Index k = 0; k < size && pivot > 0; ++k)
      pivot = diagonal_[k] - shift - subdiagonal_[k] * subdiagonal_[k] / pivot;
    return pivot > 0;
  };
  double width = 1e-3 * (std::abs(above) + 0.1);
  while (!is_below_all(above - width) && std::isfinite(width)) {
    above -= width;
    width *= 4;
  }
  while (width > 1e-3 * (std::abs(above) + 0.1) && std::isfinite(width)) {
    width /= 2;
    if (!is_below_all(above - width)) above -= width;
  }
  return std::isfinite(width) ? above - width / 2 : -infinity;
}

double StepBound::operator()(const Matrix& L, FunctionRef<void(const double*, double*)> multiply, double enough) {
  const Index n = L.rows();
  const int order = static_cast<int>(n);
  double least = 0;
  double earlier = 0;
  for (Index k = 0; k + 1 < basis_.cols(); ++k) {
    double* next = &basis_(0, k + 1);
    std::copy_n(&basis_(0, k), n, work_.data());
    cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, order, L.data(), order, work_.data(), 1);
    multiply(work_.data(), next);
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, order, L.data(), order, next, 1);
    for (Index j = k; j >= 0; --j) {
      const double overlap = simd::dot(&basis_(0, j), next, n);
      simd::axpby(-overlap, &basis_(0, j), 1, next, n);
      if (j == k) diagonal_[k] = overlap;
    }
    const double length = subdiagonal_[k + 1] = std::sqrt(simd::sum_squares(1, next, n));
    const bool is_last = k + 2 == basis_.cols() || !(length > 1e-10 * std::abs(diagonal_[k]));
    if (is_last || k % 2 == 1) {
      earlier = least;
      least = least_ritz_value(k + 1, k < 2 ? diagonal_[0] : least);
      const double room = std::max(0.005 * std::abs(least), 0.1 * (least + 1 / enough));
      if (is_last || (k >= 5 && earlier - least < room)) break;
    }
    simd::axpby(1 / length, next, 0, next, n);
  }
  return least < 0 ? -1 / least : infinity;
}

}  // namespace orthant::sdp
