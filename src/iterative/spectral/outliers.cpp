#include "iterative/spectral/outliers.hpp"

#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "iterative/basis.hpp"
#include "iterative/spectral/krylov_schur.hpp"
#include "iterative/spectral/sensitivity.hpp"

namespace orthant::spectral {
namespace {

/// A random vector has less than this share of its usual part along an eigenvector about this often.
constexpr double chance_of_a_miss = 1e-5;

/// A rise of the logarithm from one peak to a later one that swinging does not explain.
constexpr double notable_growth = 0.05;

/// Taylor's series for exp(z) to this degree errs by 1e-7 within this radius.
constexpr int taylor_degree = 18;
constexpr double taylor_radius = 3;

}  // namespace

Propagation search_for_outlier(const LinearOperator& A, const Eigenpairs& found, Which which, double radius,
                               double enough, Index most_products, Random& random) {
  using enum Propagation::Finding;
  const Index n = A.rows();
  const Index last = found.values.size() - 1;
  const double threshold = score(which, {found.values[last], found.imaginary_parts[last]});
  const bool by_powers = which == Which::magnitude;
  if (by_powers && threshold == 0) return {.finding = none, .margin = 0, .vector = {}};
  // A step multiplies the part along a value by exp(time (its score - threshold)), at least near the threshold.
  const double time = by_powers ? 1 / threshold : taylor_radius / radius;
  const double signed_time = which == Which::smallest ? -time : time;
  const double decisive = std::log(std::sqrt(static_cast<double>(n)) / chance_of_a_miss);

  const Matrix basis = span_of(found);
  Orthogonalizer orthogonalizer(basis.cols() + 1, 4 * epsilon);
  Vector discarded(basis.cols() + 1);
  Vector z = random.uniform_vector(n);
  Vector sum(n);
  Vector image(n);
  static_cast<void>(orthogonalizer.extend(basis, z, discarded));
  double growth = 0;  // its logarithm
  double elapsed = 0;
  double margin = infinity;
  // The length of the vector may swing, so a trend shows only in its peaks.
  double earlier_peak = -infinity;
  double later_peak = -infinity;
  for (Index products = 0; products < most_products; products += by_powers ? 1 : taylor_degree) {
    kernels::copy(z, sum);
    for (int k = by_powers ? 1 : taylor_degree; k > 0; --k) {
      A.model().apply(sum, image);
      kernels::axpby(signed_time / k, image, 0, sum);
      if (!by_powers) kernels::axpy(1, z, sum);
    }
    std::swap(z, sum);
    growth += std::log(orthogonalizer.extend(basis, z, discarded)) - (by_powers ? 0 : time * threshold);
    elapsed += time;
    margin = (growth + decisive) / elapsed;
    if (margin <= enough) return {.finding = none, .margin = 0, .vector = {}};
    if (!(growth <= decisive)) return {.finding = outlier, .margin = margin, .vector = std::move(z)};
    double& peak = 2 * products < most_products ? earlier_peak : later_peak;
    if (4 * products >= most_products) peak = std::max(peak, growth);
  }
  return {.finding = later_peak > earlier_peak + notable_growth ? outlier : undecided,
          .margin = margin,
          .vector = std::move(z)};
}

}  // namespace orthant::spectral
