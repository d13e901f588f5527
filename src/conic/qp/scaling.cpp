#include "conic/qp/scaling.hpp"

#include <bit>

#include "core/kernels.hpp"
#include "sparse/algebra.hpp"

namespace orthant::qp {
namespace {

/// The power of two nearest to a positive number, within the range of normal numbers.
double nearest_power(double value) {
  constexpr std::uint64_t exponent_bits = 0x7FF0000000000000U;
  const double bounded = std::clamp(value * 1.4142135623730951, 1e-300, 1e300);
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(bounded) & exponent_bits);
}

/// The geometric mean of the magnitudes that are neither zero nor infinite.
class TypicalSize {
 public:
  void add(double value) {
    if (value == 0 || !std::isfinite(value)) return;
    exponents_ += static_cast<Index>(std::bit_cast<std::uint64_t>(std::abs(value)) >> 52U) - 1023;
    ++count_;
  }
  [[nodiscard]] bool is_known() const { return count_ > 0; }
  [[nodiscard]] double value() const { return is_known() ? std::ldexp(1.0, static_cast<int>(exponents_ / count_)) : 1; }

 private:
  Index exponents_ = 0;
  Index count_ = 0;
};

/// Ruiz's iteration on A: each pass divides every row and column by the root of its largest entry. The first passes
/// use the mean of the largest and the smallest, which also undoes units that leave the largest as it is.
Vector ruiz_scale(const Program& program) {
  constexpr int geometric_passes = 2;
  constexpr int passes = geometric_passes + 1;
  const Index n = program.n();
  const CsrView A(program.A);
  Vector scale(n + A.rows, 1);
  auto largest = Vector::uninitialized(n);
  auto smallest = Vector::uninitialized(n);
  for (int pass = 0; pass < passes; ++pass) {
    const bool is_geometric = pass < geometric_passes;
    const auto factor = [&](double most, double least) {
      if (most == 0) return 1.0;
      return 1 / (is_geometric ? std::sqrt(most) * std::sqrt(std::max(least, 1e-8 * most)) : std::sqrt(most));
    };
    kernels::fill(largest, 0);
    kernels::fill(smallest, infinity);
    for (Index i = 0; i < A.rows; ++i) {
      double most = 0;
      double least = infinity;
      A.for_row(i, [&](Index j, double entry) {
        const double size = std::abs(entry) * scale[j];
        most = std::max(most, size);
        least = std::min(least, size > 0 ? size : infinity);
      });
      const double before = scale[n + i];
      scale[n + i] *= factor(before * most, before * least);
      A.for_row(i, [&, row = is_geometric ? scale[n + i] : before](Index j, double entry) {
        const double size = std::abs(entry) * row;
        largest[j] = std::max(largest[j], size);
        smallest[j] = std::min(smallest[j], size > 0 ? size : infinity);
      });
    }
    for (Index j = 0; j < n; ++j) scale[j] *= factor(scale[j] * largest[j], scale[j] * smallest[j]);
  }
  // A variable in no row takes its unit from Q.
  const Vector curvature = program.Q.diagonal();
  TypicalSize usual;
  for (Index j = 0; j < n; ++j) usual.add(largest[j] > 0 ? curvature[j] * scale[j] * scale[j] : 0);
  for (Index j = 0; j < n; ++j) {
    if (largest[j] == 0 && curvature[j] > 0) scale[j] = std::sqrt(usual.value()) / std::sqrt(curvature[j]);
  }
  for (double& entry : scale) entry = nearest_power(entry);
  return scale;
}

}  // namespace

Units equilibrate(Program& program) {
  const Index n = program.n();
  const Index m = program.m();
  Units units{.of_bounds = ruiz_scale(program)};
  const VectorView columns = units.of_bounds.segment(0, n);
  program.A = scaled(std::move(program.A), units.of_bounds.segment(n, m), columns);
  program.Q = scaled(std::move(program.Q), columns, columns);
  kernels::multiply(columns, program.c, program.c);
  for (double& unit : units.of_bounds.segment(n, m)) unit = 1 / unit;

  // The bounds that keep x from 0 tell its size best; then any bounds; then where the objective is least.
  const Vector curvature = program.Q.diagonal();
  std::array<TypicalSize, 3> sizes;
  for (Index k = 0; k < n + m; ++k) {
    sizes[0].add(program.clamp(k, 0) / units.of_bounds[k]);
    sizes[1].add(program.lower[k] / units.of_bounds[k]);
    sizes[1].add(program.upper[k] / units.of_bounds[k]);
    if (k < n && curvature[k] > 0) sizes[2].add(program.c[k] / curvature[k]);
  }
  const double length = sizes[sizes[0].is_known() ? 0 : (sizes[1].is_known() ? 1 : 2)].value();
  TypicalSize slope;
  for (Index j = 0; j < n; ++j) slope.add(std::abs(program.c[j]) + curvature[j] * length);

  units.of_objective = nearest_power(slope.value() * length);
  kernels::scale(length, units.of_bounds);
  kernels::scale(length / units.of_objective, program.c);
  kernels::scale(length / units.of_objective * length, program.Q.values());
  program.constant /= units.of_objective;
  for (Index k = 0; k < n + m; ++k) {
    program.lower[k] /= units.of_bounds[k];
    program.upper[k] /= units.of_bounds[k];
  }
  return units;
}

}  // namespace orthant::qp
