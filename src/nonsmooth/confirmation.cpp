#include "nonsmooth/confirmation.hpp"

#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/random.hpp"

namespace orthant::nonsmooth {
namespace {

/// The share of x within which a gradient counts as nearby.
constexpr double nearby = 1e-2;

}  // namespace

void Journey::begin(ConstVectorView x, double objective) {
  if (first_size_ > 0) return;
  first_size_ = 1 + kernels::norm_inf(x);
  first_objective_ = objective;
}

bool Journey::has_run_away(ConstVectorView x, double objective, double growth) const {
  return objective < first_objective_ && kernels::norm_inf(x) > growth * first_size_;
}

bool Journey::is_still_falling(ConstVectorView x, double objective, ConstVectorView slope) const {
  if (!has_run_away(x, objective, 1e6)) return false;
  double across = 0;
  for (Index j = 0; j < x.size(); ++j) across += std::abs(slope[j] * x[j]);
  return across > 1e-3 * (first_objective_ - objective);
}

Confirmation::Confirmation(smooth::Evaluator& f, const Model& g, ConstVectorView x0, double tolerance)
    : f_(f), g_(g), x0_(x0), tolerance_(tolerance) {}

double Confirmation::size_of(const smooth::Iterate& at, Index j) const {
  return entry_size(at.x[j], x0_[j], largest_, tolerance_);
}

// Over a still shorter distance, the change of the gradient would be its rounding error.
double Confirmation::relative_distance(const smooth::Iterate& at, const smooth::Iterate& other) const {
  double distance = 1e-10;
  for (Index j = 0; j < at.x.size(); ++j)
    distance = std::max(distance, std::abs(other.x[j] - at.x[j]) / size_of(at, j));
  return distance;
}

// A g that couples the variables spreads its rounding errors over all entries. It may also absorb a gradient of any
// size, as a simplex does a constant one, which therefore counts for little.
double Confirmation::worst_entry(const smooth::Iterate& at, ConstVectorView subgradient,
                                 FunctionRef<double(Index)> change) const {
  const bool is_elementwise = g_.apply_to_block && g_.group_offsets.empty();
  const double steepest = kernels::norm_inf(at.gradient);
  double largest_change = 0;
  for (Index j = 0; j < at.x.size(); ++j) largest_change = std::max(largest_change, change(j));
  const double shared = 1e-7 * steepest + 1e-8 * largest_change;
  const double rounding = is_elementwise ? 0 : 16 * epsilon * steepest;
  double worst = 0;
  for (Index j = 0; j < at.x.size(); ++j) {
    const bool is_absent_from_f = at.gradient[j] == 0 && change(j) == 0;
    const double scale = change(j) + (is_elementwise ? std::abs(at.gradient[j]) : shared);
    if (!is_absent_from_f) worst = std::max(worst, (std::abs(subgradient[j]) - rounding) / scale);
  }
  return worst / entry_slack(tolerance_);
}

// Samples come in opposite pairs, since one side may be outside the set or the domain.
double Confirmation::measure_by_samples(const smooth::Iterate& at, ConstVectorView subgradient) {
  const Index n = at.x.size();
  smooth::Iterate sample(n);
  Vector changes(n);
  double found = infinity;
  for (std::uint64_t k = 0; k < 4 && found > tolerance_; ++k) {
    Random random(k / 2);
    const double share = (k % 2 == 0 ? 1 : -1) * (k < 2 ? nearby : nearby / 100);
    for (Index j = 0; j < n; ++j) sample.x[j] = at.x[j] + share * random.uniform(-1, 1) * size_of(at, j);
    if (g_.is_set) g_.apply(sample.x, 1, sample.x);
    f_.evaluate(sample);
    const bool is_usable = std::isfinite(sample.value) && find_non_finite(sample.gradient) < 0;
    for (Index j = 0; j < n && is_usable; ++j)
      changes[j] = std::max(changes[j], std::abs((sample.gradient[j] - at.gradient[j]) / share));
    found = worst_entry(at, subgradient, [&](Index j) { return changes[j]; });
  }
  return found;
}

double Confirmation::measure(const smooth::Iterate& at, const smooth::Iterate& before, ConstVectorView subgradient) {
  largest_ = std::max(kernels::norm_inf(at.x), 1e-7 * kernels::norm_inf(x0_));
  if (largest_ == 0) largest_ = std::numeric_limits<double>::min();
  const double distance = relative_distance(at, before);
  const double found = worst_entry(at, subgradient, [&](Index j) {
    return distance <= nearby ? std::abs(before.gradient[j] - at.gradient[j]) / distance : 0;
  });
  // While the doubt lasts, samples are taken ever more rarely.
  if (found <= tolerance_ || ++doubts_ < next_sampling_) return found;
  next_sampling_ = doubts_ + 1 + doubts_ / 4;
  return measure_by_samples(at, subgradient);
}

}  // namespace orthant::nonsmooth
