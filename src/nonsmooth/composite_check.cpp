#include "nonsmooth/composite_check.hpp"

namespace orthant::nonsmooth {
namespace {

/// The directions in which x may move are those in which g's operator follows its argument. The curvature of g is left
/// out, which can only overstate the distance.
class ProximalNeighbourhood final : public stopping::Neighbourhood {
 public:
  ProximalNeighbourhood(smooth::Evaluator& f, const Model& g, const smooth::Iterate& at, ConstVectorView subgradient,
                        double step)
      : f_(f), g_(g), sizes_(at.x, f.start()), probe_(at.x.size()) {
    x = at.x;
    start = f.start();
    gradient = at.gradient;
    residual = subgradient;
    has_exact_gradient = f.has_gradient();
    value = at.value;
    // A g that couples the variables spreads its rounding errors over all of them.
    if (!is_elementwise()) noise = 16 * epsilon * kernels::norm_inf(gradient) + epsilon * kernels::norm_inf(x) / step;
  }

  VectorView probe() override { return probe_.x; }

  ConstVectorView gradient_at_probe() override {
    if (g_.is_set) g_.apply(probe_.x, 1, probe_.x);
    f_.evaluate(probe_);
    return std::isfinite(probe_.value) ? probe_.gradient : ConstVectorView();
  }

  void keep_tangent(VectorView v) override {
    if (preimage_.empty()) find_preimage();
    if (is_elementwise()) return kernels::multiply(is_free_, v, v);
    const double length = nudge * kernels::norm_inf(preimage_) / kernels::norm_inf(v);
    if (!(length > 0 && length < infinity)) return;
    // At a kink the side matters, and v is mostly uphill.
    kernels::axpby(1, preimage_, -length, v);
    g_.apply(v, step_, v);
    kernels::axpby(1 / length, image_, -1 / length, v);
  }

  bool stays_held(VectorView predicted) override {
    if (!is_elementwise()) return true;
    kernels::axpby(1, x, -step_, predicted);
    g_.apply(predicted, step_, predicted);
    for (Index j = 0; j < x.size(); ++j) {
      if (is_free_[j] == 0 && std::abs(predicted[j] - x[j]) > nudge * sizes_[j]) return false;
    }
    return true;
  }

 private:
  /// Small enough to cross no kink, and large enough to leave the response eight digits.
  static constexpr double nudge = 1e-8;

  [[nodiscard]] bool is_elementwise() const { return g_.apply_to_block && g_.group_offsets.empty(); }

  // For any step, the operator takes x + step (a subgradient of g) to x. One that moves about as far as x is large
  // keeps the kinks at a distance.
  void find_preimage() {
    const Index n = x.size();
    preimage_ = Vector(residual);
    kernels::axpy(-1, gradient, preimage_);
    const double pull = kernels::norm_inf(preimage_) + kernels::norm_inf(residual);
    step_ = (kernels::norm_inf(x) + stopping::Sizes::floor_share * sizes_.largest_unit()) / pull;
    kernels::axpby(1, x, step_, preimage_);
    image_ = Vector(n);
    g_.apply(preimage_, step_, image_);
    if (!is_elementwise()) return;
    is_free_ = Vector(n);
    for (Index j = 0; j < n; ++j)
      is_free_[j] = preimage_[j] - std::copysign(nudge * (std::abs(preimage_[j]) + sizes_[j]), residual[j]);
    g_.apply(is_free_, step_, is_free_);
    for (Index j = 0; j < n; ++j) is_free_[j] = is_free_[j] != image_[j] ? 1 : 0;
  }

  smooth::Evaluator& f_;
  const Model& g_;
  stopping::Sizes sizes_;
  smooth::Iterate probe_;
  double step_ = 0;
  Vector preimage_;
  Vector image_;
  Vector is_free_;
};

}  // namespace

double CompositeCheck::measure(const smooth::Iterate& at, ConstVectorView subgradient, double step) {
  const double norm = kernels::norm_inf(subgradient);
  const Index evaluations = f_.gradient_count();
  if (norm == 0) return 0;
  if (!schedule_.is_due(evaluations, norm)) return last_;
  const double accuracy = stopping::accuracy_for(tolerance_);
  ProximalNeighbourhood near(f_, g_, at, subgradient, step);
  stopping::Distance distance(near, accuracy, evaluations);
  last_ = distance.error() / accuracy * tolerance_;
  schedule_.record(evaluations, f_.gradient_count(), norm, last_ / tolerance_);
  return last_;
}

}  // namespace orthant::nonsmooth
